:- module(inlining,
          [ as_words/2,                 % +Alternatives, -Words
            inlined/3                   % +Alternatives0, +Which, -Alternatives
          ]).

/** <module> Classes that are just words

Such a class can stand where it is read. Then a particle is one class however many
functions have passed it on, and a field that is always empty leaves no trace.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(solution_sequences)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/folding').
:- use_module('../reduction/helpers').
:- use_module('../reduction/memo').
:- use_module('../reduction/string_reduction').
:- use_module('../reduction/thresholds').
:- use_module(classes).

%!  as_words(+Alternatives, -Words) is semidet.
%   Without helpers or choices, which are numbered within a function, equal words look equal.
as_words(Alternatives, Words) :-
    mentions(Alternatives, Variables, []),
    forall(member(Variable, Variables), ( is_index(Variable) ; is_choice(Variable) )),
    threshold(word_rules, Most),
    Enough is Most + 1,
    findall(Index-Symbols,
            limit(Enough, ( flat(Alternatives, [], Box, Symbols, []), include(is_index_test, Box, Index) )),
            Found),
    \+ exceeds(Found, word_rules),
    \+ ( member(_-Long, Found), exceeds(Long, inlined_words) ),
    fold(Found, Words).

is_index_test(Variable-_) :- is_index(Variable).

flat(Alternatives, Box0, Box, Symbols, Rest) :-
    member(Own-Parts, Alternatives),
    box_meet(Own, Box0, Box1),
    foldl(flat_symbol, Parts, Box1-Symbols, Box-Rest).

flat_symbol(helper(Helper), Box0-Symbols, Box-Rest) :- !,
    once(helper(Helper, Alternatives, _)),
    flat(Alternatives, Box0, Box, Symbols, Rest).
flat_symbol(Symbol, Box-[Symbol|Rest], Box-Rest).

%!  inlined(+Alternatives0, +Which, -Alternatives) is det.
%   The words of a known class stand in place of its tied reads: of all classes, or
%   only of those with one_string.
inlined(Alternatives0, Which, Alternatives) :-
    foldl(inlined_alternative(Which), Alternatives0, Found, []),
    (   Found == Alternatives0 -> Alternatives = Found ; fold(Found, Alternatives) ).

inlined_alternative(Which, Box-Symbols, Alternatives, Rest) :-
    (   ( memberchk(tied(_, _, _), Symbols) ; memberchk(helper(_), Symbols) )
    ->  maplist(inlined_symbol(Which), Symbols, Factors),
        findall(Both-Inlined, ( combination(Factors, none, Own, Inlined), box_meet(Box, Own, Both) ),
                Alternatives, Rest)
    ;   Alternatives = [Box-Symbols|Rest]
    ).

inlined_symbol(Which, tied(_, _, [value(tie(Field), Class)|Index]), Factor) :-
    class(Field, Class, words(Alternatives), _),
    field(Field, _, _, Features),
    findall(Guard-Symbols, ( member(Box-Symbols, Alternatives), index_box(Box, Features, Index, Guard) ), Found),
    fold(Found, Factor),
    (   Which == all -> true ; \+ Factor = [_, _|_] ), !.
inlined_symbol(Which, helper(Helper), Factor) :-
    helper(Helper, Alternatives0, uses(_, Reads, _)),
    memberchk(tied(_)-_, Reads), !,
    remembered_in(classes, inlined(Helper, Which), Factor,
               ( inlined(Alternatives0, Which, Alternatives), called(Alternatives, Factor) )).
inlined_symbol(_, Symbol, [[]-[Symbol]]).
