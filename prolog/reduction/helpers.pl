:- module(helpers,
          [ one_of//2,                  % +Alternatives, ?Store
            product//3,                 % +Factors, +Slack, ?Store
            combination/4,              % +Factors, +Slack, -Box, -Symbols
            chosen/4,                   % +Factors, +Box0, -Box, -Symbols
            called_if_many/2,           % +Alternatives0, -Alternatives
            as_helper/2,                % +Alternatives, -Call
            helper/3,                   % ?Helper, ?Alternatives, ?Summary
            summary/2                   % +Alternatives, -Summary
          ]).

/** <module> Helper categories, by which independent choices add

By section 4.2.1 of the paper, a function has as many rules as the product of
its tables. Here a factor that would multiply the rules gets a category of its
own, and the symbol helper(Helper) stands for it. The helper shares the
variables that it uses with the rule that calls it.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(constraints).
:- use_module(memo).
:- use_module(thresholds).

:- thread_local helper/3, helper_hash/2.

%!  one_of(+Alternatives, ?Store)// is nondet.
one_of(Alternatives, Store, Symbols, Rest) :-
    member(Box-Own, Alternatives),
    impose(Box, Store),
    append(Own, Rest, Symbols).

%!  product(+Factors:list, +Slack, ?Store)// is nondet.
%   One alternative of each factor. A factor is multiplied in while that makes
%   no more rules than a helper would, or than Slack: a threshold's name, or none.
product([Factor], _, Store) --> !, one_of(Factor, Store).
product(Factors0, Slack, Store) --> { kept_apart(Factors0, Slack, Factors) }, each(Factors, Store).

each([], _) --> [].
each([Alternatives|Factors], Store) --> one_of(Alternatives, Store), each(Factors, Store).

%!  combination(+Factors:list, +Slack, -Box, -Symbols) is nondet.
%   As product//3 where there is no store yet, and quicker.
combination([Factor], _, Box, Symbols) :- !, member(Box-Symbols, Factor).
combination(Factors0, Slack, Box, Symbols) :- kept_apart(Factors0, Slack, Factors), chosen(Factors, [], Box, Symbols).

%!  chosen(+Factors:list, +Box0, -Box, -Symbols) is nondet.
%   A consistent choice of one alternative from every factor, under Box0.
chosen([], Box, Box, []).
chosen([Factor|Factors], Box0, Box, Symbols) :-
    member(Own-First, Factor),
    box_meet(Own, Box0, Box1),
    append(First, Others, Symbols),
    chosen(Factors, Box1, Box, Others).

kept_apart(Factors0, Slack, Factors) :-
    (   threshold(Slack, Most) -> true ; Most = 0 ),
    keep_apart(Factors0, Most, none, Factors).

%   Boxes are those of the consistent combinations of the factors taken so far.
keep_apart([], _, _, []).
keep_apart([Factor0|Factors0], Slack, Boxes0, [Factor|Factors]) :-
    (   Factor0 = [_]
    ->  Factor = Factor0, Boxes = Boxes0
    ;   affordable(Factor0, Slack, Boxes0, Boxes)
    ->  Factor = Factor0
    ;   as_helper(Factor0, Factor), Boxes = Boxes0
    ),
    keep_apart(Factors0, Slack, Boxes, Factors).

affordable(Factor, _, none, Boxes) :- !, pairs_keys(Factor, Boxes).
affordable(Factor, Slack, Boxes0, Boxes) :-
    length(Factor, Size),
    length(Boxes0, Count0),
    threshold(counted_combinations, Countable),
    Count0 * Size =< Countable,
    Most is max(Slack, Count0 + Size),
    combined(Factor, Boxes0, Most, Boxes).

%   Fails once there are more than Left.
combined([], _, _, []).
combined([Box-_|Factor], Boxes0, Left0, Boxes) :-
    met(Boxes0, Box, Left0, Left, Boxes, Rest),
    Left >= 0,
    combined(Factor, Boxes0, Left, Rest).

met([], _, Left, Left, Rest, Rest).
met([Other|Others], Box, Left0, Left, Boxes0, Rest) :-
    (   box_meet(Box, Other, Both) -> Boxes0 = [Both|Boxes], Left1 is Left0 - 1 ; Boxes0 = Boxes, Left1 = Left0 ),
    met(Others, Box, Left1, Left, Boxes, Rest).

%!  called_if_many(+Alternatives0, -Alternatives) is det.
called_if_many(Alternatives0, Alternatives) :-
    (   exceeds(Alternatives0, copied_alternatives)
    ->  as_helper(Alternatives0, Alternatives)
    ;   Alternatives = Alternatives0
    ).

%!  as_helper(+Alternatives, -Call) is det.
%   Call is the one alternative that stands for them all. Equal helpers are one.
as_helper([], []) :- !.
as_helper(Alternatives, [[]-[helper(Helper)]]) :-
    term_hash(Alternatives, Hash),
    (   helper_hash(Hash, Helper), helper(Helper, Alternatives, _)
    ->  true
    ;   next_number(helpers, Helper),
        summary(Alternatives, Summary),
        assertz(helper_hash(Hash, Helper)),
        assertz(helper(Helper, Alternatives, Summary))
    ).

%!  summary(+Alternatives, -Summary) is det.
%   Summary is uses(Variables, Reads, Shown), of three ordered sets: the variables
%   and the Argument-Field reads of any alternative, and the arguments that every
%   alternative reads. All three look into helpers. A tied read is listed as
%   tied(Argument)-Field: it carries no inherent feature, and shows no tree.
summary([], uses([], [], [])).
summary([Box-Symbols|Alternatives], uses(Variables, Reads, Shown)) :-
    box_variables(Box, Variables0, Variables1),
    symbols_uses(Symbols, Variables1, Variables2, Reads0, Reads1, Own),
    sort(Own, Shown0),
    more_uses(Alternatives, Variables2, Reads1, Shown0, Shown),
    sort(Variables0, Variables),
    sort(Reads0, Reads).

more_uses([], [], [], Shown, Shown).
more_uses([Box-Symbols|Alternatives], Variables0, Reads0, Shown0, Shown) :-
    box_variables(Box, Variables0, Variables1),
    symbols_uses(Symbols, Variables1, Variables, Reads0, Reads, Own),
    (   Shown0 == [] -> Shown1 = [] ; sort(Own, Sorted), ord_intersection(Shown0, Sorted, Shown1) ),
    more_uses(Alternatives, Variables, Reads, Shown1, Shown).

box_variables([], Rest, Rest).
box_variables([Variable-_|Box], [Variable|Variables], Rest) :- box_variables(Box, Variables, Rest).

symbols_uses([], Variables, Variables, Reads, Reads, []).
symbols_uses([Symbol|Symbols], Variables0, Variables, Reads0, Reads, Shown0) :-
    (   Symbol = read(N, Field, Index)
    ->  Reads0 = [N-Field|Reads1], Shown0 = [N|Shown], index_variables(Index, Variables0, Variables1)
    ;   Symbol = tied(N, Field, Index)
    ->  Reads0 = [tied(N)-Field|Reads1], Shown0 = Shown, index_variables(Index, Variables0, Variables1)
    ;   Symbol = helper(Helper), helper(Helper, _, uses(OwnVariables, OwnReads, OwnShown))
    ->  append(OwnVariables, Variables1, Variables0), append(OwnReads, Reads1, Reads0), append(OwnShown, Shown, Shown0)
    ;   Reads0 = Reads1, Shown0 = Shown,
        (   Symbol = same(One, Other) -> Variables0 = [One, Other|Variables1] ; Variables0 = Variables1 )
    ),
    symbols_uses(Symbols, Variables1, Variables, Reads1, Reads, Shown).

index_variables([], Rest, Rest).
index_variables([Value|Values], Variables0, Rest) :-
    (   Value = variable(Variable) -> Variables0 = [Variable|Variables] ; Variables0 = Variables ),
    index_variables(Values, Variables, Rest).
