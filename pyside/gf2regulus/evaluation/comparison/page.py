"""A comparison as one HTML page, with no script and no other file. All text in it goes through `_text`."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files

from . import columns
from .columns import Column, label
from .rows import Row

_BAR_HEIGHT = 14
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"

_MEANINGS = {
    "CPU seconds, peak MB": "Of the method and the passes, without reading the grammar.",
    "size": "The symbols on all right-hand sides.",
    "coverage": "The test sentences that the compiled grammar has.",
    "mean parses": "In the compiled grammar, for the test sentences that both it and the source have.",
    "overgeneration": "The random sentences of the compiled grammar that the source lacks.",
}
_RECOGNITION_MEANINGS = {
    "word errors": "Substitutions, deletions and insertions, for each word that was said.",
    "difference": "The rate on its left less the first row's, in points, on the same utterances. Two rows "
    "are told apart where its interval does not hold 0.",
    "sentence errors": "The utterances with a word error.",
    "wrong trees": "The utterances for which no tree of the recognised words is a tree of the transcript.",
    "real-time factor": "CPU seconds of search for each second of sound.",
}


def _text(tag: str, text: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{escape(text)}</{tag}>"


def _around(tag: str, parts: Iterable[str], attributes: str = "") -> str:
    return "\n".join([f"<{tag}{attributes}>", *filter(None, parts), f"</{tag}>"])


def _listed(items: Sequence[str], kind: str) -> str:
    return _around("ul", (_text("li", item) for item in items), f' class="{kind}"') if items else ""


def _folded(summary: str, content: str) -> str:
    return _around("details", [_text("summary", summary), content]) if content else ""


def as_html(rows: Sequence[Row], warnings: Sequence[str]) -> str:
    grammars = columns.by_grammar(rows)
    head = [
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        _text("title", f"Approximations of {', '.join(grammars)}"),
        _around("style", [files(__package__).joinpath("page.css").read_text("utf-8")]),
    ]
    meanings = _MEANINGS | (_RECOGNITION_MEANINGS if rows[0].speech else {})
    body = [
        _text("h1", "Context-free approximations compared"),
        _folded(f"Warnings ({len(warnings)})", _listed(warnings, "warnings")),
        *(_section(name, own) for name, own in grammars.items()),
        _text("h2", "What the figures mean"),
        _around("dl", (_text("dt", term) + _text("dd", meaning) for term, meaning in meanings.items())),
        _text("footer", columns.provenance(rows[0])),
    ]
    return "<!DOCTYPE html>\n" + _around("html", [_around("head", head), _around("body", body)], ' lang="en"')


def _section(name: str, rows: Sequence[Row]) -> str:
    parts = [_text("h2", name)]
    for heading, about, shown in columns.sections(rows):
        charts = (_chart(column, rows) for column in shown if column.is_charted)
        parts += [_text("h3", heading), _text("p", about), _table(rows, shown)]
        parts.append(_around("div", charts, ' class="grid"'))
    if remarks := columns.remarks(rows):
        parts += [_text("h3", "Remarks"), _listed(remarks, "warnings")]
    parts.append(_text("h3", "Overgenerated examples"))
    parts.append(_around("div", map(_examples, rows), ' class="grid wide"'))
    return _around("section", parts)


def _table(rows: Sequence[Row], shown: Sequence[Column]) -> str:
    titles = (_text("th", title, ' scope="col"') for title in ["method", *(c.title for c in shown)])
    lines = []
    for row in rows:
        cells = map(_cell, shown, columns.cells(row, shown))
        lines.append(_around("tr", [_text("th", label(row), ' scope="row"'), *cells]))
    table = _around("table", [_around("thead", [_around("tr", titles)]), _around("tbody", lines)])
    return _around("div", [table], ' class="scrolling" tabindex="0"')


def _cell(column: Column, texts: tuple[str, str]) -> str:
    """A narrow window has no room for the table's head, and shows the title in each cell."""
    figure, margins = texts
    parts = [_text("span", figure), margins and _text("small", margins)]
    return _around("td", parts, f' data-title="{escape(column.title)}"')


def _chart(column: Column, rows: Sequence[Row]) -> str:
    """Bars from zero, with a line for the interval. An infinite one fills its width."""
    values = [column.value(row) for row in rows]
    if all(value is None for value in values):
        return ""
    reached = [*values, *(end for row in rows for end in column.interval(row) or ())]
    top = max((value for value in reached if value and value < math.inf), default=1)

    def place(value: float) -> str:
        return f"{100 * min(value / top, 1):.1f}%"

    parts = [_text("figcaption", column.title)]
    for row, value in zip(rows, values):
        shapes = ['<rect class="track" width="100%" height="100%"/>']
        if value:
            shapes.append(f'<rect class="{escape(row.method)}" width="{place(value)}" height="100%"/>')
        if interval := column.interval(row):
            shapes.append(f'<line x1="{place(interval[0])}" x2="{place(interval[1])}" y1="50%" y2="50%"/>')
        parts.append(_around("div", [_text("span", label(row)), _text("span", column.figure(row))]))
        parts.append(_around("svg", shapes, f' width="100%" height="{_BAR_HEIGHT}" aria-hidden="true"'))
    return _around("figure", parts)


def _examples(row: Row) -> str:
    decided = (row.samples or 0) - (row.undecided_samples or 0)
    absence = f"None among {decided} random sentences." if decided else "Not measured."
    parts = [_text("h4", label(row)), _listed(row.overgenerated, "sentences") or _text("p", absence)]
    return _around("div", [*parts, _folded("Notices", _listed(row.notices, "notices"))])
