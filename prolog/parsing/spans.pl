:- module(spans,
          [ top/1,                      % ?Category
            fill_chart/2,               % +Arcs, +Aheads
            may_be_wanted/2,            % +Position, +Symbol
            whole/2,                    % +End, -Node
            partial/4,                  % +To, +Symbol, -From, -State
            forest/3                    % +Nodes, -Links, -Words
          ]).

/** <module> A left-corner chart parser over a lattice

The input is a lattice: arcs [From, Terminal, To] with From =< To, in the order
of To and then From. The chart is two tries. It holds the spans of states.pl that
cover at least one arc; what covers none is tabled there, for all sentences.

Two filters ignore features and work on sets of symbols, as bit masks. A rule
begins only where its head is a left corner of something wanted. A dot moves
only if the rest of the rule can begin with a symbol that lies ahead. Python
gives what lies ahead of each position, or -1 for anything.

The result is a packed forest. A node is a state where it covers no arc, and
else a negative number. A link says that a node is an earlier node followed by
an item.
*/

:- use_module(library(lists), [member/2]).
:- use_module('../engine', [limit_reached/2]).
:- use_module(states).

:- set_prolog_flag(optimise, true).

:- thread_local top/1.

most_links(1_000_000).

%!  fill_chart(+Arcs, +Aheads) is det.
%   One trie holds link(Node, Before, Item). The other has each node of a span, and
%
%       partial(To, Symbol, From, State)    State wants Symbol at To
%       loop(Position, Symbol, Item)        Item covers arcs that lead back to Position
%       whole(To, Node)                     a top-level item from the start
fill_chart(Arcs, Aheads) :-
    fresh_trie(chart, Trie),
    fresh_trie(links, Links),
    Ahead =.. [ahead|Aheads],
    zeros(Aheads, Zeros),
    Wanted =.. [wanted|Zeros],
    Chart = chart(Trie, Links, Ahead, Wanted),
    forall(top(Category), want(Category, 0, Chart)),
    scan(Arcs, Chart),
    nb_setval(wanted, Wanted).

fresh_trie(Name, Trie) :-
    (   nb_current(Name, Old) -> trie_destroy(Old) ; true ),
    trie_new(Trie),
    nb_setval(Name, Trie).

zeros([], []).
zeros([_|Masks], [0|Zeros]) :- zeros(Masks, Zeros).

scan([], _).
scan([[From, Terminal, To]|Arcs], Chart) :-
    Chart = chart(_, Links, _, Wanted),
    Place is From + 1,
    (   arg(Place, Wanted, 0)
    ->  true
    ;   any_item(Terminal, Item),
        node(From, Item, To, Node),
        \+ found(From, Terminal, Item, To, Node, Chart),
        check_size(Links)
    ),
    scan(Arcs, Chart).

check_size(Links) :-
    most_links(Most),
    trie_property(Links, value_count(Count)),
    (   Count > Most
    ->  limit_reached('the sentence is so ambiguous that its chart is past the limit of ~D links', [Most])
    ;   true
    ).

node(From, State, To, Node) :- Node is -((State << 15 + From) << 15 + To).

%   Bit 0 stands for no symbol, and marks a position where a terminal is wanted.
want(Symbol, Position, chart(_, _, _, Wanted)) :-
    Place is Position + 1,
    arg(Place, Wanted, Mask0),
    (   left_corners(Symbol, Bit, Corners) -> true ; Bit = 0, Corners = 1 ),
    (   getbit(Mask0, Bit) =:= 1 -> true ; Mask is Mask0 \/ Corners, nb_setarg(Place, Wanted, Mask) ).

% The next three predicates enter all that follows from a span, and then fail.

%   add(+From, +State, +To, +Before, +Daughter, +Chart)
add(From, State, To, Before, Daughter, Chart) :-
    Chart = chart(Trie, Links, _, _),
    Node is -((State << 15 + From) << 15 + To),
    trie_insert(Links, link(Node, Before, Daughter)),
    trie_insert(Trie, Node),
    (   wants(State, Symbol, Tail)
    ->  waiting(From, Symbol, Tail, State, To, Node, Chart)
    ;   item(State, Symbol),
        found(From, Symbol, State, To, Node, Chart)
    ).

%   found(+From, +Symbol, +Item, +To, +Node, +Chart)
found(0, Symbol, _, To, Node, chart(Trie, _, _, _)) :-
    top(Symbol),
    trie_insert(Trie, whole(To, Node)),
    fail.
found(From, Symbol, Item, To, Node, Chart) :-       % go on with a rule
    Chart = chart(Trie, _, Aheads, _),
    Place is To + 1,
    arg(Place, Aheads, Ahead),
    (   From == To
    ->  trie_insert(Trie, loop(To, Symbol, Item)),
        member_now(Trie, partial(From, Symbol, Origin, State))
    ;   trie_gen(Trie, partial(From, Symbol, Origin, State))
    ),
    wants(State, _, Tail),
    tail(Tail, _, _, Starts),
    Starts /\ Ahead =\= 0,
    advance(State, Item, Next),
    Before is -((State << 15 + Origin) << 15 + From),
    add(Origin, Next, To, Before, Node, Chart).
found(From, Symbol, Item, To, Node, Chart) :-       % begin a rule
    Chart = chart(_, _, Aheads, Wanteds),
    Start is From + 1,
    End is To + 1,
    arg(End, Aheads, Ahead),
    (   From == To -> Wanted = -1 ; arg(Start, Wanteds, Wanted) ),  % after a loop more may be wanted
    corner(Symbol, Head, Starts, Rule, Dot),
    Starts /\ Ahead =\= 0,
    ( Wanted == -1 -> true ; getbit(Wanted, Head) =:= 1 ),
    begun(Rule, Dot, Item, Before, Next),
    add(From, Next, To, Before, Node, Chart).

%   waiting(+From, +Symbol, +Tail, +State, +To, +Node, +Chart)
waiting(From, Symbol, Tail, State, To, Node, Chart) :-
    Chart = chart(Trie, _, Aheads, _),
    trie_insert(Trie, partial(To, Symbol, From, State)),
    want(Symbol, To, Chart),
    Place is To + 1,
    arg(Place, Aheads, Ahead),
    tail(Tail, _, _, Starts),
    Starts /\ Ahead =\= 0,
    (   nullable(Symbol),
        skipped(State, Daughter, Next)
    ;   \+ \+ trie_gen(Trie, loop(To, Symbol, _)),
        member_now(Trie, loop(To, Symbol, Item)),
        advance(State, Item, Next),
        node(To, Item, To, Daughter)
    ),
    add(From, Next, To, Node, Daughter, Chart).

%   For entries that may be added to while they are gone through.
member_now(Trie, Entry) :- findall(Entry, trie_gen(Trie, Entry), Entries), member(Entry, Entries).

%!  may_be_wanted(+Position, +Symbol) is semidet.
%   Fails only if no sentence has Symbol after the lattice up to Position.
may_be_wanted(Position, Symbol) :-
    nb_getval(wanted, Wanted),
    Place is Position + 1,
    arg(Place, Wanted, Mask),
    (   left_corners(Symbol, Bit, _) -> getbit(Mask, Bit) =:= 1 ; Mask =\= 0 ).

%!  whole(+End, -Node) is nondet.
%   Node is a top-level category from the start of the lattice to End.
whole(End, Node) :- nb_getval(chart, Trie), trie_gen(Trie, whole(End, Node)).
whole(0, Item) :- top(Category), nullable(Category), empty(Category, Item).

%!  partial(+To, +Symbol, -From, -State) is nondet.
partial(To, Symbol, From, State) :- nb_getval(chart, Trie), trie_gen(Trie, partial(To, Symbol, From, State)).

%!  forest(+Nodes, -Links, -Words) is det.
%   What lies below Nodes and covers an arc: a list of [Node, Before, Item] and
%   one of [Node, From, Terminal, To]. It can be asked once for a chart.
forest(Nodes, Links, Words) :- nb_getval(links, Trie), forest(Nodes, Trie, Links, Words).

forest([], _, [], []).
forest([Node|Nodes0], Trie, Links0, Words0) :-
    (   Node < 0,
        trie_insert(Trie, visited(Node))
    ->  findall([Node, Before, Item], trie_gen(Trie, link(Node, Before, Item)), Own),
        (   Own == [] -> word(Node, Word), Words0 = [Word|Words] ; Words0 = Words ),
        visit(Own, Links0, Links, Nodes0, Nodes),
        forest(Nodes, Trie, Links, Words)
    ;   forest(Nodes0, Trie, Links0, Words0)
    ).

word(Node, [Node, From, Terminal, To]) :-
    To is -Node /\ 0x7fff,
    From is -Node >> 15 /\ 0x7fff,
    State is -Node >> 30,
    item(State, Terminal).

visit([], Links, Links, Nodes, Nodes).
visit([Link|Own], [Link|Links0], Links, Nodes0, [Before, Item|Nodes]) :-
    Link = [_, Before, Item],
    visit(Own, Links0, Links, Nodes0, Nodes).
