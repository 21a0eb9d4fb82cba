:- use_module('../../prolog/passes/nullable').

answer(Rules, Goal) :-
    first_solution(Goal, [( forall(member(Rule, Rules), assertz(rules:Rule)), Goal )], []).

:- begin_tests(nullable).

test(empty_daughters_must_agree, Empty == [[[a, [[1, 0]]]], [[b, [[2, 0]]]]]) :-
    answer([ stated_rule(0, c(a, f(X)), [], [s(X, 2, 1)]), stated_rule(1, c(b, f(Y)), [], [s(Y, 2, 2)]),
             stated_rule(2, c(s, f), [c(a, f(Z)), c(b, f(Z))], []) ],
           nullable_phrases([[a], [b], [s]], Empty)).
test(a_cycle_ends_and_keeps_its_shared_feature, Pairs == [[[a, [[0, 0]]], [a, [[0, 0]]]]]) :-
    answer([stated_rule(0, c(a, f(X)), [c(a, f(X))], [])], unit_closure([a], inf, Pairs)).
test(a_closure_stops_at_its_limit, Pairs == too_many) :-
    answer([stated_rule(0, c(a, f), [c(b, f)], []), stated_rule(1, c(b, f), [c(a, f)], [])],
           unit_closure([a], 1, Pairs)).

:- end_tests(nullable).
