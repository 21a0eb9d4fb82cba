"""The punctuation that nobody says: stops, commas, quotes, brackets and dashes, in any script."""

import unicodedata
from functools import cache

# Unicode counts these as punctuation too. Their wide and small forms are found by normalising.
_SAID_SIGNS = frozenset("%&*/@#\\_§¶†‡‰‱′″‴٪؉؊٭⁊⁒")
_APOSTROPHES = frozenset("'’＇՚׳")
_OPENING_QUOTES = frozenset("'‘’‚＇")
_HYPHENS = frozenset("-‐‑֊־゠")
_SHORT_PIECE, _LONGEST_PIECE = 2, 4  # letters between the stops of an abbreviation
_MOST_KEPT = 3  # characters of punctuation at one end of a word


@cache
def is_unsaid(character: str) -> bool:
    return unicodedata.category(character)[0] == "P" and _SAID_SIGNS.isdisjoint(
        character + unicodedata.normalize("NFKC", character)
    )


def is_punctuation(token: str) -> bool:
    """Whether nothing of the token is said."""
    return all(map(is_unsaid, token))


def is_hyphen(token: str) -> bool:
    return token in _HYPHENS


def trimmed(*parts: str) -> str:
    """The word that these tokens make, without the punctuation at its ends.

    It keeps what belongs to it: `dogs'`, `pre-`, `a.m.`, `.5` and `friend(s)` stay as they are.
    """
    word = "".join(parts)
    if word[:1].isalnum() and word[-1:].isalnum():
        return word
    start, end = _kept(word)
    offset = 0
    for part in parts if len(parts) > 1 else ():
        first, last = _kept(part)
        if first < last:
            start, end = min(start, offset + first), max(end, offset + last)
        offset += len(part)
    return word[start:end]


def shortenings(token: str) -> list[str]:
    """The token, and each form with less punctuation that it can have in a word, from the longest down.

    It may keep more where it is bound to others: `m.` has its stop only after `a.`.
    """
    first, last = _kept(token)
    if first == last:
        sizes = range(_MOST_KEPT, 0, -1)
        return list(dict.fromkeys([token, *(x for n in sizes for x in (token[:n], token[-n:])), ""]))
    starts = {0, *range(max(first - _MOST_KEPT, 0), first + 1)}
    ends = {len(token), *range(last, min(last + _MOST_KEPT, len(token)) + 1)}
    return sorted({token[i:j] for i in starts for j in ends}, key=lambda form: (-len(form), form))


def _core(word: str) -> tuple[int, int]:
    """The span from the first character that is said to the last."""
    start, end = 0, len(word)
    while start < end and is_unsaid(word[end - 1]):
        end -= 1
    while start < end and is_unsaid(word[start]):
        start += 1
    return start, end


def _kept(word: str) -> tuple[int, int]:
    start, end = _core(word)
    if end - start in (0, len(word)):
        return start, end
    if not start and end == len(word) - 1 and word[end] in _APOSTROPHES:  # a dictionary's genitives
        return 0, len(word)
    before, core, after = word[:start][::-1], word[start:end], word[end:]
    if not _OPENING_QUOTES.isdisjoint(before) and not _APOSTROPHES.isdisjoint(after):
        before, after = _until_quote(before), _until_quote(after)
    unclosed, unopened = _unmatched_brackets(core)
    has_point = before.startswith(".") and not before.startswith("..") and core[0].isdecimal()
    has_stop = after.startswith(".") and _is_abbreviation(core)
    opening = _brackets(before[:unopened], "Ps") or (_joins(before) or has_point)
    closing = _brackets(after[:unclosed], "Pe") or (_joins(after) or has_stop)
    return start - opening, end + closing


def _until_quote(side: str) -> str:
    quotes = (n for n, character in enumerate(side) if character in _OPENING_QUOTES | _APOSTROPHES)
    return side[: max(quotes)]


def _joins(side: str) -> bool:
    """Whether the punctuation on one side of a word, read outwards, begins with its apostrophe or hyphen.

    Two of them are a quote or a dash.
    """
    return side[:1] in _APOSTROPHES | _HYPHENS and side[1:2] != side[0]


def _unmatched_brackets(text: str) -> tuple[int, int]:
    unclosed = unopened = 0
    for kind in map(unicodedata.category, text):
        if kind == "Ps":
            unclosed += 1
        elif kind == "Pe" and unclosed:
            unclosed -= 1
        elif kind == "Pe":
            unopened += 1
    return unclosed, unopened


def _brackets(side: str, kind: str) -> int:
    """How many brackets of this kind `side` begins with."""
    return next((n for n, character in enumerate(side) if unicodedata.category(character) != kind), len(side))


def _is_abbreviation(core: str) -> bool:
    """Short runs of letters with stops between them, as `a.m` and `Ph.D` are and `example.com` is not."""
    sizes = [sum(map(str.isalpha, piece)) for piece in core.split(".")]
    return len(sizes) > 1 and 0 < min(sizes) <= _SHORT_PIECE and max(sizes) <= _LONGEST_PIECE
