:- module(graphs,
          [ closure/3                   % :Step, +Start, -All
          ]).

/** <module> Graphs that are given by a relation, and only walked as far as is needed
*/

:- use_module(library(lists)).
:- use_module(library(ordsets)).

:- meta_predicate closure(2, +, -).

%!  closure(:Step, +Start, -All:ordset) is det.
%   Start, and all that Step leads to from it.
closure(Step, Start, All) :- closure(Step, [Start], [Start], All).

closure(_, [], All, All).
closure(Step, [Next|Pending0], Seen0, All) :-
    findall(Found, call(Step, Next, Found), Unsorted),
    sort(Unsorted, Sorted),
    ord_union(Seen0, Sorted, Seen, New),
    append(Pending0, New, Pending),
    closure(Step, Pending, Seen, All).
