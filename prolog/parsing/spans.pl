:- module(spans,
          [ top/1,                      % ?Category
            fill_chart/3,               % +Arcs, +Size, +Filter
            whole/2,                    % +End, -Node
            partial/4,                  % +To, +Symbol, -From, -State
            forest/3                    % +Nodes, -Links, -Words
          ]).

/** <module> A tabled bottom-up parser over a lattice

The input is a lattice: arcs [From, Terminal, To] between positions 0 to Size-1,
with From =< To. The chart holds span(From, State, To), where a state of
states.pl covers at least one arc. What covers none is tabled there, once for
all sentences. Tabling ends left recursion and cycles.

The chart is filled from right to left, so all that lies to the right of a state
is known when the state is made. With the filter `finishable`, a state is only
made if the categories that it still needs are there.

The result is a packed forest. A node is a state where it covers no arc, and
else a negative number. A link says that a node is an earlier node followed by
an item.
*/

:- use_module('../engine', [limit_reached/2]).
:- use_module(states).

:- set_prolog_flag(optimise, true).

:- thread_local top/1.
:- thread_local
    arc/3,                              % From, Terminal, To
    unfiltered/0,
    found/4,                            % From, Symbol, Item, To
    reaches/3,                          % From, Symbol, To
    partial/4,                          % To, the Symbol wanted, From, State
    link/3,                             % Node, Before, Item
    word/2.                             % Node, Arc

%!  fill_chart(+Arcs, +Size, +Filter) is det.
%   Filter is `finishable` or `none`. The first records links, and the second
%   partial/4.
fill_chart(Arcs, Size, Filter) :-
    abolish_module_tables(spans),
    forall(member(Fact, [arc(_,_,_), unfiltered, found(_,_,_,_), reaches(_,_,_), partial(_,_,_,_),
                         link(_,_,_), word(_,_)]),
           retractall(Fact)),
    (   Filter == none -> assertz(unfiltered) ; true ),
    forall(member([From, Terminal, To], Arcs), assertz(arc(From, Terminal, To))),
    forall(( between(1, Size, Back), From is Size - Back ), index_spans(From)).

index_spans(From) :-
    forall(span(From, State, To), index_span(From, State, To)),
    most_links(Most),
    (   predicate_property(link(_, _, _), number_of_clauses(Links)), Links > Most
    ->  limit_reached('the sentence is so ambiguous that its chart is past the limit of ~D links', [Most])
    ;   true
    ).

most_links(1_000_000).

index_span(From, State, To) :-
    (   item(State, Symbol)
    ->  assertz(found(From, Symbol, State, To)),
        (   reaches(From, Symbol, To) -> true ; assertz(reaches(From, Symbol, To)) )
    ;   unfiltered
    ->  wants(State, Symbol, _),
        assertz(partial(To, Symbol, From, State))
    ;   true
    ).

%   span(+From, -State, -To) is nondet.
:- table span/3.
span(From, Item, To) :-                 % scan
    arc(From, Terminal, To),
    any_item(Terminal, Item),
    node(From, Item, To, Node),
    assertz(word(Node, [From, Terminal, To])).
span(From, State, To) :-
    span(From, Known, Middle),
    node(From, Known, Middle, KnownNode),
    (   item(Known, Symbol)
    ->  To = Middle,                    % begin a rule with an item
        (   ( From == To ; unfiltered )
        ->  any_opening(Symbol, Before)
        ;   finishable_opening(Symbol, To, Before)
        ),
        advance(Before, Known, State),
        Daughter = KnownNode
    ;   wants(Known, Symbol, Tail),     % go on with a rule
        daughter(From, Middle, Symbol, Item, To, Daughter),
        (   From == To -> true ; finishable(Tail, To) ),
        advance(Known, Item, State),
        Before = KnownNode
    ),
    (   unfiltered -> true ; node(From, State, To, Node), assertz(link(Node, Before, Daughter)) ).

node(From, State, To, Node) :- Node is -((State << 15 + From) << 15 + To).

%   daughter(+From, +Middle, +Symbol, -Item, -To, -Node) is nondet.
%   A rule that began at From finds Symbol at Middle.
daughter(_, Middle, Symbol, Item, Middle, Item) :-
    nullable(Symbol),
    empty(Symbol, Item).
daughter(From, Middle, Symbol, Item, To, Node) :-
    (   From == Middle                  % after a loop in the lattice: not indexed yet
    ->  item_here(Middle, Symbol, Item, To)
    ;   found(Middle, Symbol, Item, To)
    ),
    node(Middle, Item, To, Node).

:- table item_here/4.
item_here(From, Symbol, Item, To) :- span(From, State, To), item(State, Symbol), Item = State.

:- table finishable_opening/3.
finishable_opening(Symbol, To, State) :-
    corner(Symbol, Rule, Dot, Tail),
    finishable(Tail, To),
    opening(Rule, Dot, State).

%   finishable(+Tail, +From) is semidet.
%   The symbols of Tail follow one another from From on, whatever their features.
finishable(Tail, From) :-
    (   ( Tail == 0 ; unfiltered ) -> true ; tail_found(Tail, From) ).

:- table tail_found/2.
tail_found(Tail, From) :-
    tail(Tail, Symbol, Rest),
    (   nullable(Symbol), To = From ; reaches(From, Symbol, To) ),
    finishable(Rest, To).

%!  whole(+End, -Node) is nondet.
%   Node is a top-level category from the start of the lattice to End.
whole(End, Node) :-
    top(Category),
    daughter(none, 0, Category, _, End, Node).

%!  forest(+Nodes, -Links, -Words) is det.
%   What lies below Nodes and covers an arc: a list of [Node, Before, Item] and
%   one of [Node, Arc]. It is taken out of the chart, so no node is visited twice.
forest([], [], []).
forest([Node|Nodes0], Links0, Words0) :-
    findall([Node, Before, Item], retract(link(Node, Before, Item)), Own),
    (   retract(word(Node, Arc)) -> Words0 = [[Node, Arc]|Words] ; Words0 = Words ),
    visit(Own, Links0, Links, Nodes0, Nodes),
    forest(Nodes, Links, Words).

visit([], Links, Links, Nodes, Nodes).
visit([Link|Own], [Link|Links0], Links, Nodes0, [Before, Item|Nodes]) :-
    Link = [_, Before, Item],
    visit(Own, Links0, Links, Nodes0, Nodes).
