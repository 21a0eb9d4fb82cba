"""What keeps the folding within bounds. A few bytes of coercions can stand for very many rules."""

from ...support import activity
from ...support.errors import LimitError, Place

MAX_ROWS = 2_000_000
MAX_STEPS = 500_000_000

_STEPS_BETWEEN_CHECKS = 50_000


class Budget:
    """The steps of one language. `function` is the one at hand, for the errors."""

    def __init__(self, file: str) -> None:
        self.function = "the grammar"
        self._place = Place(file)
        self._spent = 0
        self._checked = 0

    def spend(self, steps: int) -> None:
        self._spent += steps
        if self._spent > self._checked + _STEPS_BETWEEN_CHECKS:
            self._checked = self._spent
            activity.check()
        if self._spent > MAX_STEPS:
            raise LimitError(f"folding takes more steps than the limit of {MAX_STEPS:,}", self._place)

    def hold(self, rows: int) -> None:
        """Ask before making a table of this size."""
        if rows > MAX_ROWS:
            cause = f"{self.function} has more combinations of parameters than the limit of {MAX_ROWS:,}"
            raise LimitError(cause, self._place)
        self.spend(rows)
