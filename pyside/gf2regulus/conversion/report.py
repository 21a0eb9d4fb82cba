"""What a conversion made, and how far it can be trusted."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from ..support.graphs import grouped
from ..support.listing import listed
from .exactness import Approximation

REPORT_FORMAT = 1


@dataclass(frozen=True, slots=True)
class Report:
    """`approximations` add sentences that GF lacks, and `losses` are functions with sentences left out.

    `costliest` pairs the functions that have the most rules with their numbers of rules.
    """

    grammar: str
    start: str
    words: str
    rules: int
    categories: int
    features: int
    approximations: tuple[Approximation, ...]
    losses: tuple[Approximation, ...]
    costliest: tuple[tuple[str, int], ...]
    warnings: tuple[str, ...]

    @property
    def exact(self) -> bool:
        """Whether the language is GF's, in the chosen spelling."""
        return not self.approximations and not self.losses

    @property
    def language(self) -> str:
        """`exact`, a `superset` of GF's language, or `incomplete` if there are losses."""
        return "incomplete" if self.losses else "superset" if self.approximations else "exact"

    def as_json(self) -> dict[str, Any]:
        """The object that `--report` writes."""
        costliest = [{"function": function, "rules": rules} for function, rules in self.costliest]
        verdict = {"exact": self.exact, "language": self.language}
        fields = {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(self).items()}
        return {"format": REPORT_FORMAT, **fields, **verdict, "costliest": costliest}

    def verdict(self) -> Iterator[str]:
        """How the language stands to GF's, and which functions are the cause, a line each."""
        if self.exact:
            yield "exact: the language is GF's"
        for kind, causes in (("incomplete", self.losses), ("superset", self.approximations)):
            for reason, functions in grouped((cause.reason, cause.function) for cause in causes).items():
                yield f"{kind}: {reason} ({listed(functions)})"

    def __str__(self) -> str:
        sizes = f"{self.grammar}: {self.rules} rules, {self.categories} categories, {self.features} features"
        costliest = ", ".join(f"{function} ({rules})" for function, rules in self.costliest[:3])
        return "\n  ".join([sizes, *self.verdict(), f"most rules: {costliest}"])
