"""What the trials of a verification come to."""

from collections import Counter
from dataclasses import dataclass

from .holding import Extra, Lost


@dataclass(frozen=True, slots=True)
class Verification:
    """What `verify` found. It is true if nothing is lost, and nothing is extra where the report said `exact`.

    `lost` are among the `tested` sentences of the GF grammar, and `extra` among those `sampled` from the
    Regulus file. Both have the shortest first. `language` is the conversion's, and `warnings` add to its
    warnings each sentence that could not be tested.
    """

    language: str
    tested: int
    lost: tuple[Lost, ...]
    sampled: int
    extra: tuple[Extra, ...]
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return not self.lost and not (self.exact and self.extra)

    @property
    def exact(self) -> bool:
        return self.language == "exact"

    @property
    def overgeneration(self) -> float:
        """The share of the sampled sentences that GF does not have."""
        return len(self.extra) / self.sampled if self.sampled else 0.0

    @property
    def blamed(self) -> dict[str, int]:
        """For each approximated function, the number of extra sentences that use it, from the most down."""
        return dict(Counter(sorted(name for extra in self.extra for name in extra.functions)).most_common())


def verdict(
    language: str,
    trips: list[Lost | None],
    samples: list[Extra | None],
    warnings: list[str],
    undecided: dict[str, str],
) -> Verification:
    def brevity(example: Lost | Extra) -> tuple[int, str]:
        return len(example.sentence), example.sentence

    untested = (f'not tested: "{sentence}": {cause}' for sentence, cause in undecided.items())
    lost, extra = sorted(filter(None, trips), key=brevity), sorted(filter(None, samples), key=brevity)
    return Verification(language, len(trips), tuple(lost), len(samples), tuple(extra), (*warnings, *untested))
