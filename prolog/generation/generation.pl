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
    tickets(Category, Rules)              a lottery, in the order of Excess
    tiers(Category, [tier(Excess, End)])  where the tickets of each Excess end

A rule is used only if each of its daughters, taken alone, looks derivable. That
leaves few dead ends: those where sisters disagree. The random search meets them
by trying again with the daughters in another order, and never backtracks into a
finished daughter, whose other derivations are mostly the same to its sisters.
Should it fail, a complete search says whether there is a derivation at all.
*/

:- use_module(library(lists)).
:- use_module(library(pairs)).
:- autoload(library(solution_sequences), [distinct/2]).
:- use_module('../engine').
:- use_module('../grammars/rules').

:- set_prolog_flag(optimise, true).

:- thread_local shape_measure/3, tickets/2, tiers/2.
:- thread_local shape/5,                % Rule, Features, Daughters, Height, Excess
                category_rule/2,        % Category, Rule
                drawn/2,                % hash of a category and a place, their ticket
                known/3,                % hash of a phrase, a depth, whether it looks derivable
                witnesses/2.            % hash of a phrase and a depth, its ways with a derivation each

tries_of_a_rule(3).
tries_of_a_sentence(20).
steps_of_a_try(Try, Steps) :- Steps is 1_000 * Try.
steps_of_a_full_search(2_000_000).

%!  prepare(-Done) is det.
prepare(done) :-
    forall(( unifiable_rule(Rule, c(Category, Features), Daughters), shape_measure(Rule, Height, Excess) ),
           ( assertz(shape(Rule, Features, Daughters, Height, Excess)),
             assertz(category_rule(Category, Rule))
           )),
    forall(( tickets(Category, Rules), nth0(Place, Rules, Rule) ),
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
spend_step :-
    nb_getval(generation_steps, Steps0),
    (   Steps0 > 0 -> Steps is Steps0 - 1, nb_setval(generation_steps, Steps) ; throw(out_of_steps) ).

full_search(Top, Goal) :-
    steps_of_a_full_search(Steps),
    nb_setval(generation_steps, Steps),
    catch(Goal, out_of_steps,
          limit_reached('the search for a derivation of ~w went past the limit of ~D steps', [Top, Steps])).

% One derivation for each way to fill in the features

%!  witness(?Phrase, +Depth, -Rules) is nondet.
%   Complete, and polynomial in the number of ways, which the features can make huge.
witness(Phrase, Depth, Rules) :-
    variant_sha1(Phrase-Depth, Hash),
    (   witnesses(Hash, Witnesses)
    ->  true
    ;   findall(Size-(Phrase-Found), ( new_witness(Phrase, Depth, Found), length(Found, Size) ), All),
        keysort(All, Sorted),
        findall(Way-Smallest, distinct(Way, member(_-(Way-Smallest), Sorted)), Witnesses),
        assertz(witnesses(Hash, Witnesses))
    ),
    member(Phrase-Rules, Witnesses),
    spend_step.

new_witness(c(Category, Features), Depth, [Rule|Rules]) :-
    category_rule(Category, Rule),
    expansion(Rule, Features, Depth, Daughters, _),
    Below is Depth - 1,
    all_witnesses(Daughters, Below, Parts),
    append(Parts, Rules).

all_witnesses([], _, []).
all_witnesses([Phrase|Phrases], Depth, [Rules|Parts]) :-
    witness(Phrase, Depth, Rules),
    all_witnesses(Phrases, Depth, Parts).

% All derivations

%!  derivations(+Top, +Depth, +Skipped, +Wanted, -Derivations) is det.
%   The next Wanted derivations of exactly that depth. Each has the steps of a full search.
derivations(Top, Depth, Skipped, Wanted, Derivations) :-
    Last is Skipped + Wanted,
    Count = count(0),
    findall(Rules, full_search(Top, numbered_derivation(Top, Depth, Count, Skipped, Last, Rules)), Derivations).

numbered_derivation(Top, Depth, Count, Skipped, Last, Rules) :-
    steps_of_a_full_search(Steps),
    phrase(derive(c(Top, _), Depth, Unused), Rules),
    nb_setval(generation_steps, Steps),
    Unused =:= 0,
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
    (   between(1, Tries, Try),
        steps_of_a_try(Try, Steps),
        nb_setval(generation_steps, Steps),
        catch(grow(c(Top, _), Depth, Spare, _, Rules, []), out_of_steps, fail)
    ->  true
    ;   full_search(Top, ( witness(c(Top, _), Depth, Rules) -> true ; Rules = [] ))
    ).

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
