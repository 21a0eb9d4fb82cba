:- module(demand,
          [ reach/1,                    % +Field
            reached/1,                  % ?Field
            demanded/2,                 % ?Field, ?Feature
            proto_rule/3,               % ?Field, ?Function, ?Factors
            result_alternatives/3,      % +Function, +Feature, -Alternatives
            with_definitions/3,         % +Variables0, -Variables, -Helpers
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
:- use_module(inherent_values).
:- use_module(memo).
:- use_module(parameter_reduction).
:- use_module(string_reduction).

:- thread_local reached/1, demanded/2, proto_rule/3, carriers/3.

%!  reach(+Field) is det.
%   Establishes a proto_rule/3 for Field and each function, and all that they need.
%   Its factors are the alternatives of the function's condition and of its string.
reach(Field) :- reached(Field), !.
reach(Field) :-
    assertz(reached(Field)),
    field(Field, Category, _, _), !,
    step(reducing, Category),
    findall(Needs, ( fun(Function, Arguments, Category), usable(Function),
                     add_proto_rule(Field, Function, Arguments, Needs) ),
            AllNeeds),
    forall(( member(Needs, AllNeeds), member(Need, Needs) ), meet(Need)).

meet(field(Field)) :- reach(Field).
meet(features(Variables, Carriers)) :- carry(Variables, Carriers).

add_proto_rule(Field, Function, Arguments, Needs) :-
    (   Arguments == [] -> true ; function_step(reducing, Function) ),
    lin(Function, Lin), !,
    field_term(Field, Lin, Term),
    condition_alternatives(Function, Condition),
    alternatives(Term, String),
    String \== [],
    assertz(proto_rule(Field, Function, [Condition, String])),
    Arguments \== [],
    summary(Condition, uses(Tested, _, _)),
    summary(String, uses(Used, Reads, Shown)),
    ord_union(Tested, Used, Variables),
    findall(N-silent(Category), ( nth0(N, Arguments, Category), \+ ord_memberchk(N, Shown) ), Silent),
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
    remembered(conditional, Answer,
               ( condition(Function, _), fun(Function, [_|_], _) -> Answer = yes ; Answer = no )),
    Answer == yes,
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
    forall(carriers(Field, Function, Carriers),
           ( result_alternatives(Function, Feature, Alternatives),
             summary(Alternatives, uses(Variables, _, _)),
             carry(Variables, Carriers) )).

%!  result_alternatives(+Function, +Feature, -Alternatives) is det.
%   The ways in which Function sets an inherent feature of its result.
result_alternatives(Function, Feature, Alternatives) :-
    remembered(result(Function, Feature), Alternatives,
               ( lin(Function, Lin),
                 feature(Feature, inherent(_, Leaf), _),
                 leaf_alternatives(Lin, Leaf, Leaves),
                 variable(0, Feature, Variable),
                 assignments(Variable, Leaves, Alternatives) )).

%!  with_definitions(+Variables0, -Variables, -Helpers) is det.
%   Helpers define the computed ones among Variables0, and Variables adds what they use.
with_definitions(Variables, Variables, []) :- \+ definition(_, _), !.
with_definitions(Variables0, Variables, Helpers) :-
    convlist(definition, Variables0, Found),
    maplist(call_alternative, Found, Calls),
    summary(Calls, uses(Used, _, _)),
    ord_union(Variables0, Used, Variables1),
    (   Variables1 == Variables0
    ->  Variables = Variables0, Helpers = Found
    ;   with_definitions(Variables1, Variables, Helpers)
    ).

call_alternative(Helper, []-[Helper]).
