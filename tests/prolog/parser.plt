:- use_module('../../prolog/parsing/parser').
:- use_module('../../prolog/parsing/states').
:- begin_tests(parser).

% s --> s, gap, 1.   s --> 2.   gap:[f=first] --> [].   The gap in the first rule must have f=first.
:- forall(member(Fact,
       [ top(s), nullable(gap),
         stated_rule(0, c(s, f), [c(s, f), c(gap, f(A)), c(1, f)], [s(A, 2, 0b01)]),
         stated_rule(1, c(s, f), [c(2, f)], []),
         stated_rule(2, c(gap, f(B)), [], [s(B, 2, 0b01)]),
         stated_rule(3, c(gap, f(C)), [], [s(C, 2, 0b10)]),
         tail(0, none, 0, -1), tail(1, 1, 0, 8), tail(2, gap, 1, 12), tail(3, s, 2, 2), tail(4, 2, 0, 16),
         rule_tail(0, 3), rule_tail(1, 4), rule_tail(2, 0), rule_tail(3, 0),
         left_corners(s, 1, 2), left_corners(gap, 2, 4), corner(s, 1, 12, 0, 0), corner(2, 1, -1, 1, 0),
         empty_rule(gap, 2, 0), empty_rule(gap, 3, 0)
       ]),
       assertz(parser:Fact)).

test(left_recursion, Roots = [_]) :- recognise([[0,2,1], [1,1,2], [2,1,3]], [-1,-1,-1,-1], [3], [_, Roots]).
test(no_sentence, Roots == []) :- recognise([[0,1,1], [1,2,2]], [-1,-1,-1], [2], [_, Roots]).
test(a_loop_in_the_lattice, Roots = [_]) :- recognise([[0,2,0], [0,1,0], [0,1,1]], [-1,-1], [1], [_, Roots]).
test(nothing_ahead_fits, Roots == []) :- recognise([[0,2,1], [1,1,2]], [-1,16,-1], [2], [_, Roots]).
test(empty_items_differ_by_features, Count == 2) :- aggregate_all(count, empty(gap, _), Count).
test(one_link_a_daughter, Count == 4) :- parse([[0,2,1], [1,1,2]], [-1,-1,-1], [2], [_, _, Links|_]), length(Links, Count).
test(viable_prefix, Viable == [[0,2,1], [1,1,2]]) :- viable_arcs([[0,2,1], [1,1,2], [2,2,3]], [-1,-1,-1,-1], Viable).
test(what_can_follow, Viable == [1]) :- viable_arcs([[0,2,1]], [-1,-1], _), viable_symbols(1, [1, 2], Viable).

:- end_tests(parser).
