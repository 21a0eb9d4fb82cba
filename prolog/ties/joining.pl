:- module(joining,
          [ joined_ties/2               % +Terms0, -Terms
          ]).

/** <module> Ties that vary together become one feature

Each form of an English verb is a field, and so has a tie of its own, but the class
of one tells those of all. A compiler would try every combination of them. So ties
that the same functions set and pass on become one, whose values are the
combinations that trees have, if there are not many more of those. A much smaller
tie stays apart, as the words that depend on it alone then multiply less.

Terms are the answer of regulus_terms.pl.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/string_reduction').
:- use_module(classes).
:- use_module(fixed_point).
:- use_module(leads).

:- thread_local joint/3,                % Tie, the tie that it joins, Class-Mask for each class
                joint_names/2.

%!  joined_ties(+Terms0, -Terms) is det.
joined_ties([Features0, Variables, Fields0, Helpers0], [Features, Variables, Fields, Helpers]) :-
    findall(Habit-(Size-Holder), varying_tie(Holder, Habit, Size), Found),
    keysort(Found, Sorted),
    group_pairs_by_key(Sorted, Alike),
    forall(member(_-Sized, Alike), ( sort(0, @>=, Sized, Largest), pairs_values(Largest, Holders), join(Holders) )),
    (   joint(_, _, _)
    ->  maplist(joined_feature, Features0, Features),
        maplist(joined_field, Fields0, Fields),
        maplist(joined_helper, Helpers0, Helpers)
    ;   Features = Features0, Fields = Fields0, Helpers = Helpers0
    ).

varying_tie(Holder, Categories-Skipping, Size) :-
    class_count(Holder, Size),
    Size > 1,
    findall(Field, ( tied_field(Field, _, _), holder(Field, Holder) ), Fields),
    findall(Category, ( member(Field, Fields), field(Field, Category, _, _) ), Own),
    findall(Function-N, ( member(Field, Fields), skips(Field, Function, N) ), Functions),
    maplist(sort, [Own, Functions], [Categories, Skipping]).

join([]).
join([First|Holders]) :-
    class_count(First, Size),
    foldl(join_if_few(Size), Holders, [First], Joined),
    (   Joined = [_, _|_] -> add_joint(Joined) ; true ),
    subtract(Holders, Joined, Others),
    join(Others).

join_if_few(Size, Holder, Joined0, Joined) :-
    append(Joined0, [Holder], More),
    combinations(More, Combinations),
    length(Combinations, Count),
    class_count(Holder, Own),
    (   2 * Own >= Size, 2 * Count =< 3 * Size -> Joined = More ; Joined = Joined0 ).

combinations(Holders, Combinations) :-
    findall(Classes, ( transition(_, _, Given), maplist(class_in(Given), Holders, Classes) ), Found),
    sort(Found, Combinations).

class_in(Given, Holder, Class) :- member(Field-Class, Given), holder(Field, Holder), !.

add_joint(Holders) :-
    Holders = [First|_],
    once(tied_field(First, _, Joint)),
    combinations(Holders, Combinations),
    findall(Name, ( member([Class|_], Combinations), class(First, Class, _, Name) ), Names),
    assertz(joint_names(Joint, Names)),
    forall(nth0(Place, Holders, Holder),
           ( findall(Class-Bit, ( nth0(N, Combinations, Classes), nth0(Place, Classes, Class), Bit is 1 << N ), Bits),
             keysort(Bits, Sorted),
             group_pairs_by_key(Sorted, Grouped),
             findall(Class-Mask, ( member(Class-Own, Grouped), sum_list(Own, Mask) ), Masks),
             once(tied_field(Holder, _, Tie)),
             assertz(joint(Tie, Joint, Masks)) )).

% Rewriting the answer

joined_feature([Feature, Kind, Param0, Words], [Feature, Kind, Param, Words]) :-
    (   joint_names(Feature, Names) -> Param = Names ; Param = Param0 ).

joined_field([Field, Kind, IsBelow, Category, Labels, Index0, Inherent0, Rules0],
             [Field, Kind, IsBelow, Category, Labels, Index, Inherent, Rules]) :-
    maplist(joint_of, Index0, Index),
    maplist(joint_of, Inherent0, Found),
    sort(Found, Inherent),
    (   ( member(Feature, Index0) ; member(Feature, Inherent0) ), joint(Feature, _, _)
    ->  convlist(joined_rule, Rules0, Rules)
    ;   convlist(joined_unless_lexical, Rules0, Rules)
    ).

joined_unless_lexical(Rule0, Rule) :-
    (   Rule0 = [_, _, [], _, Symbols], \+ memberchk([_|_], Symbols) -> Rule = Rule0 ; joined_rule(Rule0, Rule) ).

joint_of(Feature, Joint) :- ( joint(Feature, Other, _) -> Joint = Other ; Joint = Feature ).

joined_rule([Function, Naming, Variables0|Alternative0], [Function, Naming, Variables|Alternative]) :-
    joined_variables(Variables0, Variables),
    joined_alternative(Alternative0, Alternative).

joined_helper([Helper, Variables0, Alternatives0], [Helper, Variables, Alternatives]) :-
    joined_variables(Variables0, Variables),
    convlist(joined_alternative, Alternatives0, Alternatives).

joined_variables(Variables0, Variables) :- maplist(joined_variable, Variables0, Found), sort(Found, Variables).

joined_variable(Variable0, Variable) :-
    variable_parts(Variable0, Owner, Feature),
    joint_of(Feature, Joint),
    variable(Owner, Joint, Variable).

%   Fails where no tree has the classes together.
joined_alternative([Box0, Symbols0], [Box, Symbols]) :-
    foldl(joined_constraint, Box0, [], Pairs),
    maplist(listed, Pairs, Box),
    maplist(joined_symbol, Symbols0, Symbols).

listed(Variable-Mask, [Variable, Mask]).

joined_constraint([Variable0, Mask0], Box0, Box) :-
    variable_parts(Variable0, _, Feature),
    joined_mask(Feature, Mask0, Mask),
    joined_variable(Variable0, Variable),
    box_meet([Variable-Mask], Box0, Box).

joined_mask(Feature, Mask0, Mask) :-
    (   joint(Feature, _, Masks)
    ->  ( memberchk(Mask0-Mask, Masks) -> true ; foldl(add_if_among(Mask0), Masks, 0, Mask), Mask =\= 0 )
    ;   Mask = Mask0
    ).

add_if_among(Classes, Class-More, Mask0, Mask) :- ( Class /\ Classes =:= 0 -> Mask = Mask0 ; Mask is Mask0 \/ More ).

joined_symbol([read, N, Field, [Tie0|Values]], [read, N, Field, [Tie|Values]]) :-
    tied_field(_, Field, Feature), !,
    (   Tie0 > 0 -> joined_variable(Tie0, Tie) ; Class is -Tie0, joined_mask(Feature, Class, Mask), Tie is -Mask ).
joined_symbol([same, One0, Other0], [same, One, Other]) :- !,
    joined_variable(One0, One),
    joined_variable(Other0, Other).
joined_symbol(Symbol, Symbol).
