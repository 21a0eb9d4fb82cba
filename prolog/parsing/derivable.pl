:- module(derivable,
          [ token/1,                    % ?Category
            rule_of/2,                  % ?Category, ?Rule
            closed/2,                   % ?Category, ?Count
            all_derivable/1,            % +Phrases
            derivable_first/2           % +Phrase, +Rest
          ]).

/** <module> Whether phrases derive any string, features included

A feature that a phrase shares with others is tried value by value. What is left
is a question about that phrase alone, whose answer is kept. Python states

    token(Category)          it has no rules, and derives itself
    rule_of(Category, Rule)  with the shallowest rules first
    closed(Category, Count)  only its first Count features bear on what it derives
*/

:- use_module('../grammars/values').
:- use_module(proofs).
:- use_module(states).

:- set_prolog_flag(optimise, true).

:- thread_local token/1, rule_of/2, closed/2.

%!  all_derivable(+Phrases) is semidet.
all_derivable(Phrases) :- proved(derives, all(Phrases)).

%!  derivable_first(+Phrase, +Rest) is nondet.
%   Phrase is derivable with the values that this gives to the features that it
%   shares with the term Rest.
derivable_first(Phrase, Rest) :- settle(Phrase, Rest, proved(derives)).

derives(all([]), _).
derives(all([Phrase|Phrases]), Search) :-
    each_alone(Phrases, Search),
    settle(Phrase, Phrases, subgoal(Search)),
    subgoal(Search, all(Phrases)).
derives(one(Category, Features), Search) :-
    rule_of(Category, Rule),
    opening(Rule, 0, State),
    state_rule(State, c(_, Own), Body),
    read_features(Category, Own, Features),
    subgoal(Search, all(Body)).

each_alone([], _).
each_alone([c(Category, Own)|Phrases], Search) :-
    (   token(Category) -> true ; read_features(Category, Own, Features), subgoal(Search, one(Category, Features)) ),
    each_alone(Phrases, Search).

read_features(Category, Own, Features) :-
    Own =.. [f|All],
    (   closed(Category, Count) -> first(Count, All, Features) ; Features = All ).

first(0, _, Firsts) :- !, Firsts = [].
first(Count, [First|All], [First|Firsts]) :- Count1 is Count - 1, first(Count1, All, Firsts).

settle(c(Category, Own), Rest, Prove) :-
    (   token(Category)
    ->  true
    ;   read_features(Category, Own, Features),
        Check = call(Prove, one(Category, Features)),
        call(Check),
        term_variables(Rest, Shared),
        label(Features, Shared, Check)
    ).

label([], _, _).
label([Set|Sets], Shared, Check) :-
    (   term_variables(Set, [Link|_]),
        among(Shared, Link)
    ->  member_set(Set),
        call(Check)
    ;   true
    ),
    label(Sets, Shared, Check).

among([Other|Others], Variable) :- ( Other == Variable -> true ; among(Others, Variable) ).
