:- module(lexicon,
          [ lexical_string/4            % +Field, +Function, +Live, -Alternatives
          ]).

/** <module> Reducing a paradigm once

Most functions are words, and the tables of most words differ only in their tokens.
So a table is reduced with numbers for tokens, and the result is filled in for each
word that has that table.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(alternatives).
:- use_module(constraints).
:- use_module(folding).
:- use_module(gf_grammar).
:- use_module(memo).
:- use_module(parameter_reduction).
:- use_module(string_reduction).

%!  lexical_string(+Field, +Function, +Live:box, -Alternatives) is semidet.
%   As field_string/3 for a function without arguments, within the Live cells.
lexical_string(Field, Function, Live, Alternatives) :-
    field_term(Field, Function, Whole),
    (   Live == [] -> Term = Whole ; unshared(Whole, Own), without_dead_rows(Live, Own, Term) ),
    numbered(Term, Paradigm, 1, _, Words, []),
    remembered(paradigm(Paradigm, Live), Numbered, live_alternatives(Paradigm, Live, Numbered)),
    Tokens =.. [tokens|Words],
    (   filled(Numbered, Tokens, Found) -> fold(Found, Alternatives) ; live_alternatives(Term, Live, Alternatives) ),
    Alternatives \== [].

unshared(Term, Own) :- ( Term = shared(Number) -> once(shared(Number, Own)) ; Own = Term ).

without_dead_rows(Live, case(Term, Patterns, Bodies0), case(Term, Patterns, Bodies)) :- !,
    remembered(live_rows(Term, Patterns, Live), Numbers, live_rows(Term, Patterns, Live, Numbers)),
    foldl(live_body(Live, Numbers), Bodies0, Bodies, 1, _).
without_dead_rows(_, Term, Term).

live_rows(Term, Patterns, Live, Numbers) :-
    rows(Term, Patterns, Rows),
    findall(Number, ( member(Number-Row, Rows), once(( member(Box-_, Row), box_meet(Box, Live, _) )) ), Numbers).

live_body(Live, Numbers, Body0, Body, Number, Next) :-
    Next is Number + 1,
    (   memberchk(Number, Numbers) -> without_dead_rows(Live, Body0, Body) ; Body = mark(nonExist) ).

live_alternatives(Term, Live, Alternatives) :- alternatives(Term, All), pruned(All, Live, Alternatives).

numbered(word(Word), word(N), N, Next, [Word|Words], Words) :- !, Next is N + 1.
numbered(case(Term, Patterns, Bodies0), case(Term, Patterns, Bodies), N0, N, Words0, Words) :- !,
    all_numbered(Bodies0, Bodies, N0, N, Words0, Words).
numbered(concat(Parts0), concat(Parts), N0, N, Words0, Words) :- !,
    all_numbered(Parts0, Parts, N0, N, Words0, Words).
numbered(Term, Term, N, N, Words, Words).

all_numbered([], [], N, N, Words, Words).
all_numbered([Term0|Terms0], [Term|Terms], N0, N, Words0, Words) :-
    numbered(Term0, Term, N0, N1, Words0, Words1),
    all_numbered(Terms0, Terms, N1, N, Words1, Words).

%   Fails on a helper, which has the numbers in rules of its own.
filled([], _, []).
filled([Box-Symbols0|Numbered], Tokens, [Box-Symbols|Alternatives]) :-
    filled_symbols(Symbols0, Tokens, Symbols),
    filled(Numbered, Tokens, Alternatives).

filled_symbols([], _, []).
filled_symbols([Symbol0|Symbols0], Tokens, [Symbol|Symbols]) :-
    (   Symbol0 = word(N), integer(N)
    ->  arg(N, Tokens, Word), Symbol = word(Word)
    ;   Symbol0 \= helper(_), Symbol = Symbol0
    ),
    filled_symbols(Symbols0, Tokens, Symbols).
