:- use_module('../../prolog/mgrammar/control').
:- begin_tests(control).

star(Expression, choice([sequence([]), repeated(Expression)])).

test(sequence, Grammar == regular([move(0, a, 1), move(1, b, 2)], [2])) :-
    regular_grammar(sequence([name(a), name(b)]), Grammar).
test(equal_states_are_merged, Grammar == regular([move(0, a, 0), move(0, b, 0)], [0])) :-
    star(name(a), As), star(name(b), Bs), star(sequence([As, Bs]), Expression),
    regular_grammar(Expression, Grammar).
test(nonempty, Grammar == regular([move(0, a, 1), move(1, a, 1)], [1])) :-
    star(name(a), As),
    regular_grammar(nonempty(As), Grammar).
test(third_from_the_end_needs_eight_states, Count == 16) :-
    Any = choice([name(a), name(b)]), star(Any, All),
    regular_grammar(sequence([All, name(a), Any, Any]), regular(Moves, _)),
    length(Moves, Count).
test(shortest_difference, Sequence == [a, a, a]) :-
    only_in(repeated(name(a)), choice([name(a), sequence([name(a), name(a)])]), Sequence).
test(empty_difference, Sequence == []) :-
    star(name(a), As),
    only_in(As, repeated(name(a)), Sequence).
test(sliding_is_equivalent, fail) :-
    star(sequence([name(a), name(b)]), ABs), star(sequence([name(b), name(a)]), BAs),
    Left = sequence([ABs, name(a)]), Right = sequence([name(a), BAs]),
    ( only_in(Left, Right, _) ; only_in(Right, Left, _) ).
test(reversed, Reversed == sequence([repeated(sequence([name(c), name(b)])), name(a)])) :-
    reversed(sequence([name(a), repeated(sequence([name(b), name(c)]))]), Reversed).

:- end_tests(control).
