:- module(kiefer_krieger,
          [ kiefer_krieger/2,           % +Limits, -Answer
            most_general_union/5        % +Rule, +Found, +Table0, -Table, -Added
          ]).

/** <module> Kiefer and Krieger's approximation (Dowding et al. 2001, section 3.1)

The nonterminals are the most general feature structures that can be derived.
The productions are the rules, with those in place of their daughters in every
way that unifies. The restrictors have been applied to the rules already.

A nonterminal is [Category, Struct, Productions], and a production is [Rule|Daughters]
with the daughters' numbers. Where several nonterminals bind a daughter's variables
alike, a helper with a production [0, Nonterminal] for each stands for them all.
*/

:- use_module(structures).
:- use_module(budget).
:- use_module(chart).
:- use_module('../engine').
:- use_module(walk).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(assoc), [list_to_assoc/2, get_assoc/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).

:- set_prolog_flag(optimise, true).

%!  kiefer_krieger(+Limits, -Answer) is det.
kiefer_krieger(Limits, Answer) :- within_budget(Limits, nonterminals(Found), Found, Answer).

nonterminals(Nonterminals) :-
    findall(Instances, ( category(_, Rules), untied_rules(Rules, Instances) ), Lists),
    Categories =.. [categories|Lists],
    step('finding nonterminals', 'K&K'),
    fixed_point(most_general_union, Categories, Tables),
    step('making productions', 'K&K'),
    maplist(productions_by_mother(Tables), Lists, Assocs),
    Productions =.. [productions|Assocs],
    table_of(Tables, phrase(1, _, _, _), Tops),
    walk(nonterminal(Productions), 1-Tops, Nonterminals).

untied_rules(Rules, Instances) :-
    findall(Instance, ( member(Rule, Rules), untied(Rule, Instance), arg(1, Rule, N), keep(N, 1) ), Instances).

%!  most_general_union(+Rule, +Found, +Table0, -Table, -Added) is det.
%   The union under subsumption of Table 1: a structure is added unless a member subsumes it, and then the
%   members that it subsumes go. A structure that subsumes another has more bits, so those are taken first.
most_general_union(rule(Number, _, _, _, _), Found, Table0, Table, Added) :-
    findall(Size-Struct, ( member(Struct, Found), Size is -popcount(Struct) ), Sized),
    keysort(Sized, Sorted),
    group_pairs_by_key(Sorted, Groups),
    add_groups(Groups, Number, Table0, [], Added),
    not_subsumed(Table0, Number, Added, Kept),
    append(Added, Kept, Table).

add_groups([], _, _, Added, Added).
add_groups([_-Structs|Groups], Number, Table, Added0, Added) :-
    not_subsumed(Structs, Number, Table, Unknown),
    not_subsumed(Unknown, Number, Added0, New),
    append(New, Added0, Added1),
    add_groups(Groups, Number, Table, Added1, Added).

not_subsumed(Structs, Number, Others, Kept) :-
    length(Structs, Count), length(Others, Against),
    Steps is Count * Against // 2,
    spend(Number, Steps),
    findall(Struct, ( member(Struct, Structs), \+ subsumed(Struct, Others) ), Kept).

%   The mother is every member of the fixed point that subsumes the rule's own: footnote 3.
productions_by_mother(Tables, Rules, Assoc) :-
    maplist(filled_rules(Tables), Rules, Lists),
    append(Lists, Filled),
    keysort(Filled, Sorted),
    group_pairs_by_key(Sorted, Groups),
    mothers(Groups, Rules, Tables, Pairs),
    keysort(Pairs, ByMother),
    group_pairs_by_key(ByMother, Grouped),
    list_to_assoc(Grouped, Assoc).

mothers([], _, _, []).
mothers([Struct-Productions|Groups], Rules, Tables, Pairs) :-
    Rules = [rule(Number, _, _, Phrase, _)|_],
    table_of(Tables, Phrase, Table),
    length(Table, Steps),
    spend(Number, Steps),
    subsuming(Table, Struct, Productions, Pairs, Rest),
    mothers(Groups, Rules, Tables, Rest).

subsuming([], _, _, Pairs, Pairs).
subsuming([Mother|Table], Struct, Productions, Pairs, Rest) :-
    (   Struct /\ Mother =:= Struct -> Pairs = [Mother-Productions|Pairs1] ; Pairs = Pairs1 ),
    subsuming(Table, Struct, Productions, Pairs1, Rest).

%   FillDaughters. A production is filled(Rule, Choices, Picks), and picks each daughter from its choices.
filled_rules(Tables, Rule, Filled) :-
    Rule = rule(Number, _, Bindings0, Mother, Daughters),
    maplist(choices(Tables, Rule), Daughters, Matches, Choices),
    kept_solutions(Number, Struct-Picks,
                   ( fill_daughters(Matches, Rule, Bindings0, Bindings, Picks),
                     instance(Mother, Bindings, Struct) ),
                   Solutions),
    maplist(filled(Number, Choices), Solutions, Filled).

filled(Number, Choices, Struct-Picks, Struct-filled(Number, Choices, Picks)).

choices(Tables, Rule, Daughter, Matches, Choices) :-
    Rule = rule(Number, _, Bindings0, _, _),
    table_of(Tables, Daughter, Table),
    length(Table, Steps),
    spend(Number, Steps),
    findall(Bindings-Struct,
            ( member(Struct, Table), match(Rule, Daughter, Struct, Bindings0, Bindings) ), Found),
    msort(Found, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Bindings, member(Bindings-_, Groups), All),
    Matches =.. [matches|All],
    arg(1, Daughter, Category),
    pairs_values(Groups, Lists),
    findall(choice(Category-Structs, _Number), member(Structs, Lists), Nodes),
    Choices =.. [choices|Nodes].

fill_daughters([], _, Bindings, Bindings, []).
fill_daughters([Matches|Rest], Rule, Bindings0, Bindings, [Pick|Picks]) :-
    Rule = rule(Number, Any, _, _, _),
    functor(Matches, _, Steps),
    Steps > 0,
    spend(Number, Steps),
    arg(Pick, Matches, Match),
    unify(Any, Bindings0, Match, Bindings1),
    fill_daughters(Rest, Rule, Bindings1, Bindings, Picks).

nonterminal(Productions, Walk, Category-[Struct], [Category, Struct, Numbered]) :-
    !,
    arg(Category, Productions, Assoc),
    get_assoc(Struct, Assoc, Lists),
    append(Lists, Filled),
    maplist(production(Walk), Filled, Numbered).
nonterminal(_, Walk, Category-Structs, [Category, Hull, Units]) :-
    hull(Structs, Hull),
    findall([0, Number], ( member(Struct, Structs), node_number(Walk, Category-[Struct], Number) ), Units).

production(Walk, filled(Rule, Choices, Picks), [Rule|Daughters]) :-
    keep(Rule, 1),
    maplist(daughter(Walk), Choices, Picks, Daughters).

daughter(Walk, Choices, Pick, Number) :-
    arg(Pick, Choices, choice(Node, Number)),
    (   var(Number) -> node_number(Walk, Node, Number) ; true ).
