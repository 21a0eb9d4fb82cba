:- module(fixed_point,
          [ find_classes/2,             % +Budget, -Steps
            crowded_ties/1,             % -Holders
            transition/3                % ?Function, ?Fixed, ?Classes
          ]).

/** <module> The classes that trees have: a least fixed point

The state of a tree is a value for each of its ties and inherent features on which
some class depends. States are found from the lexicon up, in rounds,
so that shallow trees get their classes first. Only what the last round found is
combined anew. Tabling would find the same states, but the order in which classes
are numbered, and so the budget, must not depend on how tables are scheduled.

A plan is plan(Function, Category, Needs, Choices, Results-Kept). Needs has for each
argument the variables whose values matter, and the combinations of them met so far.
Kept are those of the Results that make the state.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module(library(ordsets)).
:- use_module('../engine').
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/memo').
:- use_module('../reduction/parameter_reduction').
:- use_module('../reduction/string_reduction').
:- use_module('../reduction/thresholds').
:- use_module(captures).
:- use_module(classes).
:- use_module(classifying).
:- use_module(leads).
:- use_module(modifiers).

%!  transition(?Function, ?Fixed:list(pair), ?Classes:list(pair)) is nondet.
%   Some tree of Function has these classes. Both lists are keyed by field, and Fixed
%   has the box of the variables that the field captures. Skipped fields are left out.
:- thread_local transition/3, tracked/2, state/3.

%!  find_classes(+Budget, -Steps) is semidet.
%   Establishes transition/3 and the classes. Fails if that takes too many Steps.
find_classes(Budget, Steps) :-
    maplist(retractall, [transition(_, _, _), tracked(_, _), state(_, _, _)]),
    forget_classes(Budget),
    forall(( tied_field(Field, _, _), field(Field, Category, _, _), maker(Category, Function), fun(Function, [_|_], _),
             \+ skips(Field, Function, _), field_captures(Function, Field, Captures), member(Variable-_, Captures) ),
           track(Function, Variable)),
    findall(Category, ( tracked(Category, _) ; tied_field(Field, _, _), field(Field, Category, _, _) ), Found),
    list_to_set(Found, Categories),
    findall(Plan, ( member(Category, Categories), plan(Category, Plan) ), Plans),
    partition(needs_nothing, Plans, First, Later),
    partition(is_lexical, First, Lexical, Others),
    append(Lexical, Others, Ordered),
    forall(member(Plan, Ordered), add_states(Plan, [], 0)),
    aggregate_all(sum(Count), class_count(_, Count), Lexicon),
    rounds(Later, 0, Lexicon, 0, Steps).

%!  crowded_ties(-Holders) is det.
%   The ties of the categories in which the last search found the most states.
crowded_ties(Holders) :-
    findall(Count-Category, aggregate(count, Round^State^state(Category, Round, State), Count), Counts),
    aggregate_all(max(Count), member(Count-_, [0-none|Counts]), Most),
    findall(Holder,
            ( member(Count-Category, Counts), 3 * Count >= Most,
              tied_field(Field, _, _), field(Field, Category, _, _), holder(Field, Holder) ),
            Found),
    sort(Found, Holders).

%   A function that nothing else notices makes no new state.
maker(Category, Function) :- fun(Function, _, Category), usable(Function), \+ modifies(_, Function, _).

field_captures(_, Field, []) :- tie_care(Field, none), !.
field_captures(Function, Field, Captures) :-
    remembered(leads(captures(Function, Field)), All, captures(Function, Field, All)),
    (   tie_care(Field, coarse) -> exclude(is_overlooked(Function, Field), All, Captures) ; Captures = All ).

is_overlooked(Function, Field, Variable-all) :-
    variable_parts(Variable, Owner, Feature),
    feature(Feature, inherent(_, _), _),
    N is Owner - 1,
    overlook(Field, Function, N).

track(Function, Variable) :-
    variable_parts(Variable, Owner, Feature),
    once(fun(Function, Arguments, _)),
    (   nth1(Owner, Arguments, Category), \+ tracked(Category, Feature)
    ->  assertz(tracked(Category, Feature)),
        forall(( maker(Category, Maker), fun(Maker, [_|_], _),
                 tracked_result(Category, Maker, Feature, Result), depends_on(Result, Source) ),
               track(Maker, Source))
    ;   true
    ).

plan(Category, Plan) :-
    findall(Tie-Field, ( tied_field(Field, _, Tie), field(Field, Category, _, _) ), Ties),
    findall(Feature, tracked(Category, Feature), Tracked),
    maker(Category, Function),
    findall(Result, result(Category, Ties, Tracked, Function, Result), Results),
    maplist(result_for(Results), Tracked, Kept),
    plan(Category, Function, Results-Kept, Plan).

result_for(Results, Feature, Result) :- member(Result, Results), arg(1, Result, Feature), !.

plan(Category, Function, Results-Kept, plan(Function, Category, [], [], Results-Kept)) :-
    fun(Function, [], _),
    \+ memberchk(class(_, _, [_|_]), Results), !.
plan(Category, Function, Results-Kept, plan(Function, Category, Needs, Choices, Results-Kept)) :-
    findall(Variable, ( member(Result, Results), depends_on(Result, Variable) ), Found),
    sort(Found, Variables),
    once(fun(Function, Arguments, _)),
    findall(need(Argument, Own, []),
            ( nth1(Owner, Arguments, Argument), include(is_of(Owner), Variables, Own), Own \== [] ),
            Needs),
    findall(Variable, ( member(class(_, _, Captures), Results), member(Variable-_, Captures), is_of(0, Variable) ),
            Chosen),
    sort(Chosen, Choices).

result(_, Ties, _, Function, class(Tie, Field, Captures)) :-
    member(Tie-Field, Ties),
    \+ skips(Field, Function, _),
    field_captures(Function, Field, Captures).
result(Category, _, Tracked, Function, Result) :-
    member(Feature, Tracked),
    tracked_result(Category, Function, Feature, Result).

tracked_result(Category, Function, Feature, Result) :-
    (   tied_field(Field, _, Feature), field(Field, Category, _, _)
    ->  skips(Field, Function, N), Owner is N + 1, variable(Owner, Feature, Variable),
        Result = passed(Feature, Variable)
    ;   result_alternatives(Function, Feature, Alternatives), Result = inherent(Feature, Alternatives)
    ).

depends_on(passed(_, Variable), Variable).
depends_on(class(_, _, Captures), Variable) :- member(Variable-_, Captures).
depends_on(inherent(_, Alternatives), Variable) :- mentions(Alternatives, Variables, _), member(Variable, Variables).

is_of(Owner, Variable) :- variable_parts(Variable, Owner, _).

needs_nothing(plan(_, _, [], _, _)).

is_lexical(plan(Function, _, _, _, _)) :- fun(Function, [], _), !.

rounds(Plans0, Round, Lexicon, Steps0, Steps) :-
    (   state(_, Round, _)
    ->  step(tying, ''),
        Next is Round + 1,
        foldl(advance(Round, Next, Lexicon), Plans0, Plans, Steps0, Steps1),
        rounds(Plans, Next, Lexicon, Steps1, Steps)
    ;   Steps = Steps0
    ).

advance(Round, Next, Lexicon, Plan0, plan(Function, Category, Needs, Choices, Results), Steps0, Steps) :-
    Plan0 = plan(Function, Category, Needs0, Choices, Results),
    maplist(news(Round), Needs0, Needs, News),
    maplist(combinations, [Needs0, Needs], [Before, After]),
    Steps is Steps0 + After - Before,
    (   class(_, _, joined, _) -> threshold(loose_steps, Most) ; threshold(tying_steps, Most) ),
    Steps =< Most + 4 * Lexicon,
    forall(new_combination(Needs0, Needs, News, Values), add_states(Plan0, Values, Next)).

combinations(Needs, Count) :- foldl(times_known, Needs, 1, Count).

times_known(need(_, _, Known), Count0, Count) :- length(Known, Size), Count is Count0 * Size.

news(Round, need(Category, Variables, Known0), need(Category, Variables, Known), New) :-
    (   state(Category, Round, _)
    ->  remembered_in(classes, news(Category, Round, Variables), Sorted, values_in(Category, Round, Variables, Sorted)),
        ord_union(Known0, Sorted, Known, New)
    ;   Known = Known0, New = []
    ).

values_in(Category, Round, Variables, Sorted) :-
    findall(Values, ( state(Category, Round, State), maplist(value_in(State), Variables, Values) ), Found),
    sort(Found, Sorted).

value_in(State, Variable, Variable-Bit) :- variable_parts(Variable, _, Feature), memberchk(Feature-Bit, State).

%   The first argument with a new combination follows arguments with old ones.
new_combination([_|_], [_|Needs], [New|_], Values) :-
    member(First, New),
    foldl(any_combination, Needs, First, Values).
new_combination([need(_, _, Old)|Needs0], [_|Needs], [_|News], Values) :-
    new_combination(Needs0, Needs, News, Later),
    member(First, Old),
    box_meet(First, Later, Values).

any_combination(need(_, _, Known), Values0, Values) :- member(Own, Known), box_meet(Own, Values0, Values).

add_states(plan(Function, Category, _, Choices, Results-Kept), Given, Round) :-
    forall(( maplist(any_value, Choices, Chosen), box_meet(Chosen, Given, Values) ),
           ( classified(Results, Function, Values, Fixed, Classes),
             add_transition(Function, Fixed, Classes),
             forall(( Kept \== [], maplist(state_value(Values, Classes), Kept, State) ),
                    add_state(Category, Round, State)) )).

any_value(Variable, Variable-Bit) :- domain(Variable, Mask), bit_of(Mask, Bit).

classified([], _, _, [], []).
classified([Result|Results], Function, Values, Fixed0, Classes0) :-
    (   Result = class(_, Field, Captures)
    ->  maplist(block(Values), Captures, Box),
        remembered_in(classes, of(Function, Field, Box), Class, class_of(Function, Field, Box, Class)),
        Fixed0 = [Field-Box|Fixed], Classes0 = [Field-Class|Classes]
    ;   Fixed0 = Fixed, Classes0 = Classes
    ),
    classified(Results, Function, Values, Fixed, Classes).

%   Block has the values that no mask tells from the variable's own.
block(Values, Variable-Masks, Variable-Block) :-
    memberchk(Variable-Bit, Values),
    (   Masks == all -> Block = Bit ; domain(Variable, Domain), foldl(same_side(Bit), Masks, Domain, Block) ).

same_side(Bit, Mask, Block0, Block) :- ( Bit /\ Mask =\= 0 -> Block is Block0 /\ Mask ; Block is Block0 /\ \Mask ).

state_value(Values, _, passed(Tie, Variable), Tie-Class) :- memberchk(Variable-Class, Values).
state_value(_, Classes, class(Tie, Field, _), Tie-Class) :- memberchk(Field-Class, Classes).
state_value(Values, _, inherent(Feature, Alternatives), Feature-Bit) :-
    variable(0, Feature, Own),
    foldl(possible_values(Values, Own), Alternatives, 0, Mask),
    bit_of(Mask, Bit).

possible_values(Values, Own, Box-Symbols, Mask0, Mask) :-
    (   box_meet(Box, Values, Known)
    ->  (   Symbols = [same(_, Source)] -> true ; Source = Own ),
        (   memberchk(Source-More, Known) -> true ; domain(Source, More) ),
        Mask is Mask0 \/ More
    ;   Mask = Mask0
    ).

add_transition(_, _, []) :- !.
add_transition(Function, Fixed, Classes) :-
    (   is_new_in(classes, transition(Function, Fixed)) -> assertz(transition(Function, Fixed, Classes)) ; true ).

add_state(Category, Round, State) :-
    (   is_new_in(classes, state(Category, State)) -> assertz(state(Category, Round, State)) ; true ).
