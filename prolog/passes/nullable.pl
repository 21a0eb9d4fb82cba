:- module(nullable,
          [ nullable_phrases/1,         % -Answer
            unit_closure/3              % +Entries, +Most, -Answer
          ]).

/** <module> What a Regulus grammar derives without a word

Two least fixed points over the rules of rules.pl, none of which has a terminal:
the phrases that derive the empty string, and the pairs of phrases where the first
derives the second by unit rules.

In an answer a phrase is [Category, Values], and a value is [Mask, Variable]. Mask
is 0 for any value, and Variable is a number that equal values share.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../engine').
:- use_module('../grammars/rules').
:- use_module('../grammars/values').

:- thread_local empty/2, unit/4, derives/4.

%!  nullable_phrases(-Answer) is det.
%   Lists [Phrase] for the most general phrases that are empty, and some that these subsume.
nullable_phrases(Answer) :-
    findall(Head-Body, unifiable_rule(_, Head, Body), Rules),
    findall(Category, member(c(Category, _)-_, Rules), Heads),
    sort(Heads, Categories),
    saturate(Categories, Rules, first),
    findall(Found, ( empty(Category, Features), phrase_answers([c(Category, Features)], Found) ), Answer).

saturate([], _, _) :- !.
saturate(Changed, Rules, Round) :-
    step('finding empty phrases', ''),
    findall(Category,
            ( member(Head-Body, Rules),
              once(( Round == first ; member(c(Daughter, _), Body), memberchk(Daughter, Changed) )),
              all_empty(Body, Head, Heads),
              member(c(Category, Features), Heads),
              add_new(empty(Category, Features)) ),
            Grown),
    sort(Grown, Next),
    saturate(Next, Rules, later).

%   Results are the instances of Result under which all Phrases are empty. What the
%   rest of the rule cannot see is forgotten after each daughter, so daughters add.
all_empty(Phrases, Result, Results) :-
    foldl(next_empty, Phrases, [Phrases-Result], States),
    pairs_values(States, Results).

next_empty(_, States0, States) :-
    findall(Hash-(Rest-Result),
            ( member([c(Category, Features)|Rest]-Result, States0),
              empty(Category, Features),
              variant_sha1(Rest-Result, Hash) ),
            Keyed),
    first_of_each(Keyed, States).

first_of_each(Keyed, Values) :-
    setup_call_cleanup(trie_new(Seen), convlist(is_first(Seen), Keyed, Values), trie_destroy(Seen)).

is_first(Seen, Hash-Value, Value) :- trie_insert(Seen, Hash).

%   Fails if a known fact subsumes this one.
add_new(Fact) :-
    \+ ( numbervars(Fact, 0, _), call(Fact) ),
    assertz(Fact).

%!  unit_closure(+Entries:list, +Most, -Answer) is det.
%   Lists each [From, To] such that From, of a category in Entries, derives To by one
%   or more of the rules, which all have one daughter. Past Most pairs, which may be inf,
%   Answer is too_many.
unit_closure(Entries, Most, Answer) :-
    forall(unifiable_rule(_, c(From, Above), [c(To, Below)]), ignore(add_new(unit(From, Above, To, Below)))),
    forall(member(Entry, Entries),
           ( step('breaking cycles', Entry),
             findall(derives(Entry, Above, To, Below), unit(Entry, Above, To, Below), Seeds),
             spread(Most, Seeds) )),
    !,
    findall(Pair, ( derives(From, Above, To, Below), phrase_answers([c(From, Above), c(To, Below)], Pair) ),
            Answer).
unit_closure(_, _, too_many).

spread(_, []) :- !.
spread(Most, Candidates) :-
    include(add_new, Candidates, New),
    aggregate_all(count, derives(_, _, _, _), Count),
    Count =< Most,
    findall(derives(From, Above, To, Below),
            ( member(derives(From, Above, Middle, Between), New), unit(Middle, Between, To, Below) ),
            Next),
    spread(Most, Next).

phrase_answers(Phrases, Answers) :- foldl(phrase_answer, Phrases, Answers, [], _).

phrase_answer(c(Category, Features), [Category, Answers], Seen0, Seen) :-
    Features =.. [f|Values],
    foldl(value_answer, Values, Answers, Seen0, Seen).

value_answer(Value, [Mask, Number], Seen0, Seen) :-
    (   var(Value) -> Mask = 0 ; set_mask(Value, Mask) ),
    (   nth0(Number, Seen0, Earlier), Earlier == Value, \+ ground(Value)
    ->  Seen = Seen0
    ;   length(Seen0, Number), append(Seen0, [Value], Seen)
    ).
