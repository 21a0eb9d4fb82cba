"""Private. Controlled M-grammars (Rous 1991), apart from the converter.

A `.mg` file is read as data and becomes facts. All that is done with them is in `prolog/mgrammar/`.
"""

from .grammar import MGrammar, read_mgrammar

__all__ = ["MGrammar", "read_mgrammar"]
