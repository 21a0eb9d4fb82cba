from itertools import product

import pytest

from gf2regulus.grammars.punctuation import shortenings, trimmed

KEPT = "a.m. Ph.D. т.е. 10a.m. l' dogs’ 's pre- -5 .5 3.5 don't friend(s) (s)he % & * / @ # ％ ٪ c++ #1 50%"
TRIMMED = """hello, hello  (now) now  ¿qué? qué  «oui» oui  「好」。 好  नमस्ते। नमस्ते  مرحبا، مرحبا  e.g., e.g.
    Mr. Mr  example.com. example.com  3.5. 3.5  'hi' hi  ‘hi’, hi  "dogs'" dogs'  ``hi'' ``hi  wait-- wait
    so— so  hm... hm  (f(x)) f(x)  50%. 50%"""


@pytest.mark.parametrize("word", KEPT.split())
def test_a_word_keeps_what_belongs_to_it(word):
    assert trimmed(word) == word


@pytest.mark.parametrize(("token", "word"), list(zip(TRIMMED.split()[::2], TRIMMED.split()[1::2])))
def test_unsaid_punctuation_goes_from_the_ends(token, word):
    assert trimmed(token) == word
    assert word in shortenings(token)


def test_a_bound_word_is_made_of_shortenings_of_its_parts():
    tokens = ["a", "a.", "m.,", "(a", "b)!", "l'", "-", ".", "',", '"', "(", "5"]
    for parts in product(tokens, repeat=3):
        assert trimmed(*parts) in set(map("".join, product(*map(shortenings, parts)))), parts
