:- module(strings,
          [ find_live_strings/1,        % +Sentence
            find_used_features/0,
            string/3,                   % ?Field, ?Function, ?Alternatives
            restate/3,                  % +Field, +Function, +Alternatives
            live/2,                     % ?Field, ?Box
            used_feature/2,             % ?Category, ?Feature
            is_any_value/1,             % +Variable-Mask
            may_be_empty/1,             % +Alternatives
            passed_on/4                 % +Alternatives, +Field, ?Argument, ?Read
          ]).

/** <module> The strings that some sentence reads

A field is live at the index values at which it can be read, from the sentence
down and for each index feature alone. Dead cells are left out, so that a tense
which the grammar never uses ties nothing.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module('../engine').
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/memo').
:- use_module('../reduction/parameter_reduction').
:- use_module('../reduction/string_reduction').
:- use_module(alternatives).
:- use_module(lexicon).

:- thread_local string/3, reduced/1, lacks_lexicon/2, live/2, grown/1, used_feature/2.

%!  find_live_strings(+Sentence) is det.
%   Establishes live/2, and string/3 for the live cells of each function. A field is
%   reduced when it is first read, and its lexicon when the live cells are known.
find_live_strings(Sentence) :-
    retractall(live(_, _)),
    forget(visited(_, _)),
    make_live(Sentence, []),
    follow_growth,
    forall(( reduced(Field), \+ live(Field, _) ), retractall(string(Field, _, _))),
    forall(live(Field, Box), finish_field(Field, Box)).

follow_growth :-
    (   retract(grown(Field))
    ->  reduce_field(Field),
        live(Field, Box),
        forall(( string(Field, Function, Alternatives), fun(Function, [_|_], _) ), visit(Alternatives, Box)),
        follow_growth
    ;   true
    ).

reduce_field(Field) :- ( reduced(Field) ; string(Field, _, _) ), !.
reduce_field(Field) :-
    assertz(reduced(Field)),
    field(Field, Category, _, _), !,
    step(reducing, Category),
    assertz(lacks_lexicon(Field, Category)),
    forall(( fun(Function, [_|_], Category), usable(Function), field_string(Field, Function, Alternatives) ),
           assertz(string(Field, Function, Alternatives))).

visit(Alternatives, Given) :-
    forall(( member(Box-Symbols, Alternatives), box_meet(Box, Given, Known), member(Symbol, Symbols) ),
           visit_symbol(Symbol, Known)).

visit_symbol(read(_, Field, Index), Known) :- !,
    field(Field, _, _, Features), !,
    maplist(index_values(Known), Features, Index, Values),
    keysort(Values, Box),
    make_live(Field, Box).
visit_symbol(helper(Helper), Known) :-
    helper(Helper, Alternatives, uses(Variables, [_|_], _)), !,
    box_within(Known, Variables, Given),
    remembered(visited(Helper, Given), true, visit(Alternatives, Given)).
visit_symbol(_, _).

%   Any one value will do for a slot that the constructor leaves empty.
index_values(Known, Feature, Value, Own-Mask) :-
    variable(0, Feature, Own),
    (   Value = value(_, Mask) -> true
    ;   Value = variable(Variable) -> ( memberchk(Variable-Mask, Known) -> true ; domain(Variable, Mask) )
    ;   Mask = 1
    ).

make_live(Field, Box) :-
    (   live(Field, Old) -> maplist(either, Old, Box, New) ; New = Box ),
    (   New == Old
    ->  true
    ;   retractall(live(Field, _)),
        assertz(live(Field, New)),
        (   grown(Field) -> true ; assertz(grown(Field)) )
    ).

either(Variable-Mask1, Variable-Mask2, Variable-Mask) :- Mask is Mask1 \/ Mask2.

finish_field(Field, Box) :-
    exclude(is_any_value, Box, Given),
    forall(( Given \== [], string(Field, Function, Whole) ),
           ( pruned(Whole, Given, Left), restate(Field, Function, Left) )),
    forall(( retract(lacks_lexicon(Field, Category)), fun(Function, [], Category), usable(Function),
             lexical_string(Field, Function, Given, Alternatives) ),
           assertz(string(Field, Function, Alternatives))).

%!  is_any_value(+Constraint:pair) is semidet.
is_any_value(Variable-Mask) :- domain(Variable, Mask).

%!  restate(+Field, +Function, +Alternatives) is det.
restate(Field, Function, Alternatives) :-
    retractall(string(Field, Function, _)),
    (   Alternatives == [] -> true ; assertz(string(Field, Function, Alternatives)) ).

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
