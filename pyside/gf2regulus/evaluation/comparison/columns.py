"""The figures of a row as people read them. The text tables and the page share these."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .rows import Row
from .scoring import Interval

NOT_MEASURED = "-"
_METHODS = {"kk": "K&K", "mg": "M&G", "gf": "GF's export"}
_STATUSES = {"timeout": "out of time", "memory": "out of memory", "limit": "too large", "error": "failed"}

_SHOWN_EXAMPLES = 3


def _percent(rate: float) -> str:
    return f"{100 * rate:.1f}%"


def _parses(mean: float) -> str:
    return "infinite" if mean == math.inf else f"{mean:.2f}" if mean < 1e6 else f"{mean:.2e}"


@dataclass(frozen=True, slots=True)
class Column:
    """`field` and `interval_field` are names in `Row`."""

    title: str
    field: str
    format: Callable[[float], str]
    interval_field: str | None = None
    is_charted: bool = True

    def value(self, row: Row) -> float | None:
        value: float | None = getattr(row, self.field)
        return value

    def interval(self, row: Row) -> Interval | None:
        return getattr(row, self.interval_field) if self.interval_field else None

    def figure(self, row: Row) -> str:
        return NOT_MEASURED if (value := self.value(row)) is None else self.format(value)

    def margins(self, row: Row) -> str:
        interval = self.interval(row)
        return f"[{', '.join(self.format(end).rstrip('%') for end in interval)}]" if interval else ""


def _difference(field: str) -> Column:
    return Column(
        "difference", field, lambda rate: f"{100 * rate:+.1f}", f"{field}_interval", is_charted=False
    )


GRAMMAR = (
    Column("CPU seconds", "seconds", "{:.2f}".format),
    Column("peak MB", "peak_megabytes", "{:.0f}".format, is_charted=False),
    Column("nonterminals", "nonterminals", "{:,}".format, is_charted=False),
    Column("rules", "rules", "{:,}".format),
    Column("size", "size", "{:,}".format, is_charted=False),
    Column("coverage", "coverage", _percent, is_charted=False),
    Column("mean parses", "ambiguity", _parses),
    Column("overgeneration", "overgeneration", _percent, "overgeneration_interval"),
)
RECOGNITION = (
    Column("word errors", "word_error_rate", _percent, "word_error_interval"),
    _difference("word_error_difference"),
    Column("sentence errors", "sentence_error_rate", _percent, "sentence_error_interval"),
    _difference("sentence_error_difference"),
    Column("wrong trees", "wrong_tree_rate", _percent, "wrong_tree_interval"),
    Column("real-time factor", "real_time_factor", "{:.3f}".format),
)
_REFUSALS = Column("refused", "refusal_rate", _percent, is_charted=False)


def by_grammar(rows: Sequence[Row]) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for row in rows:
        found.setdefault(row.grammar, []).append(row)
    return found


def label(row: Row) -> str:
    """The method, with the passes that are not the usual ones."""
    parts = [_METHODS.get(row.method, row.method)]
    if row.tie is False:
        parts.append("not tied")
    if row.compact is False:
        parts.append("not compacted")
    if row.immediate_recursion not in (None, "off"):
        parts.append(f"immediate recursion {row.immediate_recursion}")
    if row.left_recursion not in (None, "moore"):
        parts.append("Paull" if row.left_recursion == "paull" else "left recursion kept")
    return ", ".join(parts)


def cells(row: Row, columns: Sequence[Column]) -> list[tuple[str, str]]:
    """Each figure with its interval. The first that a stopped row lacks is the reason."""
    found = [(column.figure(row), column.margins(row)) for column in columns]
    lacking = [place for place, (figure, _) in enumerate(found) if figure == NOT_MEASURED]
    if lacking and row.status in _STATUSES:
        found[lacking[0]] = (_STATUSES[row.status], "")
    return found


def sections(rows: Sequence[Row]) -> list[tuple[str, str, Sequence[Column]]]:
    """The tables for the rows of one grammar, each with a heading and a sentence on what was measured."""
    known = next((row for row in rows if row.source_coverage is not None), None)
    about = "Brackets hold 95% confidence intervals."
    if known and known.source_coverage is not None:
        about = f"{known.sentences} test sentences, {_percent(known.source_coverage)} in the source. {about}"
    if trained := rows[0].training_sentences:
        about += f" {'Specialised to' if rows[0].specialised else 'Trained on'} {trained} sentences."
    found: list[tuple[str, str, Sequence[Column]]] = [("Compiled grammars", about, GRAMMAR)]
    if speech := rows[0].speech:
        count = next((f"{row.utterances} utterances of " for row in rows if row.utterances), "")
        about = f"PocketSphinx ({rows[0].network} network) on {count}{speech}."
        shown: Sequence[Column] = RECOGNITION
        if rows[0].strictness:
            about, shown = f"{about} The strictness is {rows[0].strictness:g}.", (*RECOGNITION, _REFUSALS)
        found.append(("Recognition", f"{about} Differences are from the first row.", shown))
    return found


def remarks(rows: Sequence[Row]) -> list[str]:
    """Why rows stopped, what they lost, and what was left undecided."""
    found = []
    for row in rows:
        found += [f"{label(row)} stopped {row.error}"] * bool(row.error)
        if row.undecided_samples:
            counted = f"{row.undecided_samples} of {row.samples} samples are undecided"
            found.append(f"{label(row)}: {counted}, as a limit stopped the judge, and count for no rate")
        found += [f'{label(row)} loses "{sentence}"' for sentence in row.lost]
        found += [f"{label(row)}, in the recogniser: {notice}" for notice in row.recogniser_notices]
    return found


def provenance(row: Row) -> str:
    return f"Seed {row.seed}; " + ", ".join(f"{name} {version}" for name, version in row.versions.items())


def as_text(rows: Sequence[Row], table: Callable[[list[list[str]]], str]) -> str:
    blocks = []
    for name, own in by_grammar(rows).items():
        for _, about, shown in sections(own):
            lines = [[label(row), *map(" ".join, cells(row, shown))] for row in own]
            blocks += [f"{name}: {about}", table([["method", *(c.title for c in shown)], *lines])]
        examples = [
            f'{label(row)} adds "{sentence}"'
            for row in own
            for sentence in row.overgenerated[:_SHOWN_EXAMPLES]
        ]
        blocks.append("\n".join([*remarks(own), *examples]))
    return "\n\n".join([*filter(None, blocks), provenance(rows[0])]) + "\n"
