:- module(estimates,
          [ variety/2,                  % +Field, -Count
            tying_cost/2                % +Field, -Cost
          ]).

/** <module> Guesses at how much a field varies, before any class is known

They choose the leads and the fields to split. A bad guess costs rules, or leaves
something loose that is then reported. It never loses a sentence.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module(library(ordsets)).
:- use_module('../grammars/graphs').
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/memo').
:- use_module('../reduction/parameter_reduction').
:- use_module('../reduction/string_reduction').
:- use_module('../reduction/thresholds').
:- use_module(strings).
:- use_module(together).

%!  variety(+Field, -Count) is det.
%   The different strings that functions give Field, and the fields that are spread into it.
variety(Field, Count) :-
    remembered(together(variety(Field)), Count, total(spread_into, own_variety, Field, Count)).

own_variety(Field, Count) :-
    findall(Alternatives, ( string(Field, _, Alternatives), \+ passed_on(Alternatives, Field, _, _) ), Found),
    sort(Found, Different),
    length(Different, Count).

%!  tying_cost(+Field, -Cost) is det.
%   About how much the classes of Field would hold, with those of the fields of the
%   same name that it continues.
tying_cost(Field, Cost) :- total(continues, own_cost, Field, Cost).

continues(Field, Read) :- spread_into(Field, Read), field(Field, _, Labels, _), field(Read, _, Labels, _).

own_cost(Field, Cost) :-
    findall(Weight-Alternatives,
            ( string(Field, Function, Alternatives),
              \+ passed_on(Alternatives, Field, _, _),
              weight(Field, Function, Alternatives, Weight) ),
            Found),
    sort(Found, Different),
    pairs_keys(Different, Weights),
    sum_list(Weights, Cost).

weight(_, Function, _, 1) :- fun(Function, [], _), !.
weight(Field, Function, _, Weight) :- grows_without_bound(Field, Function), !, threshold(endless_classes, Weight).
weight(Field, Function, Alternatives, Weight) :-
    summary(Alternatives, uses(_, Reads, _)),
    length(Reads, Size),
    agreements(Field, Function, Reads, Count),
    Weight is max(1, Size) * Count.

%   Function adds to a field that comes back to it, and is no mere modifier of that field.
grows_without_bound(Field, Function) :-
    spread_read(Field, Function, N-Read),
    closure(spread_into, Read, Below),
    ord_memberchk(Field, Below),
    \+ ( Read == Field,
         forall(together(Field, Other), ( string(Other, Function, String), passed_on(String, Other, N, Other) )) ), !.

%   A class would also have to fix the parameters that the arguments in it give the result.
agreements(Field, Function, Reads, Count) :-
    once(fun(Function, _, Category)),
    findall(Variable,
            ( used_feature(Category, Feature),
              result_alternatives(Function, Feature, Alternatives),
              mentions(Alternatives, Variables, _),
              member(Variable, Variables),
              variable_parts(Variable, Owner, _),
              N is Owner - 1,
              memberchk(N-_, Reads),
              \+ spread_read(Field, Function, N-_) ),
            Found),
    sort(Found, Sources),
    foldl(times_values, Sources, 1, Product),
    threshold(deep_classes, Most),
    Count is min(Product, Most).

times_values(Variable, Count0, Count) :- domain(Variable, Mask), Count is Count0 * popcount(Mask).

spread_into(Field, Read) :-
    remembered(together(spread(Field)), Reads,
               ( findall(Some, spread_read(Field, _, _-Some), Found), sort(Found, Reads) )),
    member(Read, Reads).

total(Step, Measure, Field, Total) :-
    closure(Step, Field, Fields),
    maplist(measured(Measure), Fields, Counts),
    sum_list(Counts, Total).

measured(Measure, Field, Count) :- remembered(together(measured(Measure, Field)), Count, call(Measure, Field, Count)).
