:- module(inherent_values,
          [ find_inherent_values/0,
            usable/1,                   % ?Function
            condition_alternatives/2    % +Function, -Alternatives
          ]).

/** <module> The categories that have trees, and the parameters of those trees

This is a least fixed point over each feature alone, so it may allow a combination
of values that no tree has. It only saves the reduction work: the rules get their
exactness from the daughters that carry the features.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(constraints).
:- use_module('../engine').
:- use_module(gf_grammar).
:- use_module(memo).
:- use_module(parameter_reduction).
:- use_module(string_reduction).

:- thread_local usable/1, inhabited/1, seen/2.

%!  find_inherent_values is det.
%   Establishes usable/1, the functions that can have a tree, and narrows the
%   domain of each inherent feature to the values that those trees have.
find_inherent_values :-
    forall(literal_category(Literal), assertz(inhabited(Literal))),
    forall(fun(Function, [], _), ( clauses(Function, Clauses), apply_clauses(Clauses) )),
    findall(Clauses, ( fun(Function, [_|_], _), function_step(reducing, Function), clauses(Function, Clauses) ),
            Recursive),
    until_stable(Recursive),
    forall(seen(Feature, Mask), narrow_domain(Feature, Mask)).

%!  condition_alternatives(+Function, -Alternatives) is det.
condition_alternatives(Function, Alternatives) :-
    (   condition(Function, Term) -> alternatives(Term, Alternatives) ; Alternatives = [[]-[]] ).

clauses(Function, clauses(Function, Arguments, Category, Condition, Results)) :-
    fun(Function, Arguments, Category), !,
    lin(Function, Lin), !,
    lincat(Category, Type), !,
    condition_alternatives(Function, Condition),
    leaves(Type, Leaves),
    maplist(result(Category, Lin), Leaves, Results).

result(Category, Lin, Leaf-Param, Feature-Alternatives) :-
    origin_feature(inherent(Category, Leaf), Param, Feature),
    innermost(Leaf, Lin, Path, Term),
    remembered(inherent(Path, Term), Alternatives, leaf_alternatives(Term, Path, Alternatives)).

until_stable(Functions) :-
    nb_setval(values_grew, false),
    maplist(apply_clauses, Functions),
    (   nb_getval(values_grew, true) -> until_stable(Functions) ; true ).

apply_clauses(clauses(Function, Arguments, Category, Condition, Results)) :-
    (   maplist(inhabited, Arguments),
        member(Box-_, Condition),
        maplist(is_possible, Box)
    ->  establish(usable(Function)),
        establish(inhabited(Category)),
        forall(( member(Feature-Alternatives, Results),
                 member(Given-[leaf(Value)], Alternatives),
                 maplist(is_possible, Given) ),
               add_values(Value, Given, Feature))
    ;   true
    ).

establish(Fact) :-
    (   call(Fact) -> true ; assertz(Fact), nb_setval(values_grew, true) ).

is_possible(Variable-Mask) :- so_far(Variable, Values), Values /\ Mask =\= 0.

so_far(Variable, Values) :-
    variable_parts(Variable, Owner, Feature),
    (   Owner =:= 0 -> domain(Variable, Values) ; feature_so_far(Feature, Values) ).

feature_so_far(Feature, Values) :- ( seen(Feature, Known) -> Values = Known ; Values = 0 ).

add_values(free, _, _).
add_values(value(_, Bit), _, Feature) :- add_mask(Bit, Feature).
add_values(variable(Variable), Given, Feature) :-
    so_far(Variable, Values),
    (   memberchk(Variable-Allowed, Given) -> Mask is Values /\ Allowed ; Mask = Values ),
    add_mask(Mask, Feature).

add_mask(Mask, Feature) :-
    feature_so_far(Feature, Old),
    New is Old \/ Mask,
    (   New =:= Old -> true ; retractall(seen(Feature, _)), establish(seen(Feature, New)) ).
