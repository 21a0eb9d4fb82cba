:- module(regulus_terms,
          [ convert/1,                  % -Answer
            sentence_field/1,           % -Field
            regulus_terms/3             % +Source, +Sentence, -Answer
          ]).

/** <module> Step 2: the Regulus terms of each rule (Ljunglöf 2007, section 3.2)

The entry point of the paper's conversion. Its answer is [Features, Variables, Fields, Helpers]:

    feature  [Feature, Kind, Param, Words]      Words name it; a tie's Param names its values
    variable [Variable, Owner, Feature]
    field    [Field, Kind, IsBelow, Category, Labels, IndexFeatures, InherentFeatures, Rules]
    rule     [Function, Naming, Variables, Box, Symbols]
    helper   [Helper, Variables, [[Box, Symbols], ...]]

A field's Kind is string, silent or tied, and plain_rules.pl explains Naming. Each
read of an argument that is not tied carries those of the Variables that the
argument owns. A box is a list of [Variable, Mask]. A symbol is a word, or the list
of a functor of string_reduction.pl and its arguments, in which a value is a
variable, a negated mask, or 0 if it is free.
*/

:- set_prolog_flag(optimise, true).
:- use_module(library(lists)).
:- use_module(library(apply)).
:- use_module(library(ordsets)).
:- use_module(constraints).
:- use_module(demand).
:- use_module('../engine').
:- use_module(gf_grammar).
:- use_module(helpers).
:- use_module(inherent_values).
:- use_module(live_strings).
:- use_module(memo).
:- use_module(parameter_reduction).
:- use_module(plain_rules, []).
:- use_module(string_reduction).

:- thread_local carried/2.

%!  convert(-Answer) is det.
convert(Answer) :-
    with_memo(find_inherent_values),
    with_memo(( sentence_field(Sentence), find_live_strings(Sentence),
                regulus_terms(plain_rules, Sentence, Answer) )).

%!  sentence_field(-Field) is det.
sentence_field(Field) :- alternatives(argument(0, linref), [_-[read(_, Field, _)]]).

%!  regulus_terms(+Source, +Sentence, -Answer) is det.
%   Source is the module that has the proto rules.
regulus_terms(Source, Sentence, [Features, Variables, Fields, Helpers]) :-
    retractall(carried(_, _)),
    reach(Source, Sentence),
    findall(Field, reached_field(Source, Field), Fields),
    called_helpers(Helpers),
    findall(Feature, feature_answer(Feature), Features),
    findall(Category-N, ( fun(_, Arguments, _), nth0(N, Arguments, Category) ), Found),
    sort(Found, Places),
    findall(Variable, variable_answer(Places, Variable), Variables).

reached_field(Source, [Field, Kind, IsBelow, Category, Labels, Index, Inherent, Rules]) :-
    reached(Field),
    field(Field, Category, Description, Index),
    kind(Description, Kind, Labels),
    (   Source:is_below(Field) -> IsBelow = 1 ; IsBelow = 0 ),
    step(reducing, Category),
    findall(Feature, demanded(Field, Feature), Demanded),
    sort(Demanded, Inherent),
    findall(Rule, field_rule(Source, Field, Inherent, Rule), Rules).

kind(silent, silent, []) :- !.
kind(tied(Labels), tied, Labels) :- !.
kind(Labels, string, Labels).

%   Step 2a: the string of the field, and a constraint for each parameter of the result.
field_rule(Source, Field, Inherent, [Function, Naming, Variables, BoxAnswer, SymbolsAnswer]) :-
    needed_rule(Field, proto(Function, Naming, Arguments, Proto)),
    Source:result_factors(Function, Inherent, Results),
    append(Results, Proto, All),
    exclude(==([[]-[]]), All, Factors),
    combination(Factors, field_rules, Box, Own),
    (   Arguments == [], \+ memberchk(helper(_), Own)
    ->  Variables = [], Symbols = Own
    ;   complete(Box-Own, Arguments, Variables, Symbols)
    ),
    alternative_answer(Box-Symbols, [BoxAnswer, SymbolsAnswer]).

%   Step 2c: every variable that an argument owns is tied to some read of that argument.
complete(Box-Own, Arguments, Variables, Symbols) :-
    summary([Box-Own], uses(Used, _, Shown)),
    with_definitions(Used, Variables, Definitions),
    findall(read(N, Field, []),
            ( nth0(N, Arguments, Category),
              Category \== [],
              \+ ord_memberchk(N, Shown),
              needs_silent_read(Category, N, Variables),
              silent_field(Category, Field) ),
            Silent),
    append(Definitions, Silent, Added),
    append(Own, Added, Symbols),
    pass_on(Symbols, Variables).

%   A helper that reads an argument carries the variables that its callers have of it.
pass_on(Symbols, Variables) :-
    forall(member(helper(Helper), Symbols),
           (   carried(Helper, Variables) -> true ; assertz(carried(Helper, Variables)) )).

%   A helper is numbered after those that it calls, so all its callers are met before it.
called_helpers(Helpers) :-
    findall(Helper, helper(Helper, _, _), Ascending),
    reverse(Ascending, Descending),
    convlist(helper_answer, Descending, Answers),
    reverse(Answers, Helpers).

helper_answer(Helper, [Helper, Variables, Answers]) :-
    findall(Offered, carried(Helper, Offered), [Some|More]),
    helper(Helper, Alternatives, uses(Own, Reads, _)), !,
    ord_union([Some|More], AllOffered),
    include(is_read_in(Reads), AllOffered, Carried),
    ord_union(Own, Carried, Variables),
    forall(member(_-Symbols, Alternatives), pass_on(Symbols, Variables)),
    maplist(alternative_answer, Alternatives, Answers).

is_read_in(Reads, Variable) :-
    variable_parts(Variable, Owner, _),
    N is Owner - 1,
    memberchk(N-_, Reads).

% The answer as lists

alternative_answer(Box-Symbols, [Pairs, Answers]) :-
    maplist(pair_answer, Box, Pairs),
    maplist(symbol_answer, Symbols, Answers).

pair_answer(Variable-Mask, [Variable, Mask]).

symbol_answer(word(Word), Word) :- !.
symbol_answer(read(N, Field, Index), [read, N, Field, Values]) :- !, maplist(value_answer, Index, Values).
symbol_answer(tied(N, Field, Index), [read, N, Field, Values]) :- !, maplist(value_answer, Index, Values).
symbol_answer(Symbol, Answer) :- Symbol =.. Answer.

value_answer(variable(Variable), Variable).
value_answer(value(_, Bit), Negated) :- Negated is -Bit.
value_answer(free, 0).

feature_answer([Feature, Kind, Param, Words]) :-
    feature(Feature, Origin, Type),
    (   Type = tie(_) -> value_names(Feature, Param) ; Param = Type ),
    functor(Origin, Kind, _),
    phrase(origin_words(Origin), Words).

variable_answer(Places, [Variable, Owner, Feature]) :-
    feature(Feature, Origin, _),
    (   Owner = 0
    ;   Origin = inherent(Category, _), member(Category-N, Places), Owner is N + 1
    ;   Origin = tie(_, _), setof(N, Category^member(Category-N, Places), Ns), member(N, Ns), Owner is N + 1
    ),
    variable(Owner, Feature, Variable).

origin_words(inherent(_, Leaf)) --> foldl(step_words, Leaf).
origin_words(index(_, Type, Leaf)) --> ( { Type = param(Param) } -> [Param] ; [] ), foldl(step_words, Leaf).
origin_words(tie(Category, Labels)) --> [tie, Category], foldl(one_word, Labels).
origin_words(choice(Number)) --> [Number].
origin_words(computed(_)) --> [].

one_word(Word) --> [Word].

step_words(label(Label)) --> [Label].
step_words(slot(Param, _)) --> [Param].
step_words(cell(Value)) --> value_words(Value).

value_words(parameter(_, Name, Values)) --> [Name], foldl(value_words, Values).
value_words(record(Fields)) --> foldl(value_words, Fields).
value_words(field(_, Value)) --> value_words(Value).
