:- use_module('../../prolog/methods/structures').
:- use_module('../../prolog/methods/budget').
:- use_module('../../prolog/methods/chart').
:- use_module('../../prolog/methods/kiefer_krieger').
:- use_module('../../prolog/methods/walk').

% Two features of two values each, and a rule whose one variable stands on both.
any(0b11011).
tied_rule(rule(1, 0b11, 0b11, phrase(1, 0b11011, 0b11011, [link(0, 0, 0b11), link(3, 0, 0b11)]), [])).

budgeted(Goal) :- within_budget(limits(2, 1000, 1000), Goal, _, [done, _]).

halves(Walk, Node, Node-Number) :- Half is Node // 2, node_number(Walk, Half, Number).

:- begin_tests(structures).

test(fields, Fields == [0b11, 0b11000]) :- any(Any), fields(Any, Fields).
test(unify, Struct == 0b01010) :- any(Any), unify(Any, 0b11010, 0b01011, Struct).
test(an_empty_field_fails, fail) :- any(Any), unify(Any, 0b11010, 0b11001, _).
test(unifiers, Structs == [0b01001]) :- any(Any), unifiers(Any, 0b01011, [0b10011, 0b11001], Structs).
test(instance, Struct == 0b10010) :- tied_rule(rule(_, _, _, Mother, _)), instance(Mother, 0b10, Struct).
test(match_intersects, Found == [0b01]) :-
    tied_rule(Rule), arg(4, Rule, Mother), matches(Rule, Mother, [0b11001, 0b10001], Found).
test(untied, all(Bindings == [0b01, 0b10])) :- tied_rule(Rule), untied(Rule, rule(_, _, Bindings, _, _)).

test(join_forgets_idle_variables, Joined == [0b01011]) :-
    budgeted(join(rule(1, 0b11011, _, _, _), 0b11, 0b11, [0b01001, 0b10010], [0b11001], Joined)).
test(the_general_replaces_the_specific, Table-Added == [0b11001, 0b01010]-[0b11001]) :-
    tied_rule(Rule), budgeted(most_general_union(Rule, [0b10001, 0b11001], [0b01001, 0b01010], Table, Added)).

test(walk, Results == [4-2, 2-3, 1-4, 0-4]) :- walk(halves, 4, Results).
test(costs_are_booked_to_rules, Answer == [steps, [3, 9]]) :-
    within_budget(limits(2, 10, 10), ( spend(1, 3), spend(2, 9) ), _, Answer).

:- end_tests(structures).
