:- module(hybrid,
          [ hybrid/2,                   % +Limits, -Answer
            classes/2,                  % ?Category, ?Classes
            splits/2                    % ?Rule, ?Splits
          ]).

/** <module> Top-down instantiation against a table like Kiefer and Krieger's

A nonterminal is a category with a structure, and derives the phrases that unify with
the structure. Sets of values pass from a mother to a daughter whole. Only a variable
that daughters share is instantiated, and only to blocks of values that all but
one of them cannot tell apart. That keeps the language exactly.

The table says what each category may derive. It spares the walk the instances
that derive nothing, and it gives one structure to a nonterminal that is asked for in
several ways. It may say too much without harm, so it is kept small.

The answer has the form of kiefer_krieger.pl's.
*/

:- use_module(structures).
:- use_module(budget).
:- use_module(chart).
:- use_module('../engine').
:- use_module(hybrid_table).
:- use_module(walk).
:- use_module(library(apply), [maplist/3, foldl/4]).
:- use_module(library(lists), [member/2]).

:- set_prolog_flag(optimise, true).

%!  classes(?Category, ?Classes:list) is nondet.
%   The masks of values that the category's rules do not tell apart, where there are several.
%!  splits(?Rule, ?Splits:list) is nondet.
%   split(Field, Blocks) for each variable that daughters share.
:- thread_local classes/2, splits/2.

%!  hybrid(+Limits, -Answer) is det.
hybrid(Limits, Answer) :- within_budget(Limits, nonterminals(Found), Found, Answer).

nonterminals(Nonterminals) :-
    step('finding nonterminals', hybrid),
    categories(Categories),
    hybrid_tables(Categories, Tables, Kinds),
    step('making productions', hybrid),
    findall(Plans, ( category(_, Rules), plans(Tables, Rules, Plans) ), PlanLists),
    Grammar =.. [plans|PlanLists],
    setup_call_cleanup(
        trie_new(Asked),
        walk(nonterminal(context(Grammar, Tables, Kinds, Asked)), 1-0, Nonterminals),
        trie_destroy(Asked)).

%   plan(Rule, Splits, Parties): Parties has Variables-Matches for each daughter with a variable to split.
plans(Tables, Rules, Plans) :-
    findall(plan(Rule, Splits, Parties),
            ( member(Rule, Rules),
              daughter_matches(Tables, Rule, Matches),
              \+ memberchk([], Matches),
              Rule = rule(Number, _, _, _, Daughters),
              ( splits(Number, Splits) -> true ; Splits = [] ),
              foldl(split_field, Splits, 0, Split),
              parties(Daughters, Matches, Split, Parties)
            ),
            Plans).

split_field(split(Field, _), Fields0, Fields) :- Fields is Fields0 \/ Field.

parties([], [], _, []).
parties([Daughter|Daughters], [Matches|Rest], Split, Parties) :-
    linked_variables(Daughter, Own),
    (   Own /\ Split =:= 0 -> Parties = Others ; Parties = [Own-Matches|Others] ),
    parties(Daughters, Rest, Split, Others).

nonterminal(Context, Walk, Category-Struct, [Category, Struct, Productions]) :-
    arg(1, Context, Grammar),
    arg(Category, Grammar, Plans),
    findall(Production, ( member(Plan, Plans), production(Context, Walk, Struct, Plan, Production) ), Found),
    sort(Found, Productions).

production(Context, Walk, Struct, plan(Rule, Splits, Parties0), [Number|Numbers]) :-
    Rule = rule(Number, _, Bindings0, Mother, Daughters),
    spend(Number, 2),
    match(Rule, Mother, Struct, Bindings0, Bindings1),
    maplist(party_within(Rule, Bindings1), Parties0, Parties),
    instantiate(Splits, Number, Parties, Bindings1, Bindings),
    maplist(daughter(Context, Number, Bindings), Daughters, Nodes),
    keep(Number, 1),
    maplist(node_number(Walk), Nodes, Numbers).

party_within(rule(Number, Any, _, _, _), Bindings, Own-Matches0, Own-Matches) :-
    length(Matches0, Steps),
    spend(Number, Steps),
    unifiers(Any, Bindings, Matches0, Matches),
    Matches \== [].

%   Each variable takes its blocks in turn, as long as every daughter has a match left.
instantiate([], _, _, Bindings, Bindings).
instantiate([split(Field, Blocks)|Splits], Number, Parties0, Bindings0, Bindings) :-
    member(Block, Blocks),
    Values is Bindings0 /\ Block,
    Values =\= 0,
    spend(Number, 10),
    parties_allowing(Parties0, Field, Values, Parties),
    Bindings1 is (Bindings0 /\ \Field) \/ Values,
    instantiate(Splits, Number, Parties, Bindings1, Bindings).

parties_allowing([], _, _, []).
parties_allowing([Own-Matches0|Parties0], Field, Values, [Own-Matches|Parties]) :-
    (   Own /\ Field =:= 0
    ->  Matches = Matches0
    ;   overlapping(Matches0, Values, Matches), Matches \== []
    ),
    parties_allowing(Parties0, Field, Values, Parties).

overlapping([], _, []).
overlapping([Match|Matches], Values, Kept) :-
    (   Match /\ Values =:= 0 -> Kept = Rest ; Kept = [Match|Rest] ),
    overlapping(Matches, Values, Rest).

daughter(Context, Number, Bindings, Daughter, Category-Struct) :-
    instance(Daughter, Bindings, Wanted),
    arg(1, Daughter, Category),
    arg(4, Context, Asked),
    (   trie_lookup(Asked, Category-Wanted, Struct)
    ->  true
    ;   normal_structure(Context, Number, Daughter, Wanted, Struct),
        trie_insert(Asked, Category-Wanted, Struct)
    ),
    Struct \== none.

%   Struct leaves out the values that no phrase in Wanted has, and is made of whole classes. Requests that
%   meet the same structures of an exact table are for the same derivations, so they all get the first one's
%   structure.
normal_structure(context(_, Tables, Kinds, Asked), Number, Daughter, Wanted, Struct) :-
    Daughter = phrase(Category, Any, _, _),
    table_of(Tables, Daughter, Table),
    length(Table, Steps),
    spend(Number, Steps),
    guards(Any, Guards),
    meeting(Table, Wanted, Any, Guards, 0, 0, Met, 0, Hull),
    (   Met =:= 0
    ->  Struct = none
    ;   trie_lookup(Asked, met(Category, Met), Struct)
    ->  true
    ;   classes(Category, Classes),
        foldl(whole_class, Classes, Hull, Struct),
        (   arg(Category, Kinds, exact) -> trie_insert(Asked, met(Category, Met), Struct) ; true )
    ).

%   Met has a bit for each structure that unifies with Wanted, and Hull covers the unifiers.
meeting([], _, _, _, _, Met, Met, Hull, Hull).
meeting([Struct|Structs], Wanted, Any, Guards, Place, Met0, Met, Hull0, Hull) :-
    (   ((Struct /\ Wanted) + Any) /\ Guards =:= Guards
    ->  Met1 is Met0 \/ (1 << Place),
        Hull1 is Hull0 \/ (Struct /\ Wanted)
    ;   Met1 = Met0,
        Hull1 = Hull0
    ),
    Next is Place + 1,
    meeting(Structs, Wanted, Any, Guards, Next, Met1, Met, Hull1, Hull).

whole_class(Class, Struct0, Struct) :-
    ( Struct0 /\ Class =:= 0 -> Struct = Struct0 ; Struct is Struct0 \/ Class ).
