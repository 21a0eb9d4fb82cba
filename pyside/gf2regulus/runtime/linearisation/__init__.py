"""Private. Trees and their sentences, from the core terms alone.

Nothing here is shared with the conversion, so that it can be the conversion's judge.
"""

from .lineariser import Lineariser

__all__ = ["Lineariser"]
