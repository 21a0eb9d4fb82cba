:- module(memo,
          [ with_memo/1,                % :Goal
            remembered/2,               % +Key, :Goal
            remembered/3,               % +Key, -Value, :Goal
            is_remembered/2,            % +Key, -Value
            forget/1,                   % +Pattern
            next_number/2               % +Counter, -Number
          ]).

/** <module> Computing a thing once

The terms of a grammar are a graph, and each shared node is reduced once.
Tabling would do that too, but the reduction numbers features and helpers as it
meets them, and their order must not depend on how tables are scheduled.
*/

:- meta_predicate with_memo(0), remembered(+, 0), remembered(+, -, 0).

%!  with_memo(:Goal) is semidet.
%   Runs Goal once with an empty memory.
with_memo(Goal) :-
    setup_call_cleanup(( trie_new(Trie), nb_setval(memo, Trie) ), once(Goal), trie_destroy(Trie)).

%!  remembered(+Key, -Value, :Goal) is semidet.
%   Value is as Goal left it when it first ran for Key. Key and Value are ground.
remembered(Key, Value, Goal) :-
    nb_getval(memo, Trie),
    (   trie_lookup(Trie, Key, Known)
    ->  Value = Known
    ;   call(Goal)
    ->  trie_insert(Trie, Key, Value)
    ).

%!  remembered(+Key, :Goal) is semidet.
%   Goal succeeded when it first ran for Key. It binds nothing.
remembered(Key, Goal) :- remembered(Key, Answer, ( \+ Goal -> Answer = no ; Answer = yes )), Answer == yes.

%!  is_remembered(+Key, -Value) is semidet.
is_remembered(Key, Value) :- nb_getval(memo, Trie), trie_lookup(Trie, Key, Value).

%!  forget(+Pattern) is det.
%   Drops the keys that unify with Pattern.
forget(Pattern) :-
    nb_getval(memo, Trie),
    findall(Pattern, trie_gen(Trie, Pattern, _), Keys),
    forall(member(Key, Keys), trie_delete(Trie, Key, _)).

%!  next_number(+Counter, -Number) is det.
%   Counts from 1 in each thread.
next_number(Counter, Number) :-
    (   nb_current(Counter, Last) -> succ(Last, Number) ; Number = 1 ),
    nb_setval(Counter, Number).
