:- module(memo,
          [ with_memo/1,                % :Goal
            remembered/2,               % +Key, :Goal
            remembered/3,               % +Key, -Value, :Goal
            new_memo/1,                 % +Name
            remembered_in/4,            % +Name, +Key, -Value, :Goal
            is_remembered_in/3,         % +Name, +Key, -Value
            is_new_in/2,                % +Name, +Key
            forget/1,                   % +Pattern
            next_number/2               % +Counter, -Number
          ]).

/** <module> Computing a thing once

The terms of a grammar are a graph, and each shared node is reduced once.
Tabling would do that too, but the reduction numbers features and helpers as it
meets them, and their order must not depend on how tables are scheduled.
*/

:- meta_predicate with_memo(0), remembered(+, 0), remembered(+, -, 0), remembered_in(+, +, -, 0).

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

%!  new_memo(+Name) is det.
%   Starts a memory of its own, for keys that are all forgotten at once, and often.
new_memo(Name) :-
    (   nb_current(Name, Old) -> trie_destroy(Old) ; true ),
    trie_new(Trie),
    nb_setval(Name, Trie).

%!  remembered_in(+Name, +Key, -Value, :Goal) is semidet.
remembered_in(Name, Key, Value, Goal) :-
    nb_getval(Name, Trie),
    (   trie_lookup(Trie, Key, Known) -> Value = Known ; call(Goal) -> trie_insert(Trie, Key, Value) ).

%!  is_remembered_in(+Name, +Key, -Value) is semidet.
is_remembered_in(Name, Key, Value) :- nb_getval(Name, Trie), trie_lookup(Trie, Key, Value).

%!  is_new_in(+Name, +Key) is semidet.
%   Succeeds the first time only.
is_new_in(Name, Key) :- nb_getval(Name, Trie), trie_insert(Trie, Key, true).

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
