:- module(strings,
          [ find_used_features/0,
            used_feature/2,             % ?Category, ?Feature
            may_be_empty/1,             % +Alternatives
            passed_on/4                 % +Alternatives, +Field, ?Argument, ?Read
          ]).

/** <module> What the ties ask about the live strings
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/memo').
:- use_module('../reduction/parameter_reduction').
:- use_module('../reduction/string_reduction').

:- thread_local used_feature/2.

%!  find_used_features is det.
%   Establishes used_feature/2: the inherent features on which some live string may depend.
find_used_features :-
    forall(( fun(Function, [_|_], _), usable(Function),
             ( string(_, Function, Alternatives) ; condition_alternatives(Function, Alternatives) ) ),
           use_features(Alternatives)).

use_features(Alternatives) :-
    mentions(Alternatives, Variables, _),
    forall(( member(Variable, Variables), variable_parts(Variable, Owner, Feature), Owner > 0,
             \+ used_feature(_, Feature), feature(Feature, inherent(Category, _), _) ),
           use_feature(Category, Feature)).

use_feature(Category, Feature) :-
    assertz(used_feature(Category, Feature)),
    forall(( fun(Function, [_|_], Category), usable(Function) ),
           ( result_alternatives(Function, Feature, Alternatives), use_features(Alternatives) )).

%!  may_be_empty(+Alternatives) is semidet.
%   Some alternative could be without a word, if there were no features.
may_be_empty(Alternatives) :-
    remembered(together(nullable), Fields, nullable_fields([], Fields)),
    is_nullable(Fields, Alternatives).

nullable_fields(Known, Fields) :-
    findall(Field, ( live(Field, _), once(( string(Field, _, String), is_nullable(Known, String) )) ), Found),
    (   same_length(Found, Known) -> Fields = Known ; nullable_fields(Found, Fields) ).

is_nullable(Fields, Alternatives) :- member(_-Symbols, Alternatives), maplist(is_nullable_symbol(Fields), Symbols), !.

is_nullable_symbol(_, mark(_)).
is_nullable_symbol(Fields, read(_, Field, _)) :- memberchk(Field, Fields).
is_nullable_symbol(Fields, helper(Helper)) :-
    length(Fields, Round),
    remembered(together(nullable(Helper, Round)), ( helper(Helper, Inner, _), is_nullable(Fields, Inner) )).

%!  passed_on(+Alternatives, +Field, ?Argument, ?Read) is semidet.
%   Alternatives, which are of Field, are just the field Read of Argument at the same index.
passed_on([[]-[read(N, Read, Index)]], Field, N, Read) :-
    field(Field, _, _, Features), !,
    field(Read, _, _, Features), !,
    live(Field, Box),
    maplist(is_own_index(Box), Features, Index).

is_own_index(Box, Feature, Value) :-
    variable(0, Feature, Own),
    (   Value = value(_, Bit) -> memberchk(Own-Bit, Box) ; Value == variable(Own) ).
