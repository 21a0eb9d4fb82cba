:- module(prefixes,
          [ begin/2,                    % +Top, -Answer
            extend/3,                   % +Arcs, +Position, -Answer
            viable_arcs/4,              % +Position, +Arcs, +Most, -Answer
            plausible_arcs/3,           % +Position, +Arcs, -Numbers
            ends_sentence/2             % +Position, -Answer
          ]).

/** <module> Which tokens a sentence can go on with

A left-corner chart grows from left to right, a position at a time. Any position
can be extended in several ways, so the chart is a tree of prefixes. A token is a
category whose features are given as a list of [Size, Mask].

An item is viable after a position if it fits a rule there, the rest of that rule
is derivable, and the rule's head is viable in turn. It is plausible if that holds
without a look at the rests, which is quicker to refute.

Python states left_corner(Category, Daughter), without regard to features.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../grammars/rules').
:- use_module('../grammars/values').
:- use_module(derivable).
:- use_module(proofs).
:- use_module(states).

:- set_prolog_flag(optimise, true).

:- thread_local left_corner/2.
:- thread_local
    top/1,
    ends/1,                             % Position
    partial/3,                          % the Position and the category wanted as one Key, From, State
    first_passed/2,                     % State, Next or none
    predicted/1,                        % Key
    numbered_category/2,                % Category, Number
    begins/4.                           % the number of a head, a left corner, Rule, Dot

%!  begin(+Top, -Answer) is det.
begin(Top, []) :-
    forget_proofs,
    assertz(top(Top)),
    forall(( rule_of(Head, Rule), corner(Corner, _, _, Rule, Dot) ),
           ( key(0, Head, Number), assertz(begins(Number, Corner, Rule, Dot)) )),
    predict(0, Top).

key(Position, Category, Key) :-
    (   numbered_category(Category, Known)
    ->  Number = Known
    ;   ( nb_current(category_count, Last) -> Number is Last + 1 ; Number = 0 ),
        nb_setval(category_count, Number),
        assertz(numbered_category(Category, Number))
    ),
    Key is Position << 24 + Number.

%!  extend(+Arcs, +Position, -Answer) is det.
%   Position is new, and Arcs are all that lead to it, as [From, Token, Features].
extend(Arcs, To, []) :-
    setup_call_cleanup(
        trie_new(Seen),
        forall(member([From, Token, Features], Arcs),
               ( token_item(Token, Features, Item), add(From, Item, To, Seen) )),
        trie_destroy(Seen)).

token_item(Token, Masks, Item) :-
    sets(Masks, Sets),
    Features =.. [f|Sets],
    phrase_item(c(Token, Features), Item).

sets([], []).
sets([[Size, Mask]|Masks], [Set|Sets]) :- value_set(Size, Mask, Set), sets(Masks, Sets).

add(From, State, To, Seen) :-
    (   \+ trie_insert(Seen, From-State)
    ->  true
    ;   wants(State, Category, _)
    ->  key(To, Category, Key),
        assertz(partial(Key, From, State)),
        predict(To, Category),
        forall(( empty(Category, Item), advance(State, Item, Next) ), add(From, Next, To, Seen))
    ;   is_top(From, State)
    ->  assertz(ends(To))
    ;   forall(fits(From, State, Origin, Next), add(Origin, Next, To, Seen))
    ).

is_top(0, Item) :- item(Item, Category), top(Category).

predict(Position, Category) :-
    key(Position, Category, Key),
    (   predicted(Key)
    ->  true
    ;   assertz(predicted(Key)),
        forall(left_corner(Category, Daughter), predict(Position, Daughter))
    ).

%   fits(+Position, +Item, -Origin, -State) is nondet.
%   A rule that began at Origin takes Item after Position, and becomes State.
fits(Position, Item, Origin, State) :-
    item(Item, Category),
    key(Position, Category, Key),
    predicted(Key),
    (   partial(Key, Origin, Before),
        advance(Before, Item, State)
    ;   Origin = Position,
        begins(Head, Category, Rule, Dot),
        HeadKey is Position << 24 + Head,
        predicted(HeadKey),
        begun(Rule, Dot, Item, _, State)
    ).

%!  viable_arcs(+Position, +Arcs, +Most, -Answer) is det.
%!  plausible_arcs(+Position, +Arcs, -Numbers) is det.
%   The Numbers of those Arcs, each a list [Number, Token, Features], that are so.
%   After Most inferences Answer is `exhausted`, and the session is of no more use.
viable_arcs(Position, Arcs, Most, Answer) :-
    call_with_inference_limit(arcs(viability, viable, Position, Arcs, Numbers), Most, Result),
    (   Result == inference_limit_exceeded -> Answer = exhausted ; Answer = Numbers ).

plausible_arcs(Position, Arcs, Numbers) :- arcs(plausibility, plausible, Position, Arcs, Numbers).

arcs(Step, Name, Position, Arcs, Numbers) :-
    findall(Number,
            ( member([Number, Token, Features], Arcs),
              key(Position, Token, Key),
              predicted(Key),
              token_item(Token, Features, Item),
              Goal =.. [Name, Position, Item],
              proved(Step, Goal)
            ),
            Numbers).

%   The state, of a rule that began at From, can be finished and has a viable head.
viability(viable(From, State), Search) :-
    head_item(State, Head),
    proved(plausibility, plausible(From, Head)),
    (   is_top(From, State)
    ->  true
    ;   item(State, _)
    ->  fits(From, State, Origin, Next),
        subgoal(Search, viable(Origin, Next))
    ;   passed(State, Next),
        subgoal(Search, viable(From, Next))
    ).

%   passed(+State, -Next) is nondet.
%   Next is State after a derivable daughter. The first answer, or that there is
%   none, is kept: most searches need no other.
passed(State, Next) :-
    (   first_passed(State, Known)
    ->  First = Known
    ;   ( passing(State, Found) -> First = Found ; First = none ),
        assertz(first_passed(State, First))
    ),
    First \== none,
    (   Next = First ; passing(State, Next), Next \== First ).

passing(State, Next) :-
    state_rule(State, Mother, [Daughter|Later]),
    all_derivable([Daughter|Later]),
    derivable_first(Daughter, Mother-Later),
    later_state(State, Mother, Later, Next).

plausibility(plausible(From, Item), Search) :-
    (   is_top(From, Item)
    ->  true
    ;   fits(From, Item, Origin, State),
        head_item(State, Head),
        subgoal(Search, plausible(Origin, Head))
    ).

%!  ends_sentence(+Position, -Answer) is det.
%   Answer is 1 if a sentence ends at Position, and else 0.
ends_sentence(Position, Answer) :- ( ends(Position) -> Answer = 1 ; Answer = 0 ).
