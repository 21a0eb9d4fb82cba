:- module(live_strings,
          [ find_live_strings/1,        % +Sentence
            string/3,                   % ?Field, ?Function, ?Alternatives
            restate/3,                  % +Field, +Function, +Alternatives
            live/2,                     % ?Field, ?Box
            is_any_value/1              % +Variable-Mask
          ]).

/** <module> The strings that some sentence reads

A field is live at the index values at which it can be read, from the sentence
down and for each index feature alone. Dead cells are left out, so that a tense
which the grammar never uses makes no rule and ties nothing.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module('../engine').
:- use_module(alternatives).
:- use_module(constraints).
:- use_module(gf_grammar).
:- use_module(helpers).
:- use_module(inherent_values).
:- use_module(lexicon).
:- use_module(memo).
:- use_module(string_reduction).

:- thread_local string/3, reduced/1, lacks_lexicon/2, live/2, grown/1.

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

visit_symbol(word(_), _) :- !.
visit_symbol(read(_, Field, []), _) :- live(Field, _), !.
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
