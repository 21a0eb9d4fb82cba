"""What the API asks of a grammar. Each kind answers in a file of its own, which has a `read`.

A kind imports a stage only when it is asked, so that a command pays only for the stages that it runs.
"""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from ...runtime.parsing.leniency import SPOKEN, Leniency
from ...support import activity
from ...support.errors import InputError, Place

if TYPE_CHECKING:
    from ...grammars import core, regulus
    from ...grammars.trees import Tree
    from ...readers.mgrammar import MGrammar
    from ...runtime.generation.drawing import Draws, Spell
    from ...runtime.parsing.decoding import Typing
    from ...runtime.parsing.parser import Parse, Parser
    from .gf import GfKind

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Settings:
    """What `load` was told. A kind takes those that bear on it."""

    start: str | None = None
    path: tuple[str, ...] = ()
    cache: bool = True
    tenses: str | None = None
    concrete: str | None = None
    tie: bool = True
    say: regulus.SpokenForms = field(default_factory=dict)


class Grammar(ABC):
    """A grammar that has been read. Get one from `load`; threads may share it.

    `name` is its module's or file's name, and `warnings` are what reading it gave.
    """

    def __init__(self, file: str, name: str, warnings: Sequence[str], sources: Sequence[str]) -> None:
        self.file = file
        self.name = name
        self.warnings = tuple(warnings)
        self._sources = tuple(sources)
        self._derived: dict[object, Any] = {}
        self._lock = threading.RLock()

    def __repr__(self) -> str:
        return f"<Grammar {self.name}>"

    def _once(self, key: object, make: Callable[[], T]) -> T:
        """What `make` gives, kept for as long as this grammar lives."""
        with self._lock:
            if key not in self._derived:
                self._derived[key] = make()
            found: T = self._derived[key]
            return found

    # A kind overrides the three that it can grant. `purpose` names the command for the refusal.
    def _as_gf(self, purpose: str) -> GfKind:
        raise InputError(f"{purpose} needs a GF concrete syntax (.gf or .pgf)", Place(self.file))

    def _with_rules(self, purpose: str) -> RuleKind:
        raise InputError(f"{purpose} needs a GF concrete syntax or a Regulus grammar", Place(self.file))

    def _with_trees(self, purpose: str) -> core.Grammar | MGrammar:
        raise InputError(f"{purpose} needs a GF concrete syntax or an M-grammar", Place(self.file))

    @abstractmethod
    def _parse(self, sentence: str, limit: int | None, spoken: bool, explain: bool) -> Parse: ...

    def _accepts(self, sentence: str, spoken: bool) -> bool:
        return bool(self._parse(sentence, 1, spoken, False))

    def _prepare_parsing(self) -> None:  # noqa: B027 (most kinds have nothing to prepare)
        """Leave in the cache what a later process needs to parse at once, if that takes little time."""

    def _linearize(self, tree: Tree, tokens: bool) -> Iterable[str]:
        return self._as_gf("linearising")._linearize(tree, tokens)

    def _why_no_sentence(self, tree: Tree) -> str:
        return "the rules do not apply to it"

    def _typing(self, with_cycles: bool) -> Typing | None:
        return self._as_gf("decode")._typing(with_cycles)


class RuleKind(Grammar):
    """A kind with unification rules, which can be compiled. It has `_terms` if they came from GF."""

    _has_terms = False

    @property
    def _terms(self) -> core.Grammar | None:
        """They may have to be loaded, which asking `_has_terms` spares."""
        return None

    def _with_rules(self, purpose: str) -> RuleKind:
        return self

    def _with_tie(self, tie: bool) -> RuleKind:
        """The grammar as if `load` had been told so. Only one that is converted has the choice."""
        return self

    def _has_ties(self) -> bool:
        """Whether `_with_tie` can take any away. A converted file keeps its own."""
        return False

    @abstractmethod
    def _rules(self) -> regulus.Grammar: ...

    @abstractmethod
    def _parser(self, leniency: Leniency) -> Parser: ...

    def _speech_parser(self, literals: Sequence[str] | None) -> Parser:
        return self._parser(Leniency())

    @abstractmethod
    def _draws(self, seed: int, depth: int | None, limit: int | None, spell: Spell) -> Draws: ...

    def _parse(self, sentence: str, limit: int | None, spoken: bool, explain: bool) -> Parse:
        parser = self._parser(SPOKEN if spoken else Leniency())
        activity.step("parsing", sentence)
        return (parser.trees if self._has_terms else parser.sems)(sentence, limit, explain)

    def _notices(self) -> list[str]:
        """Where the language of the rules differs from the grammar's."""
        return []

    def _function_warnings(self, spoken: bool) -> list[str]:
        """The GF functions that have no rule, and with `spoken` those that cannot be told apart by ear."""
        return []
