:- module(control,
          [ regular_grammar/2,          % +Expression, -Grammar
            only_in/3,                  % +Expression, +Other, -Sequence
            reversed/2                  % +Expression, -Reversed
          ]).

/** <module> Control expressions as minimal regular grammars

An expression is one of

    name(Name)   sequence(Expressions)   choice(Expressions)   repeated(Expression)   nonempty(Expression)

where `repeated` means once or more, and `nonempty` takes the empty sequence out.

A regular grammar is regular(Moves, Finals). Its nonterminals are numbered
breadth first from the start symbol 0. move(I, Name, J) is the rule I -> Name J,
and each I in Finals has the rule I -> empty.
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

%!  regular_grammar(+Expression, -Grammar) is det.
%   Grammar is the deterministic grammar for Expression that has the fewest nonterminals.
regular_grammar(Expression, regular(Moves, Finals)) :-
    automaton(derivatives, [[Expression]], States0),
    minimal(States0, States),
    findall(move(I, Name, J), ( member(state(I, _, Arcs), States), member(Name-J, Arcs) ), Moves),
    findall(I, member(state(I, true, _), States), Finals).

%!  only_in(+Expression, +Other, -Sequence) is semidet.
%   Sequence is the shortest that Expression allows and Other does not.
only_in(Expression, Other, Sequence) :-
    automaton(difference, [[Expression]]-[[Other]], States),
    memberchk(state(Final, true, _), States),
    path(States, Final, [], Sequence).

%   The first state with an arc to another is the one that found it.
path(_, 0, Sequence, Sequence) :- !.
path(States, J, Sequence0, Sequence) :-
    member(state(I, _, Arcs), States),
    memberchk(Name-J, Arcs),
    !,
    path(States, I, [Name|Sequence0], Sequence).

% Partial derivatives (Antimirov). A remainder is a list of expressions that are still to be read in turn.

derivative(name(Name), Name, []).
derivative(choice(Expressions), Name, Remainder) :-
    member(Expression, Expressions),
    derivative(Expression, Name, Remainder).
derivative(sequence([First|Rest]), Name, Remainder) :-
    (   derivative(First, Name, Remainder0),
        append(Remainder0, Rest, Remainder)
    ;   nullable(First),
        derivative(sequence(Rest), Name, Remainder)
    ).
derivative(repeated(Expression), Name, Remainder) :-
    derivative(Expression, Name, Remainder0),
    append(Remainder0, [choice([sequence([]), repeated(Expression)])], Remainder).
derivative(nonempty(Expression), Name, Remainder) :-
    derivative(Expression, Name, Remainder).

nullable(sequence(Expressions)) :- forall(member(Expression, Expressions), nullable(Expression)).
nullable(choice(Expressions)) :- member(Expression, Expressions), nullable(Expression), !.
nullable(repeated(Expression)) :- nullable(Expression).

% Three automata. Each says of a state whether it is final, and gives its arcs as Name-State.

derivatives(Remainders, Final, Arcs) :-
    (   member(Remainder, Remainders), nullable(sequence(Remainder)) -> Final = true ; Final = false ),
    findall(Name-Next, ( member(Rest, Remainders), derivative(sequence(Rest), Name, Next) ), Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Arcs).

difference(Ours-Theirs, Final, Arcs) :-
    derivatives(Ours, OurFinal, OurArcs),
    derivatives(Theirs, TheirFinal, TheirArcs),
    (   TheirFinal == true -> Final = false ; Final = OurFinal ),
    maplist(paired(TheirArcs), OurArcs, Arcs).

paired(TheirArcs, Name-Ours, Name-(Ours-Theirs)) :-
    (   memberchk(Name-Found, TheirArcs) -> Theirs = Found ; Theirs = [] ).

quotient(Signatures, Class, Final, Arcs) :- get_assoc(Class, Signatures, Final-Arcs).

%!  automaton(+Describe, +Start, -States) is det.
%   States has state(Number, Final, Arcs) for all that Start reaches, breadth first.
automaton(Describe, Start, States) :-
    list_to_assoc([Start-0], Numbers),
    explore([Start|Tail], Describe, 0, found(Numbers, 1, Tail), States).

explore(_, _, Count, found(_, Count, _), []) :- !.
explore([State|Queue], Describe, I, Found0, [state(I, Final, Numbered)|States]) :-
    call(Describe, State, Final, Arcs),
    numbered(Arcs, Numbered, Found0, Found),
    J is I + 1,
    explore(Queue, Describe, J, Found, States).

numbered([], [], Found, Found).
numbered([Name-State|Arcs], [Name-J|Numbered], found(Numbers0, Count0, Tail0), Found) :-
    (   get_assoc(State, Numbers0, J)
    ->  numbered(Arcs, Numbered, found(Numbers0, Count0, Tail0), Found)
    ;   J = Count0,
        Count is Count0 + 1,
        put_assoc(State, Numbers0, J, Numbers),
        Tail0 = [State|Tail],
        numbered(Arcs, Numbered, found(Numbers, Count, Tail), Found)
    ).

%!  minimal(+States0, -States) is det.
%   Moore's refinement: split classes of states until the members of each agree on where their arcs lead.
%   A class goes by the number of its first state.
minimal(States0, States) :-
    findall(I-0, member(state(I, _, _), States0), Pairs),
    list_to_assoc(Pairs, Classes),
    refine(States0, Classes, 1, Signatures),
    automaton(quotient(Signatures), 0, States).

refine(States, Classes0, Count0, Signatures) :-
    maplist(signature(Classes0), States, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    length(Groups, Count),
    (   Count == Count0
    ->  findall(First-Signature, member(Signature-[First|_], Groups), Pairs),
        list_to_assoc(Pairs, Signatures)
    ;   findall(I-First, ( member(_-[First|Rest], Groups), member(I, [First|Rest]) ), Pairs),
        list_to_assoc(Pairs, Classes),
        refine(States, Classes, Count, Signatures)
    ).

signature(Classes, state(I, Final, Arcs0), (Final-Arcs)-I) :- maplist(arc_class(Classes), Arcs0, Arcs).

arc_class(Classes, Name-J, Name-Class) :- get_assoc(J, Classes, Class).

%!  reversed(+Expression, -Reversed) is det.
reversed(name(Name), name(Name)).
reversed(sequence(Es0), sequence(Es)) :- maplist(reversed, Es0, Es1), reverse(Es1, Es).
reversed(choice(Es0), choice(Es)) :- maplist(reversed, Es0, Es).
reversed(repeated(E0), repeated(E)) :- reversed(E0, E).
