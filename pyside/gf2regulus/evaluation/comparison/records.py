"""Rows as JSON and as CSV. Both have the same figures under the same names."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

from .rows import Row

_NAMES = [field.name for field in fields(Row)]
_OF_RECOGNITION = _NAMES[_NAMES.index("speech") : _NAMES.index("seed")]
_OF_RECOGNITION += ["strictness", "refusal_rate", "guesses"]


def as_records(rows: Sequence[Row]) -> list[dict[str, Any]]:
    """The figures of recognition are left out where it was not asked for."""
    return [
        {name: _plain(getattr(row, name)) for name in _NAMES if row.speech or name not in _OF_RECOGNITION}
        for row in rows
    ]


def _plain(value: object) -> object:
    """JSON has no number for infinity."""
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, Mapping):
        return dict(value)
    return "infinite" if value == math.inf else value


def as_csv(rows: Sequence[Row]) -> str:
    """An interval is two columns, and a list is one cell with ` | ` between its items."""
    lines = [_flat(record) for record in as_records(rows)]
    text = io.StringIO()
    # Quotes keep a cell whole where a spreadsheet splits at semicolons too.
    writer = csv.DictWriter(
        text, lines[0] if lines else (), quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"
    )
    csv.writer(text, lineterminator="\n").writerow(writer.fieldnames)
    writer.writerows(lines)
    return text.getvalue()


def _flat(record: Mapping[str, Any]) -> dict[str, object]:
    cells: dict[str, object] = {}
    for name, value in record.items():
        if name.endswith("_interval"):
            stem = name.removesuffix("_interval")
            cells[f"{stem}_low"], cells[f"{stem}_high"] = value or (None, None)
        elif isinstance(value, dict):
            cells[name] = _inert(" | ".join(f"{key} {item}" for key, item in value.items()))
        elif isinstance(value, list):
            cells[name] = _inert(" | ".join(value))
        else:
            cells[name] = _inert(value) if isinstance(value, str) else value
    return cells


def _inert(text: str) -> str:
    """After an apostrophe, a spreadsheet takes nothing for a formula, a number or a date."""
    text = " ".join(text.split())
    return text if not text or text[0].isalpha() else "'" + text
