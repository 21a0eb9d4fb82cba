:- module(first_match,
          [ pattern_tests/2,            % +Pattern, -Tests
            row_tests/2                 % +Patterns, -Rows
          ]).

/** <module> Making the rows of a table disjoint

The paper takes every row of a table, where GF takes the first that matches.
Subtracting the earlier patterns from each row makes the two agree.

A conjunction of tests is a list of test(Path, Param, Mask): the constructor at
Path is in Mask. The test for a constructor comes before those for its parts.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(gf_grammar).

%!  pattern_tests(+Pattern, -Tests) is nondet.
%   Pattern matches the values that pass the Tests of some solution.
pattern_tests(Pattern, Tests) :- phrase(tests(Pattern, []), Tests).

tests(wildcard, _) --> [].
tests(parameter(Param, Name, Patterns), Path) -->
    { constructor(Param, Name, Bit, _), all_values(Param, All) },
    (   { Bit =:= All } -> [] ; [test(Path, Param, Bit)] ),
    parts(Patterns, Name, 0, Path).
tests(record(Fields), Path) -->
    fields(Fields, Path).
tests(either(Patterns), Path) -->
    { member(Pattern, Patterns) },
    tests(Pattern, Path).
tests(negation(Pattern), Path, Tests, Rest) :-
    findall(Matched, phrase(tests(Pattern, Path), Matched), Conjunctions),
    foldl(remove, Conjunctions, [[]], Remaining),
    member(Unmatched, Remaining),
    append(Unmatched, Rest, Tests).

parts([], _, _, _) --> [].
parts([Pattern|Patterns], Name, Position, Path) -->
    { append(Path, [part(Name, Position)], Inner), Next is Position + 1 },
    tests(Pattern, Inner),
    parts(Patterns, Name, Next, Path).

fields([], _) --> [].
fields([field(Label, Pattern)|Fields], Path) -->
    { append(Path, [label(Label)], Inner) },
    tests(Pattern, Inner),
    fields(Fields, Path).

%!  row_tests(+Patterns, -Rows:list(pair)) is det.
%   Rows holds Number-Tests, counted from 1, such that each value passes the Tests
%   of exactly one. Number is 0 for the values that no pattern matches.
row_tests(Patterns, Rows) :-
    findall(Number-Tests, ( nth1(Number, Patterns, Pattern), pattern_tests(Pattern, Tests) ), Overlapping),
    disjoint(Overlapping, [[]], Rows).

disjoint([], Remaining, Rows) :-
    findall(0-Tests, member(Tests, Remaining), Rows).
disjoint([Number-Tests|Later], Remaining0, Rows) :-
    findall(Number-Both, ( member(Left, Remaining0), foldl(add_test, Tests, Left, Both) ), Rows, Rest),
    remove(Tests, Remaining0, Remaining),
    disjoint(Later, Remaining, Rest).

remove(Tests, Conjunctions0, Conjunctions) :-
    findall(Outside, ( member(Left, Conjunctions0), difference(Left, Tests, Outside) ), Conjunctions).

difference(Left, Tests, Outside) :-
    (   foldl(add_test, Tests, Left, _) -> first_failure(Tests, Left, Outside) ; Outside = Left ).

first_failure([test(Path, Param, Mask)|_], Left, Outside) :-
    all_values(Param, All),
    Others is All xor Mask,
    Others =\= 0,
    add_test(test(Path, Param, Others), Left, Outside).
first_failure([Test|Tests], Left0, Outside) :-
    add_test(Test, Left0, Left),
    first_failure(Tests, Left, Outside).

add_test(Test, [], [Test]) :- !.
add_test(test(Path, Param, Mask1), [test(Path, Param, Mask2)|Tests], Both) :- !,
    Mask is Mask1 /\ Mask2,
    Mask =\= 0,
    Both = [test(Path, Param, Mask)|Tests].
add_test(Test, [Other|Tests0], [Other|Tests]) :-
    add_test(Test, Tests0, Tests).
