:- module(folding,
          [ fold/2                      % +Alternatives0, -Alternatives
          ]).

/** <module> Folding the solutions of a reduction into fewer

An alternative is Box-Symbols: one reduction of a term, with its constraints.
Two that differ in the mask of one variable become one when their symbols are
the same, or differ only where each holds its own value of that variable:

    n=Sg: v.s!Sg    n=Pl: v.s!Pl        become        v.s!n

The values in symbols are value(Param, Bit), variable(Variable), and free for a
slot that the constructor leaves empty.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module(constraints).

%!  fold(+Alternatives0, -Alternatives) is det.
%   Alternatives is in standard order.
fold(Alternatives0, Alternatives) :-
    (   Alternatives0 = [_, _|_]
    ->  sort(Alternatives0, Distinct),
        maplist(by_shape, Distinct, Keyed),
        sort(1, @<, Keyed, OnePerShape),
        (   same_length(Keyed, OnePerShape)
        ->  Alternatives = Distinct
        ;   keysort(Keyed, Sorted),
            group_pairs_by_key(Sorted, Shapes),
            foldl(fold_shape, Shapes, Folded, []),
            sort(Folded, Alternatives)
        )
    ;   Alternatives = Alternatives0
    ).

%   The shape is the symbols without their values.
by_shape(Box-Symbols, Shape-(Box-Symbols)) :- shape(Symbols, Shape).

shape([], []).
shape([Symbol|Symbols], [Frame|Shape]) :-
    (   Symbol = read(N, Field, _) -> Frame = N-Field ; Symbol = leaf(_) -> Frame = leaf ; Frame = Symbol ),
    shape(Symbols, Shape).

fold_shape(_-[Alternative], [Alternative|Rest], Rest) :- !.
fold_shape(_-[Box-Model|Others], Alternatives, Rest) :-
    maplist(row, [Box-Model|Others], Rows0),
    fold_rows(Rows0, Rows),
    foldl(filled(Model), Rows, Alternatives, Rest).

row(Box-Symbols, Box-Values) :- values(Symbols, Values).

filled(Model, Box-Values, [Box-Symbols|Rest], Rest) :- refilled(Model, Values, Symbols).

values([], []).
values([Symbol|Symbols], Values0) :-
    (   Symbol = read(_, _, Index) -> append(Index, Values, Values0)
    ;   Symbol = leaf(Value) -> Values0 = [Value|Values]
    ;   Values0 = Values
    ),
    values(Symbols, Values).

refilled([], [], []).
refilled([Old|Model], Values0, [Symbol|Symbols]) :-
    (   Old = read(N, Field, Earlier)
    ->  Symbol = read(N, Field, Index), same_length(Earlier, Index), append(Index, Values, Values0)
    ;   Old = leaf(_) -> Symbol = leaf(Value), Values0 = [Value|Values]
    ;   Symbol = Old, Values0 = Values
    ),
    refilled(Model, Values, Symbols).

fold_rows([Row], [Row]) :- !.
fold_rows(Rows0, Rows) :-
    findall(Variable, ( member(Box-_, Rows0), member(Variable-_, Box) ), Found),
    sort(0, @>, Found, Variables),
    foldl(fold_on, Variables, Rows0, Rows1),
    (   same_length(Rows0, Rows1) -> Rows = Rows1 ; fold_rows(Rows1, Rows) ).

fold_on(Variable, Rows0, Rows) :-
    split_on(Rows0, Variable, Keyed, Rows, Folded),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(fold_group(Variable), Groups, Folded, []).

%   Rows that constrain Variable are keyed by the rest of their box. The others pass.
split_on([], _, [], Rest, Rest).
split_on([Box-Values|Rows], Variable, Keyed, Passed, Rest) :-
    (   selectchk(Variable-Mask, Box, Others)
    ->  Keyed = [Others-(Mask-Values)|Keyed1], Passed = Passed1
    ;   Keyed = Keyed1, Passed = [Box-Values|Passed1]
    ),
    split_on(Rows, Variable, Keyed1, Passed1, Rest).

fold_group(_, _-[], Rows, Rows) :- !.
fold_group(Variable, Others-[First|Cases], [Box-Values|Rows], Rest) :-
    absorb(Cases, Variable, First, Mask-Values, Left),
    (   domain(Variable, Mask) -> Box = Others ; keysort([Variable-Mask|Others], Box) ),
    fold_group(Variable, Others-Left, Rows, Rest).

absorb([], _, Case, Case, []).
absorb([Mask2-Values2|Cases], Variable, Mask1-Values1, Case, Left) :-
    (   maplist(common(Variable, Mask1, Mask2), Values1, Values2, Values)
    ->  Mask is Mask1 \/ Mask2,
        absorb(Cases, Variable, Mask-Values, Case, Left)
    ;   Left = [Mask2-Values2|Left1],
        absorb(Cases, Variable, Mask1-Values1, Case, Left1)
    ).

common(_, _, _, Value, Value, Value) :- !.
common(_, _, _, free, Value, Value) :- !.
common(_, _, _, Value, free, Value) :- !.
common(Variable, Mask1, Mask2, Value1, Value2, variable(Variable)) :-
    is_own_value(Value1, Variable, Mask1),
    is_own_value(Value2, Variable, Mask2).

is_own_value(variable(Variable), Variable, _).
is_own_value(value(Param, Mask), Variable, Mask) :- variable_param(Variable, Param).
