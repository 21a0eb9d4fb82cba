"""Core terms as the facts that `prolog/reduction/gf_grammar.pl` describes."""

from ..engine import Term, facts_text
from ..engine.core_terms import CoreTerms
from ..grammars import core
from ..grammars.regulus import Pre
from ..support.slotted import slotted

LINREF = "linref"  # A keyword of GF, and so no name in the grammar.


@slotted
class Facts:
    """`pres` are the `Pre` symbols, by the numbers that the facts give them."""

    text: str
    params: dict[str, core.ParamType]
    pres: tuple[Pre, ...]


def serialise(grammar: core.Grammar) -> Facts:
    """What GF prints for the start category is stated as one more function, `LINREF`."""
    printing = core.Function(LINREF, core.Signature((grammar.start,), LINREF), grammar.sentence)
    functions = (printing, *grammar.functions)
    conditions = [(f.name, f.condition) for f in functions if f.condition is not None]
    terms = CoreTerms([*(f.lin for f in functions), *(term for _, term in conditions)])
    lincats = {LINREF: core.StrType(), **grammar.lincats}
    facts: list[Term] = [("lincat", category, terms.type(lincat)) for category, lincat in lincats.items()]
    facts += [("fun", f.name, list(f.signature.arguments), f.signature.category) for f in functions]
    facts += [("lin", f.name, terms.roots[f.lin]) for f in functions]
    facts += [("condition", name, terms.roots[term]) for name, term in conditions]
    facts += terms.shared
    facts += [("patterns", n, [terms.pattern(p) for p in patterns]) for patterns, n in terms.patterns.items()]
    params: list[Term] = [
        ("param", name, [("c", c.name, [terms.type(a) for a in c.arguments]) for c in param.constructors])
        for name, param in terms.params.items()
    ]
    return Facts(facts_text(params + facts), terms.params, tuple(terms.pres))
