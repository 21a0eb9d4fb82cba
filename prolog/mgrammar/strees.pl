:- module(strees,
          [ tree/2,                     % +Pattern, ?Tree
            values/2,                   % +Attributes, ?Values
            tree_size/2                 % +Tree, -Size
          ]).

/** <module> S-trees and their patterns

An S-tree is a stem, which is an atom, or [Category, Values, Children], with a
value for each attribute of the category. A pattern is one of

    stem(Stem)
    node(Category, Attributes, Patterns)      a child pattern may also be run(Trees)
    any(Tree)
    labelled(Tree, Category, Attributes)
    of_category(Tree, Categories)

An attribute is among(Values) or shared(Variable, Values).

One relation both takes a tree apart and builds it. That is what makes every
M-rule reversible.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

%!  tree(+Pattern, ?Tree) is nondet.
%   Either Tree is given, or all the trees and runs in Pattern are.
tree(stem(Stem), Stem).
tree(node(Category, Attributes, Patterns), [Category, Values, Children]) :-
    values(Attributes, Values),
    children(Patterns, Children).
tree(any(Tree), Tree).
tree(labelled(Tree, Category, Attributes), Tree) :-
    Tree = [Category, Values, _],
    values(Attributes, Values).
tree(of_category(Tree, Categories), Tree) :-
    Tree = [Category, _, _],
    memberchk(Category, Categories).

children([], []).
children([run(Run)|Patterns], Trees) :-
    !,
    append(Run, Rest, Trees),
    children(Patterns, Rest).
children([Pattern|Patterns], [Tree|Trees]) :-
    tree(Pattern, Tree),
    children(Patterns, Trees).

%!  values(+Attributes, ?Values) is nondet.
values(Attributes, Values) :- maplist(value, Attributes, Values).

value(among(Values), Value) :- member(Value, Values).
value(shared(Value, Values), Value) :- member(Value, Values).

%!  tree_size(+Tree, -Size) is det.
%   The number of nodes and stems.
tree_size(Tree, Size) :- add_size(Tree, 0, Size).

add_size(Tree, Size0, Size) :-
    Size1 is Size0 + 1,
    (   Tree = [_, _, Children] -> foldl(add_size, Children, Size1, Size) ; Size = Size1 ).
