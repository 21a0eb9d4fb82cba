:- module(generation,
          [ prepare/1,                  % -Done
            random_derivation/5,        % +Top, +Depth, +Spare, +Seed, -Rules
            derivations/5               % +Top, +Depth, +Skipped, +Wanted, -Derivations
          ]).

/** <module> Top-down generation from Regulus rules

The rules come without their words, as rules.pl states them. A derivation is the
list of its rules' numbers in preorder. Python also states

    shape_measure(Rule, Height, Excess)   the least height of a derivation by this
                                          rule, and how much larger it is than the
                                          smallest one of the category
    ticket(Category, Place, Rule)         a lottery, in the order of Excess
    tiers(Category, [tier(Excess, End)])  where the tickets of each Excess end

A rule is used only if each of its daughters, taken alone, looks derivable. That
leaves few dead ends: those where sisters disagree. The random search meets them
by trying again with the daughters in another order, and never backtracks into a
finished daughter, whose other derivations are mostly the same to its sisters.
*/

:- use_module(library(pairs)).
:- use_module(engine).
:- use_module(rules).

:- set_prolog_flag(optimise, true).

:- thread_local shape_measure/3, ticket/3, tiers/2.
:- thread_local shape/5,                % Rule, Features, Daughters, Height, Excess
                category_rule/2,        % Category, Rule
                drawn/2,                % hash of a category and a place, their ticket
                known/3.                % hash of a phrase, a depth, whether it looks derivable

tries_of_a_rule(3).
steps_of_a_try(4_000).
tries_of_a_sentence(200).
steps_of_a_full_search(3_000_000).

%!  prepare(-Done) is det.
prepare(done) :-
    forall(( unifiable_rule(Rule, c(Category, Features), Daughters), shape_measure(Rule, Height, Excess) ),
           ( assertz(shape(Rule, Features, Daughters, Height, Excess)),
             assertz(category_rule(Category, Rule))
           )),
    forall(ticket(Category, Place, Rule),
           ( term_hash(Category-Place, Hash), assertz(drawn(Hash, t(Category, Place, Rule))) )).

% Looking ahead

%!  expansion(+Rule, ?Features, +Depth, -Daughters, -Excess) is semidet.
expansion(Rule, Features, Depth, Daughters, Excess) :-
    shape(Rule, Features, Daughters, Height, Excess),
    Height =< Depth,
    spend_step,
    Below is Depth - 1,
    all_promising(Daughters, Below).

all_promising([], _).
all_promising([Phrase|Phrases], Depth) :- promising(Phrase, Depth), all_promising(Phrases, Depth).

%!  promising(+Phrase, +Depth) is semidet.
%   Holds of every phrase that has a derivation to Depth, and binds nothing.
promising(Phrase, Depth) :-
    variant_sha1(Phrase, Hash),
    (   known(Hash, Tried, Verdict),
        ( Verdict == true -> Tried =< Depth ; Tried >= Depth )
    ->  true
    ;   Phrase = c(Category, Features),
        (   \+ ( category_rule(Category, Rule), expansion(Rule, Features, Depth, _, _) )
        ->  Verdict = false
        ;   Verdict = true
        ),
        asserta(known(Hash, Depth, Verdict))
    ),
    Verdict == true.

%   Steps are counted here, and not as inferences, which differ between versions of Prolog.
within_steps(Steps, Goal, Outcome) :-
    nb_setval(generation_steps, Steps),
    catch(( Goal -> Outcome = found ; Outcome = none ), out_of_steps, Outcome = unfinished).

spend_step :-
    nb_getval(generation_steps, Steps0),
    (   Steps0 == unlimited -> true
    ;   Steps0 > 0 -> Steps is Steps0 - 1, nb_setval(generation_steps, Steps)
    ;   throw(out_of_steps)
    ).

% All derivations

%!  derivations(+Top, +Depth, +Skipped, +Wanted, -Derivations) is det.
%   The next Wanted derivations of exactly that depth.
derivations(Top, Depth, Skipped, Wanted, Derivations) :-
    Last is Skipped + Wanted,
    Count = count(0),
    findall(Rules, numbered_derivation(Top, Depth, Count, Skipped, Last, Rules), Derivations).

numbered_derivation(Top, Depth, Count, Skipped, Last, Rules) :-
    nb_setval(generation_steps, unlimited),
    phrase(derive(c(Top, _), Depth, 0), Rules),
    arg(1, Count, Before),
    Number is Before + 1,
    nb_setarg(1, Count, Number),
    Number > Skipped,
    ( Number =:= Last -> ! ; true ).

%!  derive(?Phrase, +Depth, -Unused)// is nondet.
%   Unused is how many of the Depth levels the derivation does not need.
derive(c(Category, Features), Depth, Unused) -->
    { category_rule(Category, Rule),
      expansion(Rule, Features, Depth, Daughters, _),
      Below is Depth - 1
    },
    [Rule],
    derive_all(Daughters, Below, Below, Unused).

derive_all([], _, Unused, Unused) --> [].
derive_all([Phrase|Phrases], Depth, Unused0, Unused) -->
    derive(Phrase, Depth, Unused1),
    { all_promising(Phrases, Depth), Unused2 is min(Unused0, Unused1) },
    derive_all(Phrases, Depth, Unused2, Unused).

% A random derivation

%!  random_derivation(+Top, +Depth, +Spare, +Seed, -Rules) is det.
%   Rules is [] if there is none. It has about Spare rules at most beyond the fewest.
random_derivation(Top, Depth, Spare, Seed, Rules) :-
    nb_setval(generation_random, Seed),
    tries_of_a_sentence(Tries),
    steps_of_a_try(Steps),
    steps_of_a_full_search(AllSteps),
    (   between(1, Tries, _),
        within_steps(Steps, grow(c(Top, _), Depth, Spare, _, Rules, []), found)
    ->  true
    ;   within_steps(AllSteps, phrase(derive(c(Top, _), Depth, _), Rules), Outcome),
        searched(Outcome, Top, AllSteps, Rules)
    ).

searched(found, _, _, _).
searched(none, _, _, []).
searched(unfinished, Top, Steps, _) :-
    limit_reached('no derivation of ~w was found within the limit of ~D steps', [Top, Steps]).

%!  grow(?Phrase, +Depth, +Spare0, -Spare, -Rules, ?Tail) is semidet.
grow(c(Category, Features), Depth, Spare0, Spare, [Rule|Rules], Tail) :-
    random_rule(Category, Spare0, Rule),
    expansion(Rule, Features, Depth, Daughters, Excess),
    Spare1 is max(0, Spare0 - Excess),
    Below is Depth - 1,
    places(Daughters, Rules, Tail, Places),
    tries_of_a_rule(Tries),
    between(1, Tries, _),
    shuffled(Places, Shuffled),
    grow_all(Shuffled, Below, Spare1, Spare),
    !.

%   Each daughter gets its stretch of the preorder, to be filled in at any time.
places([], Tail, Tail, []).
places([Phrase|Phrases], Rules, Tail, [place(Phrase, Rules, Rest)|Places]) :-
    places(Phrases, Rest, Tail, Places).

grow_all([], _, Spare, Spare).
grow_all([place(Phrase, Rules, Tail)|Places], Depth, Spare0, Spare) :-
    ( Places == [] -> Share = Spare0 ; Choices is Spare0 + 1, random_below(Choices, Share) ),
    promising(Phrase, Depth),
    grow(Phrase, Depth, Share, Left, Rules, Tail),
    Spare1 is Spare0 - Share + Left,
    grow_all(Places, Depth, Spare1, Spare).

%!  random_rule(+Category, +Spare, -Rule) is nondet.
%   The rules that Spare can pay for in a random order, and then the others, cheap ones first.
random_rule(Category, Spare, Rule) :-
    tiers(Category, Tiers),
    stretch(Tiers, Spare, 0, Start, End),
    random_place(Start, End, Place),
    term_hash(Category-Place, Hash),
    drawn(Hash, t(Category, Place, Rule)).

stretch([_, Next|Tiers], Spare, Start0, Start, End) :-
    Next = tier(Excess, _),
    Excess =< Spare,
    !,
    stretch([Next|Tiers], Spare, Start0, Start, End).
stretch([tier(_, End)|_], _, Start, Start, End).
stretch([tier(_, Start0)|Tiers], Spare, _, Start, End) :- stretch(Tiers, Spare, Start0, Start, End).

%   Every place once: a stride without a factor of the count visits them all.
random_place(Start, End, Place) :-
    Count is End - Start,
    random_below(Count, First),
    once(( repeat, random_below(Count, Stride), gcd(Stride, Count) =:= 1 )),
    between(1, Count, Turn),
    Place is Start + (First + Turn * Stride) mod Count.

shuffled(Items, Shuffled) :-
    map_list_to_pairs(random_key, Items, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

random_key(_, Key) :- random_below(1_000_000, Key).

%   A linear congruential generator, since Prolog's own depends on how it was built.
random_below(Bound, Number) :-
    nb_getval(generation_random, State0),
    State is (State0 * 48_271) mod 2_147_483_647,
    nb_setval(generation_random, State),
    Number is State * Bound // 2_147_483_647.
