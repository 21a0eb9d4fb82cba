:- module(structures,
          [ category/2,                 % ?Number, ?Rules
            categories/1,               % -Categories
            guards/2,                   % +Any, -Guards
            fields/2,                   % +Any, -Fields
            unify/4,                    % +Any, +Struct1, +Struct2, -Struct
            unifiers/4,                 % +Any, +Struct, +Structs, -Unifiers
            subsumed/2,                 % +Struct, +Structs
            hull/2,                     % +Structs, -Struct
            one_value/2,                % +Field, -Bit
            linked_features/2,          % +Phrase, -Fields
            linked_variables/2,         % +Phrase, -Fields
            instance/3,                 % +Phrase, +Bindings, -Struct
            match/5,                    % +Rule, +Phrase, +Struct, +Bindings0, -Bindings
            matches/4,                  % +Rule, +Phrase, +Structs, -Matches
            tied_variables/2,           % +Rule, -Fields
            untied/2                    % +Rule, -Instance
          ]).

/** <module> Feature structures as integers

A feature structure, or *structure* for short, gives each feature of a category a set of values. It
is one integer, in which a feature has a field with a bit for each value, and a clear guard bit above
it. Any is the structure that allows everything. Unification is then one `/\`, and one addition shows
whether a field is left empty. The *bindings* of a rule's variables are packed in the same way.

    rule(Number, Any, Bindings, Mother, Daughters)
    phrase(Category, Any, Struct, Links)
    link(Feature, Variable, Values)

Bindings and Struct hold what the rule itself demands. A link says that a feature
has a variable: the first two arguments are the offsets of their fields, and
Values is the mask of their whole space. Categories count from 1, the start.
*/

:- set_prolog_flag(optimise, true).

:- thread_local category/2.

%!  categories(-Categories) is det.
%   Argument N is the list of the rules of category N.
categories(Categories) :-
    findall(Rules, category(_, Rules), Lists),
    compound_name_arguments(Categories, categories, Lists).

%!  guards(+Any, -Guards) is det.
%   No field of Struct is empty just when Struct + Any has all the bits of Guards.
guards(Any, Guards) :- Guards is (Any << 1) /\ \Any.

%!  fields(+Any, -Fields:list) is det.
%   The mask of each field.
fields(0, []) :- !.
fields(Any, [Field|Fields]) :-
    Rest is (Any + (Any /\ -Any)) /\ Any,
    Field is Any xor Rest,
    fields(Rest, Fields).

%!  unify(+Any, +Struct1, +Struct2, -Struct) is semidet.
unify(Any, Struct1, Struct2, Struct) :-
    Struct is Struct1 /\ Struct2,
    (Struct + Any) \/ Any =:= (Any << 1) \/ Any.

%!  unifiers(+Any, +Struct, +Structs, -Unifiers) is det.
%   The results of unifying Struct with each of Structs.
unifiers(Any, Struct, Structs, Unifiers) :-
    guards(Any, Guards),
    unifiers(Structs, Struct, Any, Guards, Unifiers).

unifiers([], _, _, _, []).
unifiers([Other|Others], Struct, Any, Guards, Unifiers) :-
    (   ((Struct /\ Other) + Any) /\ Guards =:= Guards
    ->  Unifier is Struct /\ Other,
        Unifiers = [Unifier|Rest]
    ;   Unifiers = Rest
    ),
    unifiers(Others, Struct, Any, Guards, Rest).

%!  subsumed(+Struct, +Structs) is semidet.
subsumed(Struct, [Other|Others]) :-
    (   Struct /\ Other =:= Struct -> true ; subsumed(Struct, Others) ).

%!  hull(+Structs, -Struct) is det.
%   The most specific structure that subsumes all.
hull(Structs, Struct) :- hull(Structs, 0, Struct).

hull([], Struct, Struct).
hull([Next|Structs], Struct0, Struct) :- Struct1 is Struct0 \/ Next, hull(Structs, Struct1, Struct).

%!  one_value(+Field, -Bit) is nondet.
one_value(Field, Bit) :-
    Field =\= 0,
    Lowest is Field /\ -Field,
    (   Bit = Lowest
    ;   Rest is Field xor Lowest, one_value(Rest, Bit)
    ).

%!  linked_features(+Phrase, -Fields) is det.
%!  linked_variables(+Phrase, -Fields) is det.
%   The mask of the features that have a variable, and that of those variables.
linked_features(phrase(_, _, _, Links), Fields) :- linked(Links, 1, 0, Fields).

linked_variables(phrase(_, _, _, Links), Fields) :- linked(Links, 2, 0, Fields).

linked([], _, Fields, Fields).
linked([Link|Links], Side, Fields0, Fields) :-
    arg(Side, Link, Offset),
    arg(3, Link, Values),
    Fields1 is Fields0 \/ (Values << Offset),
    linked(Links, Side, Fields1, Fields).

%!  instance(+Phrase, +Bindings, -Struct) is det.
%   Struct is the phrase with the values of its variables filled in.
instance(phrase(_, _, Struct0, Links), Bindings, Struct) :- fill(Links, Bindings, Struct0, Struct).

fill([], _, Struct, Struct).
fill([link(Feature, Variable, Values)|Links], Bindings, Struct0, Struct) :-
    Struct1 is Struct0 /\ \((Values /\ \(Bindings >> Variable)) << Feature),
    fill(Links, Bindings, Struct1, Struct).

%!  match(+Rule, +Phrase, +Struct, +Bindings0, -Bindings) is semidet.
%   Unifies a phrase of Rule with Struct.
match(rule(_, Variables, _, _, _), phrase(_, Any, Own, Links), Struct, Bindings0, Bindings) :-
    unify(Any, Own, Struct, _),
    bind(Links, Struct, Bindings0, Bindings1),
    unify(Variables, Bindings1, Variables, Bindings).

bind([], _, Bindings, Bindings).
bind([link(Feature, Variable, Values)|Links], Struct, Bindings0, Bindings) :-
    Bindings1 is Bindings0 /\ \((Values /\ \(Struct >> Feature)) << Variable),
    bind(Links, Struct, Bindings1, Bindings).

%!  matches(+Rule, +Phrase, +Structs, -Matches:ordset) is det.
%   The bindings that come of unifying the phrase with each structure.
matches(rule(_, Variables, Bindings, _, _), Phrase, Structs, Matches) :-
    Phrase = phrase(_, Any, Own, Links),
    unifiers(Any, Own, Structs, Unifiers),
    linked_features(Phrase, Linked),
    masked(Unifiers, Linked, Masked),
    sort(Masked, Distinct),
    bind_each(Distinct, Links, Bindings, Bound),
    unifiers(Variables, Variables, Bound, Possible),
    sort(Possible, Matches).

masked([], _, []).
masked([Struct|Structs], Mask, [Part|Parts]) :- Part is Struct /\ Mask, masked(Structs, Mask, Parts).

bind_each([], _, _, []).
bind_each([Struct|Structs], Links, Bindings0, [Bindings|Rest]) :-
    bind(Links, Struct, Bindings0, Bindings),
    bind_each(Structs, Links, Bindings0, Rest).

%!  tied_variables(+Rule, -Fields:list) is det.
%   The variables that stand twice in the mother, as in np:[gapsin=G, gapsout=G].
tied_variables(rule(_, _, _, phrase(_, _, _, Links), _), Fields) :- tied(Links, 0, Found), sort(Found, Fields).

tied([], _, []).
tied([link(_, Variable, Values)|Links], Seen0, Fields) :-
    Field is Values << Variable,
    (   Seen0 /\ Field =:= 0 -> Fields = Rest ; Fields = [Field|Rest] ),
    Seen is Seen0 \/ Field,
    tied(Links, Seen, Rest).

%!  untied(+Rule, -Instance) is nondet.
%   A structure cannot say that two features are equal, so each tied variable takes its values in turn.
untied(Rule, rule(Number, Any, Bindings, Mother, Daughters)) :-
    Rule = rule(Number, Any, Bindings0, Mother, Daughters),
    tied_variables(Rule, Fields),
    choose_values(Fields, Bindings0, Bindings).

choose_values([], Bindings, Bindings).
choose_values([Field|Fields], Bindings0, Bindings) :-
    Values is Bindings0 /\ Field,
    one_value(Values, Bit),
    Bindings1 is (Bindings0 xor Values) \/ Bit,
    choose_values(Fields, Bindings1, Bindings).
