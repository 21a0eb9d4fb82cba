"""A large lexicon goes through the passes as stand-ins, and comes out as it would by itself."""

import pytest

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
