:- module(attempts,
          [ best_classes/1              % +Sentence
          ]).

/** <module> Choosing the leads and the budget

Whether a choice is exact, and what it costs, shows only when its classes are found.
So a few are tried. The classes of the last attempt are those that stand.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../reduction/live_strings').
:- use_module('../reduction/thresholds').
:- use_module(classes).
:- use_module(estimates).
:- use_module(fixed_point).
:- use_module(fusing).
:- use_module(leads).
:- use_module(together).

:- thread_local has_fused/0.

%!  best_classes(+Sentence) is semidet.
%   At first a class is grown once at most. If that leaves something loose in a small
%   grammar, fused fields, deeper classes and another lead are tried.
best_classes(Sentence) :-
    choose_leads([]),
    affordable_classes([], Steps),
    findall(Field, ( tied_field(Field, _, _), holder(Field, Holder), once(loose(Holder, _)) ), Loose),
    threshold(steps_worth_repeating, Few),
    (   tied_field(Cut, _, _), tie_care(Cut, _)
    ->  lead_by_the_lexicon
    ;   ( Loose == [] ; Steps > Few )
    ->  true
    ;   \+ has_fused, fuse_fields(Loose)
    ->  assertz(has_fused), find_live_strings(Sentence), find_fields_read_together, best_classes(Sentence)
    ;   deeper_classes(Loose, Few)
    ).

%   The lead was chosen to spare a tie that grows. If ties are given up all the same,
%   the verb should not be among them, so it leads.
lead_by_the_lexicon :-
    findall(Field, ( tied_field(Field, _, _), tie_care(Field, none) ), GivenUp),
    partition(grows, GivenUp, Growing, Bounded),
    map_list_to_pairs(variety, Bounded, Varied),
    (   max_member(Most-_, Varied)
    ->  findall(Field, ( member(Count-Field, Varied), 2 * Count >= Most ), Verbs),
        findall(Holder-none, ( member(Field, Growing), holder(Field, Holder) ), Cares),
        choose_leads(Verbs),
        affordable_classes(Cares, _)
    ;   true
    ).

grows(Field) :- tying_cost(Field, Cost), threshold(endless_classes, Endless), Cost >= Endless.

deeper_classes(Loose, Few) :-
    maplist(threshold, [deepest_nesting, deep_classes, classes], [Nesting, Count, Most]),
    Deep = budget(Nesting, Count, []),
    (   member(Preferred-Budget, [[]-Deep, Loose-budget(Nesting, Most, [])]),
        choose_leads(Preferred), find_classes(Budget, _), \+ loose(_, _)
    ->  true
    ;   choose_leads([]),
        (   find_classes(Deep, Steps), Steps =< Few -> true ; affordable_classes([], _) )
    ).

%   While the classes take too long, the largest ties of the most crowded categories get
%   less care. Those that grow become coarse first, and then are given up. Ties of mere
%   words, which are the cheapest, go last.
affordable_classes(Cares0, Steps) :-
    threshold(classes, Most),
    (   find_classes(budget(1, Most, Cares0), Steps)
    ->  true
    ;   crowded_ties(Crowded),
        (   largest(may_be_coarse, Crowded, Fields) -> Care = coarse
        ;   largest(has_grown, Crowded, Fields) -> Care = none
        ;   largest(has_phrases, Crowded, Fields) -> Care = none
        ;   largest(class_count, Crowded, Fields) -> Care = none
        ;   largest(class_count, _, Fields) -> Care = none
        ),
        findall(Field-Care, member(Field, Fields), Cares, Cares0),
        affordable_classes(Cares, Steps)
    ).

%   The ties that have at least a third as many classes as the largest of their kind.
largest(Kind, Among, Fields) :-
    findall(Count-Field,
            ( call(Kind, Field, Count), Count > 1, \+ tie_care(Field, none), \+ \+ memberchk(Field, Among) ),
            Counts),
    max_member(Largest-_, Counts),
    findall(Field, ( member(Count-Field, Counts), 3 * Count >= Largest ), Fields).

may_be_coarse(Field, Count) :-
    has_grown(Field, Count),
    \+ tie_care(Field, _),
    threshold(coarse_classes, Few),
    Count > Few.

has_phrases(Field, Count) :- class_count(Field, Count), once(class(Field, _, phrase, _)).
