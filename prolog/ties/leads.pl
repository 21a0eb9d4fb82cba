:- module(leads,
          [ choose_leads/1,             % +Preferred
            tied_field/3,               % ?Field, ?TiedField, ?Tie
            role_beside/3,              % +Role, +Other, -OtherRole
            holder/2,                   % +Field, -Holder
            imported/2,                 % ?Field, ?Feature
            role_string/4,              % +Role, +Field, +Function, -Alternatives
            passes/4,                   % ?Field, ?Function, ?Argument, ?Read
            skips/3,                    % ?Field, ?Function, ?Argument
            tie_variable/3              % +Owner, +Field, -Variable
          ]).

/** <module> Which read of a tree leads, and which are tied to it

Of the reads that one sentence makes of one tree, at most one is the lead. It is
an ordinary read: its rules choose the function and compute the parameters. Every
other read is tied. It becomes the symbol

    tied(Argument, TiedField, [Tie|Values])

whose words are those of the class Tie, which the lead computes like one more
inherent parameter. Values are those of the imported features, and then the index.

The field that would be the costliest to tie leads.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module('../grammars/graphs').
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/folding').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/memo').
:- use_module('../reduction/string_reduction').
:- use_module(estimates).
:- use_module(modifiers).
:- use_module(strings).
:- use_module(together).

:- thread_local rank/2, tied_field/3, held_by/2, imported/2, passes/4, skips/3.

%!  choose_leads(+Preferred:list) is det.
%   Establishes tied_field/3 for each field that may be read beside one that
%   outranks it, or beside itself. The Preferred fields outrank the others.
choose_leads(Preferred) :-
    maplist(retractall, [ rank(_, _), tied_field(_, _, _), held_by(_, _), imported(_, _),
                          passes(_, _, _, _), skips(_, _, _) ]),
    forget(leads(_)),
    findall(Field, together(Field, _), Found),
    sort(Found, Fields),
    maplist(add_rank(Preferred), Fields),
    include(is_outranked, Fields, Tied),
    find_modifiers(Tied),
    maplist(add_tied_field(Tied), Tied),
    maplist(add_passes, Tied).

add_rank(Preferred, Field) :-
    (   memberchk(Field, Preferred) -> Favour = 1 ; Favour = 0 ),
    tying_cost(Field, Cost),
    Earliness is -Field,
    assertz(rank(Field, rank(Favour, Cost, Earliness))).

outranks(Field, Other) :- rank(Field, Rank), rank(Other, OtherRank), !, Rank @> OtherRank.

is_outranked(Field) :- together(Field, Other), \+ outranks(Field, Other), !.

%   Fields that are passed into each other share their tie, so that it stays a variable there.
add_tied_field(_, Field) :- tied_field(Field, _, _), !.
add_tied_field(AllTied, Field) :-
    field(Field, Category, Labels, Index), !,
    origin_feature(tie(Category, Labels), tie(Field), Tie),
    modifiers_need(Field, Imports),
    forall(member(Feature, Imports), assertz(imported(Field, Feature))),
    append([Tie|Imports], Index, Features),
    new_field(Category, tied(Labels), Features, Tied),
    closure(sharer(AllTied), Field, Sharers),
    forall(member(Sharer, Sharers), ( assertz(tied_field(Sharer, Tied, Tie)), assertz(held_by(Sharer, Field)) )).

sharer(AllTied, Field, Other) :-
    \+ modifies(Field, _, _),
    member(Other, AllTied),
    \+ modifies(Other, _, _),
    once(( handed_on(Field, _, _, Other) ; handed_on(Other, _, _, Field) )).

handed_on(Field, Function, N, Read) :-
    field(Field, _, Labels, _),
    field(Read, _, Labels, _),
    string_guards(Field, Function, _),
    string(Field, Function, Alternatives),
    passed_on(Alternatives, Field, N, Read).

%!  holder(+Field, -Holder) is det.
%   Holder is the field under which the classes of Field are kept: one of those that share its tie.
holder(Field, Holder) :- held_by(Field, Holder), !.

%!  passes(?Field, ?Function, ?Argument, ?Read) is nondet.
%   The tied Field of Function is just the tied field Read, of the same name, of its
%   Argument. Its class need not say so: its sem goes under gf_below, and the lead
%   shows the function.
%!  skips(?Field, ?Function, ?Argument) is nondet.
%   As passes/4, where the class stays the very same.
add_passes(Field) :-
    forall(( handed_on(Field, Function, N, Read), role_string(tied, Field, Function, [[]-[tied(_, _, _)]]) ),
           add_pass(Field, Function, N, Read)).

add_pass(Field, Function, N, Read) :-
    assertz(passes(Field, Function, N, Read)),
    (   holder(Field, Holder), holder(Read, Holder),
        forall(imported(Field, Feature), passes_feature(Function, N, Feature))
    ->  assertz(skips(Field, Function, N))
    ;   true
    ).

%!  tie_variable(+Owner, +Field, -Variable) is semidet.
tie_variable(Owner, Field, Variable) :- tied_field(Field, _, Tie), !, variable(Owner, Tie, Variable).

%!  role_string(+Role, +Field, +Function, -Alternatives) is det.
%   The string of Field where it is read in Role, lead or tied, with the roles of
%   its own reads settled.
role_string(Role, Field, Function, Alternatives) :-
    (   \+ string(Field, Function, _)
    ->  Alternatives = []
    ;   fun(Function, [], _)
    ->  once(string(Field, Function, Alternatives))
    ;   remembered(leads(string(Role, Field, Function)), Alternatives,
                   ( string(Field, Function, Plain),
                     findall(Read, led_from_outside(Role, Field, Function, Read), Found),
                     sort(Found, Led),
                     with_roles(Plain, Led, Alternatives) ))
    ).

%   Another read of the function's result may lead the same argument, and outranks
%   this read. Beside a lead there are only tied reads.
led_from_outside(Role, Field, Function, Read) :-
    together(Field, _), !,
    string_guards(Field, Function, Guards),
    member(Read-Boxes, Guards),
    is_led_from_outside(Role, Field, Function, Read, Boxes).

is_led_from_outside(Role, Field, Function, N-Read, Boxes) :-
    tied_field(Read, _, _),
    remembered(leads(led(Role, Field, Function, N, Read)), outer_lead(Role, Field, Function, N-Read, Boxes)), !.

outer_lead(tied, Field, _, _, _) :- together(Field, Field).
outer_lead(Role, Field, Function, N-Read, Boxes) :-
    together(Field, Other),
    Other \== Field,
    role_beside(Role, Other, OtherRole),
    string_guards(Other, Function, OtherGuards),
    member((N-OtherRead)-OtherBoxes, OtherGuards),
    (   OtherRead == Read -> outranks(Other, Field) ; outranks(OtherRead, Read) ),
    compatible(Boxes, OtherBoxes),
    \+ is_led_from_outside(OtherRole, Other, Function, N-OtherRead, OtherBoxes).

%!  role_beside(+Role, +Other, -OtherRole) is nondet.
%   The roles in which the field Other can be read beside a read in Role.
role_beside(tied, _, lead).
role_beside(_, Other, tied) :- once(tied_field(Other, _, _)).

%   Led are the reads that are tied here whatever stands beside them.
with_roles(Alternatives0, Led, Alternatives) :-
    foldl(alternative_with_roles(Led), Alternatives0, Found, []),
    (   Found == Alternatives0 -> Alternatives = Found ; fold(Found, Alternatives) ).

alternative_with_roles(_, Alternative, [Alternative|Rest], Rest) :-
    Alternative = _-Symbols,
    \+ ( member(Symbol, Symbols), may_be_tied(Symbol) ), !.
alternative_with_roles(Led, Box-Symbols0, [Box-Symbols|Rest], Rest) :-
    maplist(symbol_guards, Symbols0, Guards),
    symbols_with_roles(Symbols0, Guards, [], Box, Led, Symbols).

may_be_tied(read(_, Field, _)) :- tied_field(Field, _, _).
may_be_tied(helper(Helper)) :- helper(Helper, _, uses(_, Reads, _)), member(_-Field, Reads), tied_field(Field, _, _).

symbols_with_roles([], [], _, _, _, []).
symbols_with_roles([Symbol0|Symbols0], [Guards|Later], Earlier, Box, Led, [Symbol|Symbols]) :-
    led_reads(Guards, Box, Earlier, Later, Led, Tied),
    with_role(Symbol0, Tied, Symbol),
    symbols_with_roles(Symbols0, Later, [Guards|Earlier], Box, Led, Symbols).

led_reads([], _, _, _, _, []).
led_reads([Read-Boxes|Guards], Box, Earlier, Later, Led, Tied0) :-
    (   is_led(Read, Boxes, Box, Earlier, Later, Led) -> Tied0 = [Read|Tied] ; Tied0 = Tied ),
    led_reads(Guards, Box, Earlier, Later, Led, Tied).

is_led(Read, _, _, _, _, Led) :- ord_memberchk(Read, Led), !.
is_led(N-Field, Boxes, Box, Earlier, Later, _) :-
    tied_field(Field, _, _),
    (   member(Guards, Earlier), member((N-Other)-OtherBoxes, Guards), ( Other == Field ; outranks(Other, Field) )
    ;   member(Guards, Later), member((N-Other)-OtherBoxes, Guards), outranks(Other, Field)
    ),
    convlist(box_meet(Box), Boxes, Here),
    compatible(Here, OtherBoxes), !.

with_role(read(N, Field, Index), [_], tied(N, Tied, Values)) :- !,
    tied_field(Field, Tied, Tie), !,
    Owner is N + 1,
    findall(variable(Variable), ( ( Feature = Tie ; imported(Field, Feature) ), variable(Owner, Feature, Variable) ),
            Values, Index).
with_role(helper(Helper), Led, Symbol) :-
    helper(Helper, Alternatives0, uses(_, Reads, _)),
    once(( member(_-Field, Reads), tied_field(Field, _, _) )), !,
    remembered(leads(helper(Helper, Led)), Symbol,
               ( with_roles(Alternatives0, Led, Alternatives), as_helper(Alternatives, [[]-[Symbol]]) )).
with_role(Symbol, _, Symbol).
