:- module(values,
          [ value_set/3,                % +Size, +Mask, -Set
            member_set/1,               % ?Set
            set_mask/2                  % +Set, -Mask
          ]).

/** <module> Sets of feature values that intersect by unification

A set over N values is a term of N+1 arguments that runs from 0 to 1 (Mellish's
encoding). Unifying the arguments on both sides of a value rules that value out.
Once all are ruled out 0 meets 1, so two sets unify just when they overlap. Such
terms need no attributed variables, and can be asserted and tabled.

Python states a set as a mask, whose bit I stands for value I.
*/

:- set_prolog_flag(optimise, true).

%!  value_set(+Size, +Mask, -Set) is semidet.
%   Fails on the empty mask.
value_set(Size, Mask, Set) :-
    links(Size, Mask, 0, Links),
    Set =.. [v|Links].

links(0, _, Link, [Link]) :- !, Link = 1.
links(Size, Mask, Link, [Link|Links]) :-
    (   Mask /\ 1 =:= 0 -> Next = Link ; true ),
    Size1 is Size - 1,
    Mask1 is Mask >> 1,
    links(Size1, Mask1, Next, Links).

%!  member_set(?Set) is multi.
%   Narrows Set to each of its values in turn.
member_set(Set) :- term_variables(Set, Links), step_up(Links).

step_up(Links) :- all_ones(Links).
step_up([0|Links]) :- step_up(Links).

all_ones([]).
all_ones([1|Links]) :- all_ones(Links).

%!  set_mask(+Set, -Mask) is det.
set_mask(Set, Mask) :-
    Set =.. [v, Link|Links],
    links_mask(Links, Link, 1, 0, Mask).

links_mask([], _, _, Mask, Mask).
links_mask([Next|Links], Link, Bit, Mask0, Mask) :-
    (   Next == Link -> Mask1 = Mask0 ; Mask1 is Mask0 \/ Bit ),
    Bit1 is Bit << 1,
    links_mask(Links, Next, Bit1, Mask1, Mask).
