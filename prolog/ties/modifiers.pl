:- module(modifiers,
          [ find_modifiers/1,           % +TiedFields
            modifies/3,                 % ?Field, ?Function, ?Argument
            modifiers_need/2,           % +Field, -Features
            passes_feature/3            % +Function, +Argument, +Feature
          ]).

/** <module> Functions that leave a class as it is

A modifier takes a tree of its own category and adds to one tied field of it, as
AdvVP adds an adverb to the complement. It passes on all that is read with that
field, and the parameters too, so nothing else can tell that it is there.

It can be applied without end, but makes no new class. The tied field gets a
recursive rule for it in every class, and all other fields pass over it, with their
sem under gf_below.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/parameter_reduction').
:- use_module('../reduction/string_reduction').
:- use_module(strings).
:- use_module(together).

%!  modifies(?Field, ?Function, ?Argument) is nondet.
%   Function adds to Field of its Argument, and changes no class or parameter.
:- thread_local modifies/3.

%!  find_modifiers(+TiedFields) is det.
find_modifiers(Tied) :-
    retractall(modifies(_, _, _)),
    findall(Category, ( member(Field, Tied), field(Field, Category, _, _) ), Found),
    sort(Found, Categories),
    forall(( member(Category, Categories), modifier(Category, Function, N, Changed),
             is_unnoticed(Function, N, Changed, Tied), member(Field, Changed) ),
           assertz(modifies(Field, Function, N))).

modifier(Category, Function, N, Changed) :-
    findall(Field, ( field(Field, Category, _, _), live(Field, _) ), Fields),
    fun(Function, Arguments, Category),
    nth0(N, Arguments, Category),
    usable(Function),
    \+ ( member(Field, Fields), reads(Field, Function, N, Other), Other \== Field, together(Other, _) ),
    exclude(is_passed_on(Function, N), Fields, Changed).

reads(Field, Function, N, Read) :- string_guards(Field, Function, Guards), member((N-Read)-_, Guards).

is_passed_on(Function, N, Field) :- string(Field, Function, Alternatives), passed_on(Alternatives, Field, N, Field).

is_unnoticed(Function, N, Changed, Tied) :-
    once(( member(Field, Changed), memberchk(Field, Tied) )),
    \+ ( member(One, Changed), member(Other, Changed), together(One, Other) ),
    forall(( member(One, Changed), memberchk(One, Tied) ), reads(One, Function, N, One)),
    once(fun(Function, _, Category)),
    forall(used_feature(Category, Feature), passes_feature(Function, N, Feature)).

%!  passes_feature(+Function, +Argument, +Feature) is semidet.
passes_feature(Function, N, Feature) :-
    result_alternatives(Function, Feature, [[]-[same(_, Variable)]]),
    Owner is N + 1,
    variable(Owner, Feature, Variable).

%!  modifiers_need(+Field, -Features) is det.
%   The inherent features of the tree itself on which the additions to Field depend,
%   as a relative clause depends on its noun's gender.
modifiers_need(Field, Features) :-
    findall(Feature,
            ( modifies(Field, Function, N),
              ( string(Field, Function, Alternatives) ; condition_alternatives(Function, Alternatives) ),
              mentions(Alternatives, Variables, _),
              member(Variable, Variables),
              variable_parts(Variable, Owner, Feature),
              Owner =:= N + 1 ),
            Found),
    sort(Found, Features).
