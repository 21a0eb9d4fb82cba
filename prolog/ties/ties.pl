:- module(ties,
          [ convert/2                   % +Wanted, -Answer
          ]).

/** <module> The conversion with ties

In the paper, two reads of one argument choose their trees apart (section 4.1).
Here one read leads, and features tie the others to it. docs/design/ties.md explains
the method. Its steps, in order:

    live_strings    reduce the fields and cells that some sentence reads
    together        find the fields that are read together
    splitting       part the cells of fields that take turns to vary
    attempts        repeat the next three until the classes are exact, or affordable
      leads         give each read its role; modifiers finds what needs no class
      fixed_point   find the classes from the lexicon up, by captures and classifying
      fusing        where that leaves something loose, make one field of neighbours
    tied_rules      hand the rules to step 2
    joining         make one feature of ties that vary together

The answer is [Tied, Plain]. Tied is the answer of regulus_terms.pl, followed by
[Ways, Loose, Copiers, Fields], or [] if the classes take too long to find, however
few. A way is [Heads, Steps]: a gf_below over one of Heads, or over any if there is
none, may go down through each [Function, Argument] of Steps. Loose are the
functions that are tied only to some depth, and Copiers those with a copy that is
not tied. Fields has [Category, Labels] for each field of a lincat that is tied.

Plain is the answer of the paper's conversion, which shares step 1 with the ties. It
is [] unless both are wanted, or Tied is [].
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module('../engine').
:- use_module('../grammars/graphs').
:- use_module('../reduction/constraints').
:- use_module('../reduction/demand').
:- use_module('../reduction/gf_grammar').    % for the facts that a request brings
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/live_strings').
:- use_module('../reduction/memo').
:- use_module('../reduction/regulus_terms', [sentence_field/1, regulus_terms/3]).
:- use_module('../reduction/string_reduction').
:- use_module(attempts).
:- use_module(classes).
:- use_module(fusing).
:- use_module(joining).
:- use_module(leads).
:- use_module(modifiers).
:- use_module(splitting).
:- use_module(strings).
:- use_module(tied_rules, []).
:- use_module(together).

%!  convert(+Wanted, -Answer) is det.
%   Wanted is tied or both.
convert(Wanted, [Tied, Plain]) :-
    with_memo(find_inherent_values),
    with_memo(( sentence_field(Sentence), answers(Wanted, Sentence, Tied, Plain) )).

answers(Wanted, Sentence, Tied, Plain) :-
    find_live_strings(Sentence),
    findall(string(Field, Function, String), string(Field, Function, String), Strings),
    tied_answer(Sentence, Tied),
    (   Wanted == tied, Tied \== []
    ->  Plain = []
    ;   forall(member(string(Field, Function, String), Strings),
               ( string(Field, Function, String) -> true ; restate(Field, Function, String) )),
        regulus_terms(plain_rules, Sentence, Plain)
    ).

tied_answer(Sentence, Answer) :-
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
        findall(Source, tied_source(Source), Fields),
        append(Terms, [Ways, Loose, Copiers, Fields], Answer)
    ;   Answer = []
    ).

tied_source([Category, Labels]) :-
    tied_field(Field, _, _),
    plain_fields(Field, Parts),
    member(Part, Parts),
    whole_field(Part, Whole),
    once(field(Whole, Category, Labels, _)).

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
