:- module(amg,
          [ basic/2,                    % ?Meaning, ?Pattern
            m_rule/4,                   % ?Name, ?Terminal, ?Arguments, ?Result
            subgrammar/4,               % ?Name, ?Heads, ?Exports, ?Control
            compile_subgrammar/1,       % +Name
            mpars/2,                    % +Tree, -Derivations
            mgen/2,                     % +Derivation, -Trees
            forget_analyses/0
          ]).

/** <module> The attributed M-grammar of Rous (1991), with MPars and MGen

    production(Lhs, Terminal, Rhs, Rule, Result, Arguments)

is the rule Lhs<o> -> Terminal Rhs1<p1> ... Rhsn<pn>, on condition that o fits
the pattern Result and each p its pattern in Arguments. A nonterminal is `start`
or state(Subgrammar, Number). A terminal is meaning(Name), or `epsilon` where the
paper has none or only a mark of scope. Rule lists the M-rule, if there is one.

A derivation is [Meaning|Derivations]: the tree that the paper's string spells
in prefix form. MPars reads the attributes as inherited, MGen as synthesised.
*/

:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [assoc_to_keys/2, empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module('../engine', [limit_reached/2]).
:- use_module(control, [regular_grammar/2, reversed/2]).
:- use_module(strees, [tree/2, tree_size/2]).

:- thread_local basic/2, m_rule/4, subgrammar/4, controlled/6, analysed/4.

max_tree_size(10_000).

% The attribute grammar

production(start, meaning(Meaning), [], [], Pattern, []) :- basic(Meaning, Pattern).
production(Lhs, Terminal, Rhs, Rule, Result, Arguments) :-
    controlled(Lhs, Terminal, Rhs, Rule, Result, Arguments).

%!  compile_subgrammar(+Name) is det.
%   The regular grammar runs from the export back to the head, so it reads the control expression backwards.
%   Passing through without any rule would add no derivation, only a cycle.
compile_subgrammar(Name) :-
    subgrammar(Name, Heads, Exports, Control),
    reversed(Control, Backwards),
    regular_grammar(nonempty(Backwards), regular(Moves, Finals)),
    assertz(controlled(start, epsilon, [state(Name, 0)], [], of_category(O, Exports), [any(O)])),
    forall(( member(move(I, Rule, J), Moves),
             m_rule(Rule, Terminal, Arguments, Result),
             same_length(Arguments, [_|Starts]),
             maplist(=(start), Starts)
           ),
           assertz(controlled(state(Name, I), Terminal, [state(Name, J)|Starts], [Rule], Result, Arguments))),
    forall(member(I, Finals),
           assertz(controlled(state(Name, I), epsilon, [start], [], any(P), [of_category(P, Heads)]))).

%!  mpars(+Tree, -Derivations) is det.
mpars(Tree, Derivations) :- derivations([], start, Tree, Derivations).

derivations(Trail0, Nonterminal, O, Derivations) :-
    term_hash(Nonterminal-O, Hash),
    (   analysed(Hash, Nonterminal, O, Known)
    ->  Derivations = Known
    ;   measure(analysis, Nonterminal, O, Trail0, Trail),
        findall(Derivation, derivation(Trail, Nonterminal, O, Derivation), Found),
        sort(Found, Derivations),
        assertz(analysed(Hash, Nonterminal, O, Derivations))
    ).

derivation(Trail0, Lhs, O, Derivation) :-
    production(Lhs, Terminal, Rhs, Rule, Result, Arguments),
    tree(Result, O),
    maplist(tree, Arguments, Ps),
    append(Rule, Trail0, Trail),
    maplist(derivable(Trail), Rhs, Ps, Sets),
    maplist(member, Parts, Sets),
    history(Terminal, Parts, Derivation).

derivable(Trail, Nonterminal, P, [First|Rest]) :- derivations(Trail, Nonterminal, P, [First|Rest]).

history(meaning(Meaning), Parts, [Meaning|Parts]).
history(epsilon, [Derivation], Derivation).

%!  forget_analyses is det.
%   Frees what mpars/2 has remembered.
forget_analyses :- retractall(analysed(_, _, _, _)).

%!  mgen(+Derivation, -Trees) is det.
mgen(Derivation, Trees) :-
    items(Derivation, Items),
    findall(Tree, member(start-Tree, Items), Trees).

%   Items has Nonterminal-O for each Nonterminal<O> that derives the derivation.
items([Meaning|Parts], Items) :-
    maplist(items, Parts, Sets),
    findall(Item, synthesised(meaning(Meaning), Sets, _, Item), Seeds),
    empty_assoc(None),
    foldl(climb([]), Seeds, None, Done),
    assoc_to_keys(Done, Items).

synthesised(Terminal, Sets, Rule, Lhs-O) :-
    production(Lhs, Terminal, Rhs, Rule, Result, Arguments),
    maplist(argument, Rhs, Arguments, Sets),
    tree(Result, O).

argument(Nonterminal, Pattern, Items) :- member(Nonterminal-P, Items), tree(Pattern, P).

%   Adds an item, and all that epsilon productions make of it.
climb(Trail0, Nonterminal-P, Done0, Done) :-
    (   get_assoc(Nonterminal-P, Done0, _)
    ->  Done = Done0
    ;   measure(generation, Nonterminal, P, Trail0, Trail),
        findall(Rule-Item, synthesised(epsilon, [[Nonterminal-P]], Rule, Item), Steps),
        foldl(climb_by(Trail), Steps, Done0, Done1),
        put_assoc(Nonterminal-P, Done1, done, Done)
    ).

climb_by(Trail0, Rule-Item, Done0, Done) :- append(Rule, Trail0, Trail), climb(Trail, Item, Done0, Done).

%!  measure(+Direction, +Nonterminal, +Tree, +Trail0, -Trail) is det.
%   The measure condition: a run that comes back to a state brings a new tree, and no larger one. There are
%   finitely many such trees, and every cycle holds a state, so every run ends. A trail has the visits and the
%   names of the rules between them, latest first.
%
%   @throws cycle(Subgrammar, Direction, Fault, Rules) where the condition is broken.
measure(_, start, _, Trail, Trail) :- !.
measure(Direction, State, Tree, Trail, [visit(State, Size, Tree)|Trail]) :-
    tree_size(Tree, Size),
    max_tree_size(Most),
    (   memberchk(visit(State, Size, Tree), Trail)
    ->  broken(Direction, repeats, visit(State, Size, Tree), Trail)
    ;   memberchk(visit(State, Before, _), Trail),
        Size > Before
    ->  broken(Direction, grows, visit(State, _, _), Trail)
    ;   Size > Most
    ->  limit_reached('an S-tree is larger than the limit of ~D nodes', [Most])
    ;   true
    ).

broken(Direction, Fault, Visit, Trail) :-
    Visit = visit(state(Subgrammar, _), _, _),
    once(append(Cycle, [Visit|_], Trail)),
    findall(Rule, ( member(Rule, Cycle), atom(Rule) ), Rules),
    throw(cycle(Subgrammar, Direction, Fault, Rules)).
