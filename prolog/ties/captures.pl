:- module(captures,
          [ captures/3                  % +Function, +Field, -Captures
          ]).

/** <module> What the class of a tied field must fix

A variable of a function is captured by a tied field if that field and another
part of the sentence both depend on it: the agreement of an object whose words are
here and whose participle is elsewhere, the choice of a variant, or the class of an
argument that is spread. A class fixes each captured variable as far as the others
can tell its values apart.

A field that alone shows an argument keeps it: it is free to choose any tree with
the values that the rest of the sentence depends on. A field that shares an argument
chooses nothing of it, and is told all that it uses.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/memo').
:- use_module('../reduction/parameter_reduction').
:- use_module(leads).
:- use_module(strings).
:- use_module(together).

%!  captures(+Function, +Field, -Captures:list(pair)) is det.
%   Captures pairs each captured variable with the masks that tell its values
%   apart, or with all.
captures(Function, Field, Captures) :-
    role_string(tied, Field, Function, String),
    tests(String, Own),
    once(fun(Function, Arguments, _)),
    (   Arguments == [], \+ ( member(Variable-_, Own), is_choice(Variable) )
    ->  Captures = []
    ;   findall(Test, outer_test(Function, Field, Test), Outer),
        findall(Test, captured_test(Function, Field, Arguments, String, Own, Outer, Test), Found),
        sort(Found, Sorted),
        group_pairs_by_key(Sorted, Grouped),
        maplist(distinctions, Grouped, Captures)
    ).

distinctions(Variable-Masks, Variable-all) :- memberchk(all, Masks), !.
distinctions(Capture, Capture).

captured_test(_, _, _, _, Own, Outer, Variable-Mask) :-
    member(Variable-Mask, Own),
    is_choice(Variable),
    memberchk(Variable-_, Outer).
captured_test(Function, Field, Arguments, String, Own, Outer, Variable-Mask) :-
    summary(String, uses(_, Reads, _)),
    nth0(N, Arguments, _),
    Owner is N + 1,
    (   memberchk(N-_, Reads)
    ->  (   is_led_elsewhere(Function, Field, N) -> append(Own, Outer, Tests) ; Tests = Outer )
    ;   ( is_led_elsewhere(Function, Field, N) ; member(Test, Outer), is_of(Owner, Test) )
    ->  Tests = Own
    ),
    member(Variable-Mask, Tests),
    is_of(Owner, Variable-Mask).

is_of(Owner, Variable-_) :- variable_parts(Variable, Owner, _).

is_led_elsewhere(Function, Field, N) :-
    together(Field, Other),
    role_beside(tied, Other, Role),
    role_string(Role, Other, Function, String),
    summary(String, uses(_, Reads, _)),
    memberchk(N-_, Reads), !.

outer_test(Function, Field, Test) :-
    outer_part(Function, Field, Alternatives),
    tests(Alternatives, Tests),
    member(Test, Tests).

outer_part(Function, Field, Alternatives) :-
    together(Field, Other),
    role_beside(tied, Other, Role),
    role_string(Role, Other, Function, Alternatives).
outer_part(Function, _, Alternatives) :-
    condition_alternatives(Function, Alternatives).
outer_part(Function, _, Alternatives) :-
    once(fun(Function, _, Category)),
    used_feature(Category, Feature),
    result_alternatives(Function, Feature, Alternatives).

%   Tests has Variable-Mask for each constraint, and Variable-all where the value itself is used.
tests(Alternatives, Tests) :-
    findall(Test, ( member(Box-Symbols, Alternatives), own_test(Box, Symbols, Own), with_sources(Own, Test) ), Found),
    sort(Found, Tests).

own_test(Box, _, Test) :- member(Test, Box).
own_test(_, Symbols, Test) :- member(Symbol, Symbols), symbol_test(Symbol, Test).

symbol_test(read(_, _, Values), Variable-all) :- member(variable(Variable), Values).
symbol_test(tied(_, _, Values), Variable-all) :- member(variable(Variable), Values).
symbol_test(same(_, Variable), Variable-all).
symbol_test(helper(Helper), Test) :-
    remembered(tests(helper(Helper)), Tests, ( helper(Helper, Alternatives, _), tests(Alternatives, Tests) )),
    member(Test, Tests).

%   A computed variable tests what its definition tests.
with_sources(Variable-_, Test) :-
    definition(Variable, helper(Helper)), !,
    remembered(tests(definition(Helper)), Tests,
               ( helper(Helper, Definition, _),
                 findall(Box-Symbols, ( member(Whole-Symbols, Definition), exclude(is_on(Variable), Whole, Box) ),
                         Sources),
                 tests(Sources, Tests) )),
    member(Test, Tests).
with_sources(Test, Test).

is_on(Variable, Variable-_).
