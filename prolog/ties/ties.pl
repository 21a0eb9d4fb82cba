:- module(ties,
          [ convert/1                   % -Answer
          ]).

/** <module> The conversion with ties

In the paper, two reads of one argument choose their trees apart (section 4.1).
Here one read leads, and features tie the others to it. docs/ties.md explains the
method. Its steps, in order:

    strings     reduce the fields and cells that some sentence reads
    together    find the fields that are read together
    splitting   part the cells of fields that take turns to vary
    leads       give each read its role; modifiers finds what needs no class
    fixed_point find the classes from the lexicon up, by captures and classes
    fusing      where that leaves something loose, make one field of neighbours
    tied_rules  hand the rules to step 2
    joining     make one feature of ties that vary together

The answer is that of regulus_terms.pl, followed by [Ways, Loose, Copiers]. A way is
[Heads, Steps]: a gf_below over one of Heads, or over any if there is none, may go
down through each [Function, Argument] of Steps. Loose are the functions that are
tied only to some depth, and Copiers those with a copy that is not tied. The answer is too_large if the classes take too long to find, however few.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../engine').
:- use_module('../grammars/graphs').
:- use_module('../reduction/constraints').
:- use_module('../reduction/demand').
:- use_module('../reduction/gf_grammar').    % for the facts that a request brings
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/memo').
:- use_module('../reduction/regulus_terms', [sentence_field/1, regulus_terms/3]).
:- use_module('../reduction/thresholds').
:- use_module(classes).
:- use_module(fusing).
:- use_module(joining).
:- use_module(leads).
:- use_module(modifiers).
:- use_module(splitting).
:- use_module(estimates).
:- use_module(fixed_point).
:- use_module(strings).
:- use_module(tied_rules, []).
:- use_module(together).

:- thread_local has_fused/0.

%!  convert(-Answer) is det.
convert(Answer) :-
    with_memo(find_inherent_values),
    with_memo(( sentence_field(Sentence), tied_answer(Sentence, Answer) )).

tied_answer(Sentence, Answer) :-
    find_live_strings(Sentence),
    step(tying, ''),
    find_used_features,
    find_fields_read_together,
    (   split_fields -> find_live_strings(Sentence), find_fields_read_together ; true ),
    (   best_classes(Sentence)
    ->  forall(( tied_field(Field, _, Tie), holder(Field, Field) ), close_tie(Field, Tie)),
        regulus_terms(tied_rules, Sentence, Apart),
        joined_ties(Apart, Terms),
        findall(Way, way_down(Way), Ways),
        findall(Function, ( loose(Field, Function), tied_field(Field, Tied, _), reached(Tied) ), Found),
        list_to_set(Found, Loose),
        findall(Function, copier(Function), Copiers),
        append(Terms, [Ways, Loose, Copiers], Answer)
    ;   Answer = too_large
    ).

way_down([[], Steps]) :-
    setof([Function, N], Field^( modifies(Field, Function, N) ; overlooks(Field, Function, N) ), Steps).
way_down([Heads, Steps]) :-
    tied_field(Field, _, _),
    closure(passer, Field, Above),
    setof([Function, N], Upper^Read^( member(Read, Above), passes(Upper, Function, N, Read) ), Steps),
    setof(Head, shows(Field, Head), Heads).

passer(Read, Field) :- passes(Field, _, _, Read).

shows(Field, Function) :- string_guards(Field, Function, _), \+ passes(Field, Function, _, _).
shows(Field, Function) :- holder(Field, Holder), is_named(Holder, _, Function), string(Field, Function, _).

close_tie(Field, Tie) :-
    findall(Name, class(Field, _, _, Name), Names),
    name_values(Tie, Names).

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
    findall(Count-Field, ( call(Kind, Field, Count), Count > 1, \+ tie_care(Field, none), \+ \+ memberchk(Field, Among) ),
            Counts),
    max_member(Largest-_, Counts),
    findall(Field, ( member(Count-Field, Counts), 3 * Count >= Largest ), Fields).

may_be_coarse(Field, Count) :-
    has_grown(Field, Count),
    \+ tie_care(Field, _),
    threshold(coarse_classes, Few),
    Count > Few.

has_phrases(Field, Count) :- class_count(Field, Count), once(class(Field, _, phrase, _)).
