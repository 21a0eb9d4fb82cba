:- module(tied_rules,
          [ proto_rule/2,               % +Field, -ProtoRule
            result_factors/3,           % +Function, +Features, -Factors
            is_below/1                  % +Field
          ]).

/** <module> The proto rules of a grammar with ties

They take the place of those of the paper, in plain_rules.pl. A lead has a rule
for each function, and sets its ties as it sets its parameters. A tied field has a
rule for each class, and one for each modifier. A tie with one class is left out.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../reduction/alternatives').
:- use_module('../reduction/constraints').
:- use_module('../reduction/folding').
:- use_module('../reduction/gf_grammar').
:- use_module('../reduction/helpers').
:- use_module('../reduction/inherent_values').
:- use_module('../reduction/memo').
:- use_module('../reduction/parameter_reduction').
:- use_module('../reduction/string_reduction').
:- use_module(classes).
:- use_module(fixed_point).
:- use_module(inlining).
:- use_module(leads).
:- use_module(modifiers).

%!  proto_rule(+Field, -ProtoRule) is nondet.
proto_rule(Tied, Rule) :-
    tied_field(Sharer, Tied, _), !,
    holder(Sharer, Field),
    (   class_proto_rule(Field, Rule) ; modifier_proto_rule(Field, Rule) ).
proto_rule(Field, proto(Function, named, Arguments, [Condition, String])) :-
    field(Field, Category, Labels, _), !,
    fun(Function, Arguments, Category),
    usable(Function),
    \+ lead_skips(Field, Function),
    (   Labels == silent
    ->  String = [[]-[]]
    ;   role_string(lead, Field, Function, Plain),
        (   Arguments == [] -> String = Plain ; settled(Plain, String) ),
        String \== []
    ),
    condition_alternatives(Function, Condition).

lead_skips(Field, Function) :- modifies(_, Function, _), !, \+ modifies(Field, Function, _).

class_proto_rule(Field, proto(Function, Naming, Arguments, [[Box-[]], String])) :-
    class_rule(Field, Class, Function, Alternatives, Constraints),
    settled(Alternatives, String),
    String \== [],
    tie_variable(0, Field, Tie),
    box_meet([Tie-Class], Constraints, Whole),
    exclude(is_settled, Whole, Box),
    naming(Field, Class, Function, String, Naming),
    once(fun(Function, Categories, _)),
    mentions([Box-[]|String], Variables, _),
    foldl(if_mentioned(Variables), Categories, Arguments, 1, _).

naming(Field, Class, Function, String, Naming) :-
    (   passes(Sharer, Function, N, _), holder(Sharer, Field), summary(String, uses(_, [_], _)) -> Naming = N
    ;   names_function(Field, Class, Function) -> Naming = named
    ;   Naming = unnamed
    ).

%   The lead has seen to it that the other arguments have trees.
if_mentioned(Variables, Category, Argument, Owner, Next) :-
    Next is Owner + 1,
    (   member(Variable, Variables), variable_parts(Variable, Owner, _) -> Argument = Category ; Argument = [] ).

modifier_proto_rule(Field, proto(Function, named, Arguments, [[[]-Links], Condition, String])) :-
    modifies(Field, Function, N),
    role_string(tied, Field, Function, Plain),
    settled(Plain, String),
    condition_alternatives(Function, Condition),
    findall(Link, ( ( tied_field(Field, _, Feature) ; imported(Field, Feature) ), link(N, Feature, Link) ), Links),
    once(fun(Function, Categories, _)),
    nth0(N, Categories, _, Others),
    nth0(N, Arguments, [], Others).

%   The result has Feature as argument N has it.
link(N, Feature, same(Own, Variable)) :-
    variable(0, Feature, Own),
    \+ is_settled(Own-_),
    Owner is N + 1,
    variable(Owner, Feature, Variable).

is_settled(Variable-_) :- variable_param(Variable, tie(Field)), class_count(Field, Count), Count < 2.

settled(Alternatives0, Alternatives) :-
    summary(Alternatives0, uses(Variables, _, _)),
    findall(Variable-1, ( member(Variable, Variables), is_settled(Variable-_) ), Box),
    (   Box == []
    ->  Alternatives = Alternatives0
    ;   specialised(Alternatives0, Box, Special), inlined(Special, one_string, Alternatives)
    ).

%!  is_below(+Field) is semidet.
%   The rules of Field pass over some functions of its category, or join classes of different depths.
is_below(Tied) :-
    tied_field(_, Tied, _), !,
    once(( tied_field(Field, Tied, _), ( skips(Field, _, _) ; modifies(Field, _, _) ; loose(Field, _) ) )).
is_below(Field) :-
    field(Field, Category, Labels, _),
    Labels \== silent,
    modifies(_, Function, _),
    fun(Function, _, Category),
    lead_skips(Field, Function), !.

%!  result_factors(+Function, +Features, -Factors) is det.
%   The ways in which Function sets these features. Its ties are one factor, of the
%   combinations that trees have.
result_factors(_, [], []) :- !.
result_factors(Function, Features, Factors) :-
    findall(Field, ( member(Feature, Features), own_field(Function, Feature, Field), \+ kept(Function, Field, _) ),
            Fields),
    findall(Factor, ( member(Feature, Features), own_factor(Function, Feature, Factor) ), Others),
    (   Fields == []
    ->  Factors = Others
    ;   remembered(table(Function, Fields), Table, class_table(Function, Fields, Table)),
        Factors = [Table|Others]
    ).

own_field(Function, Tie, Field) :-
    tied_field(Field, _, Tie), field(Field, Category, _, _), fun(Function, _, Category), !.

kept(Function, Field, N) :- ( skips(Field, Function, N) ; modifies(_, Function, N) ), !.

own_factor(Function, Feature, Factor) :-
    (   own_field(Function, Feature, Field)
    ->  kept(Function, Field, N), link(N, Feature, Link), Factor = [[]-[Link]]
    ;   result_alternatives(Function, Feature, Factor)
    ).

class_table(Function, Fields, Table) :-
    maplist(deciding(Function), Fields, Deciding),
    findall(Box-[],
            ( transition(Function, Fixed, Classes), foldl(table_cell(Fixed, Classes), Fields, Deciding, [], Box) ),
            Rows),
    fold(Rows, Table).

table_cell(Fixed, Classes, Field, Variables, Box0, Box) :-
    memberchk(Field-Whole, Fixed),
    memberchk(Field-Class, Classes),
    box_within(Whole, Variables, Given),
    tie_variable(0, Field, Tie),
    box_meet([Tie-Class], Given, Cell),
    box_meet(Cell, Box0, Box).

%   Few of the captured variables that still tell the class, among the trees that there are.
deciding(Function, Field, []) :- transition(Function, Fixed, _), memberchk(Field-[], Fixed), !.
deciding(Function, Field, Variables) :-
    remembered(deciding(Function, Field), Variables,
               ( findall(Box-Class,
                         ( transition(Function, Fixed, Classes),
                           memberchk(Field-Box, Fixed), memberchk(Field-Class, Classes) ),
                         Found),
                 sort(Found, Rows),
                 (   Rows = [First-_|_] -> pairs_keys(First, All) ; All = [] ),
                 foldl(drop_if_needless(Rows), All, All, Variables) )).

drop_if_needless(Rows, Variable, Variables0, Variables) :-
    selectchk(Variable, Variables0, Fewer),
    findall(Part-Class, ( member(Box-Class, Rows), box_within(Box, Fewer, Part) ), Found),
    sort(Found, Different),
    sort(1, @<, Different, OnePerPart),
    (   same_length(Different, OnePerPart) -> Variables = Fewer ; Variables = Variables0 ).
