:- module(classes,
          [ forget_classes/1,           % +Budget
            class_of/4,                 % +Function, +Field, +Fixed, -Class
            class/4,                    % ?Field, ?Class, ?Kind, ?Name
            class_count/2,              % ?Field, ?Count
            class_rule/5,               % ?Field, ?Class, ?Function, ?Alternatives, ?Constraints
            names_function/3,           % +Field, +Class, +Function
            is_named/3,                 % ?Field, ?Class, ?Function
            has_grown/2,                % ?Field, ?Count
            tie_care/2,                 % +Field, ?Care
            overlooks/3,                % ?Field, ?Function, ?Argument
            overlook/3,                 % +Field, +Function, +Argument
            loose/2,                    % -Field, -Function
            inlined/3                   % +Alternatives0, +Which, -Alternatives
          ]).

/** <module> The classes of a tied field

The tables here are kept under the holder of each tie. A class is a bit of the tie's
mask. It stands for the string that one function
gives the field once its captured variables are fixed. Strings that are equal are
one class, whatever function they come from: all verbs without a particle.

    words(Alternatives)     reads nothing, so it can be put where it is read
    passed(Tied, Values)    is a class of an argument's field, passed on
    phrase                  reads arguments
    joined                  is past the budget, and holds several strings

A budget is budget(Nesting, Count, Cares). A class is grown if it holds one of a field of the
same name. A string that holds Nesting grown classes of its own tie joins the deeper
strings of the last of them. Past
Count classes, and those of the lexicon, all new strings join in one. Cares pairs
some ties with less care than that. A coarse tie has few classes, and leaves out the agreement of the
arguments that it shows, and the functions that happen to add nothing to it. With none,
all strings join, and the field is not tied at all.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../grammars/graphs').
:- use_module('../reduction/constraints').
:- use_module('../reduction/folding').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/memo').
:- use_module('../reduction/string_reduction').
:- use_module('../reduction/thresholds').
:- use_module(alternatives).
:- use_module(estimates).
:- use_module(leads).
:- use_module(modifiers).
:- use_module(strings).
:- use_module(together).

:- thread_local class/4, class_count/2, class_rule/5, nested/3, is_shared/2, is_named/3, passed_from/3, overlooks/3,
                budget/3, lexical_classes/1.

%!  forget_classes(+Budget) is det.
forget_classes(Budget) :-
    maplist(retractall, [ class(_, _, _, _), class_count(_, _), class_rule(_, _, _, _, _), nested(_, _, _),
                          is_shared(_, _), is_named(_, _, _), passed_from(_, _, _),
                          overlooks(_, _, _), budget(_, _, _), lexical_classes(_) ]),
    forget(classes(_)),
    assertz(Budget),
    assertz(lexical_classes(0)),
    forall(( tied_field(Field, _, _), holder(Field, Field) ), assertz(class_count(Field, 0))).

%!  class_of(+Function, +Field, +Fixed:box, -Class) is det.
%   The class of Field in the trees of Function whose captured variables are as in Fixed.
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
        establish(overlooks(Holder, Function, N))
    ;   is_remembered(classes(class(Holder, Key)), Class)
    ->  (   class_rule(Holder, Class, Function, _, _) -> true ; establish(is_shared(Holder, Class)) )
    ;   remembered(classes(class(Holder, Key)), Class, new_string(Function, Holder, Fixed, Key, Class)),
        assertz(class_rule(Holder, Class, Function, Alternatives, Constraints)),
        (   Key = phrase(Function, _, _) -> assertz(is_named(Holder, Class, Function)) ; true )
    ).

string_key(Function, Field, _, String, Key, Words, []) :-
    as_words(String, Words), !,
    (   member(_-[_|_], Words), speaks_for_the_lead(Function, Field)
    ->  Key = phrase(Function, Words, [])
    ;   Key = words(Words)
    ).
string_key(Function, Field, _, [[]-[tied(N, Tied0, Values0)]], passed(Tied, Values), [[]-[tied(N, Tied, Values)]], []) :-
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
    together(Field, Lead),
    \+ tied_field(Lead, _, _),
    string(Lead, Function, Alternatives),
    may_be_empty(Alternatives), !,
    \+ ( together(Field, Other), variety(Other, More), variety(Field, Own), More > Own,
         string(Other, Function, String), \+ may_be_empty(String), \+ passed_on(String, Other, _, _) ).

%   The classes of such a field name their functions, by which a decoder finds their nodes.
%   Otherwise functions of one type may share a class, and the lead names them.
may_stand_below(Field) :-
    holder(Field, Holder),
    ( passes(_, _, _, Read), holder(Read, Holder) ; modifies(Field, _, _) ), !.

establish(Fact) :- ( call(Fact) -> true ; assertz(Fact) ).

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

%!  names_function(+Field, +Class, +Function) is semidet.
%   The sem of this string names Function. It does if it has to, or shows an argument and can.
names_function(Field, Class, Function) :- is_named(Field, Class, Function), !.
names_function(Field, Class, Function) :-
    \+ is_shared(Field, Class),
    class_rule(Field, Class, Function, Alternatives, _),
    summary(Alternatives, uses(_, [N-_|_], _)),
    integer(N), !.

% The budget

%!  tie_care(+Field, ?Care) is semidet.
%   Care is coarse or none. Fails for a tie that is as fine as the budget allows.
tie_care(Field, Care) :- budget(_, _, Cares), holder(Field, Holder), memberchk(Holder-Given, Cares), Care = Given.

%!  overlooks(?Field, ?Function, ?Argument) is nondet.
%!  overlook(+Field, +Function, +Argument) is det.
%   A coarse tie does not record all that Function does with Argument.
overlook(Field, Function, N) :- holder(Field, Holder), establish(overlooks(Holder, Function, N)).

new_string(Function, Field, Fixed, Key, Class) :-
    findall(Tied-Inner, ( member(Variable-Inner, Fixed), variable_param(Variable, tie(Tied)) ), Inners),
    findall(Nested, ( member(Tied-Inner, Inners), nested(Tied, Inner, Nested) ), AllNested),
    ord_union(AllNested, Below),
    findall(Earlier, ( member(grown(Field, Earlier), Below), recurs(Key, Field, Earlier) ), Repeats),
    budget(Nesting, _, _),
    (   tie_care(Field, none)
    ->  rest_class(Field, Class)
    ;   Key = passed(_, [value(tie(Read), Inner)|_]), goes_round(Field)
    ->  origin(Read, Inner, Origin),
        remembered(classes(round(Field, Origin)), Class,
                   ( class(Read, Inner, _, Name), new_class(Function, Field, Below, joined, Name, Class),
                     assertz(passed_from(Field, Class, Origin)) ))
    ;   length(Repeats, Count), Count >= Nesting
    ->  last(Repeats, Last),
        (   class(Field, Last, joined, _) -> Class = Last ; deeper_class(Function, Field, Below, Last, Class) )
    ;   is_full(Field, Function)
    ->  rest_class(Field, Class)
    ;   kind_and_name(Key, Function, Field, Inners, Kind, Name),
        new_class(Function, Field, Below, Kind, Name, Class)
    ).

%   Passing a class on adds nothing to it.
recurs(Key, Field, Earlier) :-
    Key \= passed(_, _),
    \+ class(Field, Earlier, passed(_, _), _),
    \+ passed_from(Field, Earlier, _).

%   Field is passed back to itself through another tie, each with modifiers of its own.
%   The ways round differ only in the order of those, and are joined.
goes_round(Field) :-
    remembered(classes(goes_round(Field)), Answer,
               (   modifies(Field, _, _), closure(passed_into, Field, Sources),
                   member(Other, Sources), Other \== Field, modifies(Other, _, _),
                   closure(passed_into, Other, Others), memberchk(Field, Others)
               ->  Answer = yes
               ;   Answer = no
               )),
    Answer == yes.

passed_into(Holder, Source) :- passes(Field, _, _, Read), holder(Field, Holder), holder(Read, Source).

origin(Field, Class, Origin) :- passed_from(Field, Class, Origin), !.
origin(Field, Class, Words) :- findall(Own, class_rule(Field, Class, _, Own, _), [Words]), mentions(Words, _, []), !.
origin(Field, Class, Field-Class).

deeper_class(Function, Field, Below, Last, Class) :-
    remembered(classes(deeper(Field, Last)), Class,
               (   is_full(Field, Function)
               ->  rest_class(Field, Class)
               ;   class(Field, Last, _, Name),
                   new_class(Function, Field, Below, joined, [more|Name], Class)
               )).

rest_class(Field, Class) :-
    remembered(classes(rest(Field)), Class, new_class([], Field, [], joined, [others], Class)).

is_full(Field, Function) :-
    class_count(Field, Count),
    (   tie_care(Field, coarse) -> threshold(coarse_classes, Most) ; budget(_, Most, _) ),
    (   fun(Function, [], _) -> threshold(lexical_classes, Lexical) ; lexical_classes(Lexical) ),
    Count >= Most + min(Lexical, 8 * Most).

new_class(Function, Field, Below, Kind, Name, Class) :-
    retract(class_count(Field, Count0)),
    succ(Count0, Count),
    assertz(class_count(Field, Count)),
    Class is 1 << Count0,
    assertz(class(Field, Class, Kind, Name)),
    (   member(Inner, Below), arg(1, Inner, Other), field(Field, _, Labels, _), field(Other, _, Labels, _)
    ->  ord_add_element(Below, grown(Field, Class), Nested)
    ;   ord_add_element(Below, basic(Field), Nested)
    ),
    assertz(nested(Field, Class, Nested)),
    (   fun(Function, [], _), lexical_classes(Most), Count > Most
    ->  retractall(lexical_classes(_)), assertz(lexical_classes(Count))
    ;   true
    ).

%!  has_grown(?Field, ?Count) is nondet.
%   Some of the Count classes of Field hold another of its name.
has_grown(Field, Count) :-
    class_count(Field, Count),
    once(( nested(Field, Class, Nested), memberchk(grown(Field, Class), Nested), \+ class(Field, Class, passed(_, _), _),
           \+ passed_from(Field, Class, _) )).

%!  loose(-Field, -Function) is nondet.
%   A string of Function shares a class of Field with one that it cannot stand for.
loose(Field, Function) :- overlooks(Field, Function, _).
loose(Field, Function) :-
    class(Field, Class, joined, _),
    findall(Some, class_rule(Field, Class, Some, _, _), [First, Second|Others]),
    distinct(Function, member(Function, [First, Second|Others])).

% Names

kind_and_name(words(Alternatives), _, Field, _, Kind, Name) :-
    (   modifies(Field, _, _) -> Kind = phrase ; Kind = words(Alternatives) ),
    (   member(_-Symbols, Alternatives), findall(Word, limit(3, member(word(Word), Symbols)), Name), Name \== []
    ->  true
    ;   Name = [none]
    ).
kind_and_name(passed(Tied, Values), _, _, [Read-Inner|_], passed(Tied, Values), Name) :-
    class(Read, Inner, _, Name).
kind_and_name(phrase(_, _, _), Function, _, Inners, phrase, [Function|Words]) :-
    findall(Word, limit(3, ( member(Tied-Inner, Inners), class(Tied, Inner, _, Name), member(Word, Name), Word \== none )),
            Words).

% Classes that are just words

%   Without helpers or choices, which are numbered within a function, equal words look equal.
as_words(Alternatives, Words) :-
    mentions(Alternatives, Variables, []),
    forall(member(Variable, Variables), ( is_index(Variable) ; is_choice(Variable) )),
    threshold(word_rules, Most),
    Enough is Most + 1,
    findall(Index-Symbols,
            limit(Enough, ( flat(Alternatives, [], Box, Symbols, []), include(is_index_test, Box, Index) )),
            Found),
    \+ exceeds(Found, word_rules),
    \+ ( member(_-Long, Found), exceeds(Long, inlined_words) ),
    fold(Found, Words).

is_index(Variable) :- variable_parts(Variable, 0, Feature), feature(Feature, index(_, _, _), _), !.

is_choice(Variable) :- variable_parts(Variable, 0, Feature), feature(Feature, choice(_), _), !.

is_index_test(Variable-_) :- is_index(Variable).

flat(Alternatives, Box0, Box, Symbols, Rest) :-
    member(Own-Parts, Alternatives),
    box_meet(Own, Box0, Box1),
    foldl(flat_symbol, Parts, Box1-Symbols, Box-Rest).

flat_symbol(helper(Helper), Box0-Symbols, Box-Rest) :- !,
    once(helper(Helper, Alternatives, _)),
    flat(Alternatives, Box0, Box, Symbols, Rest).
flat_symbol(Symbol, Box-[Symbol|Rest], Box-Rest).

%!  inlined(+Alternatives0, +Which, -Alternatives) is det.
%   The words of a known class stand in place of its tied reads: of all classes, or
%   only of those with one_string.
inlined(Alternatives0, Which, Alternatives) :-
    foldl(inlined_alternative(Which), Alternatives0, Found, []),
    (   Found == Alternatives0 -> Alternatives = Found ; fold(Found, Alternatives) ).

inlined_alternative(Which, Box-Symbols, Alternatives, Rest) :-
    (   ( memberchk(tied(_, _, _), Symbols) ; memberchk(helper(_), Symbols) )
    ->  maplist(inlined_symbol(Which), Symbols, Factors),
        findall(Both-Inlined,
                ( impose(Box, Store), product(Factors, none, Store, Inlined, []), store_box(Store, Both) ),
                Alternatives, Rest)
    ;   Alternatives = [Box-Symbols|Rest]
    ).

inlined_symbol(Which, tied(_, _, [value(tie(Field), Class)|Index]), Factor) :-
    class(Field, Class, words(Alternatives), _),
    field(Field, _, _, Features),
    findall(Guard-Symbols, ( member(Box-Symbols, Alternatives), index_box(Box, Features, Index, Guard) ), Found),
    fold(Found, Factor),
    (   Which == all -> true ; \+ Factor = [_, _|_] ), !.
inlined_symbol(Which, helper(Helper), Factor) :-
    helper(Helper, Alternatives0, uses(_, Reads, _)),
    memberchk(tied(_)-_, Reads), !,
    remembered(classes(inlined(Helper, Which)), Factor,
               ( inlined(Alternatives0, Which, Alternatives), called(Alternatives, Factor) )).
inlined_symbol(_, Symbol, [[]-[Symbol]]).
