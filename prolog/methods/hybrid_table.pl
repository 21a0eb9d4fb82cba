:- module(hybrid_table,
          [ hybrid_tables/3             % +Categories, -Tables, -Kinds
          ]).

/** <module> What each category may derive, for the hybrid

A table is *exact* if it has the most general box of every derivation and no
other, as Moore and Gawron's bottom-up stage finds them. One that grows large
becomes *coarse*, like Kiefer and Krieger's: it only covers those boxes.
*/

:- use_module(boxes).
:- use_module(budget).
:- use_module(chart).
:- use_module(kiefer_krieger, [most_general_union/5]).
:- use_module(library(apply), [maplist/3, foldl/4]).
:- use_module(library(lists), [member/2, append/3, min_member/2]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/4]).

:- set_prolog_flag(optimise, true).

most_exact_boxes(1024).
most_boxes(256).                        % in a coarse table, which then forgets features
most_tied_instances(64).                % of one rule, beyond which its table forgets that features are equal

%!  hybrid_tables(+Categories, -Tables, -Kinds) is det.
%   Argument N of Kinds is exact or coarse. A table that is made from a coarse one is coarse.
hybrid_tables(Categories, Tables, Kinds) :-
    Categories =.. [Name|RuleLists],
    findall(exact, member(_, RuleLists), Exact),
    Kinds =.. [kinds|Exact],
    maplist(table_rules(Kinds), RuleLists, InstanceLists),
    Instances =.. [Name|InstanceLists],
    fixed_point(table_union(Kinds), Instances, Tables),
    spread_coarseness(Categories, Kinds).

spread_coarseness(Categories, Kinds) :-
    (   \+ ( inherits_coarseness(Categories, Kinds, _) )
    ->  true
    ;   forall(inherits_coarseness(Categories, Kinds, Category), nb_setarg(Category, Kinds, coarse)),
        spread_coarseness(Categories, Kinds)
    ).

%   Daughters come first.
inherits_coarseness(Categories, Kinds, Category) :-
    functor(Kinds, _, Last),
    between(1, Last, Place),
    Category is Last + 1 - Place,
    arg(Category, Kinds, exact),
    arg(Category, Categories, Rules),
    once(( member(Rule, Rules), passes_on_coarse_values(Kinds, Rule) )).

passes_on_coarse_values(Kinds, rule(_, _, _, _, Daughters)) :-
    member(phrase(Category, _, _, _), Daughters),
    arg(Category, Kinds, coarse).

table_rules(Kinds, Rules, Instances) :-
    findall(Instance, ( member(Rule, Rules), table_rule(Kinds, Rule, Instance) ), Instances).

table_rule(Kinds, Rule, Instance) :-
    Rule = rule(_, _, Bindings, phrase(Category, _, _, _), _),
    tied_variables(Rule, Fields),
    foldl(times_values(Bindings), Fields, 1, Count),
    most_tied_instances(Most),
    (   Count =< Most
    ->  untied(Rule, Instance)
    ;   nb_setarg(Category, Kinds, coarse),
        Instance = Rule
    ).

times_values(Bindings, Field, Count0, Count) :- Count is Count0 * popcount(Bindings /\ Field).

table_union(Kinds, Rule, Found, Table0, Table, Added) :-
    Rule = rule(_, _, _, phrase(Category, _, _, _), _),
    (   arg(Category, Kinds, exact),
        ord_union(Table0, Found, Table, Added),
        length(Table, Size),
        most_exact_boxes(Most),
        Size =< Most
    ->  true
    ;   nb_setarg(Category, Kinds, coarse),
        coarse_union(Rule, Found, Table0, Table, Added)
    ).

%   As K&K's union, but boxes that differ in one feature are one.
coarse_union(Rule, Found, Table0, Table, Added) :-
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
