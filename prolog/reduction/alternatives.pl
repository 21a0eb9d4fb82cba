:- module(alternatives,
          [ box_within/3,               % +Box, +Variables, -Part
            index_box/4,                % +Box, +Features, +Values, -ReadersBox
            multiplied/4,               % +Box, +Factors, -Alternatives, ?Rest
            called/2,                   % +Alternatives, -Factor
            pruned/3,                   % +Alternatives0, +Box, -Alternatives
            specialised/3,              % +Alternatives0, +Box, -Alternatives
            mentions/3,                 % +Alternatives, -Variables, -Reads
            bit_of/2                    % +Mask, -Bit
          ]).

/** <module> Rewriting the alternatives of a string

An alternative is Box-Symbols, as the reduction leaves it. A factor is a list of
alternatives that takes the place of one symbol.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(constraints).
:- use_module(folding).
:- use_module(helpers).
:- use_module(memo).
:- use_module(parameter_reduction).

%!  box_within(+Box, +Variables:ordset, -Part) is det.
%   Part is what Box says of Variables.
box_within([], _, []).
box_within([Variable-Mask|Box], Variables, Part) :-
    (   memberchk(Variable, Variables) -> Part = [Variable-Mask|Rest] ; Part = Rest ),
    box_within(Box, Variables, Rest).

%!  index_box(+Box, +Features, +Values, -ReadersBox) is semidet.
%   Box is about the index Features of a field, and ReadersBox says the same to a
%   rule that reads the field at Values.
index_box(Box, Features, Values, ReadersBox) :- foldl(index_test(Box), Features, Values, [], ReadersBox).

index_test(Box, Feature, Value, Before, After) :-
    variable(0, Feature, Own),
    (   memberchk(Own-Mask, Box) -> value_test(Value, Mask, Before, After) ; After = Before ).

value_test(free, _, Box, Box).
value_test(value(_, Bit), Mask, Box, Box) :- Bit /\ Mask =\= 0.
value_test(variable(Variable), Mask, Before, After) :-
    domain(Variable, Domain),
    Possible is Mask /\ Domain,
    Possible =\= 0,
    (   Possible =:= Domain -> After = Before ; box_meet([Variable-Possible], Before, After) ).

%!  multiplied(+Box, +Factors, -Alternatives, ?Rest) is det.
%   Each consistent choice of one alternative from every factor, under Box.
multiplied(Box0, Factors, Alternatives, Rest) :-
    findall(Box-Symbols, chosen(Factors, Box0, Box, Symbols), Alternatives, Rest).

%!  called(+Alternatives, -Factor) is det.
%   Factor stands for Alternatives, and multiplies nothing.
called(Alternatives, Factor) :-
    (   Alternatives = [_, _|_] -> as_helper(Alternatives, Factor) ; Factor = Alternatives ).

%!  pruned(+Alternatives0, +Box, -Alternatives) is det.
%!  specialised(+Alternatives0, +Box, -Alternatives) is det.
%   What is left of Alternatives0 where Box holds. The second also puts a value in
%   the place of each variable to which Box leaves only one.
pruned(Alternatives0, Box, Alternatives) :- under(Box, pruned, Alternatives0, Alternatives).

specialised(Alternatives0, Box, Alternatives) :- under(Box, specialised, Alternatives0, Alternatives).

under([], _, Alternatives, Alternatives) :- !.
under(Given, Mode, Alternatives0, Alternatives) :-
    foldl(alternative_under(Given, Mode), Alternatives0, Found, []),
    (   Found == Alternatives0 -> Alternatives = Found ; fold(Found, Alternatives) ).

alternative_under(Given, Mode, Box0-Symbols, Alternatives, Rest) :-
    (   box_under(Box0, Given, Box)
    ->  (   Mode == pruned, \+ memberchk(helper(_), Symbols)
        ->  Alternatives = [Box-Symbols|Rest]
        ;   maplist(symbol_under(Given, Mode), Symbols, Factors),
            multiplied(Box, Factors, Alternatives, Rest)
        )
    ;   Alternatives = Rest
    ).

box_under([], _, []).
box_under([Variable-Mask|Box0], Given, Box) :-
    (   memberchk(Variable-Known, Given)
    ->  Both is Mask /\ Known,
        Both =\= 0,
        (   Both =:= Known -> Box = Rest ; Box = [Variable-Both|Rest] )
    ;   Box = [Variable-Mask|Rest]
    ),
    box_under(Box0, Given, Rest).

symbol_under(Given, Mode, helper(Helper), Factor) :-
    helper(Helper, Alternatives0, uses(Variables, _, _)),
    box_within(Given, Variables, Relevant),
    Relevant \== [], !,
    remembered(under(Helper, Mode, Relevant), Factor,
               ( under(Relevant, Mode, Alternatives0, Alternatives), called(Alternatives, Factor) )).
symbol_under(Given, specialised, read(N, Field, Index0), [[]-[read(N, Field, Index)]]) :- !,
    maplist(value_under(Given), Index0, Index).
symbol_under(Given, specialised, tied(N, Field, Index0), [[]-[tied(N, Field, Index)]]) :- !,
    maplist(value_under(Given), Index0, Index).
symbol_under(_, _, Symbol, [[]-[Symbol]]).

value_under(Given, variable(Variable), value(Param, Bit)) :-
    memberchk(Variable-Bit, Given),
    Bit /\ (Bit - 1) =:= 0, !,
    variable_param(Variable, Param).
value_under(_, Value, Value).

%!  mentions(+Alternatives, -Variables, -Reads) is det.
%   As in summary/2, with the variables from which others are computed.
mentions(Alternatives, Variables, Reads) :-
    summary(Alternatives, uses(Own, Reads, _)),
    with_definitions(Own, Variables, _).

%!  bit_of(+Mask, -Bit) is nondet.
bit_of(Mask, Bit) :-
    Mask > 0,
    Lowest is Mask /\ -Mask,
    (   Bit = Lowest ; Others is Mask xor Lowest, bit_of(Others, Bit) ).
