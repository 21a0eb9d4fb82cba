:- module(string_reduction,
          [ alternatives/2,             % +Term, -Alternatives
            field/4,                    % ?Field, ?Category, ?Labels, ?IndexFeatures
            silent_field/2,             % +Category, -Field
            new_field/4,                % +Category, +Labels, +IndexFeatures, -Field
            field_term/3,               % +Field, +Function, -Term
            field_string/3              % +Field, +Function, -Alternatives
          ]).

/** <module> Step 1 for terms that denote strings (Ljunglöf 2007, section 3.1)

A string reduces to a list of symbols:

    word(W)   mark(M)   pre(N)   helper(H)   same(Variable, Variable)
    read(Argument, Field, Index)

A field is one string of a lincat, and all cells of the tables above it: it is
named by its labels alone. Index has a value for each leaf of those tables'
indices. It belongs to that one read, and not to the argument as in the paper,
so one table can be read at two values.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module('../engine').
:- use_module(constraints).
:- use_module(folding).
:- use_module(gf_grammar).
:- use_module(helpers).
:- use_module(memo).
:- use_module(parameter_reduction).
:- use_module(thresholds).

:- thread_local field/4.

%!  reduce(+Term, ?Store)// is nondet.
%   The paper's t ⟹ v/Γ: Term reduces to the symbols, under the constraints in Store.

% Token:  "s" ⟹ "s"/∅
reduce(word(Word), _) --> [word(Word)].
reduce(mark(Mark), _) --> { Mark \== nonExist }, [mark(Mark)].
reduce(pre(Number, _, _), _) --> [pre(Number)].
% Concatenation:  t ++ t' ⟹ v ++ v'/ΓΓ'
reduce(concat(Terms), Store) -->
    { maplist(alternatives, Terms, Parts), \+ memberchk([], Parts) },
    concatenation(Parts, Store).
% Selection from a table:  [...; p => t; ...] ! t' ⟹ v/ΓΓ'(p ≐ v')
reduce(case(Term, Patterns, Bodies), Store) -->
    { rows(Term, Patterns, Rows),
      Numbered =.. [bodies|Bodies],
      member(Number-Row, Rows),
      arg(Number, Numbered, Body)
    },
    row(Row, Body, Store).
% Variants:  t1 | ... | tn ⟹ vi/Γi(choice ≐ i)
reduce(variants(Choice, Variants), Store) -->
    { choose(Choice, Variants, Store, Variant), part_alternatives(Variant, Alternatives) },
    one_of(Alternatives, Store).
% Argument:  $n ⟹ $n/∅
reduce(argument(N, Category), Store) --> read(argument(N, Category), [], [], Store).
% Projection:  t.r ⟹ prj(v, r)/Γ
reduce(project(Term, Label), Store) --> read(Term, [Label], [], Store).
% Selection from an argument:  $n.ρ ! t' ⟹ $n.ρ.v/Γ'($n.ρ.p ≐ v')
reduce(select(Term, Index), Store) --> read(Term, [], [Index], Store).

%   Tokens that may bind or depend on each other are kept in one rule, where they can be spelled.
concatenation(Parts, Store) -->
    (   { is_one_word(Parts) }
    ->  product(Parts, word_rules, Store)
    ;   { maplist(called_if_many, Parts, Factors) },
        product(Factors, none, Store)
    ).

%   Row holds the constraints under which the table gives Body.
row(Row, word(Word), Store) --> !, one_of(Row, Store), [word(Word)].
row(_, mark(nonExist), _) --> !, { fail }.
row(Row, Body, Store) --> { part_alternatives(Body, Alternatives) }, product([Row, Alternatives], row_rules, Store).

%   The paper's prj($n.ρ, r): labels and indices gather on the way down to the argument.
read(project(Term, Label), Labels, Indices, Store) --> read(Term, [Label|Labels], Indices, Store).
read(select(Term, Index), Labels, Indices, Store) --> read(Term, Labels, [Index|Indices], Store).
read(shared(Number), Labels, Indices, Store) --> { shared(Number, Term) }, !, read(Term, Labels, Indices, Store).
read(argument(N, Category), Labels, Indices, Store) -->
    { string_field(Category, Labels, Field, Features),
      foldl(index_factor(Indices), Features, Factors, [], _),
      maplist(index_value(Store), Factors, Values)
    },
    [read(N, Field, Values)].

%   The leaves of an index multiply, until one is better computed by a helper.
index_factor(Indices, Feature, Factor, Taken0, Taken) :-
    feature(Feature, index(Depth, _, Path), _), !,
    nth0(Depth, Indices, Term),
    leaf_alternatives(Term, Path, Leaves),
    (   Leaves = [_]
    ->  Factor = Leaves, Taken = Taken0
    ;   (   Taken0 == []
        ;   findall(x, maplist(index_value(_), [Leaves|Taken0], _), Combinations),
            \+ exceeds(Combinations, parameter_alternatives)
        )
    ->  Factor = Leaves, Taken = [Leaves|Taken0]
    ;   computed(Term, Path, Leaves, Value),
        Factor = [[]-[leaf(Value)]], Taken = Taken0
    ).

index_value(Store, Leaves, Value) :- one_of(Leaves, Store, [leaf(Value)], []).

%!  alternatives(+Term, -Alternatives) is det.
%   All reductions of Term, as folded Box-Symbols.
alternatives(word(Word), [[]-[word(Word)]]) :- !.
alternatives(shared(Number), Alternatives) :- !,
    remembered(string(Number), Alternatives, ( shared(Number, Term), alternatives(Term, Alternatives) )).
alternatives(Term, Alternatives) :-
    findall(Box-Symbols, ( reduce(Term, Store, Symbols, []), store_box(Store, Box) ), Found),
    fold(Found, Alternatives).

%   What is shared stays shared: it is not copied into each row that has it.
part_alternatives(Term, Alternatives) :-
    alternatives(Term, All),
    (   Term = shared(_) -> called_if_many(All, Alternatives) ; Alternatives = All ).

is_one_word(Factors) :-
    \+ has_symbol(Factors, read(_, _, _)),
    \+ has_symbol(Factors, helper(_)),
    ( has_symbol(Factors, mark(_)) -> true ; has_symbol(Factors, pre(_)) ).

has_symbol(Factors, Symbol) :-
    member(Alternatives, Factors),
    member(_-Symbols, Alternatives),
    memberchk(Symbol, Symbols), !.

% Fields

string_field(Category, Labels, Field, Features) :-
    remembered(field(Category, Labels), Field-Features,
               ( lincat(Category, Type),
                 phrase(index_features(Type, Labels, 0), Features),
                 new_field(Category, Labels, Features, Field) )).

%!  silent_field(+Category, -Field) is det.
%   The field that every tree has and that is always empty. It carries the inherent
%   parameters of an argument whose strings are left out.
silent_field(Category, Field) :-
    remembered(silent(Category), Field, new_field(Category, silent, [], Field)).

%!  new_field(+Category, +Labels, +IndexFeatures, -Field) is det.
new_field(Category, Labels, Features, Field) :-
    next_number(fields, Field),
    assertz(field(Field, Category, Labels, Features)).

index_features(str, [], _) --> [].
index_features(record(Fields), [Label|Labels], Depth) -->
    { memberchk(field(Label, Type), Fields) },
    index_features(Type, Labels, Depth).
index_features(table(Index, Type), Labels, Depth) -->
    { leaves(Index, Leaves), Deeper is Depth + 1 },
    foldl(index_feature(Depth, Index), Leaves),
    index_features(Type, Labels, Deeper).

index_feature(Depth, Type, Leaf-Param) -->
    { origin_feature(index(Depth, Type, Leaf), Param, Feature) },
    [Feature].

%!  field_string(+Field, +Function, -Alternatives) is semidet.
%   The reductions of the string that Function has in Field. Fails if there is none.
field_string(Field, Function, Alternatives) :-
    function_step(reducing, Function),
    field_term(Field, Function, Term),
    alternatives(Term, Alternatives),
    Alternatives \== [].

%!  field_term(+Field, +Function, -Term) is det.
field_term(Field, Function, Term) :-
    field(Field, _, Labels, _),
    lin(Function, Lin), !,
    descend(Lin, Labels, Term).

% Record:  prj({...; r = v; ...}, r) = v
descend(record(Fields), [Label|Labels], Term) :- !,
    memberchk(field(Label, Inner), Fields),
    descend(Inner, Labels, Term).
% Table:  [x => t] ⟹ {p = x; v = v}/Γ, where p is the field's index features
descend(table(_, Body), Labels, Term) :- !,
    descend(Body, Labels, Term).
descend(shared(Number), Labels, Term) :-
    shared(Number, Inner),
    ( Inner = record(_) ; Inner = table(_, _) ), !,
    descend(Inner, Labels, Term).
descend(Term, [], Term).
