:- module(demand,
          [ reach/2,                    % +Source, +Field
            reached/1,                  % ?Field
            demanded/2,                 % ?Field, ?Feature
            needed_rule/2,              % ?Field, ?ProtoRule
            needs_silent_read/3         % +Category, +Argument, +Variables
          ]).

/** <module> The fields that the start category reaches, and the features they need

A field is reduced when a rule first reads it. It gets an inherent feature when
a rule that reads it also uses that feature of the same argument. Its own rules
must then compute the feature, which may ask more of their arguments in turn.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(constraints).
:- use_module('../engine').
:- use_module(gf_grammar).
:- use_module(helpers).
:- use_module(memo).
:- use_module(parameter_reduction).
:- use_module(string_reduction).

:- thread_local source/1, reached/1, demanded/2, needed_rule/2, carriers/3.

%!  reach(+Source, +Field) is det.
%   Establishes needed_rule/2 for the proto rules of Field, and all that they need.
%   Source is the module that has them: plain_rules or tied_rules.
reach(Source, Field) :-
    maplist(retractall, [source(_), reached(_), demanded(_, _), needed_rule(_, _), carriers(_, _, _)]),
    assertz(source(Source)),
    reach(Field).

reach(Field) :- reached(Field), !.
reach(Field) :-
    assertz(reached(Field)),
    field(Field, Category, _, _), !,
    step(reducing, Category),
    source(Source),
    findall(Needs, ( Source:proto_rule(Field, Rule), add_rule(Field, Rule, Needs) ), AllNeeds),
    forall(( member(Needs, AllNeeds), member(Need, Needs) ), meet(Need)).

meet(field(Field)) :- reach(Field).
meet(features(Variables, Carriers)) :- carry(Variables, Carriers).

add_rule(Field, Rule, Needs) :-
    assertz(needed_rule(Field, Rule)),
    Rule = proto(Function, _, Arguments, Factors),
    Arguments \== [],
    maplist(summary, Factors, Summaries),
    last(Summaries, uses(_, Reads, Shown)),
    findall(Used, member(uses(Used, _, _), Summaries), AllUsed),
    ord_union(AllUsed, Variables),
    findall(N-silent(Category), ( nth0(N, Arguments, Category), Category \== [], \+ ord_memberchk(N, Shown) ), Silent),
    append(Reads, Silent, Carriers),
    assertz(carriers(Field, Function, Carriers)),
    findall(field(Read), ( member(N-Carrier, Carriers), read_in_any_case(N, Carrier, Read) ),
            Needs, [features(Variables, Carriers)]).

read_in_any_case(N, silent(Category), Field) :- !,
    needs_silent_read(Category, N, []),
    silent_field(Category, Field).
read_in_any_case(_, Field, Field).

%!  needs_silent_read(+Category, +Argument, +Variables) is semidet.
%   A rule with these Variables that does not show Argument must still ask for a
%   tree of it. Where no function has a condition on its arguments, usable/1 has
%   settled that there is some tree, and only its parameters are in question.
needs_silent_read(_, N, Variables) :-
    Owner is N + 1,
    member(Variable, Variables),
    variable_parts(Variable, Owner, _), !.
needs_silent_read(Category, _, _) :-
    remembered(conditional, ( condition(Function, _), fun(Function, [_|_], _) )),
    once(fun(_, _, Category)).

carry(Own, Carriers) :-
    with_definitions(Own, Variables, _),
    forall(( member(Variable, Variables),
             variable_parts(Variable, Owner, Feature),
             N is Owner - 1,
             member(N-Carrier, Carriers),
             ( Carrier = silent(Category) -> silent_field(Category, Field) ; Field = Carrier ) ),
           demand(Field, Feature)).

demand(Field, Feature) :- demanded(Field, Feature), !.
demand(Field, Feature) :-
    reach(Field),
    establish_demand(Field, Feature).

establish_demand(Field, Feature) :- demanded(Field, Feature), !.
establish_demand(Field, Feature) :-
    assertz(demanded(Field, Feature)),
    source(Source),
    forall(carriers(Field, Function, Carriers),
           ( Source:result_factors(Function, [Feature], [Alternatives]),
             summary(Alternatives, uses(Variables, _, _)),
             carry(Variables, Carriers) )).
