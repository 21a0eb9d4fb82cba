:- module(surface,
          [ start_category/1,           % ?Category
            surface_rule/3,             % ?Category, ?Attributes, ?Daughters
            word/3,                     % ?First, ?Others, ?Pattern
            surface_tree/2,             % +Words, -Tree
            spelling/2,                 % +Tree, -Words
            forget_sentence/0
          ]).

/** <module> Between sentences and surface S-trees

A surface tree is a word's tree, or a node whose children are surface trees that
fit a surface rule. A daughter in a rule is one(Category, Attributes),
optional(Daughter) or many(Daughter). Every surface tree has a word, and no
category is its own only child, so a sentence has finitely many.

Both directions read the same rules: surface_tree(Words, Tree) holds just when
spelling(Tree, Words) does.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/2, member/2, nth0/3]).
:- use_module(strees, [tree/2, values/2]).

:- thread_local start_category/1, surface_rule/3, word/3, token/2.

%   Reads daughters from From to To, each by call(Next, Category, Values, Part, From, To).
daughters([], _, [], At, At).
daughters([Daughter|Daughters], Next, Parts, From, To) :-
    daughter(Daughter, Daughters, Next, Parts, From, To).

daughter(one(Category, Attributes), Daughters, Next, [Part|Parts], From, To) :-
    call(Next, Category, Values, Part, From, At),
    values(Attributes, Values),
    daughters(Daughters, Next, Parts, At, To).
daughter(optional(Daughter), Daughters, Next, Parts, From, To) :-
    (   daughters(Daughters, Next, Parts, From, To)
    ;   daughter(Daughter, Daughters, Next, Parts, From, To)
    ).
daughter(many(Daughter), Daughters, Next, Parts, From, To) :-
    (   daughters(Daughters, Next, Parts, From, To)
    ;   daughter(Daughter, [many(Daughter)|Daughters], Next, Parts, From, To)
    ).

%!  surface_tree(+Words, -Tree) is nondet.
%   The table holds only labels and spans, and trees are read off it one at a time.
surface_tree(Words, Tree) :-
    forall(nth0(At, Words, Word), assertz(token(At, Word))),
    length(Words, End),
    findall(Part, ( start_category(Category), spanning(Category, _, Part, 0, End) ), Found),
    sort(Found, Parts),
    member(Whole, Parts),
    unfolded(Whole, Tree).

:- table span/4.
span(Category, From, Values, To) :- local_tree(Category, From, Values, To, _).

spanning(Category, Values, part(Category, From, Values, To), From, To) :-
    span(Category, From, Values, End),
    End = To.

local_tree(Category, From, Values, To, leaves(Children)) :-
    token(From, First),
    word(First, Others, Pattern),
    foldl(next_token, [First|Others], From, To),
    tree(Pattern, [Category, Values, Children]).
local_tree(Category, From, Values, To, parts(Parts)) :-
    surface_rule(Category, Attributes, Daughters),
    daughters(Daughters, spanning, Parts, From, To),
    values(Attributes, Values).

next_token(Word, From, To) :- token(From, Word), Next is From + 1, To = Next.

unfolded(part(Category, From, Values, To), [Category, Values, Children]) :-
    findall(Body, local_tree(Category, From, Values, To, Body), Found),
    sort(Found, Bodies),
    (   member(leaves(Children), Bodies)
    ;   member(parts(Parts), Bodies),
        maplist(unfolded, Parts, Children)
    ).

%!  forget_sentence is det.
%   Frees the chart. It must be called between two sentences.
forget_sentence :- retractall(token(_, _)), abolish_private_tables.

%!  spelling(+Tree, -Words) is nondet.
spelling(Tree, Words) :-
    Tree = [Category, _, _],
    once(start_category(Category)),
    yield(Tree, Words).

yield(Tree, [First|Others]) :-
    word(First, Others, Pattern),
    tree(Pattern, Tree).
yield([Category, Values, Children], Words) :-
    once(( surface_rule(Category, Attributes, Daughters),
           values(Attributes, Values),
           daughters(Daughters, child, _, Children, [])
         )),
    maplist(yield, Children, Yields),
    append(Yields, Words).

child(Category, Values, _, [[Category, Values, _]|Children], Children).
