:- module(rules,
          [ stated_rule/4,              % ?Number, ?Head, ?Body, ?Sets
            unifiable_rule/3            % ?Number, -Head, -Body
          ]).

/** <module> Regulus rules as Python states them

A phrase is c(Category, Features), where Features is f(Value, ...) or just f. A
body also holds terminals, in a form that the asking module chooses. A value is
a set of values.pl, or a variable where the rule leaves the feature free.
*/

:- use_module(values).

:- thread_local stated_rule/4.

%!  unifiable_rule(?Number, -Head, -Body) is nondet.
unifiable_rule(Number, Head, Body) :-
    stated_rule(Number, Head, Body, Sets),
    bind_sets(Sets).

bind_sets([]).
bind_sets([s(Set, Size, Mask)|Sets]) :- value_set(Size, Mask, Set), bind_sets(Sets).
