"""What is said of a conversion: its report, its notices, and why it has no sentence."""

from ..grammars import core
from ..support.errors import InputError, Place
from ..support.listing import listed
from .exactness import Approximation
from .finishing import Finished
from .homophones import homophone_warnings
from .report import Report
from .result import Conversion
from .steps import check_size, costliest
from .vanishing import vanishing_warnings


def report_of(
    file: str,
    terms: core.Grammar,
    conversion: Conversion,
    finished: Finished,
    words: str,
    max_rules: int | None,
) -> Report:
    """An empty language, or more than `max_rules` rules, is an error."""
    if finished.is_empty:
        raise InputError(_why_empty(terms, finished), Place(file))
    rules = finished.grammar
    check_size(rules, max_rules)
    omitted = [Approximation(o.function, o.reason) for o in terms.omissions if o.loses_sentences]
    return Report(
        terms.name,
        terms.start,
        words,
        len(rules.rules),
        len(rules.categories),
        len(rules.features),
        (*conversion.approximations, *finished.approximations),
        (*omitted, *finished.losses),
        tuple(costliest(rules.rules, 10)),
        (*terms.warnings, *function_warnings(terms, conversion, words == "spoken"), *finished.warnings),
    )


def notices(terms: core.Grammar, conversion: Conversion) -> list[str]:
    """Each cause of a difference from GF's language, with its functions."""
    causes = [(a.reason, a.function) for a in conversion.approximations]
    lost = [omission for omission in terms.omissions if omission.loses_sentences]
    causes += [(f"left out, with its sentences: {o.reason}", o.function) for o in lost]
    functions: dict[str, list[str]] = {}
    for reason, function in dict.fromkeys(causes):
        functions.setdefault(reason, []).append(function)
    return [f"{listed(names)}: {reason}" for reason, names in functions.items()]


def function_warnings(terms: core.Grammar, conversion: Conversion, spoken: bool) -> list[str]:
    """The functions that have no rule, and those that cannot be told apart by ear.

    The conversion must be fit `for_spelling`.
    """
    alike = homophone_warnings(terms, conversion.grammar) if spoken else []
    return [*vanishing_warnings(terms, conversion.grammar, conversion.followers), *alike]


def _why_empty(terms: core.Grammar, finished: Finished) -> str:
    made: set[str] = set(core.LITERAL_CATEGORIES)
    while (
        new := {f.signature.category for f in terms.functions if made.issuperset(f.signature.arguments)}
        - made
    ):
        made |= new
    if finished.losses:
        cause = "; ".join(finished.warnings)
    elif terms.start in made:
        cause = "each of its trees needs a form that does not exist (nonExist or variants {})"
    else:
        cause = f"no function makes a finite tree of {listed([c for c in terms.lincats if c not in made])}"
        if terms.omissions:
            cause += "; left out are " + listed([f"{o.function} ({o.reason})" for o in terms.omissions])
    return f"{terms.start} has no sentence, and Regulus cannot hold an empty language: {cause}"
