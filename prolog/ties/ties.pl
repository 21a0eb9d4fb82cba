:- module(ties,
          [ convert/1                   % -Answer
          ]).

/** <module> The conversion with ties

In the paper, two reads of one argument choose their trees apart (section 4.1).
Here one read leads, and features tie the others to it. docs/design/ties.md explains
the method. Its steps, in order:

    strings         reduce the fields and cells that some sentence reads
    together        find the fields that are read together
    splitting       part the cells of fields that take turns to vary
    attempts        repeat the next three until the classes are exact, or affordable
      leads         give each read its role; modifiers finds what needs no class
      fixed_point   find the classes from the lexicon up, by captures and classifying
      fusing        where that leaves something loose, make one field of neighbours
    tied_rules      hand the rules to step 2
    joining         make one feature of ties that vary together

The answer is that of regulus_terms.pl, followed by [Ways, Loose, Copiers]. A way is
[Heads, Steps]: a gf_below over one of Heads, or over any if there is none, may go
down through each [Function, Argument] of Steps. Loose are the functions that are
tied only to some depth, and Copiers those with a copy that is not tied.
The answer is too_large if the classes take too long to find, however few.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module('../engine').
:- use_module('../grammars/graphs').
:- use_module('../reduction/constraints').
:- use_module('../reduction/demand').
:- use_module('../reduction/gf_grammar').    % for the facts that a request brings
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/memo').
:- use_module('../reduction/regulus_terms', [sentence_field/1, regulus_terms/3]).
:- use_module(attempts).
:- use_module(classes).
:- use_module(joining).
:- use_module(leads).
:- use_module(modifiers).
:- use_module(splitting).
:- use_module(strings).
:- use_module(tied_rules, []).
:- use_module(together).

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
