:- module(proofs,
          [ forget_proofs/0,
            proved/2,                   % :Step, +Goal
            subgoal/2                   % +Search, +Goal
          ]).

/** <module> Whether a goal has a proof, found depth first and remembered

Tabling would answer the same, but inside a cycle of goals it tries every clause
before it passes on an answer, and a grammar is one large cycle. Here the first
proof ends the search.

call(Step, Goal, Search) proves Goal, and asks subgoal(Search, Other) for what
it rests on. A goal that is under way, or has failed, fails for now. If it is
proved later, those that asked for it go on an agenda. A failure is final once
the agenda is empty.
*/

:- meta_predicate proved(2, +).

:- set_prolog_flag(optimise, true).

:- thread_local
    unproved/3,                         % Number, Hash, Goal
    asked_by/2,                         % Number, the Number of the goal that asked
    agenda/2.                           % Step's name, Number

%!  forget_proofs is det.
%   Must come before the first proof in a thread.
forget_proofs :- trie_new(Known), nb_setval(known_goals, Known).

%!  proved(:Step, +Goal) is semidet.
%   Binds nothing. Goals that are variants have one answer, and must have one Step.
proved(Step, Goal) :-
    nb_getval(known_goals, Known),
    (   subgoal(search(Step, Known, none), Goal)
    ->  true
    ;   key(Goal, Hash),
        proved_later(Step, Known, Hash)
    ).

proved_later(Step, Known, Hash) :-
    Step = _:Name,
    retract(agenda(Name, Number)),
    !,
    (   unproved(Number, Key, Goal), try(Step, Known, Number, Key, Goal)
    ->  retractall(unproved(Number, _, _))
    ;   true
    ),
    (   trie_lookup(Known, Hash, true) -> true ; proved_later(Step, Known, Hash) ).

%!  subgoal(+Search, +Goal) is semidet.
subgoal(search(Step, Known, Asker), Goal) :-
    key(Goal, Hash),
    (   trie_lookup(Known, Hash, Number)
    ->  (   Number == true -> true ; note_asker(Number, Asker), fail )
    ;   trie_property(Known, value_count(Number)),
        trie_insert(Known, Hash, Number),
        (   try(Step, Known, Number, Hash, Goal)
        ->  true
        ;   assertz(unproved(Number, Hash, Goal)),
            note_asker(Number, Asker),
            fail
        )
    ).

try(Step, Known, Number, Hash, Goal) :-
    \+ \+ call(Step, Goal, search(Step, Known, Number)),
    trie_update(Known, Hash, true),
    Step = _:Name,
    forall(retract(asked_by(Number, Asker)),
           ( agenda(Name, Asker) -> true ; assertz(agenda(Name, Asker)) )).

note_asker(Number, Asker) :-
    (   ( Asker == none ; asked_by(Number, Asker) ) -> true ; assertz(asked_by(Number, Asker)) ).

%   A trie would keep a node for each part of a large goal.
key(Goal, Key) :- ( arg(1, Goal, First), integer(First) -> Key = Goal ; variant_sha1(Goal, Key) ).
