:- module(mgrammar,
          [ stored/1,                   % -Nothing
            limited/4                   % +Question, +Input, +Steps, -Reply
          ]).

/** <module> Controlled M-grammars (Rous 1991): the questions that Python asks

    words <-surface-> S-trees <-amg-> derivations of meanings

The facts are basic/2, m_rule/4 and subgrammar/4 of mgrammar/amg.pl, and
start_category/1, surface_rule/3 and word/3 of mgrammar/surface.pl.
*/

:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(amg).
:- use_module(control, [only_in/3]).
:- use_module(surface).

%!  stored(-Nothing) is det.
%   The question that comes with the facts.
stored([]).

%!  limited(+Question, +Input, +Steps, -Reply) is det.
%   Reply is [done, Answer], [exhausted] after that many inferences, or
%   [cycle, Subgrammar, Direction, Fault, Rules] where the measure condition is broken.
limited(Question, Input, Steps, Reply) :-
    catch(call_cleanup(answered(Question, Input, Steps, Reply), ( forget_analyses, forget_sentence )),
          cycle(Subgrammar, Direction, Fault, Latest),
          ( reverse(Latest, Rules), Reply = [cycle, Subgrammar, Direction, Fault, Rules] )).

answered(Question, Input, Steps, Reply) :-
    call_with_inference_limit(answer(Question, Input, Answer), Steps, Outcome),
    !,
    (   Outcome == inference_limit_exceeded -> Reply = [exhausted] ; Reply = [done, Answer] ).

answer(compile, Subgrammar, []) :-
    compile_subgrammar(Subgrammar).
answer(mpars, Tree, Derivations) :-
    mpars(Tree, Derivations).
answer(mgen, Derivation, Trees) :-
    mgen(Derivation, Trees).
answer(parse, Words, Derivations) :-
    findall(Derivation, ( surface_tree(Words, Tree), mpars(Tree, Some), member(Derivation, Some) ), Found),
    sort(Found, Derivations).
answer(linearize, Derivation, Sentences) :-
    mgen(Derivation, Trees),
    findall(Words, ( member(Tree, Trees), spelling(Tree, Words) ), Found),
    sort(Found, Sentences).
answer(only_in, [Expression, Other], Sequences) :-
    findall(Sequence, only_in(Expression, Other, Sequence), Sequences).
