:- module(classes,
          [ forget_classes/1,           % +Budget
            keyed_class/5,              % +Field, +Key, +Fixed, +String, -Class
            class/4,                    % ?Field, ?Class, ?Kind, ?Name
            class_count/2,              % ?Field, ?Count
            class_rule/5,               % ?Field, ?Class, ?Function, ?Alternatives, ?Constraints
            names_function/3,           % +Field, +Class, +Function
            is_named/3,                 % ?Field, ?Class, ?Function
            has_grown/2,                % ?Field, ?Count
            tie_care/2,                 % +Field, ?Care
            overlooks/3,                % ?Field, ?Function, ?Argument
            overlook/3,                 % +Field, +Function, +Argument
            loose/2                     % -Field, -Function
          ]).

/** <module> The classes of each tie, within a budget

A class is a bit of the tie's mask, and is kept under the tie's holder. Its kind is
words(Alternatives), passed(TiedField, Values) or phrase, after its key in
classifying.pl. Past the budget it is joined, and holds several strings.

A budget is budget(Nesting, Count, Cares):

  - A class is grown if it holds one of a field of the same name. A string that
    holds Nesting grown classes of its own tie joins the deeper strings of the last.
  - Past Count classes, and those of the lexicon, all new strings join in one.
  - Cares pairs some ties with less care than that. A coarse tie has few classes. It
    overlooks the agreement of the arguments that it shows, and the functions that
    happen to add nothing to it. With none, all its strings join, and it ties nothing.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../grammars/graphs').
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/memo').
:- use_module('../reduction/string_reduction').
:- use_module('../reduction/thresholds').
:- use_module(leads).
:- use_module(modifiers).

:- thread_local class/4, class_count/2, class_rule/5, nested/3, is_shared/2, is_named/3, passed_from/3, overlooks/3,
                budget/3, lessened/2, lexical_classes/1.

%!  forget_classes(+Budget) is det.
forget_classes(Budget) :-
    maplist(retractall, [ class(_, _, _, _), class_count(_, _), class_rule(_, _, _, _, _), nested(_, _, _),
                          is_shared(_, _), is_named(_, _, _), passed_from(_, _, _),
                          overlooks(_, _, _), budget(_, _, _), lessened(_, _), lexical_classes(_) ]),
    new_memo(classes),
    assertz(Budget),
    forall(( Budget = budget(_, _, Cares), member(Holder-Care, Cares), tied_field(Field, _, _), holder(Field, Holder) ),
           assertz(lessened(Field, Care))),
    assertz(lexical_classes(0)),
    forall(( tied_field(Field, _, _), holder(Field, Field) ), assertz(class_count(Field, 0))).

%!  keyed_class(+Field, +Key, +Fixed, +String, -Class) is det.
%   The class of Key. String is string(Function, Alternatives, Constraints), and becomes a rule of it if Key is new.
keyed_class(Field, Key, Fixed, string(Function, Alternatives, Constraints), Class) :-
    (   is_remembered_in(classes, class(Field, Key), Class)
    ->  (   class_rule(Field, Class, Function, _, _) -> true ; establish(is_shared(Field, Class)) )
    ;   remembered_in(classes, class(Field, Key), Class, new_string(Function, Field, Fixed, Key, Class)),
        assertz(class_rule(Field, Class, Function, Alternatives, Constraints)),
        (   Key = phrase(Function, _, _) -> assertz(is_named(Field, Class, Function)) ; true )
    ).

establish(Fact) :- ( call(Fact) -> true ; assertz(Fact) ).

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
tie_care(Field, Care) :- lessened(Field, Given), !, Care = Given.

%!  overlooks(?Field, ?Function, ?Argument) is nondet.
%!  overlook(+Field, +Function, +Argument) is det.
%   A coarse tie does not record all that Function does with Argument.
overlook(Field, Function, N) :- holder(Field, Holder), establish(overlooks(Holder, Function, N)).

new_string(_, Field, _, _, Class) :- tie_care(Field, none), !, rest_class(Field, Class).
new_string(Function, Field, Fixed, Key, Class) :-
    findall(Tied-Inner, ( member(Variable-Inner, Fixed), variable_param(Variable, tie(Tied)) ), Inners),
    findall(Nested, ( member(Tied-Inner, Inners), nested(Tied, Inner, Nested) ), AllNested),
    ord_union(AllNested, Below),
    findall(Earlier, ( member(grown(Field, Earlier), Below), recurs(Key, Field, Earlier) ), Repeats),
    budget(Nesting, _, _),
    (   Key = passed(_, [value(tie(Read), Inner)|_]), goes_round(Field)
    ->  origin(Read, Inner, Origin),
        remembered_in(classes, round(Field, Origin), Class,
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
recurs(Key, Field, Earlier) :- Key \= passed(_, _), \+ is_passed(Field, Earlier).

is_passed(Field, Class) :- ( class(Field, Class, passed(_, _), _) ; passed_from(Field, Class, _) ), !.

%   Field is passed back to itself through another tie, each with modifiers of its own.
%   The ways round differ only in the order of those, and are joined.
goes_round(Field) :-
    remembered(leads(goes_round(Field)),
               ( modifies(Field, _, _), closure(passed_into, Field, Sources),
                 member(Other, Sources), Other \== Field, modifies(Other, _, _),
                 closure(passed_into, Other, Others), memberchk(Field, Others) )).

passed_into(Holder, Source) :- passes(Field, _, _, Read), holder(Field, Holder), holder(Read, Source).

origin(Field, Class, Origin) :- passed_from(Field, Class, Origin), !.
origin(Field, Class, Words) :- findall(Own, class_rule(Field, Class, _, Own, _), [Words]), mentions(Words, _, []), !.
origin(Field, Class, Field-Class).

deeper_class(Function, Field, Below, Last, Class) :-
    remembered_in(classes, deeper(Field, Last), Class,
               (   is_full(Field, Function)
               ->  rest_class(Field, Class)
               ;   class(Field, Last, _, Name),
                   new_class(Function, Field, Below, joined, [more|Name], Class)
               )).

rest_class(Field, Class) :-
    remembered_in(classes, rest(Field), Class, new_class([], Field, [], joined, [others], Class)).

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
    (   field(Field, _, Labels, _), member(Inner, Below), arg(1, Inner, Other), field(Other, _, Labels, _)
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
    once(( nested(Field, Class, Nested), memberchk(grown(Field, Class), Nested), \+ is_passed(Field, Class) )).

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
    findall(Word,
            limit(3, ( member(Tied-Inner, Inners), class(Tied, Inner, _, Name), member(Word, Name), Word \== none )),
            Words).
