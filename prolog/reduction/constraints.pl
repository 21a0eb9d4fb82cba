:- module(constraints,
          [ feature/3,                  % ?Feature, ?Origin, ?Param
            origin_feature/3,           % +Origin, +Param, -Feature
            variable/3,                 % +Owner, +Feature, -Variable
            variable_parts/3,           % +Variable, -Owner, -Feature
            variable_param/2,           % +Variable, -Param
            is_index/1,                 % +Variable
            is_choice/1,                % +Variable
            domain/2,                   % +Variable, -Mask
            narrow_domain/2,            % +Feature, +Mask
            name_values/2,              % +Tie, +Names
            value_names/2,              % ?Tie, ?Names
            constrain/3,                % +Variable, +Mask, ?Store
            impose/2,                   % +Box, ?Store
            store_box/2,                % +Store, -Box
            box_meet/3                  % +Box1, +Box2, -Box
          ]).

/** <module> The constraint store (Ljunglöf 2007, step 2b)

A feature is a number that stands for one leaf, of this origin:

    inherent(Category, Leaf)    index(Depth, Type, Leaf)
    choice(Number)              computed(Number)            tie(Category, Labels)

A variable of a rule is a feature with its owner: 0 for the function's result,
N+1 for argument N. It is packed into one integer.

The store is the paper's Γ: an open list that pairs each variable met so far
with a logical variable x@π, whose attribute is the mask π. Unifying two of them
intersects their masks and fails if nothing is left, and backtracking undoes it.
A box is a store at rest: an ordered list of Variable-Mask.
*/

:- set_prolog_flag(optimise, true).
:- use_module(gf_grammar).
:- use_module(memo).

:- thread_local feature/3, numbered/3, feature_domain/2, value_names/2.

%!  origin_feature(+Origin, +Param, -Feature) is det.
origin_feature(Origin, Param, Feature) :-
    term_hash(Origin-Param, Hash),
    (   numbered(Hash, Origin-Param, Known)
    ->  Feature = Known
    ;   next_number(features, Feature),
        all_values(Param, Mask),
        assertz(numbered(Hash, Origin-Param, Feature)),
        assertz(feature(Feature, Origin, Param)),
        assertz(feature_domain(Feature, Mask))
    ).

%!  variable(+Owner, +Feature, -Variable) is det.
%!  variable_parts(+Variable, -Owner, -Feature) is det.
%   Nothing else knows how a variable is packed, in Prolog or in Python.
variable(Owner, Feature, Variable) :- Variable is Feature << 16 + Owner.

variable_parts(Variable, Owner, Feature) :- Feature is Variable >> 16, Owner is Variable /\ 0xffff.

%!  variable_param(+Variable, -Param) is det.
variable_param(Variable, Param) :- variable_parts(Variable, _, Feature), feature(Feature, _, Param), !.

%!  is_index(+Variable) is semidet.
%!  is_choice(+Variable) is semidet.
is_index(Variable) :- variable_parts(Variable, 0, Feature), feature(Feature, index(_, _, _), _), !.

is_choice(Variable) :- variable_parts(Variable, 0, Feature), feature(Feature, choice(_), _), !.

%!  domain(+Variable, -Mask) is det.
%   The values that Variable can have at all.
domain(Variable, Mask) :- variable_parts(Variable, _, Feature), feature_domain(Feature, Mask), !.

%!  narrow_domain(+Feature, +Mask) is det.
narrow_domain(Feature, Mask) :-
    retractall(feature_domain(Feature, _)),
    assertz(feature_domain(Feature, Mask)).

%!  name_values(+Tie, +Names:list) is det.
%   The feature Tie has a value for each name.
name_values(Tie, Names) :-
    length(Names, Count),
    Mask is (1 << max(1, Count)) - 1,
    narrow_domain(Tie, Mask),
    assertz(value_names(Tie, Names)).

%!  constrain(+Variable, +Mask, ?Store) is semidet.
%   A constraint that every value of the domain meets is not recorded.
constrain(Variable, Wanted, Store) :-
    domain(Variable, Domain),
    Mask is Wanted /\ Domain,
    Mask =\= 0,
    (   Mask =:= Domain -> true ; impose([Variable-Mask], Store) ).

%!  impose(+Box, ?Store) is semidet.
impose([], _).
impose([Variable-Mask|Box], Store) :-
    memberchk(Variable-X, Store),
    (   attvar(X) -> put_attr(Y, constraints, Mask), X = Y ; put_attr(X, constraints, Mask) ),
    impose(Box, Store).

% Step 2b:  x1@π1 ≐ x2@π2 gives x@(π1 ∩ π2), and fails if that is empty.
attr_unify_hook(Mask1, Other) :-
    get_attr(Other, constraints, Mask2),
    Mask is Mask1 /\ Mask2,
    Mask =\= 0,
    put_attr(Other, constraints, Mask).

%!  store_box(+Store, -Box) is det.
store_box(Store, Box) :-
    store_pairs(Store, Pairs),
    keysort(Pairs, Box).

store_pairs(Store, []) :- var(Store), !.
store_pairs([Variable-X|Store], [Variable-Mask|Pairs]) :-
    get_attr(X, constraints, Mask),
    store_pairs(Store, Pairs).

%!  box_meet(+Box1, +Box2, -Box) is semidet.
%   Both boxes hold. Fails if they cannot.
box_meet([], Box, Box).
box_meet([Variable-Mask|Box1], Box2, Box) :- meet_first(Box2, Variable, Mask, Box1, Box).

meet_first([], Variable, Mask, Box1, [Variable-Mask|Box1]).
meet_first([Other-OtherMask|Box2], Variable, Mask, Box1, [First|Box]) :-
    (   Variable < Other
    ->  First = Variable-Mask, meet_first(Box1, Other, OtherMask, Box2, Box)
    ;   Variable > Other
    ->  First = Other-OtherMask, meet_first(Box2, Variable, Mask, Box1, Box)
    ;   Both is Mask /\ OtherMask, Both =\= 0,
        First = Variable-Both, box_meet(Box1, Box2, Box)
    ).
