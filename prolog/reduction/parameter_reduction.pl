:- module(parameter_reduction,
          [ leaf_alternatives/3,        % +Term, +Path, -Alternatives
            rows/3,                     % +Term, +Patterns, -Rows
            choose/4,                   % +Choice, +Variants, ?Store, -Variant
            computed/4,                 % +Term, +Path, +LeafAlternatives, -Value
            result_alternatives/3,      % +Function, +Feature, -Alternatives
            innermost/4,                % +Path0, +Term0, -Path, -Term
            with_definitions/3,         % +Variables0, -Variables, -Helpers
            definition/2                % ?Variable, ?Helper
          ]).

/** <module> Step 1 for terms that denote parameters (Ljunglöf 2007, section 3.1)

A parameter is reduced one leaf at a time, so that its leaves add and do not
multiply. The path to the leaf is the paper's prj, turned inside out: a
projection pushes a step, and a record pops it. The result is a value of
folding.pl, and a parameter that is only passed on stays a variable.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(constraints).
:- use_module(first_match).
:- use_module(folding).
:- use_module(gf_grammar).
:- use_module(helpers).
:- use_module(memo).
:- use_module(thresholds).

:- thread_local definition/2.

%!  reduce(+Term, +Path, ?Store, -Value) is nondet.
%   The paper's t ⟹ v/Γ: the leaf of Term at Path reduces to Value, under the constraints in Store.

% Argument:  prj($n, ρ) = $n.ρ, a variable that the argument owns
reduce(argument(N, Category), Path, _, variable(Variable)) :-
    lincat(Category, Type), !,
    leaf(Type, Path, Leaf, Param),
    origin_feature(inherent(Category, Leaf), Param, Feature),
    Owner is N + 1,
    variable(Owner, Feature, Variable).
% Pattern variable:  x ⟹ x/∅, a variable that the result owns
reduce(variable(Depth, Type), Path, _, variable(Variable)) :-
    leaf(Type, Path, Leaf, Param),
    origin_feature(index(Depth, Type, Leaf), Param, Feature),
    variable(0, Feature, Variable).
% Parameter:  p ⟹ p/∅
reduce(parameter(Param, Name, Arguments), Path, Store, Value) :-
    (   Path == []
    ->  constructor(Param, Name, Bit, _), Value = value(Param, Bit)
    ;   (   Path = [part(Name, Position)|Inner]
        ;   Path = [Slot], slot_source(Param, Name, Slot, Position, Inner)
        )
    ->  nth0(Position, Arguments, Argument), reduce(Argument, Inner, Store, Value)
    ;   Value = free
    ).
% Projection of a constructor's argument
reduce(part(Term, Name, Position), Path, Store, Value) :-
    reduce(Term, [part(Name, Position)|Path], Store, Value).
% Record:  prj({...; r = v; ...}, r) = v
reduce(record(Fields), [label(Label)|Path], Store, Value) :-
    memberchk(field(Label, Term), Fields),
    reduce(Term, Path, Store, Value).
% Projection:  t.r ⟹ prj(v, r)/Γ
reduce(project(Term, Label), Path, Store, Value) :-
    reduce(Term, [label(Label)|Path], Store, Value).
% Table:  [x => t] ⟹ {p = x; v = v}/Γ, at the one cell that Path names
reduce(table(Index, Body), [cell(Cell)|Path], Store, Value) :-
    once(matches(Index, Cell, CellStore)),
    store_box(CellStore, Fixed),
    leaf_alternatives(Body, Path, Alternatives),
    member(Box-[leaf(Found)], Alternatives),
    impose(Box, CellStore),
    exclude(is_fixed(Fixed), Box, Others),
    impose(Others, Store),
    in_cell(Found, Fixed, Value).
% Selection from an argument:  $n.ρ ! t' ⟹ $n.ρ.c/Γ'(c ≐ v'), for each cell c
reduce(select(Table, Index), Path, Store, Value) :-
    read_type(Table, table(Type, _)),
    value_of(Type, Cell),
    matches(Index, Cell, Store),
    reduce(Table, [cell(Cell)|Path], Store, Value).
% Selection from a table:  [...; p => t; ...] ! t' ⟹ v/ΓΓ'(p ≐ v')
reduce(case(Term, Patterns, Bodies), Path, Store, Value) :-
    rows(Term, Patterns, Rows),
    member(Number-Row, Rows),
    one_of(Row, Store, [], []),
    (   nth1(Number, Bodies, Body) -> reduce(Body, Path, Store, Value) ; Value = free ).
% Variants:  t1 | ... | tn ⟹ vi/Γi(choice ≐ i)
reduce(variants(Choice, Variants), Path, Store, Value) :-
    (   Variants == []                  % The function's condition rules this out.
    ->  Value = free
    ;   choose(Choice, Variants, Store, Variant), reduce(Variant, Path, Store, Value)
    ).
% No rule of the paper: a shared term is reduced once.
reduce(shared(Number), Path, Store, Value) :-
    remembered(leaf(Number, Path), Alternatives, shared_leaf(Number, Path, Alternatives)),
    one_of(Alternatives, Store, [leaf(Value)], []).

is_fixed(Fixed, Variable-_) :- memberchk(Variable-_, Fixed).

in_cell(variable(Variable), Fixed, value(Param, Bit)) :-
    memberchk(Variable-Bit, Fixed), !,
    variable_param(Variable, Param).
in_cell(Value, _, Value).

read_type(argument(_, Category), Type) :- lincat(Category, Type), !.
read_type(project(Term, Label), Type) :- read_type(Term, record(Fields)), memberchk(field(Label, Type), Fields).
read_type(select(Term, _), Type) :- read_type(Term, table(_, Type)).
read_type(shared(Number), Type) :- shared(Number, Term), !, read_type(Term, Type).

%   A leaf with very many alternatives is computed by a helper, unless a cell may yet fix its index.
shared_leaf(Number, Path, Alternatives) :-
    shared(Number, Term),
    leaf_alternatives(Term, Path, All),
    (   exceeds(All, parameter_alternatives),
        \+ depends_on_index(All)
    ->  computed(shared(Number), Path, All, Value), Alternatives = [[]-[leaf(Value)]]
    ;   Alternatives = All
    ).

depends_on_index(Alternatives) :-
    member(Box-[leaf(Value)], Alternatives),
    ( member(Variable-_, Box) ; Value = variable(Variable) ),
    is_index(Variable).

%!  leaf_alternatives(+Term, +Path, -Alternatives) is det.
%   Each alternative is Box-[leaf(Value)].
leaf_alternatives(Term, Path, Alternatives) :-
    findall(Box-[leaf(Value)], ( reduce(Term, Path, Store, Value), store_box(Store, Box) ), Found),
    fold(Found, Alternatives).

%!  choose(+Choice, +Variants, ?Store, -Variant) is nondet.
%   A choice is a variable of the rule, and so is made once.
choose(Choice, Variants, Store, Variant) :-
    length(Variants, Count),
    origin_feature(choice(Choice), Count, Feature),
    variable(0, Feature, Variable),
    nth0(N, Variants, Variant),
    Bit is 1 << N,
    constrain(Variable, Bit, Store).

%!  rows(+Term, +Patterns, -Rows:list(pair)) is det.
%   Rows pairs the number of each row that Term can select with the alternatives,
%   all without symbols, under which it does. Row 0 is for no match.
rows(Term, Patterns, Rows) :-
    remembered(rows(Term, Patterns), Rows, selected_rows(Term, Patterns, Rows)).

selected_rows(Term, Patterns, Rows) :-
    remembered(tests(Patterns), Disjoint, ( patterns(Patterns, List), row_tests(List, Disjoint) )),
    findall(Number-(Box-[]),
            ( member(Number-Tests, Disjoint), maplist(passes(Term, Store), Tests), store_box(Store, Box) ),
            Found),
    group_pairs_by_key(Found, Grouped),
    maplist(folded_row, Grouped, Rows).

folded_row(Number-Found, Number-Alternatives) :- fold(Found, Alternatives).

matches(Term, Pattern, Store) :-
    pattern_tests(Pattern, Tests),
    maplist(passes(Term, Store), Tests).

passes(Term, Store, test(Path, _, Mask)) :-
    reduce(Term, Path, Store, Value),
    within(Value, Mask, Store).

within(value(_, Bit), Mask, _) :- Bit /\ Mask =\= 0.
within(variable(Variable), Mask, Store) :- constrain(Variable, Mask, Store).
within(free, _, _).

%!  assignments(+Variable, +LeafAlternatives, -Alternatives) is det.
%   Alternatives give the leaf's value to Variable (step 2a). An empty slot gets a
%   fixed value, so that a compiler need not try them all.
assignments(Variable, Leaves, Alternatives) :-
    maplist(assignment(Variable), Leaves, Alternatives).

assignment(Variable, Box0-[leaf(Value)], Alternative) :-
    (   Value = variable(Other)
    ->  Alternative = Box0-[same(Variable, Other)]
    ;   (   Value = value(_, Bit) -> true ; domain(Variable, Domain), Bit is Domain /\ -Domain ),
        keysort([Variable-Bit|Box0], Box),
        Alternative = Box-[]
    ).

%!  computed(+Term, +Path, +LeafAlternatives, -Value) is det.
%   Value is a new variable that holds the leaf. A rule that uses it must call its
%   definition/2, a helper without words.
computed(Term, Path, Leaves, variable(Variable)) :-
    once(( member(_-[leaf(Value)], Leaves), value_param(Value, Param) )),
    next_number(computations, Number),
    remembered(computed(Term, Path), Variable,
               ( origin_feature(computed(Number), Param, Feature),
                 variable(0, Feature, Variable),
                 assignments(Variable, Leaves, Alternatives),
                 as_helper(Alternatives, [_-[Helper]]),
                 assertz(definition(Variable, Helper)) )).

value_param(value(Param, _), Param).
value_param(variable(Variable), Param) :- variable_param(Variable, Param).

%!  result_alternatives(+Function, +Feature, -Alternatives) is det.
%   The ways in which Function sets an inherent feature of its result.
result_alternatives(Function, Feature, Alternatives) :-
    fun(Function, [], _), !,
    feature(Feature, inherent(_, Leaf), _),
    lin(Function, Lin), !,
    innermost(Leaf, Lin, Path, Term),
    remembered(constant(Feature, Path, Term), Alternatives, assigned(Feature, Term, Path, Alternatives)).
result_alternatives(Function, Feature, Alternatives) :-
    remembered(result(Function, Feature), Alternatives,
               ( lin(Function, Lin), feature(Feature, inherent(_, Leaf), _), assigned(Feature, Lin, Leaf, Alternatives) )).

assigned(Feature, Term, Path, Alternatives) :-
    leaf_alternatives(Term, Path, Leaves),
    variable(0, Feature, Variable),
    assignments(Variable, Leaves, Alternatives).

%!  innermost(+Path0, +Term0, -Path, -Term) is det.
%   The same leaf, without the records around it. The words of a lexicon have few such terms between them.
innermost([label(Label)|Path0], record(Fields), Path, Term) :- !,
    memberchk(field(Label, Inner), Fields),
    innermost(Path0, Inner, Path, Term).
innermost(Path, Term, Path, Term).

%!  with_definitions(+Variables0, -Variables, -Helpers) is det.
%   Helpers define the computed ones among Variables0, and Variables adds what they use.
with_definitions(Variables, Variables, []) :- \+ definition(_, _), !.
with_definitions(Variables0, Variables, Helpers) :-
    convlist(definition, Variables0, Found),
    maplist(call_alternative, Found, Calls),
    summary(Calls, uses(Used, _, _)),
    ord_union(Variables0, Used, Variables1),
    (   Variables1 == Variables0
    ->  Variables = Variables0, Helpers = Found
    ;   with_definitions(Variables1, Variables, Helpers)
    ).

call_alternative(Helper, []-[Helper]).
