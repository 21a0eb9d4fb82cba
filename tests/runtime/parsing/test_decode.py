import pytest

from common import case, gf_grammar, run
from gf2regulus import InputError, load
from gf2regulus.api.decoding import decode


@pytest.mark.parametrize(
    ("name", "sem", "tree"),
    [
        ("agree", "[value=[[s,[she],[vp,[see],[they]]]]]", "s she (vp see they)"),
        ("agree", "{<value ((s (she) (vp (see) (they))))>}", "s she (vp see they)"),
        (
            "agree",
            "[s,gf_unknown,[gf_merge,[vp,[see],gf_unknown],[gf_unknown,gf_unknown,[she]]]]",
            "s ? (vp see she)",
        ),
        ("cycles", "['UseA',[gf_below,['Beta']]]", "UseA (AB Beta)"),
        ("cycles", "['UseA',[gf_below,['Alpha']]]", "UseA Alpha"),
        ("particle", "[Do,[gf_merge,[Slowly,[PickUp]],[gf_below,[PickUp]]],[It]]", "Do (Slowly PickUp) It"),
    ],
)
def test_views_are_merged(name, sem, tree):
    assert str(decode(case(name), sem).tree) == tree


@pytest.mark.parametrize("grammar", [case("particle"), None])
@pytest.mark.parametrize("particle", ["[PickUp]", "[gf_below,[PickUp]]"])
def test_views_clash(grammar, particle):
    result = decode(grammar, f"[Do,[gf_merge,[SwitchOn],{particle}],[It]]")
    assert not result and result.clash == "PickUp and SwitchOn stand for one node"


@pytest.mark.parametrize(
    "sem", ["[Do,[It],[It]]", "[Do,[PickUp]]", "[Do,7,[It]]", "[Do,[gf_below,[It]],[It]]"]
)
def test_a_tree_must_be_well_typed(sem):
    assert decode(case("particle"), sem).clash == "no well-typed tree fits them"


def test_a_gap_is_filled_by_functions_without_words(tmp_path):
    file = gf_grammar(
        tmp_path,
        "cat S ; A ; B ; fun Loud : B -> S ; SA : A -> S ; AB : B -> A ; BS : S -> B ; Bee : B ;",
        'lincat S, A, B = Str ; lin Loud b = b ++ "!" ; SA a = a ; AB b = b ; BS s = s ; Bee = "b" ;',
    )
    assert str(decode(file, "[gf_below,['Bee']]").tree) == "SA (AB Bee)"


def test_a_view_lies_below_only_the_functions_of_a_cycle(tmp_path):
    abstract = "cat S ; V ; fun Say : V -> S ; Go : V ; Fast, Can : V -> V ;"
    concrete = """lincat V = {verb, rest : Str} ; lin Say v = {s = v.verb ++ v.rest} ;
        Go = {verb = "go" ; rest = "on"} ; Fast v = v ** {rest = v.rest ++ "fast"} ;
        Can v = {verb = "can" ; rest = v.verb ++ v.rest} ;"""
    grammar = load(gf_grammar(tmp_path, abstract, concrete))
    assert str(decode(grammar, "[Say,[gf_merge,[gf_below,[Go]],[Fast,[Go]]]]").tree) == "Say (Fast Go)"
    assert not decode(grammar, "[Say,[gf_merge,[gf_below,[Go]],[Can,[Go]]]]")


def test_without_a_grammar_a_gap_is_left_open():
    assert str(decode(None, "[f,[gf_below,[g,12,[gf_float,'1.5'],[gf_string,'New York']]]]").tree) == (
        'f (g 12 1.5 "New York")'
    )
    assert str(decode(None, "[gf_merge,[f,gf_unknown],[gf_below,[b]]]").tree) == "f b"


@pytest.mark.parametrize(
    ("sem", "cause"), [("[Do,[Fly],[It]]", "Fly is no function"), ("[a=b,c=d]", "not the sem")]
)
def test_a_value_of_another_grammar_is_refused(sem, cause):
    with pytest.raises(InputError, match=cause):
        decode(case("particle"), sem)


def test_the_command():
    done = run(
        "decode", case("particle"), stdin="[Do,[gf_merge,[SwitchOn],[PickUp]],[It]]\n[[Do,[PickUp],[It]]]\n"
    )
    assert (done.returncode, done.stdout) == (1, "\nDo PickUp It\n")
    assert "the views clash" in done.stderr
