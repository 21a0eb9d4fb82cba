:- use_module('../../prolog/reduction/constraints').
:- use_module('../../prolog/reduction/first_match').
:- use_module('../../prolog/reduction/folding').
:- use_module('../../prolog/reduction/gf_grammar').
:- use_module('../../prolog/reduction/helpers').
:- use_module('../../prolog/reduction/inherent_values').
:- use_module('../../prolog/reduction/memo').
:- use_module('../../prolog/reduction/parameter_reduction').
:- use_module('../../prolog/reduction/string_reduction').
:- use_module('../../prolog/reduction/regulus_terms').

% The grammar of the paper's example, with a nested parameter besides.
grammar([ param(num, [c(sg, []), c(pl, [])]),
          param(form, [c(inf, []), c(fin, [param(num)]), c(imp, [param(num)])]),
          lincat(linref, str), lincat(np, record([field(n, param(num)), field(s, str)])),
          lincat(v, table(param(num), str)), lincat(s, str),
          patterns(0, [parameter(num, sg, []), wildcard]),
          fun(linref, [s], linref), fun(pred, [np, v], s), fun(she, [], np), fun(run, [], v),
          lin(linref, argument(0, s)),
          lin(pred, concat([project(argument(0, np), s), select(argument(1, v), project(argument(0, np), n))])),
          lin(she, record([field(n, parameter(num, sg, [])), field(s, word(she))])),
          lin(run, table(variable(0, param(num)), case(variable(0, param(num)), 0, [word(runs), word(run)]))) ]).

%   Goal runs in a thread of its own, as it does in a session.
in_grammar(Goal) :-
    grammar(Facts),
    first_solution(Goal, [( forall(member(Fact, Facts), assertz(gf_grammar:Fact)), with_memo(Goal) )], []).

number_of(Argument, project(argument(Argument, np), n)).

:- begin_tests(parameter_types).

test(constructors_share_slots, Leaves == [[]-form, [slot(num, 1)]-num]) :-
    in_grammar(leaves(param(form), Leaves)).
test(a_table_of_parameters_has_a_leaf_for_each_cell, Count == 2) :-
    in_grammar(leaves(table(param(num), param(num)), Leaves)), length(Leaves, Count).

:- end_tests(parameter_types).

:- begin_tests(store).

test(unification_intersects, Box == [1-0b010]) :- impose([1-0b011, 1-0b110], S), store_box(S, Box).
test(a_contradiction_fails, fail) :- impose([1-0b01, 1-0b10], _).

:- end_tests(store).

:- begin_tests(first_match).

test(a_later_row_loses_what_an_earlier_one_matches,
     Rows == [ 1-[test([], form, 2), test([part(fin, 0)], num, 1)],
               2-[test([], form, 5)],
               2-[test([], form, 2), test([part(fin, 0)], num, 2)] ]) :-
    in_grammar(row_tests([parameter(form, fin, [parameter(num, sg, [])]), wildcard], Rows)).
test(what_no_row_matches_is_row_0, Rows == [1-[test([], num, 2)], 0-[test([], num, 1)]]) :-
    in_grammar(row_tests([negation(parameter(num, sg, []))], Rows)).

:- end_tests(first_match).

:- begin_tests(step_1).

test(a_parameter_that_is_passed_on_stays_a_variable) :-
    number_of(0, N),
    in_grammar(alternatives(select(argument(1, v), N), [[]-[read(1, _, [variable(_)])]])).
test(each_read_has_its_own_index, Values == [value(num, 1), value(num, 2)]) :-
    Twice = concat([select(argument(0, v), parameter(num, sg, [])), select(argument(0, v), parameter(num, pl, []))]),
    in_grammar(alternatives(Twice, [[]-[read(0, F, [One]), read(0, F, [Other])]])),
    Values = [One, Other].
test(rows_that_differ_by_their_own_index_fold) :-
    number_of(0, N),
    Rows = [select(argument(1, v), parameter(num, sg, [])), select(argument(1, v), parameter(num, pl, []))],
    in_grammar(alternatives(case(N, 0, Rows), [[]-[read(1, _, [variable(_)])]])).
test(equal_rows_join, Found == [[]-[word(sheep)]]) :-
    number_of(0, N),
    in_grammar(alternatives(case(N, 0, [word(sheep), word(sheep)]), Found)).
test(a_variant_is_chosen_once, Strings == [[word(a), word(a)], [word(b), word(b)]]) :-
    Variant = variants(1, [word(a), word(b)]),
    in_grammar(alternatives(concat([Variant, Variant]), Found)),
    pairs_values(Found, Strings).
test(independent_choices_add, Count == 4) :-
    findall(case(N, 0, [word(one), word(many)]), ( between(0, 9, A), number_of(A, N) ), Cases),
    in_grammar(alternatives(concat(Cases), Found)),
    length(Found, Count).
test(non_exist_has_no_reduction, Found == []) :-
    in_grammar(alternatives(concat([word(a), mark(nonExist)]), Found)).
test(an_empty_slot_is_free, Found == [[]-[leaf(free)]]) :-
    in_grammar(leaf_alternatives(parameter(form, inf, []), [slot(num, 1)], Found)).

:- end_tests(step_1).

:- begin_tests(step_2).

test(a_domain_has_the_values_of_trees, Mask == 0b01) :-
    in_grammar(( find_inherent_values, feature(F, inherent(np, _), _), variable(1, F, V), domain(V, Mask) )).
test(a_field_carries_the_features_that_its_readers_use, Counts == [linref-0, s-0, np-1, v-0]) :-
    in_grammar(convert([_, _, Fields, _])),
    findall(Category-Count, ( member([_, _, _, Category, _, _, Inherent, _], Fields), length(Inherent, Count) ), Counts).

:- end_tests(step_2).
