:- module(parser,
          [ parse/4,                    % +Arcs, +Aheads, +Ends, -Answer
            recognise/4,                % +Arcs, +Aheads, +Ends, -Answer
            viable_arcs/3,              % +Arcs, +Aheads, -Viable
            viable_symbols/3,           % +Position, +Symbols, -Viable
            sentence_ends/2             % +Position, -Answer
          ]).

/** <module> What Python asks of the parser

parse/4 and recognise/4 take a lattice, as spans.pl describes it. The other
questions explain a failure: viable_arcs/3 fills the chart, and the rest look at
it. Something is viable if a sentence can begin with the lattice up to it and
go on with it. The daughters that would follow are not looked into.
*/

:- use_module(library(lists), [member/2]).
:- use_module(spans).
:- use_module('../grammars/rules').
:- use_module(states).

%!  parse(+Arcs, +Aheads, +Ends, -Answer) is det.
%   Answer is [States, Roots, Links, Words, Starts, EmptyLinks]: the number of
%   states in store, the forest, and what is new of its part that covers no arc.
parse(Arcs, Aheads, Ends, [States, Roots, Links, Words, Starts, EmptyLinks]) :-
    recognise(Arcs, Aheads, Ends, [States, Roots]),
    forest(Roots, Links, Words),
    new_derivations(Starts, EmptyLinks).

%!  recognise(+Arcs, +Aheads, +Ends, -Answer) is det.
%   Answer is [States, Roots].
recognise(Arcs, Aheads, Ends, [States, Roots]) :-
    fill_chart(Arcs, Aheads),
    findall(Root, ( member(End, Ends), whole(End, Root) ), Roots),
    state_count(States).

%!  viable_arcs(+Arcs, +Aheads, -Viable) is det.
viable_arcs(Arcs, Aheads, Viable) :-
    abolish_module_tables(parser),
    fill_chart(Arcs, Aheads),
    findall([From, Terminal, To],
            ( member([From, Terminal, To], Arcs), viable_symbol(From, Terminal) ),
            Viable).

%!  viable_symbols(+Position, +Symbols, -Viable) is det.
viable_symbols(Position, Symbols, Viable) :-
    findall(Symbol, ( member(Symbol, Symbols), viable_symbol(Position, Symbol) ), Viable).

%!  sentence_ends(+Position, -Answer) is det.
%   Answer is 1 if the lattice up to Position is a sentence, and else 0.
sentence_ends(Position, Answer) :- ( whole(Position, _) -> Answer = 1 ; Answer = 0 ).

viable_symbol(Position, Symbol) :-
    may_be_wanted(Position, Symbol),
    any_item(Symbol, Item),
    viable(Position, Item).

%   viable(+Position, +Item) is semidet.
:- table viable/2.
viable(0, Item) :-
    item(Item, Category),
    top(Category).
viable(Position, Item) :-
    item(Item, Symbol),
    (   partial(Position, Symbol, From, State)
    ;   From = Position, any_opening(Symbol, State)
    ),
    head_item(State, Head),
    item(Head, Category),
    may_be_wanted(From, Category),
    advance(State, Item, Next),
    head_item(Next, Mother),
    viable(From, Mother).
