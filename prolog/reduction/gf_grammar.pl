:- module(gf_grammar,
          [ param/2, lincat/2, fun/3, lin/2, condition/2, shared/2, patterns/2,
            literal_category/1,         % ?Category
            constructor/4,              % +Param, +Name, -Bit, -ArgumentTypes
            all_values/2,               % +Param, -Mask
            value_of/2,                 % +Type, -Value
            leaves/2,                   % +Type, -Leaves
            slot_source/5,              % +Param, +Constructor, +Slot, -Position, -Path
            leaf/4                      % +Type, +Path, -Leaf, -Param
          ]).

/** <module> A GF grammar as facts, and its parameter types taken apart

    param(Name, [c(Constructor, ArgumentTypes), ...])
    lincat(Category, Type)              fun(Function, ArgumentCategories, Category)
    lin(Function, Term)                 condition(Function, Term)
    shared(Number, Term)                patterns(Number, Patterns)

The one function of the category linref makes a sentence of the start category.

A type is str, param(Name), record([field(Label, Type), ...]) or table(Index, Value).
Terms and patterns are those of core.py, as engine/core_terms.py writes them.

A value of a nested type is held in several small features, its leaves. The
constructor is one leaf, and the leaves of its arguments go into slots. Only one
constructor is there at a time, so all of them use the same slots: slot(Number, 1)
is the first Number among the arguments. A path leads from a value to a leaf, by
the steps label(L), cell(Value), part(Constructor, Position) and slot(Param, N).
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(memo).

:- thread_local param/2, lincat/2, fun/3, lin/2, condition/2, shared/2, patterns/2.

%!  literal_category(?Category) is nondet.
%   It has trees but no functions, and Python gives it its rules.
literal_category('Int').
literal_category('Float').
literal_category('String').

%!  constructor(+Param, +Name, -Bit, -ArgumentTypes) is det.
constructor(Param, Name, Bit, Types) :-
    remembered(constructor(Param, Name), Bit-Types,
               ( param(Param, Constructors), nth0(N, Constructors, c(Name, Types)), Bit is 1 << N )).

%!  all_values(+Param, -Mask) is det.
%   Param may also be the number of alternatives of a variant, or a tie, which has
%   any number of values until they are named.
all_values(Size, Mask) :- integer(Size), !, Mask is (1 << Size) - 1.
all_values(tie(_), -1) :- !.
all_values(Param, Mask) :-
    remembered(all_values(Param), Mask,
               ( param(Param, Constructors), length(Constructors, Size), all_values(Size, Mask) )).

%!  value_of(+Type, -Value) is nondet.
%   Value is a term, and also the pattern that matches only that term.
value_of(param(Param), parameter(Param, Name, Values)) :-
    param(Param, Constructors),
    member(c(Name, Types), Constructors),
    maplist(value_of, Types, Values).
value_of(record(Types), record(Values)) :-
    maplist(field_value, Types, Values).

field_value(field(Label, Type), field(Label, Value)) :- value_of(Type, Value).

%!  leaves(+Type, -Leaves:list(pair)) is det.
%   The Path-Param of each leaf. A type with one constructor needs none.
leaves(Type, Leaves) :-
    remembered(leaves(Type), Leaves, findall(Path-Param, has_leaf(Type, Path, Param), Leaves)).

has_leaf(record(Fields), [label(Label)|Path], Param) :-
    member(field(Label, Type), Fields),
    has_leaf(Type, Path, Param).
has_leaf(table(Index, Type), [cell(Value)|Path], Param) :-
    leaves(Type, Leaves),
    Leaves \== [],
    value_of(Index, Value),
    member(Path-Param, Leaves).
has_leaf(param(Param), [], Param) :-
    param(Param, [_, _|_]).
has_leaf(param(Outer), [slot(Param, N)], Param) :-
    param(Outer, Constructors),
    findall(Slot, ( member(c(Name, [_|_]), Constructors), layout(Outer, Name, Layout), member(Slot-_, Layout) ),
            Used),
    list_to_set(Used, Slots),
    member(slot(Param, N), Slots).

%   Layout pairs each slot that the constructor fills with the Position-Path that it comes from.
layout(Param, Name, Layout) :-
    remembered(layout(Param, Name), Layout,
               ( constructor(Param, Name, _, Types),
                 findall(Inner-(Position-Path),
                         ( nth0(Position, Types, Type), leaves(Type, Leaves), member(Path-Inner, Leaves) ),
                         Sources),
                 foldl(next_slot, Sources, Layout, [], _) )).

next_slot(Param-Source, slot(Param, N)-Source, Seen, [Param|Seen]) :-
    include(==(Param), [Param|Seen], Same),
    length(Same, N).

%!  slot_source(+Param, +Constructor, +Slot, -Position, -Path) is semidet.
%   Fails if the constructor leaves that slot empty.
slot_source(Param, Name, Slot, Position, Path) :-
    layout(Param, Name, Layout),
    memberchk(Slot-(Position-Path), Layout).

%!  leaf(+Type, +Path, -Leaf, -Param) is det.
%   Leaf is Path as leaves/2 spells it, with slots in place of parts.
leaf(record(Fields), [label(Label)|Path], [label(Label)|Leaf], Param) :-
    memberchk(field(Label, Type), Fields),
    leaf(Type, Path, Leaf, Param).
leaf(table(_, Type), [cell(Value)|Path], [cell(Value)|Leaf], Param) :-
    leaf(Type, Path, Leaf, Param).
leaf(param(Outer), Path, Leaf, Param) :-
    (   Path == []
    ->  Leaf = [], Param = Outer
    ;   Path = [slot(Param, _)]
    ->  Leaf = Path
    ;   Path = [part(Name, Position)|Rest],
        constructor(Outer, Name, _, Types),
        nth0(Position, Types, Type),
        leaf(Type, Rest, Inner, Param),
        layout(Outer, Name, Layout),
        memberchk(Slot-(Position-Inner), Layout),
        Leaf = [Slot]
    ).
