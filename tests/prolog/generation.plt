:- use_module('../../prolog/generation/generation').
:- begin_tests(generation, [setup(state_grammar)]).

% s --> a:[n=N], b:[n=N].   a:[n=0].   a:[n=1].   b:[n=1].   b:[n=N] --> b:[n=N].
state_grammar :-
    forall(member(Fact,
                  [ stated_rule(0, c(s, f), [c(a, f(N)), c(b, f(N))], []),
                    stated_rule(1, c(a, f(V)), [], [s(V, 2, 0b01)]),
                    stated_rule(2, c(a, f(V)), [], [s(V, 2, 0b10)]),
                    stated_rule(3, c(b, f(V)), [], [s(V, 2, 0b10)]),
                    stated_rule(4, c(b, f(N)), [c(b, f(N))], []),
                    shape_measure(0, 2, 0), shape_measure(1, 1, 0), shape_measure(2, 1, 0),
                    shape_measure(3, 1, 0), shape_measure(4, 2, 1),
                    tickets(s, [0]), tickets(a, [1, 2]), tickets(b, [3, 4]),
                    tiers(s, [tier(0, 1)]), tiers(a, [tier(0, 2)]), tiers(b, [tier(0, 1), tier(1, 2)])
                  ]),
           assertz(generation:Fact)),
    prepare(done).

test(sisters_agree, All == [[0, 2, 3]]) :- derivations(s, 2, 0, 10, All).
test(depth_is_exact, All == [[0, 2, 4, 4, 3]]) :- derivations(s, 4, 0, 10, All).
test(batches_follow_on, Batches == [[[1]], [[2]]]) :-
    findall(Batch, ( member(Skipped, [0, 1]), derivations(a, 1, Skipped, 1, Batch) ), Batches).
test(nothing_to_spare, [forall(between(1, 20, Seed)), Rules == [0, 2, 3]]) :-
    random_derivation(s, 9, 0, Seed, Rules).
test(too_shallow, Rules == []) :- random_derivation(s, 1, 5, 1, Rules).
test(missing_value_is_foreseen, fail) :-
    values:value_set(2, 0b01, V), generation:full_search(b, promising(c(b, f(V)), 9)).
test(one_witness_for_each_way, All == [[0, 2, 3]]) :-
    findall(Rules, generation:full_search(s, witness(c(s, _), 9, Rules)), All).

:- end_tests(generation).
