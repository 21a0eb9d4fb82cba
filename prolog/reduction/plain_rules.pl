:- module(plain_rules,
          [ proto_rule/2,               % +Field, -ProtoRule
            result_factors/3,           % +Function, +Features, -Factors
            is_below/1                  % +Field
          ]).

/** <module> The proto rules of the paper (step 2a)

A proto rule is proto(Function, Naming, Arguments, Factors). Its factors are lists
of alternatives, the last of which is the string. Naming says whether sem names the
function (named, unnamed), or is the number of an argument whose sem it passes on.
Arguments are the categories of which the rule needs a tree, or [].
ties/tied_rules.pl has the same three predicates.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(gf_grammar).
:- use_module(inherent_values).
:- use_module(live_strings).
:- use_module(parameter_reduction).
:- use_module(string_reduction).

%!  proto_rule(+Field, -ProtoRule) is nondet.
proto_rule(Field, proto(Function, named, Arguments, [Condition, String])) :-
    field(Field, Category, Labels, _), !,
    fun(Function, Arguments, Category),
    (   Labels == silent -> usable(Function), String = [[]-[]] ; once(string(Field, Function, String)) ),
    condition_alternatives(Function, Condition).

%!  result_factors(+Function, +Features, -Factors) is det.
%   The ways in which Function sets these inherent features of its result.
result_factors(Function, Features, Factors) :- maplist(result_alternatives(Function), Features, Factors).

%!  is_below(+Field) is semidet.
%   The sem of Field stands under gf_below. Here every function has its rules.
is_below(_) :- fail.
