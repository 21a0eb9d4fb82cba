"""`pre` across rules. The lineariser is the judge."""

import random

import pytest

import gf2regulus
from common import gf_grammar
from gf2regulus.conversion.passes.pre import ONE_DIGIT, TWO_FORMS, resolve_pre
from gf2regulus.grammars.regulus import Category, Grammar, Phrase, Rule
from gf2regulus.grammars.words import ANY_FORM

A = 'pre {"a" | "e" => "an" ; _ => "a"}'
COMMA = 'pre {"," | "." => [] ; "" => "," ; _ => []}'
FRUIT = "cat S ; Adj ; N ; fun One : Adj -> N -> S ; Big, Plain : Adj ; Apple, Pear : N ;"
WORDS = 'lincat S, Adj, N = Str ; lin Big = "big" ; Plain = [] ; Apple = "apple" ; Pear = "pear" ;'


def fruit(converted, one, **options):
    return converted(FRUIT, f"{WORDS} One adj n = {one} ;", **options)


def test_the_form_is_chosen_past_an_empty_daughter(converted, language):
    grammar = fruit(converted, f"{A} ++ adj ++ n")
    assert language(grammar) == {"an apple", "a pear", "a big apple", "a big pear"}
    assert grammar.report.exact


def test_any_keeps_every_form_and_says_so(converted, language):
    grammar = fruit(converted, f"{A} ++ adj ++ n", pre="any")
    assert {"a apple", "an big pear"} < language(grammar)
    assert [found.reason for found in grammar.report.approximations] == [ANY_FORM]


def test_the_end_of_the_sentence_takes_the_default(converted, language):
    grammar = fruit(converted, 'n ++ pre {"" => "is" ; _ => "ends"} ++ adj')
    assert language(grammar) == {"apple ends", "pear ends", "apple is big", "pear is big"}


def test_only_what_a_pre_can_see_has_the_feature(converted):
    grammar = fruit(converted, f"adj ++ {A} ++ n")
    assert {name: own for name, own in grammar.categories.items() if own} == {"gf_n": ("first",)}


def test_a_comma_that_is_not_heard_costs_no_feature(converted):
    grammar = fruit(converted, f"n ++ {COMMA} ++ adj")
    assert (grammar.features, grammar.report.exact) == ({}, True)


def test_a_comma_that_is_not_heard_is_still_seen(converted, language):
    grammar = fruit(converted, f'n ++ pre {{"," => "pause" ; _ => "stop"}} ++ {COMMA} ++ adj')
    assert language(grammar) == {"apple stop", "pear stop", "apple pause big", "pear pause big"}


def test_a_form_that_binds_or_is_missing(converted, language):
    grammar = fruit(converted, 'pre {"a" => "l\'" ++ BIND ; "b" => nonExist ; _ => "la"} ++ adj ++ n')
    assert language(grammar) == {"l' apple", "la pear"}


def test_before_a_mark_both_readings_stay_and_are_reported(converted, language):
    grammar = fruit(converted, f"{A} ++ CAPIT ++ n")
    assert language(grammar) == {"an apple", "a apple", "a pear"}
    assert [found.reason for found in grammar.report.approximations] == [TWO_FORMS]


def test_a_pre_sees_the_literals(converted, language):
    concrete = f"lincat S = Str ; lin One x = {A} ++ x.s ;"
    grammar = converted("cat S ; fun One : String -> S ;", concrete, literals=["egg cup", "mug"])
    assert language(grammar) == {"an egg cup", "a mug"}


def test_a_prefix_of_two_digits_loses_no_number(converted, reread):
    concrete = 'lincat S = Str ; lin One n = pre {"8" | "11" => "an" ; _ => "a"} ++ n.s ;'
    grammar = converted("cat S ; fun One : Int -> S ;", concrete)
    file = reread(grammar)
    sentences = ["an 8", "a 8", "an 1 1", "a 1 2", "a 2", "an 2"]
    assert [s for s in sentences if not gf2regulus.accepts(file, s)] == ["a 8", "an 2"]
    assert ONE_DIGIT in [found.reason for found in grammar.report.approximations]


def test_a_comma_that_is_said_is_heard(converted, language, tmp_path):
    (say := tmp_path / "say.tsv").write_text(",\tcomma\n")
    grammar = fruit(converted, f"n ++ {COMMA} ++ adj", say=say)
    assert language(grammar) == {"apple", "pear", "apple comma big", "pear comma big"}


def test_a_grammar_without_pre_is_not_copied():
    grammar = Grammar("G", {}, {"s": Category()}, ("s",), (Rule(Phrase("s"), ("go",)),))
    assert resolve_pre(grammar, spoken=True).grammar is grammar


def test_an_unknown_choice_is_refused(converted):
    with pytest.raises(gf2regulus.InputError, match="exact or any"):
        fruit(converted, "n", pre="all")


@pytest.mark.parametrize("seed", range(12))
def test_a_random_grammar_has_gfs_sentences(seed, tmp_path, language):
    draw = random.Random(seed)
    others = ['pre {"b" => [] ; "," => "e" ; _ => "be" ++ "e"}', 'pre {"an" => nonExist ; _ => "c"}']
    leaves = ['"egg"', '"bun"', '"."', "[]", "[]", A, COMMA, *others]
    names = ["S", "B", "C", "D"]
    abstract, concrete = f"cat {' ; '.join(names)} ;", f"lincat {', '.join(names)} = Str ;"
    for level, name in enumerate(names):
        for number in range(2):
            below = draw.choices(names[level + 1 :], k=2 - number) if name != "D" else []
            variables = [f"x{n}" for n in range(len(below))]
            body = [*variables, *draw.choices(leaves, k=draw.randint(not below, 1 + (not below)))]
            draw.shuffle(body)
            abstract += f" fun {name}{number} : {' -> '.join([*below, name])} ;"
            concrete += f" lin {name}{number} {' '.join(variables)} = {' ++ '.join(body)} ;"
    source = gf2regulus.load(gf_grammar(tmp_path, f"{abstract} fun Go : S ;", f'{concrete} lin Go = "go" ;'))
    written = {made.sentence for made in gf2regulus.generate(source, exhaustive=True, depth=8)}
    spoken = {" ".join(word for word in sentence.split() if word.isalpha()) for sentence in written}
    for words, expected in (("written", written), ("spoken", spoken)):
        grammar = gf2regulus.convert(source, words=words)
        assert (language(grammar), grammar.report.exact) == (expected, True)
