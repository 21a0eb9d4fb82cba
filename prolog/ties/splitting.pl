:- module(splitting,
          [ split_fields/0,
            whole_field/2               % +Field, -Whole
          ]).

/** <module> Splitting two fields that take turns to hold the verb

In a table of {fin, inf : Str}, the verb is in fin for "äter" and in inf for "har
ätit". Both fields vary much, but at no index do both. So each becomes two fields:
one for the cells at which fin varies more, and one for the other cells. Then the
field to be tied is always the one that holds an auxiliary or nothing.

A pair is pair(Labels, OtherLabels, IndexFeatures). It is split in the same way in
all categories, so that passing a field on stays just that.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module(library(aggregate)).
:- use_module(library(nb_set), []).     % which distinct/2 would load from its source
:- use_module(library(solution_sequences)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/folding').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/memo').
:- use_module('../reduction/string_reduction').
:- use_module('../reduction/thresholds').
:- use_module(estimates).
:- use_module(strings).
:- use_module(together).

:- thread_local part/3.                 % Whole, Part, the boxes of its cells

%!  split_fields is semidet.
%   Rewrites string/3. Fails if no field is worth splitting.
split_fields :-
    findall(Pair, varied_pair(Pair), Found),
    list_to_set(Found, Pairs),
    maplist(split_if_worth_it, Pairs),
    part(_, _, _), !,
    findall(string(Field, Function, Alternatives), split_string(Field, Function, Alternatives), Strings),
    forall(member(string(Field, Function, Alternatives), Strings), restate(Field, Function, Alternatives)).

%!  whole_field(+Field, -Whole) is det.
%   The field that Field was split from, or else Field itself.
whole_field(Field, Whole) :- ( part(Split, Field, _) -> Whole = Split ; Whole = Field ).

varied_pair(pair(Labels, OtherLabels, Features)) :-
    together(Field, Other),
    field(Field, _, Labels, Features),
    Features \== [],
    field(Other, _, OtherLabels, Features),
    Labels @< OtherLabels,
    threshold(variety_worth_splitting, Least),
    forall(member(Varied, [Field, Other]), ( variety(Varied, Count), Count >= Least )).

split_if_worth_it(pair(Labels, OtherLabels, Features)) :-
    findall(Field, ( field(Field, _, Labels, Features), live(Field, _) ), Fields),
    findall(Field, ( field(Field, _, OtherLabels, Features), live(Field, _) ), Others),
    append(Fields, Others, Both),
    (   \+ ( member(Field, Both), part(Field, _, _) ),
        live_cells(Both, Cells),
        maplist(cell_variety(Fields, Both), Cells, Counts),
        maplist(cell_variety(Others, Both), Cells, OtherCounts),
        is_worth_it(Counts, OtherCounts)
    ->  foldl(sort_cell, Cells, Counts, OtherCounts, First-Second, []-[]),
        maplist(region, [First, Second], Regions),
        maplist(split_field(Regions), Both)
    ;   true
    ).

%   The cells are told apart only by the features that decide whether a string is empty, or reads something.
live_cells(Fields, Cells) :-
    findall(Variable, ( member(Field, Fields), deciding_box(Field, Box), member(Variable-_, Box) ), Found),
    sort(Found, Deciding),
    threshold(compared_cells, Most),
    Enough is Most + 1,
    findall(Cell,
            limit(Enough, distinct(Cell, ( member(Field, Fields), live(Field, Live),
                                           box_within(Live, Deciding, Box), maplist(cell, Box, Cell) ))),
            Cells),
    Cells = [_, _|_],
    \+ exceeds(Cells, compared_cells).

deciding_box(Field, Box) :- sampled(Field, _, Alternatives), deciding_guard(Alternatives, Box).
deciding_box(Field, Box) :- live(Field, Live), exclude(is_any_value, Live, Box).

deciding_guard(Alternatives, Box) :-
    member(Own-Symbols, Alternatives),
    (   Symbols == []
    ->  Box = Own
    ;   member(Symbol, Symbols), symbol_guards(Symbol, Guards), member(_-Boxes, Guards),
        ( Box = Own ; member(Box, Boxes) )
    ).

%   A sample of the words tells a lexicon from an auxiliary.
sampled(Field, Function, Alternatives) :-
    threshold(sampled_functions, Most),
    (   limit(Most, ( string(Field, Function, Alternatives), fun(Function, [], _) ))
    ;   string_guards(Field, Function, _), string(Field, Function, Alternatives),
        \+ passed_on(Alternatives, Field, _, _)
    ).

cell(Variable-Mask, Variable-Bit) :- bit_of(Mask, Bit).

%   As variety/2, at one cell.
cell_variety(Fields, Both, Cell, Count) :-
    findall(Weight-Source,
            ( member(Field, Fields),
              live(Field, Box), box_meet(Box, Cell, _),
              sampled(Field, Function, Whole),
              pruned(Whole, Cell, Alternatives),
              source(Field, Function, Alternatives, Both, Source, Weight) ),
            Found),
    sort(Found, Different),
    pairs_keys(Different, Weights),
    sum_list(Weights, Count).

source(Field, Function, Alternatives, Both, Source, Weight) :-
    summary(Alternatives, uses(_, Reads, _)),
    (   Reads == []
    ->  Source = Alternatives, Weight = 1
    ;   member(N-Source, Reads),
        \+ memberchk(Source, Both),
        (   spread_read(Field, Function, N-Source) -> variety(Source, Weight) ; Weight = 1 )
    ).

%   The field that varies less at each cell varies far less than either does at its most.
is_worth_it(Counts, OtherCounts) :-
    aggregate_all(max(Less), ( nth1(N, Counts, Count), nth1(N, OtherCounts, Other), Less is min(Count, Other) ), Tied),
    max_list(Counts, Most),
    max_list(OtherCounts, OtherMost),
    2 * Tied =< min(Most, OtherMost).

sort_cell(Cell, Count, Other, [Cell-[]|First]-Second, First-Second) :- Count >= Other, !.
sort_cell(Cell, _, _, First-[Cell-[]|Second], First-Second).

region(Cells, Boxes) :- fold(Cells, Folded), pairs_keys(Folded, Boxes).

split_field([First, Second], Field) :-
    field(Field, Category, Labels, Features), !,
    append(Labels, [other], OtherLabels),
    new_field(Category, OtherLabels, Features, Other),
    assertz(part(Field, Field, First)),
    assertz(part(Field, Other, Second)).

split_string(Part, Function, Alternatives) :-
    string(Field, Function, Whole),
    (   part(Field, _, _)
    ->  part(Field, Part, Boxes), live(Field, Live), convlist(box_meet(Live), Boxes, Region)
    ;   Part = Field, Region = [[]], fun(Function, [_|_], _)
    ),
    in_region(Whole, Region, Guarded),
    (   is_passed_on_throughout(Guarded, Field, Region, Bare) -> Alternatives = Bare ; Alternatives = Guarded ).

%   A function that adds to a field in the other part alone just passes this part on.
is_passed_on_throughout(Guarded, Field, Region, [[]-Symbols]) :-
    Guarded = [[_|_]-Symbols|_],
    forall(member(_-Other, Guarded), Other == Symbols),
    passed_on([[]-Symbols], Field, _, _),
    forall(( member(Box, Region), maplist(cell, Box, Cell) ),
           once(( member(Guard-_, Guarded), box_meet(Guard, Cell, Cell) ))).

%   The alternatives that meet Region, with each read of a split field sent to its parts.
in_region(Alternatives0, Region, Alternatives) :-
    foldl(alternative_in(Region), Alternatives0, Found, []),
    (   Found == Alternatives0 -> Alternatives = Found ; fold(Found, Alternatives) ).

alternative_in(Region, Box-Symbols, Alternatives, Rest) :-
    (   convlist(box_meet(Box), Region, Here), Here \== []
    ->  maplist(symbol_in(Region, Here), Symbols, Factors),
        multiplied(Box, Factors, Alternatives, Rest)
    ;   Alternatives = Rest
    ).

symbol_in(_, Here, read(N, Field, Index), Factor) :-
    part(Field, _, _), !,
    field(Field, _, _, Features), !,
    findall(Guard-[read(N, Part, Index)],
            ( part(Field, Part, Boxes), member(Box, Boxes),
              index_box(Box, Features, Index, Guard), compatible([Guard], Here) ),
            Ways),
    (   setof(Read, Guard^member(Guard-Read, Ways), [Only]) -> Factor = [[]-Only] ; sort(Ways, Factor) ).
symbol_in(Region, _, helper(Helper), Factor) :- !,
    remembered(in_region(Helper, Region), Factor,
               ( helper(Helper, Whole, _), in_region(Whole, Region, Alternatives), called(Alternatives, Factor) )).
symbol_in(_, _, Symbol, [[]-[Symbol]]).
