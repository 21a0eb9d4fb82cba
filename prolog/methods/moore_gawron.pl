:- module(moore_gawron,
          [ moore_gawron/2              % +Limits, -Answer
          ]).

/** <module> Moore and Gawron's compilation (Dowding et al. 2001, section 3.2)

Singleton elimination, then bottom-up and top-down propagation. The answer has
the form of kiefer_krieger.pl's.

A variable that is still free after both propagations keeps its set of values,
and the set then counts as one new value, which only a mother that allows all of
the set can take. That is the paper's ALL, for variables that have a range.
*/

:- use_module(structures).
:- use_module(budget).
:- use_module(chart).
:- use_module('../engine').
:- use_module(walk).
:- use_module(library(apply), [maplist/3, foldl/4, include/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_union/4]).

:- set_prolog_flag(optimise, true).

%!  moore_gawron(+Limits, -Answer) is det.
moore_gawron(Limits, Answer) :- within_budget(Limits, nonterminals(Found), Found, Answer).

nonterminals(Nonterminals) :-
    categories(Original),
    step('eliminating singletons', 'M&G'),
    walk(without_singletons(Original), variant(1, 0, 0), Variants),
    findall(Rules, member(_-Rules, Variants), Lists),
    Categories =.. [categories|Lists],
    step('propagating bottom-up', 'M&G'),
    fixed_point(plain_union, Categories, Tables),
    step('propagating top-down', 'M&G'),
    maplist(with_matches(Tables), Variants, Matched),
    Instantiated =.. [variants|Matched],
    walk(nonterminal(Instantiated), 1-0, Nonterminals).

% Singleton elimination

%   variant(Category, Struct, Shared) is a daughter whose features outside the mask Shared are ANY. Its rules
%   are those of the category that unify with Struct, and in them more variables may now be singletons.
without_singletons(Original, Walk, Variant, Variant-Rules) :-
    Variant = variant(Category, _, _),
    arg(Category, Original, Candidates),
    findall(Rule, ( member(Candidate, Candidates), variant_rule(Walk, Variant, Candidate, Rule) ), Rules).

variant_rule(Walk, variant(_, Struct, Shared), Original, rule(Number, Any, Bindings, Mother, Daughters)) :-
    Original = rule(Number, Any, Bindings0, Mother0, Daughters0),
    spend(Number, 2),
    match(Original, Mother0, Struct, Bindings0, Bindings1),
    Mother0 = phrase(Category, Features, Own0, Links0),
    include(links_feature(Shared), Links0, Links),
    Own is Own0 \/ (Features xor Shared),
    Mother = phrase(Category, Features, Own, Links),
    untied(rule(Number, Any, Bindings1, Mother, Daughters0), rule(_, _, Bindings, _, _)),
    length([Mother|Daughters0], Phrases),
    keep(Number, Phrases),
    foldl(count_variables, [Mother|Daughters0], 0-0, _-Twice),
    maplist(variant_daughter(Walk, Bindings, Twice), Daughters0, Daughters).

links_feature(Fields, link(Feature, _, _)) :- (Fields >> Feature) /\ 1 =:= 1.

links_variable(Fields, link(_, Variable, _)) :- (Fields >> Variable) /\ 1 =:= 1.

count_variables(phrase(_, _, _, Links), Counts0, Counts) :- foldl(count_variable, Links, Counts0, Counts).

count_variable(link(_, Variable, Values), Once0-Twice0, Once-Twice) :-
    Once is Once0 \/ (Values << Variable),
    Twice is Twice0 \/ (Once0 /\ (Values << Variable)).

variant_daughter(Walk, Bindings, Twice, Daughter0, Daughter) :-
    Daughter0 = phrase(Category, Any, _, Links0),
    Daughter = phrase(Variant, Any, Any, Links),
    include(links_variable(Twice), Links0, Links),
    linked_features(Daughter, Shared),
    instance(Daughter0, Bindings, Instance),
    Struct is Instance \/ Shared,
    node_number(Walk, variant(Category, Struct, Shared), Variant).

% Bottom-up propagation

plain_union(_, Found, Table0, Table, Added) :- ord_union(Table0, Found, Table, Added).

%   The rules that the chart has recorded are the joins of these matches. Only those that the walk reaches
%   are ever made.
with_matches(Tables, Variant-Rules, Variant-Matched) :-
    findall(Rule-Matches,
            ( member(Rule, Rules), daughter_matches(Tables, Rule, Matches), \+ memberchk([], Matches) ),
            Matched).

% Top-down propagation

nonterminal(Instantiated, Walk, Variant-Ground, [Category, Struct, Productions]) :-
    arg(Variant, Instantiated, variant(Category, Restriction, Shared)-Rules),
    Struct is Ground \/ (Restriction xor Shared),
    findall(Production, ( member(Rule, Rules), production(Walk, Ground, Struct, Rule, Production) ), Productions).

production(Walk, Ground, Struct, Rule-Matches, [Number|Numbers]) :-
    Rule = rule(Number, _, Bindings0, Mother, Daughters),
    arg(3, Mother, Own),
    spend(Number, 1),
    Ground /\ Own =:= Ground,
    match(Rule, Mother, Struct, Bindings0, Bindings1),
    instance(Mother, Bindings1, Instance),
    Ground /\ Instance =:= Ground,
    linked_variables(Mother, Fixed),
    instantiations(Daughters, Matches, Rule, Fixed, Bindings1, 0, [Bindings1], Instantiations),
    member(Bindings, Instantiations),
    keep(Number, 1),
    maplist(daughter(Walk, Bindings), Daughters, Numbers).

%   The variables Fixed have their values from the mother, and a daughter must allow those whole.
instantiations([], [], _, _, _, _, Found, Found).
instantiations([Daughter|Daughters], [Matches|Rest], Rule, Fixed, Bindings, Earlier0, Found0, Found) :-
    length(Matches, Steps),
    arg(1, Rule, Number),
    spend(Number, Steps),
    Values is Bindings /\ Fixed,
    allowing(Matches, Values, Bindings, Allowed),
    Allowed \== [],
    linked_variables(Daughter, Own),
    Shared is Own /\ Earlier0,
    Earlier is Own \/ Earlier0,
    join(Rule, Shared, 0, Found0, Allowed, Found1),
    instantiations(Daughters, Rest, Rule, Fixed, Bindings, Earlier, Found1, Found).

allowing([], _, _, []).
allowing([Match|Matches], Values, Bindings, Allowed) :-
    (   Match /\ Values =:= Values
    ->  Narrowed is Match /\ Bindings, Allowed = [Narrowed|Rest]
    ;   Allowed = Rest
    ),
    allowing(Matches, Values, Bindings, Rest).

daughter(Walk, Bindings, Daughter, Number) :-
    instance(Daughter, Bindings, Struct),
    linked_features(Daughter, Shared),
    Ground is Struct /\ Shared,
    arg(1, Daughter, Variant),
    node_number(Walk, Variant-Ground, Number).
