:- module(budget,
          [ within_budget/4,            % +Limits, :Goal, -Result, -Answer
            spend/2,                    % +Rule, +Steps
            keep/2,                     % +Rule, +Count
            room_for/2,                 % +Rule, +Count
            kept_solutions/4            % +Rule, +Template, :Goal, -Solutions
          ]).

/** <module> Limits on the work of a compilation

Work is booked to rules, so that a compilation that stops can say where it went.
*/

:- set_prolog_flag(optimise, true).

:- meta_predicate within_budget(+, 0, -, -), kept_solutions(+, ?, 0, -).

%!  within_budget(+Limits, :Goal, -Result, -Answer) is det.
%   Limits is limits(Rules, Steps, Kept): the number of rules, and what they may cost.
%   Answer is [done, Result], or [Limit, Costs] with the cost of each rule.
within_budget(limits(Rules, Steps, Kept), Goal, Result, Answer) :-
    findall(0, between(1, Rules, _), Zeros),
    compound_name_arguments(Costs, costs, Zeros),
    nb_setval(budget, budget(Steps, Kept, Costs)),
    catch(( once(Goal), Answer = [done, Result] ), Error, stopped(Error, Answer)).

stopped(Error, [Limit, List]) :-
    (   Error = exceeded(Limit) -> true
    ;   Error = error(resource_error(_), _) -> Limit = memory
    ;   throw(Error)
    ),
    nb_getval(budget, budget(_, _, Costs)),
    compound_name_arguments(Costs, _, List).

%!  spend(+Rule, +Steps) is det.
%   A step is about one unification of two structures.
spend(Rule, Steps) :-
    nb_getval(budget, Budget),
    Budget = budget(Left0, _, Costs),
    arg(Rule, Costs, Cost0),
    Cost is Cost0 + Steps,
    nb_setarg(Rule, Costs, Cost),
    Left is Left0 - Steps,
    nb_setarg(1, Budget, Left),
    (   Left < 0 -> throw(exceeded(steps)) ; true ).

%!  keep(+Rule, +Count) is det.
%   Count more productions or nonterminals stay in memory.
keep(Rule, Count) :-
    Steps is 20 * Count,
    spend(Rule, Steps),
    nb_getval(budget, Budget),
    arg(2, Budget, Left0),
    Left is Left0 - Count,
    nb_setarg(2, Budget, Left),
    (   Left < 0 -> throw(exceeded(size)) ; true ).

%!  room_for(+Rule, +Count) is det.
%   Count structures are about to be made, which are far smaller than productions and often equal.
room_for(Rule, Count) :-
    Steps is 3 * Count,
    spend(Rule, Steps),
    nb_getval(budget, budget(_, Left, _)),
    (   Count > 4 * Left + 1000 -> throw(exceeded(size)) ; true ).

%!  kept_solutions(+Rule, +Template, :Goal, -Solutions) is det.
kept_solutions(Rule, Template, Goal, Solutions) :-
    findall(Template, ( Goal, keep(Rule, 1) ), Solutions).
