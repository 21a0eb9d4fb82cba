:- module(masks,
          [ masked_rule/2,              % ?Head, -Body
            stored/2,                   % +Term, -Masks
            restored/1,                 % +Masks
            skolemised/2,               % +Term, +Masks
            covered/1,                  % +Masks
            value_mask/2                % +Value, -Mask
          ]).

/** <module> Sets of feature values as attributed variables

A set of values.pl is as long as its feature has values, and a tie has hundreds.
Here one value is its number, a larger set is a variable whose attribute is its
mask, and a plain variable is any value. A term is stored without attributes,
beside Masks: a list of Variable-Mask.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module('../grammars/rules').

%!  masked_rule(?Head, -Body) is nondet.
%   A rule of rules.pl.
masked_rule(Head, Body) :- stated_rule(_, Head, Body, Sets), maplist(bind_set, Sets).

bind_set(s(Value, Size, Mask)) :- ( Size > 1, Mask =:= 1 << Size - 1 -> true ; within(Value, Mask) ).

within(Value, Mask) :-
    (   integer(Value)
    ->  Mask >> Value /\ 1 =:= 1
    ;   (   get_attr(Value, masks, Known) -> Both is Mask /\ Known ; Both = Mask ),
        Both =\= 0,
        (   Both /\ (Both - 1) =:= 0 -> del_attr(Value, masks), Value is lsb(Both) ; put_attr(Value, masks, Both) )
    ).

attr_unify_hook(Mask, Other) :- within(Other, Mask).

%!  stored(+Term, -Masks) is det.
%!  restored(+Masks) is semidet.
%   Takes the attributes out of Term, and puts them back. Term may have been bound in between.
stored(Term, Masks) :- term_attvars(Term, Variables), maplist(taken, Variables, Masks).

taken(Variable, Variable-Mask) :- get_attr(Variable, masks, Mask), del_attr(Variable, masks).

restored([]).
restored([Value-Mask|Masks]) :- within(Value, Mask), restored(Masks).

%!  skolemised(+Term, +Masks) is det.
%!  covered(+Masks) is semidet.
%   One stored term subsumes another if it unifies with the other skolemised, and its
%   own Masks are then covered.
skolemised(Term, Masks) :-
    maplist(skolem, Masks),
    term_variables(Term, Variables),
    foldl(number_variable, Variables, 0, _).

skolem(set(Mask, _)-Mask).

number_variable(free(Number), Number, Next) :- Next is Number + 1.

covered([]).
covered([Value-Mask|Masks]) :-
    (   integer(Value) -> Mask >> Value /\ 1 =:= 1 ; Value = set(Own, _), Own /\ \Mask =:= 0 ),
    covered(Masks).

%!  value_mask(+Value, -Mask) is det.
%   Mask is 0 for any value.
value_mask(Value, Mask) :-
    (   integer(Value) -> Mask is 1 << Value ; get_attr(Value, masks, Known) -> Mask = Known ; Mask = 0 ).
