"""A large lexicon is converted by way of models and stand-ins, and comes out as it would by itself."""

import pytest

import gf2regulus
from common import gf_grammar
from gf2regulus.conversion import models
from gf2regulus.conversion.passes import lexicon

NOUNS = [f"n{number}" for number in range(24)]


def entry(number, name):
    """Nouns of two genders, a third of which have one form, and a quarter a gender that no sentence takes."""
    plural = name if number % 3 == 0 else f"{name}s"
    gender = "Rare" if number % 4 == 0 else ("Masc", "Fem")[number % 2]
    return f'{name} = {{s = table {{Sg => "{name}" ; Pl => "{plural}"}} ; g = {gender}}} ;'


@pytest.mark.parametrize(("tie", "cycle"), [(True, False), (False, True)])
def test_stand_ins_keep_the_language(converted, language, monkeypatch, tie, cycle):
    abstract = f"cat S ; N ; fun One, Two : N -> S ; {', '.join(NOUNS)} : N ;" + " Same : N -> N ;" * cycle
    concrete = f"""param Number = Sg | Pl ; Gender = Masc | Fem | Rare ;
        lincat S = Str ; N = {{s : Number => Str ; g : Gender}} ;
        lin One n = case n.g of {{Masc => "un" ; Fem => "une" ; Rare => variants {{}}}} ++ n.s ! Sg ;
        Two n = case n.g of {{Rare => variants {{}} ; _ => "deux"}} ++ n.s ! Pl ;
        {" ".join(map(entry, range(24), NOUNS))} {"Same n = n ;" * cycle}"""
    short = converted(abstract, concrete, tie=tie)
    kept = [number for number in range(24) if number % 4]
    assert language(short) == {
        *(f"{('un', 'une')[n % 2]} n{n}" for n in kept),
        *(f"deux n{n}{'s' * bool(n % 3)}" for n in kept),
    }
    monkeypatch.setattr(lexicon, "_FEWEST_ENTRIES", 1000)
    assert short.text() == converted(abstract, concrete, tie=tie).text()


STEMS = [f"{first}{last}" for first in ("a", "b", "e", "k") for last in ("l", "m", "n", "r", "t", "p")]
PARTICLES = ["", "up", "off"]
ODD_NOUNS = {
    "capital": 'noun "Al"',
    "spaced": 'noun "al bm"',
    "stopped": 'noun "kt."',
    "bound": '{s = table {Sg => "ox" ; Pl => "ox" ++ BIND ++ "en"}}',
    "bound2": '{s = table {Sg => "ax" ; Pl => "ax" ++ BIND ++ "es"}}',
    "varied": '{s = table {Sg => "cow" ; Pl => "cows" | "kine"}}',
    "varied2": '{s = table {Sg => "emu" ; Pl => "emus" | "emi"}}',
    "mass": '{s = table {Sg => "ice" ; Pl => []}}',
    "mass2": '{s = table {Sg => "tea" ; Pl => []}}',
    "unwritable": 'noun "xxx"',
    "apply": 'noun "use"',
}
SYNTAX = {
    "Do": ("V -> N -> S", r'\v, n -> v.s ! Sg ++ pre {"a" ; "an" / strs {"a" ; "e"}} ++ n.s ! Sg ++ v.p'),
    "Many": ("N -> V -> S", r'\n, v -> "all" ++ n.s ! Pl ++ v.s ! Pl ++ v.p'),
}
MORE_SYNTAX = {
    "cycle": {"Same": ("N -> N", r"\n -> n")},
    "erased": {"It": ("N -> S", r'\_ -> "it"')},
    "copied": {"Twice": ("N -> S", r'\n -> n.s ! Sg ++ "of" ++ n.s ! Pl')},
    "helpers": {
        f"long{n}": ("N", f'{{s = \\\\_ => ("a{n}" | "b{n}" | "c{n}") ++ ("d{n}" | "e{n}" | "f{n}")}}')
        for n in range(3)
    },
}


def dictionary(folder, more):
    functions = {**SYNTAX, **{f"{stem}_N": ("N", f'noun "{stem}"') for stem in STEMS}}
    functions |= {name: ("N", lin) for name, lin in ODD_NOUNS.items()} | MORE_SYNTAX.get(more, {})
    for number, stem in enumerate(STEMS * 2):
        verb = f'{{s = (noun "v{stem}{number}").s ; p = "{PARTICLES[number % 3]}"}}'
        functions[f"v{number}"] = "V", verb
    abstract = "cat S ; N ; V ; fun " + " ".join(
        f"{name} : {type_} ;" for name, (type_, _) in functions.items()
    )
    concrete = r"""param Number = Sg | Pl ; lincat S = Str ;
        N = {s : Number => Str} ; V = {s : Number => Str ; p : Str} ;
        oper noun : Str -> {s : Number => Str} = \w -> {s = table {Sg => w ; Pl => w + "s"}} ; lin """
    return gf_grammar(
        folder, abstract, concrete + " ".join(f"{n} = {lin} ;" for n, (_, lin) in functions.items())
    )


@pytest.fixture
def by_models(monkeypatch):
    """Takes a function of no arguments, and gives what it does where small lexicons get models too."""

    def result(work):
        with monkeypatch.context() as patch:
            patch.setattr(models, "FEWEST_WORDS", 0)
            patch.setattr(models, "SAMPLED_WORDS", 6)
            return work()

    return result


@pytest.mark.parametrize("more", ["", *MORE_SYNTAX])
@pytest.mark.parametrize("tie", [True, False])
def test_followers_get_the_rules_that_they_would_by_themselves(tmp_path, by_models, more, tie):
    def results():
        grammar = gf2regulus.load(dictionary(tmp_path, more), tie=tie, cache=False)
        files = [
            gf2regulus.convert(grammar, **options) for options in ({}, {"words": "written", "nuance": True})
        ]
        trees = [
            gf2regulus.parse(grammar, text, limit=1 if more == "cycle" else 99).trees
            for text in ("vkp47 an et off", "all oxen vkr45s", "it")
        ]
        rules = [sorted(map(str, file.rules)) for file in files]
        warnings = [file.report.warnings for file in files]
        return (
            bool(grammar._conversion().followers),
            rules,
            warnings,
            [sorted(map(str, own)) for own in trees],
        )

    has_followers, *short = by_models(results)
    assert has_followers and (False, *short) == results()
    assert short[2][:2] == [["Do v47 et_N"], ["Many bound v45"]]
    assert any("al_N = capital" in warning for warning in short[1][0])


def test_a_tied_field_has_no_followers(tmp_path, by_models):
    def categories(more):
        grammar = gf2regulus.load(dictionary(tmp_path, more), cache=False)
        return {grammar._terms.signatures[model].category for model in grammar._conversion().followers}

    assert by_models(lambda: (categories(""), categories("copied"))) == ({"N", "V"}, {"V"})
