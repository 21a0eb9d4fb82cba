:- module(nullable,
          [ nullable_phrases/2,         % +Components, -Answer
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
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module('../engine').
:- use_module('../grammars/rules').     % for the facts that a request brings
:- use_module(masks).

:- thread_local empty/4, unit/5, derives/5, hashed/1, general/3.

%!  nullable_phrases(+Components:list(list), -Answer) is det.
%   Lists [Phrase] for the most general phrases that are empty, and some that these
%   subsume. Components are the strongly connected categories, daughters first.
nullable_phrases(Components, Answer) :-
    foldl(saturate, Components, 1, _),
    findall(Found,
            ( empty(Category, Features, Masks, _), restored(Masks), phrase_answers([c(Category, Features)], Found) ),
            Answer).

saturate(Categories, Round0, Round) :-
    step('finding empty phrases', ''),
    findall(Plan, ( member(Category, Categories), plan(Category, Plan) ), Plans),
    rounds(Plans, 0, Round0, Round).

%   A rule's variables are forgotten once no later phrase has them, so daughters add.
%   A daughter is daughter(Category, Features, Shared, Before, After): it has Shared
%   in common with other phrases, and the rest of the rule needs Before, and then After.
plan(Category, plan(Category, Features, Daughters)) :-
    masked_rule(c(Category, Features), Body),
    daughters(Body, Features, [], Daughters).

daughters([], _, _, []).
daughters([c(Category, Features)|Body], Head, Before, [Daughter|Daughters]) :-
    Daughter = daughter(Category, Features, Shared, Before, After),
    common_variables(Features, Before-Body-Head, Shared),
    common_variables(Before-Features, Body-Head, After),
    daughters(Body, Head, After, Daughters).

%   term_variables/2 lists those of its first part first, so Own are those that Other lacks.
common_variables(One, Other, Common) :-
    term_variables(Other, Others),
    term_variables(Others-One, Both),
    append(Others, Own, Both), !,
    term_variables(Own-One, Again),
    append(Own, Common, Again), !.

%   Only a phrase that was found in round Since or later is new, and makes anything new.
rounds(Plans, Since, Round0, Round) :-
    Next is Round0 + 1,
    forall(( member(Plan, Plans), new_phrase(Plan, Since, Category, Features) ),
           (   is_new(empty(Category), Features, Masks) -> assertz(empty(Category, Features, Masks, Round0)) ; true )),
    (   empty(_, _, _, Round0) -> rounds(Plans, Round0, Next, Round) ; Round = Next ).

new_phrase(plan(Category, Features, Daughters), Since, Category, Features) :-
    (   Since =:= 0 -> Age = new ; Age = old, has_news(Daughters, Since) ),
    states(Daughters, Since, [Age-[]-[]], [], Last, States),
    member(new-Last-Masks, States),
    restored(Masks).

has_news(Daughters, Since) :-
    member(daughter(Category, _, _, _, _), Daughters), empty(Category, _, _, Round), Round >= Since, !.

%   A state is an instance of the variables that are still needed, new if it takes a new phrase.
states([], _, States, Last, Last, States).
states([daughter(Category, Features, Shared, Before, After)|Later], Since, States0, _, Last, States) :-
    States0 \== [],
    variants(Shared, Age-Shared,
             ( empty(Category, Features, Masks, Round), restored(Masks), ( Round < Since -> Age = old ; Age = new ) ),
             Phrases),
    (   has_news(Later, Since) -> true ; Wanted = new ),
    variants(Wanted-After, Wanted-After,
             ( member(Age0-Before-Known, States0), either(Age0, Own, Wanted), member(Own-Shared-Given, Phrases),
               restored(Known), restored(Given) ),
             States1),
    states(Later, Since, States1, After, Last, States).

either(old, Age, Age).
either(new, _, new).

%   List has Template-Masks for the first solution of Goal with each variant of Key.
variants(Key, Template, Goal, List) :-
    setup_call_cleanup(trie_new(Seen),
                       findall(Template-Masks, ( Goal, stored(Key, Masks), trie_insert(Seen, Key-Masks) ), List),
                       trie_destroy(Seen)).

%   Term is stored with Masks. Fails if an earlier term of this Kind subsumes it.
is_new(Kind, Term, Masks) :-
    stored(Term, Masks),
    variant_sha1(Kind-Term-Masks, Hash),
    \+ hashed(Hash),
    assertz(hashed(Hash)),
    term_hash(Kind, Key),
    \+ ( skolemised(Term, Masks), general(Key, Kind-Term, Wider), covered(Wider) ),
    (   ground(Term) -> true ; assertz(general(Key, Kind-Term, Masks)) ).

%!  unit_closure(+Entries:list, +Most, -Answer) is det.
%   Lists each [From, To] such that From, of a category in Entries, derives To by one
%   or more of the rules, which all have one daughter. Past Most pairs, which may be inf,
%   Answer is too_many.
unit_closure(Entries, Most, Answer) :-
    forall(( masked_rule(c(From, Above), [c(To, Below)]), is_new(unit(From, To), Above-Below, Masks) ),
           assertz(unit(From, Above, To, Below, Masks))),
    nb_setval(pairs_left, Most),
    catch(( maplist(derive_from, Entries), findall(Pair, derived_pair(Pair), Answer) ), too_many, Answer = too_many).

derive_from(Entry) :-
    step('breaking cycles', Entry),
    findall(Seed, ( unit(Entry, Above, To, Below, Given), restored(Given), derived(Entry, Above, To, Below, Seed) ),
            Seeds),
    spread(Seeds).

spread([]) :- !.
spread(New) :-
    findall(Longer,
            ( member(derives(From, Above, Middle, Between, Known), New), unit(Middle, Between, To, Below, Given),
              restored(Known), restored(Given), derived(From, Above, To, Below, Longer) ),
            Next),
    spread(Next).

derived(From, Above, To, Below, derives(From, Above, To, Below, Masks)) :-
    is_new(derives(From, To), Above-Below, Masks),
    assertz(derives(From, Above, To, Below, Masks)),
    nb_getval(pairs_left, Left),
    (   Left == inf -> true ; Left > 0 -> Fewer is Left - 1, nb_setval(pairs_left, Fewer) ; throw(too_many) ).

derived_pair(Pair) :-
    derives(From, Above, To, Below, Masks),
    restored(Masks),
    phrase_answers([c(From, Above), c(To, Below)], Pair).

phrase_answers(Phrases, Answers) :- foldl(phrase_answer, Phrases, Answers, [], _).

phrase_answer(c(Category, Features), [Category, Answers], Seen0, Seen) :-
    Features =.. [f|Values],
    foldl(value_answer, Values, Answers, Seen0, Seen).

value_answer(Value, [Mask, Number], Seen0, Seen) :-
    value_mask(Value, Mask),
    (   var(Value), nth0(Number, Seen0, Earlier), Earlier == Value
    ->  Seen = Seen0
    ;   length(Seen0, Number), append(Seen0, [Value], Seen)
    ).
