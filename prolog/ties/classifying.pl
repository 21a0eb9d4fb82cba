:- module(classifying,
          [ class_of/4                  % +Function, +Field, +Fixed, -Class
          ]).

/** <module> When two strings are one class

A class stands for the string that one function gives a tied field once its captured
variables are fixed. Strings with the same key are one class, whatever function they
come from: all verbs without a particle.

    words(Alternatives)                         reads nothing
    passed(TiedField, Values)                   is a class of an argument, passed on
    phrase(Shape, Alternatives, Constraints)    Shape is the function, or just its arguments
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/memo').
:- use_module(classes).
:- use_module(estimates).
:- use_module(inlining).
:- use_module(leads).
:- use_module(modifiers).
:- use_module(strings).
:- use_module(together).

%!  class_of(+Function, +Field, +Fixed:box, -Class) is det.
%   The class of Field in the trees of Function whose captured variables are as in Fixed.
class_of(Function, Field, Fixed, Class) :-
    fun(Function, [], _), !,
    remembered(leads(word(Function, Field, Fixed)), Key-String, word_key(Function, Field, Fixed, Key, String)),
    holder(Field, Holder),
    keyed_class(Holder, Key, Fixed, String, Class).
class_of(Function, Field, Fixed, Class) :-
    role_string(tied, Field, Function, String),
    specialised(String, Fixed, Special),
    inlined(Special, all, Inlined),
    string_key(Function, Field, Fixed, Inlined, Key, Alternatives, Constraints),
    holder(Field, Holder),
    (   Key = passed(_, [value(tie(Holder), Same)|_]), \+ imported(Field, _)
    ->  Class = Same
    ;   tie_care(Field, coarse), Inlined = [[]-[tied(N, _, [value(tie(Holder), Same)|Index])]],
        passed_on([[]-[read(N, Field, Index)]], Field, _, _)
    ->  Class = Same,
        overlook(Field, Function, N)
    ;   keyed_class(Holder, Key, Fixed, string(Function, Alternatives, Constraints), Class)
    ).

%   A word holds no other class, so its key is the same in every search for the classes.
word_key(Function, Field, Fixed, Key, string(Function, Alternatives, Constraints)) :-
    role_string(tied, Field, Function, String),
    specialised(String, Fixed, Special),
    string_key(Function, Field, Fixed, Special, Key, Alternatives, Constraints).

string_key(Function, Field, _, String, Key, Words, []) :-
    as_words(String, Words), !,
    (   member(_-[_|_], Words), speaks_for_the_lead(Function, Field)
    ->  Key = phrase(Function, Words, [])
    ;   Key = words(Words)
    ).
string_key(Function, Field, _, [[]-[tied(N, Tied0, Values0)]], passed(Tied, Values), String, []) :-
    String = [[]-[tied(N, Tied, Values)]],
    passes(Field, Function, N, _),
    Values0 = [value(tie(Read), Inner)|_], !,
    (   class(Read, Inner, passed(Tied, Values), _), \+ modifies(Read, _, _)
    ->  true
    ;   Tied = Tied0, Values = Values0
    ).
string_key(Function, Field, Fixed, String, phrase(Shape, String, Constraints), String, Constraints) :-
    still_constrained(Fixed, String, Constraints),
    (   ( may_stand_below(Field) ; speaks_for_the_lead(Function, Field) )
    ->  Shape = Function
    ;   once(fun(Function, Shape, _))
    ).

%   Removing an empty rule may cost its sem. So where the lead has no word, as beside a
%   clitic, the most varied field with words names the function too.
speaks_for_the_lead(Function, Field) :-
    remembered(leads(speaks(Function, Field)), has_the_most_to_say(Function, Field)).

has_the_most_to_say(Function, Field) :-
    together(Field, Lead),
    \+ tied_field(Lead, _, _),
    string(Lead, Function, Alternatives),
    may_be_empty(Alternatives), !,
    \+ ( together(Field, Other), variety(Other, More), variety(Field, Own), More > Own,
         string(Other, Function, String), \+ may_be_empty(String), \+ passed_on(String, Other, _, _) ).

%   The classes of such a field name their functions, by which a decoder finds their nodes.
%   Otherwise functions of one type may share a class, and the lead names them.
may_stand_below(Field) :-
    remembered(leads(below(Field)),
               ( holder(Field, Holder), ( passes(_, _, _, Read), holder(Read, Holder) ; modifies(Field, _, _) ) )).

%   An argument that is still chosen here must be one with the fixed values.
still_constrained(Fixed, Alternatives, Constraints) :-
    mentions(Alternatives, Variables, Reads),
    findall(Variable-Mask,
            ( member(Variable-Mask, Fixed),
              variable_parts(Variable, Owner, _),
              N is Owner - 1,
              once(( ord_memberchk(Variable, Variables)
                   ; Owner > 0, ( memberchk(N-_, Reads) ; member(Other, Variables), variable_parts(Other, Owner, _) )
                   )) ),
            Constraints).
