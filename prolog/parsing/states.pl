:- module(states,
          [ corner/5,                   % ?Symbol, ?HeadBit, ?Starts, ?Rule, ?Dot
            left_corners/3,             % ?Category, ?Bit, ?Mask
            tail/4,                     % ?Tail, ?Symbol, ?Rest, ?Starts
            rule_tail/2,                % ?Rule, ?Tail
            empty_rule/3,               % ?Symbol, ?Rule, ?Length
            nullable/1,                 % ?Symbol
            item/2,                     % +State, -Symbol
            wants/3,                    % +State, -Symbol, -Tail
            any_item/2,                 % +Symbol, -Item
            phrase_item/2,              % +Phrase, -Item
            state_rule/3,               % +State, -Head, -Daughters
            later_state/4,              % +State, +Head, +Later, -Next
            head_item/2,                % +State, -Item
            advance/3,                  % +State, +Item, -Next
            begun/5,                    % +Rule, +Dot, +Item, -Before, -Next
            skipped/3,                  % +State, -Item, -Next
            opening/3,                  % +Rule, +Dot, -State
            any_opening/2,              % +Symbol, -State
            empty/2,                    % +Symbol, -Item
            new_derivations/2,          % -Starts, -Links
            state_count/1               % -Count
          ]).

/** <module> Dotted rules, numbered, and what the parser knows without a sentence

A state is a rule's head with the daughters that are still to come, as far as
unification with the earlier ones has instantiated them. An item is a state with
no daughter to come. States that are variants have one number, so a chart holds
only numbers, and a state is unified with an item once for all sentences.

A symbol is a category (an atom) or a terminal (an integer); the phrase of a
terminal is c(Terminal, f). Python states the rules without their features too:

    tail(Tail, Symbol, Rest, Starts)   the run of symbols numbered Tail; 0 is the empty run
    rule_tail(Rule, Tail)              the whole body
    corner(Symbol, HeadBit, Starts, Rule, Dot)   the Dot symbols before it can be empty
    empty_rule(Symbol, Rule, Length)   the whole body can be empty
    nullable(Symbol)                   it has such a rule
    left_corners(Category, Bit, Mask)  its own bit, and its left corners with itself

Starts is the bit mask of the symbols that the run, or what follows the corner,
can begin with. It is -1 if that can be empty.
*/

:- use_module('../grammars/rules').

:- set_prolog_flag(optimise, true).

:- thread_local corner/5, left_corners/3, tail/4, rule_tail/2, empty_rule/3, nullable/1.
:- thread_local
    numbered/2,                         % Hash, State
    item/2,                             % State, Symbol
    item_features/2,                    % State, Features
    wants/3,                            % State, Symbol, the Tail after Symbol
    dotted/4,                           % State, Features of the next daughter, Head, later daughters
    advanced/2,                         % State and Item as one number, Next or 0
    known_head/2,                       % State, Item
    symbol_item/2,                      % Symbol, Item
    begun_pairs/2,                      % Rule, Dot and Item as one number, list of Before-Next
    skipped_pairs/2,                    % State, list of Item-Next
    new_start/2,                        % State, Rule
    new_link/3.                         % State, the State before it, empty Item

%!  state_count(-Count) is det.
state_count(Count) :- ( nb_current(state_count, Count) -> true ; Count = 0 ).

%   state(+Head, +Daughters, +Tail, -State) is det.
state(Head, Daughters, Tail, State) :-
    variant_sha1(Head-Daughters, Hash),
    (   numbered(Hash, Known)
    ->  State = Known
    ;   state_count(Count),
        State is Count + 1,
        nb_setval(state_count, State),
        assertz(numbered(Hash, State)),
        store(Daughters, Head, Tail, State)
    ).

store([], c(Symbol, Features), _, State) :-
    assertz(item(State, Symbol)),
    assertz(item_features(State, Features)).
store([c(Symbol, Features)|Later], Head, Tail, State) :-
    tail(Tail, _, Rest, _),
    !,
    assertz(wants(State, Symbol, Rest)),
    assertz(dotted(State, Features, Head, Later)).

%!  any_item(+Symbol, -Item) is det.
%   The item of a terminal, or of a category with every feature free.
any_item(Symbol, Item) :-
    (   symbol_item(Symbol, Known)
    ->  Item = Known
    ;   state(c(Symbol, _), [], 0, Item),
        assertz(symbol_item(Symbol, Item))
    ).

%!  phrase_item(+Phrase, -Item) is det.
phrase_item(Phrase, Item) :- state(Phrase, [], 0, Item).

%!  state_rule(+State, -Head, -Daughters) is det.
%   A fresh copy of what State stands for.
state_rule(State, Head, Daughters) :-
    (   dotted(State, Features, Head, Later)
    ->  wants(State, Symbol, _),
        Daughters = [c(Symbol, Features)|Later]
    ;   item(State, Symbol),
        item_features(State, Features),
        Head-Daughters = c(Symbol, Features)-[]
    ).

%!  later_state(+State, +Head, +Later, -Next) is det.
%   Next is State one daughter on, where Head and Later are instances of its own.
later_state(State, Head, Later, Next) :- wants(State, _, Tail), state(Head, Later, Tail, Next).

%!  head_item(+State, -Item) is det.
%   The item that State would become if its other daughters asked nothing.
head_item(State, Item) :-
    (   known_head(State, Known)
    ->  Item = Known
    ;   dotted(State, _, Head, _)
    ->  state(Head, [], 0, Item),
        assertz(known_head(State, Item))
    ;   Item = State
    ).

%!  advance(+State, +Item, -Next) is semidet.
%   Moves the dot over Item, whose symbol is the one that State wants.
advance(State, Item, Next) :-
    Key is State << 28 + Item,
    (   advanced(Key, Known)
    ->  Known > 0,
        Next = Known
    ;   item_features(Item, Features),
        dotted(State, Features, Head, Later),
        wants(State, _, Tail)
    ->  state(Head, Later, Tail, Next),
        assertz(advanced(Key, Next))
    ;   assertz(advanced(Key, 0)),
        fail
    ).

%!  begun(+Rule, +Dot, +Item, -Before, -Next) is nondet.
%   Before is an opening of Rule, and Next is that with the dot moved over Item.
begun(Rule, Dot, Item, Before, Next) :-
    Key is (Dot << 24 + Rule) << 28 + Item,
    (   begun_pairs(Key, Known)
    ->  Pairs = Known
    ;   findall(State-Later, ( opening(Rule, Dot, State), advance(State, Item, Later) ), Pairs),
        assertz(begun_pairs(Key, Pairs))
    ),
    pair(Pairs, Before, Next).

%!  skipped(+State, -Item, -Next) is nondet.
%   Next is State with the dot moved over the empty Item.
skipped(State, Item, Next) :-
    (   skipped_pairs(State, Known)
    ->  Pairs = Known
    ;   wants(State, Symbol, _),
        findall(Empty-Later, ( empty(Symbol, Empty), advance(State, Empty, Later) ), Pairs),
        assertz(skipped_pairs(State, Pairs))
    ),
    pair(Pairs, Item, Next).

pair([First|Pairs], Left, Right) :- ( First = Left-Right ; pair(Pairs, Left, Right) ).

%!  opening(+Rule, +Dot, -State) is nondet.
%   State is Rule with its first Dot daughters found empty.
:- table opening/3.
opening(Rule, 0, State) :-
    unifiable_rule(Rule, Head, Body),
    rule_tail(Rule, Tail),
    state(Head, Body, Tail, State),
    assertz(new_start(State, Rule)).
opening(Rule, Dot, State) :-
    succ(Dot0, Dot),
    opening(Rule, Dot0, State0),
    wants(State0, Symbol, _),
    empty(Symbol, Item),
    advance(State0, Item, State),
    assertz(new_link(State, State0, Item)).

%!  any_opening(+Symbol, -State) is nondet.
%   State covers no word, and wants Symbol. Rules that begin with a terminal are
%   stated late, so only a category's openings can be kept.
any_opening(Symbol, State) :-
    (   atom(Symbol) -> category_opening(Symbol, State) ; corner_opening(Symbol, State) ).

:- table category_opening/2.
category_opening(Category, State) :- corner_opening(Category, State).

corner_opening(Symbol, State) :- corner(Symbol, _, _, Rule, Dot), opening(Rule, Dot, State).

%!  empty(+Symbol, -Item) is nondet.
%   Item derives the empty string.
:- table empty/2.
empty(Symbol, Item) :-
    empty_rule(Symbol, Rule, Length),
    opening(Rule, Length, Item).

%!  new_derivations(-Starts, -Links) is det.
%   How the states that cover no word came about, since the last call: a list of
%   [State, Rule] and one of [State, Before, Item].
new_derivations(Starts, Links) :-
    findall([State, Rule], retract(new_start(State, Rule)), Starts),
    findall([State, Before, Item], retract(new_link(State, Before, Item)), Links).
