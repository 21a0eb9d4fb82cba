"""The statistics, and rows as JSON, CSV and HTML."""

import csv
import io
import json
import math
import re
from html.parser import HTMLParser
from random import Random

import nltk
import pytest

from gf2regulus.api.comparing import Comparison
from gf2regulus.evaluation.comparison.rows import Row
from gf2regulus.evaluation.comparison.scoring import errors_per_word, share, share_difference, word_errors

MARKUP = "<script>alert(1)</script> & <img src=x>"


def row(**figures):
    return Row(**{"grammar": "G", "method": "kk", "seed": 7, "versions": {"python": "3"}, **figures})


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.texts.append(data)


def test_word_errors_agree_with_nltk():
    random = Random(0)
    for _ in range(200):
        said, heard = (random.choices("abc", k=random.randrange(7)) for _ in range(2))
        assert word_errors(said, heard) == nltk.edit_distance(said, heard)


@pytest.mark.parametrize(
    ("hits", "count", "interval"),
    [(81, 263, (0.2553, 0.3662)), (0, 20, (0, 0.1611)), (29, 29, (0.8830, 1))],
)
def test_wilsons_interval(hits, count, interval):
    rate, found = share([True] * hits + [False] * (count - hits))
    assert (rate, found) == (hits / count, pytest.approx(interval, abs=1e-4))


@pytest.mark.parametrize(
    ("only_first", "only_second", "alike", "interval"),
    [(10, 0, 190, (0.0166, 0.0824)), (0, 0, 18, (-0.1386, 0.1386)), (0, 3, 0, (-1, 0.1012))],
)
def test_the_interval_of_a_difference_on_the_same_utterances(only_first, only_second, alike, interval):
    pairs = [(True, False)] * only_first + [(False, True)] * only_second + [(True, True)] * alike
    difference, found = share_difference(pairs)
    assert (difference, found) == ((only_first - only_second) / len(pairs), pytest.approx(interval, abs=1e-4))


def test_the_bootstrap_resamples_utterances_and_not_words():
    rate, (low, high) = errors_per_word([10] * 20 + [0] * 80, [10] * 100, seed=0)
    assert rate == 0.2
    assert (low, high) == pytest.approx((0.2 - 0.078, 0.2 + 0.078), abs=0.015)


def test_infinite_ambiguity_is_said_in_every_report():
    result = Comparison((row(ambiguity=math.inf), row(ambiguity=2.0)))
    assert json.loads(json.dumps(result.as_json(), allow_nan=False))[0]["ambiguity"] == "infinite"
    assert next(csv.DictReader(io.StringIO(result.as_csv())))["ambiguity"] == "infinite"
    assert "infinite" in Page(result.as_html()).texts


@pytest.mark.parametrize(
    "text", ["=1+1", "+a", "-a", "@SUM(1)", "\t=1", '="a",b', "\uff1d1", "007", "1-2", "'s"]
)
def test_a_formula_or_a_number_in_the_csv_is_text(text):
    hostile = row(grammar=text, overgenerated=(text, "b"), speech="s", word_error_difference=-0.5)
    [line] = csv.DictReader(io.StringIO(Comparison((hostile,)).as_csv()))
    assert line["grammar"] == "'" + text.strip()
    assert line["overgenerated"] == f"'{text.strip()} | b"
    assert (line["word_error_difference"], line["seed"], line["versions"]) == ("-0.5", "7", "python 3")


def test_words_stay_text_in_the_page_which_needs_no_other_file():
    words = (MARKUP,)
    hostile = row(
        grammar=MARKUP, overgenerated=words, lost=words, notices=words, status="error", error=MARKUP, rules=3
    )
    html = Comparison((hostile,), words).as_html()
    page = Page(html)
    assert sum(MARKUP in text for text in page.texts) == 7
    assert {"table", "svg"} <= page.tags
    assert not page.tags & {"script", "img", "link"}
    assert not page.attributes & {"src", "href"}
    assert not re.search(r"url\(|@import", html)
