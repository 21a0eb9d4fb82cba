:- module(walk,
          [ walk/3,                     % :Visit, +Start, -Results
            node_number/3               % +Walk, +Node, -Number
          ]).

/** <module> Numbering all that a start symbol leads to
*/

:- set_prolog_flag(optimise, true).

:- meta_predicate walk(3, +, -).

%!  walk(:Visit, +Start, -Results:list) is det.
%   Calls Visit(Walk, Node, Result) once for Start, and once for each ground term that a visit gives to
%   node_number/3. Nodes count from 1, breadth first, and Results is in their order.
walk(Visit, Start, Results) :-
    setup_call_cleanup(
        ( trie_new(Numbers), trie_new(Nodes) ),
        ( Walk = walk(0, Numbers, Nodes), node_number(Walk, Start, 1), visits(1, Visit, Walk, Results) ),
        ( trie_destroy(Numbers), trie_destroy(Nodes) )).

visits(Number, Visit, Walk, Results) :-
    arg(3, Walk, Nodes),
    (   trie_lookup(Nodes, Number, Node)
    ->  once(call(Visit, Walk, Node, Result)),
        Results = [Result|Rest],
        Next is Number + 1,
        visits(Next, Visit, Walk, Rest)
    ;   Results = []
    ).

%!  node_number(+Walk, +Node, -Number) is det.
%   Backtracking does not take a number back.
node_number(Walk, Node, Number) :-
    Walk = walk(Last, Numbers, Nodes),
    (   trie_lookup(Numbers, Node, Known)
    ->  Number = Known
    ;   Number is Last + 1,
        nb_setarg(1, Walk, Number),
        trie_insert(Numbers, Node, Number),
        trie_insert(Nodes, Number, Node)
    ).
