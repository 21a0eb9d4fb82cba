% Loads every module under prolog/ and runs library(check). Any warning fails the run.
:- use_module(library(check)).
:- initialization(main, main).

main :-
    forall(directory_member(prolog, File, [recursive(true), extensions([pl])]), use_module(File, [])),
    check,
    statistics(warnings, 0),
    statistics(errors, 0).
