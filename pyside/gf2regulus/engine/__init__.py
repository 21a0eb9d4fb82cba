"""Private. The only place that knows how SWI-Prolog is reached: facts go in, solutions come out."""

from .session import Session
from .terms import Term, Variable, facts_text

__all__ = ["Session", "Term", "Variable", "facts_text"]
