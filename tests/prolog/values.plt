:- use_module('../../prolog/grammars/values').
:- begin_tests(values).

test(round_trip, Mask == 0b101) :- value_set(3, 0b101, Set), set_mask(Set, Mask).
test(unification_intersects, Mask == 0b010) :- value_set(3, 0b011, S), value_set(3, 0b110, S), set_mask(S, Mask).
test(disjoint_sets_do_not_unify, fail) :- value_set(3, 0b001, A), value_set(3, 0b110, B), A = B.
test(no_empty_set, fail) :- value_set(2, 0, _).

:- end_tests(values).
