:- module(chart,
          [ fixed_point/3,              % :Union, +Categories, -Tables
            table_of/3,                 % +Tables, +Phrase, -Structs
            daughter_matches/3,         % +Tables, +Rule, -Matches
            join/6                      % +Rule, +Shared, +Idle, +Lefts, +Rights, -Joined
          ]).

/** <module> Propagating feature values up from the lexicon

A chart parser without positions. The inactive edges of a category are structures,
and an active edge is the bindings of a rule after some of its daughters. An
active edge forgets the variables that nothing later needs, and each pair of
edges meets once, however many rounds the fixed point takes.
*/

:- use_module(structures).
:- use_module(budget).
:- use_module(library(ordsets), [ord_union/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_values/2]).

:- set_prolog_flag(optimise, true).

:- meta_predicate fixed_point(5, +, -).

%!  fixed_point(:Union, +Categories, -Tables) is det.
%   Tables has what each category derives. call(Union, Rule, Found, Table0, Table, Added) adds the ordered
%   set Found to a table, and says which of its structures are new. Rule is one of the category's.
%   It takes the fewest rounds when mothers have lower numbers than their daughters.
fixed_point(Union, Categories, Tables) :-
    Categories =.. [_|RuleLists],
    maplist(first_entry, RuleLists, Entries),
    Tables =.. [tables|Entries],
    functor(Tables, _, Last),
    rounds(Last, Union, Tables).

%!  table_of(+Tables, +Phrase, -Structs) is det.
table_of(Tables, phrase(Category, _, _, _), Structs) :- arg(Category, Tables, entry(Structs, _, _, _)).

%!  daughter_matches(+Tables, +Rule, -Matches:list(ordset)) is det.
%   For each daughter, the bindings with which it is in its category's table.
daughter_matches(Tables, Rule, Matches) :-
    arg(5, Rule, Daughters),
    maplist(table_matches(Tables, Rule), Daughters, Matches).

table_matches(Tables, Rule, Daughter, Matches) :-
    table_of(Tables, Daughter, Structs),
    matches(Rule, Daughter, Structs, Matches).

%   entry(Table, Count, History, Rules): History has the Count structures ever added, the last first.
first_entry(Rules, entry([], 0, [], Started)) :- maplist(started, Rules, Started).

%   A rule in progress is going(Rule, New, Dots), where New holds its first active edge until that is used.
%   dot(Daughter, Shared, Idle, Seen, Matches, Edges) is the place before a daughter: the variables that it
%   shares with earlier daughters, those idle after it, how much history it has seen, and what has met there.
started(Rule, going(Rule, [Bindings], Dots)) :-
    Rule = rule(_, Any, Bindings, Mother, Daughters),
    linked_variables(Mother, Needed),
    map_list_to_pairs(linked_values, Daughters, Keyed),
    sort(1, @>=, Keyed, Sorted),
    pairs_values(Sorted, WidestFirst),
    dots(WidestFirst, Any, 0, Needed, _, Dots).

%   Without positions any order will do. A lead comes first, since it allows few combinations of its ties.
linked_values(Daughter, Count) :- linked_variables(Daughter, Fields), Count is popcount(Fields).

dots([], _, _, Needed, Needed, []).
dots([Daughter|Daughters], Any, Earlier0, Needed0, Needed, [dot(Daughter, Shared, Idle, 0, [], [])|Dots]) :-
    linked_variables(Daughter, Own),
    Shared is Own /\ Earlier0,
    Earlier is Own \/ Earlier0,
    dots(Daughters, Any, Earlier, Needed0, Later, Dots),
    Idle is Any /\ \Later,
    Needed is Later \/ Own.

rounds(Last, Union, Tables) :-
    round(Last, Union, Tables, settled, State),
    (   State == settled -> true ; rounds(Last, Union, Tables) ).

round(0, _, _, State, State) :- !.
round(Category, Union, Tables, State0, State) :-
    arg(Category, Tables, entry(Table0, Count0, History0, Rules0)),
    advance_rules(Rules0, Tables, Rules, Mothers),
    (   Mothers == []
    ->  setarg(Category, Tables, entry(Table0, Count0, History0, Rules)),
        State1 = State0
    ;   sort(Mothers, Found),
        Rules = [going(Rule, _, _)|_],
        call(Union, Rule, Found, Table0, Table, Added),
        length(Added, More),
        arg(1, Rule, Number),
        keep(Number, More),
        Count is Count0 + More,
        append(Added, History0, History),
        setarg(Category, Tables, entry(Table, Count, History, Rules)),
        (   More =:= 0 -> State1 = State0 ; State1 = growing )
    ),
    Next is Category - 1,
    round(Next, Union, Tables, State1, State).

advance_rules([], _, [], []).
advance_rules([Going0|Rules0], Tables, [Going|Rules], Mothers) :-
    Going0 = going(Rule, New, Dots0),
    (   New == [], \+ has_news(Dots0, Tables)
    ->  Going = Going0,
        Mothers = Rest
    ;   advance(Dots0, Rule, Tables, New, Complete, Dots),
        Going = going(Rule, [], Dots),
        arg(4, Rule, Mother),
        instances(Complete, Mother, Mothers, Rest)
    ),
    advance_rules(Rules0, Tables, Rules, Rest).

has_news([dot(phrase(Category, _, _, _), _, _, Seen, _, [_|_])|Dots], Tables) :-
    (   arg(Category, Tables, entry(_, Seen, _, _)) -> has_news(Dots, Tables) ; true ).

instances([], _, Structs, Structs).
instances([Bindings|Edges], Mother, [Struct|Structs], Rest) :-
    instance(Mother, Bindings, Struct),
    instances(Edges, Mother, Structs, Rest).

%   New edges meet all that the daughter matches, and old edges meet its new matches.
advance([], _, _, Complete, Complete, []).
advance([Dot|Dots], _, _, [], [], [Dot|Dots]) :- arg(6, Dot, []), !.
advance([Dot0|Dots0], Rule, Tables, Arrived, Complete, [Dot|Dots]) :-
    Dot0 = dot(Daughter, Shared, Idle, Seen, Matches0, Edges0),
    Dot = dot(Daughter, Shared, Idle, Count, Matches, Edges),
    arg(1, Daughter, Category),
    arg(Category, Tables, entry(_, Count, History, _)),
    Unseen is Count - Seen,
    latest(Unseen, History, Structs),
    matches(Rule, Daughter, Structs, Found),
    ord_union(Matches0, Found, Matches, NewMatches),
    ord_union(Edges0, Arrived, Edges, NewEdges),
    length(NewEdges, Kept),
    arg(1, Rule, Number),
    spend(Number, Unseen),
    Room is Kept // 4,
    keep(Number, Room),
    join(Rule, Shared, Idle, NewEdges, Matches, Joined1),
    join(Rule, Shared, Idle, Edges0, NewMatches, Joined2),
    ord_union(Joined1, Joined2, Joined, _),
    advance(Dots0, Rule, Tables, Joined, Complete, Dots).

latest(0, _, []) :- !.
latest(Count, [Struct|History], [Struct|Structs]) :- Left is Count - 1, latest(Left, History, Structs).

%!  join(+Rule, +Shared, +Idle, +Lefts, +Rights, -Joined:ordset) is det.
%   The unifiers of two lists of bindings that can differ on both sides only in the variables Shared, with
%   the variables Idle forgotten. Bindings that are alike in Shared are tried together.
join(_, _, _, Lefts, Rights, []) :- ( Lefts == [] ; Rights == [] ), !.
join(rule(Number, Any, _, _, _), Shared, Idle, Lefts, Rights, Joined) :-
    Others is Any xor Shared,
    grouped(Lefts, Others, Idle, LeftGroups, LeftCount),
    grouped(Rights, Others, Idle, RightGroups, RightCount),
    Steps is LeftCount * RightCount,
    spend(Number, Steps),
    guards(Any, Guards),
    findall(Group1-Group2,
            ( member(Key1-Group1, LeftGroups),
              member(Key2-Group2, RightGroups),
              ((Key1 /\ Key2) + Any) /\ Guards =:= Guards
            ),
            Pairs),
    product_size(Pairs, 0, Size),
    room_for(Number, Size),
    findall(Both,
            ( member(Group1-Group2, Pairs), member(Left, Group1), member(Right, Group2), Both is Left /\ Right ),
            All),
    sort(All, Joined).

grouped(Structs, Others, Idle, Groups, Count) :-
    keyed(Structs, Others, Idle, Keyed),
    sort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    length(Groups, Count).

keyed([], _, _, []).
keyed([Struct|Structs], Others, Idle, [Key-Rest|Keyed]) :-
    Key is Struct \/ Others,
    Rest is Struct \/ Idle,
    keyed(Structs, Others, Idle, Keyed).

product_size([], Size, Size).
product_size([Lefts-Rights|Pairs], Size0, Size) :-
    length(Lefts, Left), length(Rights, Right),
    Size1 is Size0 + Left * Right,
    product_size(Pairs, Size1, Size).
