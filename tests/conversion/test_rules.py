"""Small grammars that each press on one part of the conversion."""

import pytest

import gf2regulus
from common import gf_grammar


def test_a_space_too_wide_for_regulus_is_split(converted, language):
    values = [f"V{n}" for n in range(300)]
    rows = " ; ".join(f'{value} => "w{n % 7}"' for n, value in enumerate(values))
    grammar = converted(
        f"cat S ; K ; T ; fun Say : K -> T -> S ; Words : T ; {', '.join(f'k{v}' for v in values)} : K ;",
        f"param P = {' | '.join(values)} ; lincat K = {{s : Str ; p : P}} ; T = {{s : P => Str}} ;"
        f"lin Say k t = {{s = k.s ++ t.s ! k.p}} ; Words = {{s = table {{{rows}}}}} ;"
        + "".join(f'k{value} = {{s = "k{n}" ; p = {value}}} ;' for n, value in enumerate(values)),
    )
    assert max(map(len, grammar.features.values())) <= 254
    assert language(grammar) == {f"k{n} w{n % 7}" for n in range(300)}


def test_an_unspoken_argument_has_only_the_combinations_that_its_trees_have(converted, language):
    grammar = converted(
        "cat S ; A ; fun Say : A -> S ; One, Two : A ;",
        """param P = X | Y ; lincat A = {s : Str ; p, q : P} ;
        oper say : P => Str = table {X => "x" ; Y => "y"} ;
        lin Say a = {s = say ! a.p ++ say ! a.q} ;
        One = {s = "one" ; p = X ; q = Y} ; Two = {s = "two" ; p = Y ; q = X} ;""",
    )
    assert grammar.report.exact
    assert language(grammar) == {"x y", "y x"}


def test_a_parameter_computed_from_many_arguments_does_not_multiply_them(converted, reread):
    names = [f"a{n}" for n in range(14)]
    parity = names[0] + ".b"
    for name in names[1:]:
        parity = f"xor ({parity}) {name}.b"
    grammar = converted(
        f"cat S ; A ; fun Say : {'A -> ' * len(names)}S ; Zero, One : A ;",
        f"""param B = F | T ; lincat A = {{s : Str ; b : B}} ;
        oper xor : B -> B -> B = \\x, y -> case <x, y> of {{<F, F> | <T, T> => F ; _ => T}} ;
        lin Zero = {{s = "0" ; b = F}} ; One = {{s = "1" ; b = T}} ;
        Say {" ".join(names)} = {{s = {" ++ ".join(f"{name}.s" for name in names)}
            ++ case {parity} of {{F => "even" ; T => "odd"}}}} ;""",
    )
    assert grammar.report.rules < 1000
    file = reread(grammar)
    for bits in ("00000000000000", "10000000000001", "01101000000000", "11111111111110"):
        for word in ("even", "odd"):
            assert gf2regulus.accepts(file, f"{' '.join(bits)} {word}") == (
                (word == "odd") == bits.count("1") % 2
            )


def test_many_optional_daughters_do_not_multiply(converted, reread):
    names = [f"a{n}" for n in range(16)]
    grammar = converted(
        f"cat S ; A ; fun Say : {'A -> ' * len(names)}S ; None, Um : A ;",
        f"""lincat S, A = Str ; lin None = [] ; Um = "um" ;
        Say {" ".join(names)} = "so" ++ {" ++ ".join(names)} ;""",
    )
    assert grammar.report.rules < 100
    file = reread(grammar)
    assert [gf2regulus.accepts(file, "so" + " um" * n) for n in (0, 1, 16, 17)] == [True, True, True, False]


def test_an_argument_without_words_keeps_its_meaning(converted):
    grammar = converted(
        "cat S ; Tense ; fun Go : Tense -> S ; Now, Then : Tense ;",
        """param T = Pres | Past ; lincat Tense = {s : Str ; t : T} ;
        lin Now = {s = [] ; t = Pres} ; Then = {s = [] ; t = Past} ;
        Go t = {s = t.s ++ case t.t of {Pres => "go" ; Past => "went"}} ;""",
    )
    assert [str(rule) for rule in grammar.rules[1:]] == [
        "gf_s_s:[sem=['Go',['Now']]] --> go.",
        "gf_s_s:[sem=['Go',['Then']]] --> went.",
    ]


def test_the_empty_sentence_stays(converted, language):
    grammar = converted("cat S ; fun Quiet, Hi : S ;", 'lin Quiet = {s = []} ; Hi = {s = "hi"} ;')
    assert language(grammar) == {"", "hi"}


def test_a_cycle_that_changes_a_feature_keeps_its_language(converted, language):
    grammar = converted(
        "cat S ; A ; fun Say : A -> S ; Next : A -> A ; Base : A ;",
        """param P = X | Y | Z ; lincat A = {s : Str ; p : P} ;
        lin Base = {s = "a" ; p = X} ; Next a = a ** {p = case a.p of {X => Y ; _ => X}} ;
        Say a = {s = a.s ++ case a.p of {X => "x" ; Y => "y" ; Z => "z"}} ;""",
    )
    assert language(grammar) == {"a x", "a y"}


@pytest.mark.parametrize(("size", "guessed"), [(2, False), (7, True)])
def test_a_cycle_whose_functions_are_not_recorded_gets_a_warning(converted, language, size, guessed):
    names = [f"C{n}" for n in range(size)]
    steps = {f"{a}{b}": f"{a} -> {b}" for a in names for b in names if a != b}
    grammar = converted(
        f"cat S ; {' ; '.join(names)} ; fun Say : C0 -> S ; Base : C1 ;"
        + "".join(f"{step} : {type_} ;" for step, type_ in steps.items()),
        f'lincat S, {", ".join(names)} = Str ; lin Say x = "say" ++ x ; Base = "a" ;'
        + "".join(f"{step} x = x ;" for step in steps),
    )
    assert language(grammar) == {"say a"}
    assert (
        any("C0C1" in warning and "decode guesses" in warning for warning in grammar.report.warnings)
        == guessed
    )


def test_agreement_across_a_daughter_is_carried_on_the_mother(converted):
    grammar = converted(
        "cat S ; N ; V ; fun Say : N -> V -> S ; He, They : N ; Run : V ;",
        """param P = Sg | Pl ; lincat N = {s : Str ; n : P} ; V = {s : P => Str} ;
        lin Say n v = {s = n.s ++ "often" ++ v.s ! n.n} ; Run = {s = table {Sg => "runs" ; Pl => "run"}} ;
        He = {s = "he" ; n = Sg} ; They = {s = "they" ; n = Pl} ;""",
    )
    assert grammar.categories["gf_s_s"] == ("inner_p",)


def test_a_category_is_not_named_as_nuance_names_another_with_its_value(converted):
    grammar = converted(
        "cat S ; N ; N_sg ; fun Say : N -> N_sg -> S ; One, Two : N ; Other : N_sg ;",
        """param P = Sg | Pl ; lincat S, N_sg = Str ; N = P => Str ;
        lin Say n m = n ! Sg ++ m ++ n ! Pl ; Other = "c" ;
        One = table {Sg => "a" ; Pl => "as"} ; Two = table {Sg => "b" ; Pl => "bs"} ;""",
        tie=False,
    )
    assert {"gf_n", "gf_n__sg"} < set(grammar.categories)


def test_the_sentence_is_what_the_linref_prints(converted, language):
    grammar = converted(
        "cat S ; fun Hi : S ;",
        'lincat S = {a, b : Str} ; linref S = \\x -> x.b ++ "and" ++ x.a ; lin Hi = {a = "a" ; b = "b"} ;',
    )
    assert language(grammar) == {"b and a"}
    assert grammar.report.exact


NUMBERS = (
    "cat S ; fun Wait : Int -> S ; Pay : Float -> S ;",
    'lin Wait n = {s = "wait" ++ n.s} ; Pay x = {s = "pay" ++ x.s} ;',
)


@pytest.mark.parametrize(
    ("sentence", "sem"), [("wait 4 0 7", "['Wait',407]"), ("pay 1 2 . 0 5", "['Pay',[gf_float,'12.05']]")]
)
def test_numbers_are_digits_with_their_value_in_sem(converted, reread, sentence, sem):
    assert gf2regulus.parse(reread(converted(*NUMBERS, words="written")), sentence).sems == (
        f"[value=[{sem}]]",
    )


def test_a_spoken_float_is_said_to_lose_its_point(converted):
    assert any("point" in warning for warning in converted(*NUMBERS).report.warnings)


CALLING = (
    "cat S ; fun Call : String -> S ; Stop : S ;",
    'lin Call x = {s = "call" ++ x.s} ; Stop = {s = "stop"} ;',
)


def test_strings_take_their_words_from_the_literals(converted, language):
    grammar = converted(*CALLING, literals=["Ann", "Mary  Jo"])
    assert language(grammar) == {"call ann", "call mary jo", "stop"}
    assert "[gf_string,'Mary Jo']" in grammar.text()


def test_strings_without_literals_are_named_as_a_loss(converted):
    report = converted(*CALLING).report
    assert (report.exact, report.language, [loss.function for loss in report.losses]) == (
        False,
        "incomplete",
        ["Call"],
    )
    assert "Call" in report.warnings[0] and "--literals" in report.warnings[0]


def test_the_word_xxx_is_named_as_a_loss(converted):
    grammar = converted("cat S ; fun Kiss, Hi : S ;", 'lin Kiss = {s = "XXX"} ; Hi = {s = "hi"} ;')
    assert [loss.function for loss in grammar.report.losses] == ["Kiss"]
    assert "xxx" in grammar.report.warnings[0]
    assert [rule.words for rule in grammar.rules[1:]] == [("hi",)]


@pytest.mark.parametrize(
    ("abstract", "concrete", "cause"),
    [
        (
            "cat S ; A ; fun F : A -> S ; G : A -> A ;",
            "lin F a = a ; G a = a ;",
            "no function makes a finite tree",
        ),
        ("cat S ; fun F : S ;", "lin F = {s = nonExist} ;", "does not exist"),
        ("cat S ; fun F : S ;", "", "left out are F"),
        ("cat S ; fun F : S ;", 'lin F = {s = "xxx"} ;', "the atom xxx"),
    ],
)
def test_an_empty_language_is_refused_with_its_cause(converted, abstract, concrete, cause):
    with pytest.raises(gf2regulus.InputError, match=f"empty language.*{cause}"):
        converted(abstract, concrete)


def test_only_a_file_beyond_ascii_has_a_byte_order_mark(tmp_path):
    for word, marked in (("tea", False), ("thé", True)):
        source = gf_grammar(tmp_path, "cat S ; fun F : S ;", f'lin F = {{s = "{word}"}} ;')
        gf2regulus.convert(source).write(tmp_path / "out.regulus")
        assert (tmp_path / "out.regulus").read_bytes().startswith(b"\xef\xbb\xbf") == marked
