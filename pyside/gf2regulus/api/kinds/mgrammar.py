"""An M-grammar, which has trees but no unification rules."""

from ...grammars.trees import Tree
from ...readers.mgrammar import MGrammar, read_mgrammar
from ...runtime.parsing.parser import DEFAULT_LIMIT, Parse
from ...support.errors import InputError, Place
from . import Grammar, Settings


def read(file: str, settings: Settings) -> Grammar:
    if settings.start is not None:
        raise InputError("an M-grammar names its own start categories", Place(file))
    warnings: list[str] = []
    return MKind(file, read_mgrammar(file, warnings.append), warnings)


class MKind(Grammar):
    def __init__(self, file: str, content: MGrammar, warnings: list[str]) -> None:
        super().__init__(file, content.name, warnings, [file])
        self._content = content

    def _with_trees(self, purpose: str) -> MGrammar:
        return self._content

    def _parse(self, sentence: str, limit: int | None, spoken: bool, explain: bool) -> Parse:
        most = limit or DEFAULT_LIMIT
        found = self._content.parse(sentence, most + 1)
        return Parse(sentence, tuple(found[:most]), more=len(found) > most)

    def _linearize(self, tree: Tree, tokens: bool) -> list[str]:
        return self._content.linearize(tree)
