:- module(hybrid_table,
          [ hybrid_tables/3             % +Categories, -Tables, -Kinds
          ]).

/** <module> What each category may derive, for the hybrid

A table is *exact* if it has the most general structure of every derivation and no
other, as Moore and Gawron's bottom-up stage finds them. One that grows large
becomes *coarse*, like Kiefer and Krieger's: it only covers those structures.
*/

:- use_module(structures).
:- use_module(budget).
:- use_module(chart).
:- use_module(kiefer_krieger, [most_general_union/5]).
:- use_module(library(apply), [maplist/3, foldl/4]).
:- use_module(library(lists), [member/2, append/3, min_member/2]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/4]).

:- set_prolog_flag(optimise, true).

most_exact_structures(1024).
most_structures(256).                   % in a coarse table, which then forgets features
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
        most_exact_structures(Most),
        Size =< Most
    ->  true
    ;   nb_setarg(Category, Kinds, coarse),
        coarse_union(Rule, Found, Table0, Table, Added)
    ).

%   As K&K's union, but structures that differ in one feature are one.
coarse_union(Rule, Found, Table0, Table, Added) :-
    findall(Struct, ( member(Struct, Found), \+ subsumed(Struct, Table0) ), New),
    (   New == []
    ->  Table = Table0,
        Added = []
    ;   append(New, Table0, All),
        small_table(Rule, All, Table),
        ord_subtract(Table, Table0, Added)
    ).

small_table(Rule, Structs, Table) :-
    Rule = rule(Number, _, _, phrase(_, Any, _, _), _),
    varying_fields(Any, Structs, Fields),
    length(Structs, Given),
    length(Fields, Width),
    Steps is 4 * Given * Width,
    spend(Number, Steps),
    merged(Fields, Structs, Merged),
    most_structures(Most),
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

varying_fields(Any, [First|Structs], Fields) :-
    foldl(differences(First), Structs, 0, Varying),
    fields(Any, All),
    findall(Field, ( member(Field, All), Field /\ Varying =\= 0 ), Fields).

differences(First, Struct, Bits0, Bits) :- Bits is Bits0 \/ (First xor Struct).

merged(Fields, Structs0, Structs) :-
    foldl(merge_field, Fields, Structs0, Structs1),
    length(Structs0, Before),
    length(Structs1, After),
    (   After < Before, After > 1 -> merged(Fields, Structs1, Structs) ; Structs = Structs1 ).

merge_field(Field, Structs0, Structs) :-
    keyed_without(Structs0, Field, Keyed),
    keysort(Keyed, [Key-Struct|Sorted]),
    merge_runs(Sorted, Key, Struct, Structs).

keyed_without([], _, []).
keyed_without([Struct|Structs], Field, [Key-Struct|Keyed]) :-
    Key is Struct \/ Field, keyed_without(Structs, Field, Keyed).

merge_runs([], _, Struct, [Struct]).
merge_runs([Key-Next|Keyed], Key0, Struct0, Structs) :-
    (   Key == Key0
    ->  Struct is Struct0 \/ Next, merge_runs(Keyed, Key, Struct, Structs)
    ;   Structs = [Struct0|Rest], merge_runs(Keyed, Key, Next, Rest)
    ).

forgetting(Field, Structs, Coarser) :-
    hull(Structs, Hull),
    findall(Wider, ( member(Struct, Structs), Wider is Struct \/ (Hull /\ Field) ), All),
    sort(All, Coarser).
