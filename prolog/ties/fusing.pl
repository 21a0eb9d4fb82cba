:- module(fusing,
          [ fuse_fields/1,              % +Loose
            plain_fields/2              % +Field, -Plain
          ]).

/** <module> Fields that stand side by side become one

    More n = {left = "a" ++ n.left ; right = n.right ++ "b"}
    Whole n = {s = n.left ++ n.right}

No number of classes ties these two fields. But they are always neighbours, so a
field that holds both does instead, and that is exact at any depth.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/folding').
:- use_module('../reduction/helpers').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/string_reduction').

:- thread_local fused/3,                % Left, Right, the field that holds both
                made_of/2.              % a fused field, the plain fields in it

%!  fuse_fields(+Loose:list) is semidet.
%   Rewrites string/3, where a read of one of the Loose fields has a neighbour of the
%   same argument. Fails if none has.
fuse_fields(Loose) :-
    findall(Field-Function, string_of_phrase(Field, Function), Strings),
    forall(member(Field-Function, Strings),
           ( string(Field, Function, Apart), fusion(Loose, Apart, Fused), restate(Field, Function, Fused) )),
    fused(_, _, _), !.

string_of_phrase(Field, Function) :- string(Field, Function, Alternatives), summary(Alternatives, uses(_, [_|_], _)).

fusion(Loose, Alternatives0, Alternatives) :-
    foldl(fused_alternative(Loose), Alternatives0, Found, []),
    fold(Found, Alternatives).

fused_alternative(Loose, Box-Symbols0, Alternatives, Rest) :-
    fused_symbols(Symbols0, Loose, Factors),
    multiplied(Box, Factors, Alternatives, Rest).

fused_symbols([], _, []).
fused_symbols([read(N, Left, LeftIndex), read(N, Right, RightIndex)|Symbols], Loose, Factors) :-
    joint_index(Left, LeftIndex, Right, RightIndex, Features, Index),
    fused_field(Left, Right, Features, Loose, Both), !,
    fused_symbols([read(N, Both, Index)|Symbols], Loose, Factors).
fused_symbols([Symbol|Symbols], Loose, [Factor|Factors]) :-
    (   Symbol = helper(Helper)
    ->  once(helper(Helper, Apart, _)), fusion(Loose, Apart, Fused), called(Fused, Factor)
    ;   Factor = [[]-[Symbol]]
    ),
    fused_symbols(Symbols, Loose, Factors).

%   Fails if the two reads give one index feature different values.
joint_index(Left, LeftIndex, Right, RightIndex, Features, Index) :-
    field(Left, _, _, LeftFeatures), field(Right, _, _, RightFeatures), !,
    pairs_keys_values(LeftPairs, LeftFeatures, LeftIndex),
    pairs_keys_values(RightPairs, RightFeatures, RightIndex),
    union(LeftPairs, RightPairs, Found),
    keysort(Found, Pairs),
    pairs_keys_values(Pairs, Features, Index),
    is_set(Features).

fused_field(Left, Right, _, _, Both) :- fused(Left, Right, Both), !.
fused_field(Left, Right, Features, Loose, Both) :-
    maplist(plain_fields, [Left, Right], [Lefts, Rights]),
    append(Lefts, Rights, Plain),
    is_set(Plain),
    once(( member(Field, Plain), memberchk(Field, Loose) )),
    field(Left, Category, LeftLabels, _), field(Right, _, RightLabels, _), !,
    append(LeftLabels, RightLabels, Labels),
    new_field(Category, Labels, Features, Both),
    assertz(fused(Left, Right, Both)),
    assertz(made_of(Both, Plain)),
    Plain = [First|_],
    forall(( string(First, Function, _), maplist(string_factor(Function), Plain, Factors) ),
           ( findall(Box-Symbols, combination(Factors, none, Box, Symbols), Apart),
             fusion(Loose, Apart, Alternatives),
             restate(Both, Function, Alternatives) )).

%!  plain_fields(+Field, -Plain:list) is det.
%   The fields that Field was fused from, or else Field itself.
plain_fields(Field, Plain) :- ( made_of(Field, Known) -> Plain = Known ; Plain = [Field] ).

string_factor(Function, Field, Alternatives) :- once(string(Field, Function, Alternatives)).
