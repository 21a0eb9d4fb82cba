:- use_module('../../prolog/mgrammar/strees').
:- begin_tests(strees).

test(a_run_takes_every_split, all(Before == [[], [a]])) :-
    tree(node(s, [], [run(Before), any(_), run(_)]), [s, [], [a, b]]).
test(an_open_attribute_builds_every_value, all(Tree == [[n, [sg], [dog]], [n, [pl], [dog]]])) :-
    tree(node(n, [among([sg, pl])], [stem(dog)]), Tree).
test(shared_values_agree, fail) :-
    values([shared(N, [sg, pl]), shared(N, [sg, pl])], [sg, pl]).
test(a_stem_has_no_category, fail) :- tree(of_category(_, [n]), n).
test(size, Size == 3) :- tree_size([np, [], [[n, [sg], [dog]]]], Size).

:- end_tests(strees).
