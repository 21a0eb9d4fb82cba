:- module(hybrid,
          [ hybrid/2,                   % +Limits, -Answer
            classes/2,                  % ?Category, ?Classes
            splits/2                    % ?Rule, ?Splits
          ]).

/** <module> Top-down instantiation against a table like Kiefer and Krieger's

A nonterminal is a category with a box, and derives the phrases that unify with
the box. Sets of values pass from a mother to a daughter whole. Only a variable
that daughters share is instantiated, and only to blocks of values that all but
one of them cannot tell apart. That keeps the language exactly.

The table says what each category may derive. It spares the walk the instances
that derive nothing, and it gives one box to a nonterminal that is asked for in
several ways. It may say too much without harm, so it is kept small.

The answer has the form of kiefer_krieger.pl's.
*/

:- use_module(boxes).
:- use_module(budget).
:- use_module(chart).
:- use_module(engine).
:- use_module(kiefer_krieger, [most_general_union/5]).
:- use_module(walk).
:- use_module(library(apply), [maplist/3, maplist/4, foldl/4]).
:- use_module(library(lists), [member/2, append/3, min_member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).

:- set_prolog_flag(optimise, true).

%!  classes(?Category, ?Classes:list) is nondet.
%   The masks of values that the category's rules do not tell apart, where there are several.
%!  splits(?Rule, ?Splits:list) is nondet.
%   split(Field, Blocks) for each variable that daughters share.
:- thread_local classes/2, splits/2.

most_boxes(256).                        % in the table of one category
most_tied_instances(64).                % of one rule, beyond which the table forgets that features are equal

%!  hybrid(+Limits, -Answer) is det.
hybrid(Limits, Answer) :- within_budget(Limits, nonterminals(Found), Found, Answer).

nonterminals(Nonterminals) :-
    step('finding nonterminals', hybrid),
    findall(Instances, ( category(_, Rules), table_rules(Rules, Instances) ), Lists),
    Categories =.. [categories|Lists],
    fixed_point(merging_union, Categories, Tables),
    step('making productions', hybrid),
    findall(Plans, ( category(_, Rules), plans(Tables, Rules, Plans) ), PlanLists),
    Grammar =.. [plans|PlanLists],
    setup_call_cleanup(
        trie_new(Asked),
        walk(nonterminal(context(Grammar, Tables, Asked)), 1-0, Nonterminals),
        trie_destroy(Asked)).

% The table

table_rules(Rules, Instances) :-
    findall(Instance, ( member(Rule, Rules), table_rule(Rule, Instance) ), Instances).

table_rule(Rule, Instance) :-
    tied_variables(Rule, Fields),
    arg(3, Rule, Bindings),
    foldl(times_values(Bindings), Fields, 1, Count),
    most_tied_instances(Most),
    (   Count =< Most -> untied(Rule, Instance) ; Instance = Rule ).

times_values(Bindings, Field, Count0, Count) :- Count is Count0 * popcount(Bindings /\ Field).

%   As K&K's union, but boxes that differ in one feature are one, and a large table forgets features.
merging_union(Rule, Found, Table0, Table, Added) :-
    findall(Box, ( member(Box, Found), \+ subsumed(Box, Table0) ), New),
    (   New == []
    ->  Table = Table0,
        Added = []
    ;   append(New, Table0, All),
        small_table(Rule, All, Table),
        ord_subtract(Table, Table0, Added)
    ).

small_table(Rule, Boxes, Table) :-
    Rule = rule(Number, _, _, phrase(_, Any, _, _), _),
    varying_fields(Any, Boxes, Fields),
    length(Boxes, Given),
    length(Fields, Width),
    Steps is 4 * Given * Width,
    spend(Number, Steps),
    merged(Fields, Boxes, Merged),
    most_boxes(Most),
    length(Merged, Count),
    (   Count > 8 * Most -> General = Merged ; most_general_union(Rule, Merged, [], General, _) ),
    length(General, Size),
    (   Size =< Most
    ->  sort(General, Table)
    ;   varying_fields(Any, General, Candidates),
        findall(Left-Rest, ( member(Field, Candidates), forgetting(Field, General, Rest), length(Rest, Left) ), Ways),
        min_member(_-Coarser, Ways),
        small_table(Rule, Coarser, Table)
    ).

varying_fields(Any, [First|Boxes], Fields) :-
    foldl(differences(First), Boxes, 0, Varying),
    fields(Any, All),
    findall(Field, ( member(Field, All), Field /\ Varying =\= 0 ), Fields).

differences(First, Box, Bits0, Bits) :- Bits is Bits0 \/ (First xor Box).

merged(Fields, Boxes0, Boxes) :-
    foldl(merge_field, Fields, Boxes0, Boxes1),
    length(Boxes0, Before),
    length(Boxes1, After),
    (   After < Before, After > 1 -> merged(Fields, Boxes1, Boxes) ; Boxes = Boxes1 ).

merge_field(Field, Boxes0, Boxes) :-
    keyed_without(Boxes0, Field, Keyed),
    keysort(Keyed, [Key-Box|Sorted]),
    merge_runs(Sorted, Key, Box, Boxes).

keyed_without([], _, []).
keyed_without([Box|Boxes], Field, [Key-Box|Keyed]) :- Key is Box \/ Field, keyed_without(Boxes, Field, Keyed).

merge_runs([], _, Box, [Box]).
merge_runs([Key-Next|Keyed], Key0, Box0, Boxes) :-
    (   Key == Key0
    ->  Box is Box0 \/ Next, merge_runs(Keyed, Key, Box, Boxes)
    ;   Boxes = [Box0|Rest], merge_runs(Keyed, Key, Next, Rest)
    ).

forgetting(Field, Boxes, Coarser) :-
    hull(Boxes, Hull),
    findall(Wider, ( member(Box, Boxes), Wider is Box \/ (Hull /\ Field) ), All),
    sort(All, Coarser).

% The walk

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

nonterminal(Context, Walk, Category-Box, [Category, Box, Productions]) :-
    arg(1, Context, Grammar),
    arg(Category, Grammar, Plans),
    findall(Production, ( member(Plan, Plans), production(Context, Walk, Box, Plan, Production) ), Found),
    sort(Found, Productions).

production(Context, Walk, Box, plan(Rule, Splits, Parties0), [Number|Numbers]) :-
    Rule = rule(Number, _, Bindings0, Mother, Daughters),
    spend(Number, 2),
    match(Rule, Mother, Box, Bindings0, Bindings1),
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

daughter(context(_, Tables, Asked), Number, Bindings, Daughter, Category-Box) :-
    instance(Daughter, Bindings, Wanted),
    arg(1, Daughter, Category),
    (   trie_lookup(Asked, Category-Wanted, Box)
    ->  true
    ;   normal_box(Tables, Number, Daughter, Wanted, Box),
        trie_insert(Asked, Category-Wanted, Box)
    ),
    Box \== none.

%   Box leaves out the values that no phrase in Wanted has, and is made of whole classes.
normal_box(Tables, Number, Daughter, Wanted, Box) :-
    Daughter = phrase(Category, Any, _, _),
    table_of(Tables, Daughter, Table),
    length(Table, Steps),
    spend(Number, Steps),
    unifiers(Any, Wanted, Table, Derivable),
    (   Derivable == []
    ->  Box = none
    ;   hull(Derivable, Hull),
        classes(Category, Classes),
        foldl(whole_class, Classes, Hull, Box)
    ).

whole_class(Class, Box0, Box) :- ( Box0 /\ Class =:= 0 -> Box = Box0 ; Box is Box0 \/ Class ).
