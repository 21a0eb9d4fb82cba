"""Files, the search path, linking and scopes."""

import unicodedata

import pytest

from common import public
from gf2regulus import InputError, LimitError
from gf2regulus.readers.gf.modules import MAX_IMPORT_DEPTH, is_concrete_syntax, load_program

ABSTRACT = "abstract A = { cat S ; fun f, g : S ; }"


@pytest.fixture
def load(tmp_path):
    """Write the files, whose names may lack `.gf`, and load the first. `load.warnings` has the warnings."""

    def load(files, path=()):
        written = []
        for name, content in (files | {"A": files.get("A", ABSTRACT)}).items():
            file = tmp_path / (name if "." in name else f"{name}.gf")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content if isinstance(content, bytes) else content.encode())
            written.append(str(file))
        return load_program(written[0], [str(tmp_path / p) for p in path], False, load.warnings.append)

    load.warnings = []
    return load


def homes(module, name):
    return [definition.module.name for definition in module.lookup(name)]


def resource(name, value="here"):
    return f'resource {name} = {{ oper x = "{value}" ; }}'


def found(program):
    return program.concrete.lookup("x")[0].body.value


OPENS_R = "concrete C of A = open R in {}"

# Encodings

WORD = 'concrete C of A = {{ {flags}\n lin f = "{word}" ; }}'


@pytest.mark.parametrize(
    "content",
    [
        *(
            WORD.format(flags="", word="smörgås").encode(e)
            for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be")
        ),
        unicodedata.normalize("NFD", WORD.format(flags="", word="smörgås")).encode(),
        WORD.format(flags="-- note", word="smörgås").replace("\n", "\r").encode(),
        WORD.format(flags="-- note", word="smörgås").replace("\n", "\r\n").encode(),
        WORD.format(flags="flags coding = latin1 ;", word="smörgås").encode("latin-1"),
        b"--# -coding=latin1\n" + WORD.format(flags="", word="smörgås").encode("latin-1"),
        WORD.format(flags="\n-- --# -coding=latin1", word="smörgås").encode(),
        b"--# -coding=cp850\r" + WORD.format(flags="", word="smörgås").encode("cp850"),
    ],
    ids=range(11),
)
def test_every_way_of_saving_gives_the_same_word(load, content):
    assert load({"C": content}).concrete.definitions["f"].body.value == "smörgås"
    assert not load.warnings


@pytest.mark.parametrize("head", ["", "--# -coding=utf8\n", "\ufeff"])
@pytest.mark.parametrize("flags", ["", "flags coding = utf8 ;"])
def test_a_stray_byte_leaves_the_file_utf8(load, head, flags):
    content = (head + WORD.format(flags=flags, word="smörgås")).encode() + b"\n-- Andr\xe9"
    assert load({"C": content}).concrete.definitions["f"].body.value == "smörgås"
    (warning,) = load.warnings
    assert f"C.gf:{3 + head.count(chr(10))}:8: the byte 0xE9 is not UTF-8" in warning


@pytest.mark.parametrize(
    ("head", "flags", "word"),
    [
        ("--# -coding=latin1\n", "", "kÃ¶stlich"),
        ("--# -coding=cp1252\n", "", "kÃ¶stlich"),
        ("\n", "flags coding = latin1 ;", "köstlich"),
    ],
)
def test_utf8_that_declares_a_code_page_gets_a_warning(load, head, flags, word):
    content = head + WORD.format(flags=flags, word="köstlich")
    assert load({"C": content}).concrete.definitions["f"].body.value == word
    (warning,) = load.warnings
    assert "C.gf:3:10: the file looks like UTF-8" in warning


def test_coding_flag_names_a_code_page(load):
    content = WORD.format(flags="flags a = b ; coding = cp1251 ;", word="вино").encode("cp1251")
    assert load({"C": content}).concrete.definitions["f"].body.value == "вино"


def test_undeclared_bytes_are_latin1_with_a_warning(load):
    content = WORD.format(flags="oper coding = cp1251 ;", word="é").encode("latin-1")
    assert load({"C": content}).concrete.definitions["f"].body.value == "é"
    assert "Latin-1" in load.warnings[0]


def test_preprocessor_is_not_run(load, tmp_path):
    load({"C": f"--# -preproc=touch {tmp_path}/ran\nconcrete C of A = {{}}"})
    assert not (tmp_path / "ran").exists()
    assert "is not run" in load.warnings[0]


# The search path


def test_order_of_the_search(load, tmp_path, monkeypatch):
    monkeypatch.setenv("GF_LIB_PATH", str(tmp_path / "lib"))
    top = {"C": f"--# -path=near:far\n{OPENS_R}"}
    for folder in ["lib/alltenses", "lib", "lib/far", "near", "given", "."]:
        assert found(load(top | {f"{folder}/R.gf": resource("R", folder)}, ["given"])) == folder


def test_star_in_a_pragma_means_every_folder(load):
    assert found(load({"C": f"--# -path=parts/*\n{OPENS_R}", "parts/one/R": resource("R")})) == "here"


def test_names_of_folders_and_files_may_have_spaces_and_accents(load):
    decomposed = unicodedata.normalize("NFD", "é b/Rö")
    top = {"C": "concrete C of A = open Rö in {}", decomposed: resource("Rö")}
    assert found(load(top, [decomposed.split("/")[0]])) == "here"


CHECKOUT = {"rgl/src/prelude/Prelude": resource("Prelude"), "rgl/src/abstract/Cat": "abstract Cat = {}"}


@pytest.mark.parametrize("folder", ["rgl", "rgl/src", "rgl/src/prelude"])
def test_checkout_stands_for_the_whole_library(load, folder):
    files = {"C": f"--# -path=present\n{OPENS_R}", "rgl/src/english/R": resource("R")}
    assert found(load(files | CHECKOUT, [folder])) == "here"


def test_checkout_may_be_in_the_environment(load, tmp_path, monkeypatch):
    monkeypatch.setenv("GF_LIB_PATH", f"/nowhere:{tmp_path / 'rgl'}")
    assert found(load({"C": OPENS_R, "rgl/src/api/R": resource("R")} | CHECKOUT)) == "here"


def test_stray_copy_in_a_checkout_is_passed_over(load):
    files = {
        "C": "concrete C of A = open ResMlt in {}",
        "rgl/src/amharic/ResMlt": resource("ResMlt", "stray"),
        "rgl/src/maltese/ResMlt": resource("ResMlt"),
        "rgl/src/maltese/CatMlt": "",
    }
    assert found(load(files | CHECKOUT, ["rgl"])) == "here"


def test_library_module_takes_its_own_languages_version(load):
    files = {
        "C": OPENS_R,
        "rgl/src/icelandic/R": "resource R = TenseX",
        "rgl/src/icelandic/TenseX": resource("TenseX"),
        "rgl/src/common/TenseX": resource("TenseX", "common"),
    }
    assert found(load(files | CHECKOUT, ["rgl"])) == "here"


def test_predef_needs_no_file(load):
    program = load({"C": "concrete C of A = {}", "Predef": "never read"})
    assert program.concrete.qualified("Predef", "BIND").module is program.predef
    assert homes(program.concrete, "BIND") == []
    assert homes(program.concrete, "String") == ["PredefAbs"]
    assert [source[-4:] for source in program.sources] == ["C.gf", "A.gf"]


# Linking


def test_inheritance_is_restricted(load):
    parent = 'concrete P of A = { lin f = "f" ; g = "g" ; }'
    for clause in ("P - [f]", "P [g]"):
        definitions = load({"C": f'concrete C of A = {clause} ** {{ lin f = "new" ; }}', "P": parent})
        assert {n: d.module.name for n, d in definitions.concrete.definitions.items() if n != "S"} == {
            "f": "C",
            "g": "P",
        }


def test_diamond_shares_one_definition(load):
    files = {"C": "concrete C of A = open L, M in {}", "L": "resource L = R", "M": "resource M = L, R"}
    assert homes(load(files | {"R": resource("R")}).concrete, "x") == ["R"]


def test_last_open_wins_and_a_qualified_one_is_not_seen(load):
    files = {"C": "concrete C of A = open R, S, (Q = T) in {}"} | {name: resource(name) for name in "RST"}
    module = load(files).concrete
    assert homes(module, "x") == ["S", "R"]
    assert [module.qualified(q, "x").module.name for q in "RQT"] == ["R", "T", "T"]
    assert module.qualified("R", "y") is module.qualified("U", "x") is None


def test_resource_prefers_its_own_name(load):
    program = load({"C": OPENS_R, "R": 'resource R = open S in { oper x = "" ; }', "S": resource("S")})
    assert homes(program.modules["R"], "x") == ["R"]


FUNCTOR = {
    "F": "incomplete concrete F of A = open I in { flags a = functor ; b = functor ; lin f = y ; g = x ; }",
    "I": "interface I = {\n oper x : Str ; y : Str = x ; param P ; }",
    "J": 'instance J of I = { oper x = "j" ; param P = Q ; }',
}


def test_functor_is_read_in_the_scope_of_its_instantiation(load):
    top = 'concrete C of A = F - [g] with (I = J) ** { flags a = own ; lin g = "own" ; }'
    module = load({"C": top} | FUNCTOR).concrete
    f, g = module.definitions["f"], module.definitions["g"]
    assert (f.module, f.place().file[-4:], g.body.value) == (module, "F.gf", "own")
    assert homes(module, "y") == ["J"]
    assert module.qualified("I", "x").body.value == "j"
    assert module.flags == {"a": "own", "b": "functor"}


def test_instance_takes_its_types_from_the_interface(load):
    instance = load({"C": "concrete C of A = F with (I = J)"} | FUNCTOR).modules["J"]
    x = instance.definitions["x"]
    assert (x.type.name, x.body.value) == ("Str", "j")
    assert (str(x.type_place(x.type.at))[-9:], x.place().file[-4:]) == ("I.gf:2:11", "J.gf")
    assert instance.definitions["Q"].param.body.constructors == (("Q", ()),)


def test_functor_outranks_its_instantiation_with_a_warning(load):
    module = load({"C": 'concrete C of A = F with (I = J) ** { lin g = "own" ; }'} | FUNCTOR).concrete
    assert module.definitions["g"].body.name == "x"
    assert "write - [g]" in load.warnings[0]


def test_overload_extends_an_inherited_one(load):
    files = {"C": OPENS_R, "R": "resource R = S ** { oper x = overload S { x : Str = [] } ; }"}
    [x] = load(files | {"S": resource("S")}).concrete.lookup("x")
    assert (x.module.name, [other.module.name for other in x.overloaded]) == ("R", ["S"])


def test_concrete_is_fitted_to_its_abstract(load):
    definitions = load({"C": "concrete C of A = { lin h = [] ; }"}).concrete.definitions
    assert [(d.name, d.kind, d.body) for d in definitions.values()] == [("S", "lincat", None)]
    assert load.warnings[0].endswith("C.gf:1:25: A has no fun h, so this is ignored")


def test_inherited_category_gets_no_default_lincat(load):
    files = {
        "C": "concrete C of A = {}",
        "A": "abstract A = B ** { cat S ; }",
        "B": "abstract B = { cat N ; }",
    }
    assert list(load(files).concrete.definitions) == ["S"]


def test_flag_is_inherited(load):
    files = {"C": "concrete C of A = {}", "A": "abstract A = B", "B": "abstract B = { flags startcat = T ; }"}
    assert load(files).abstract.flag("startcat") == "T"


def test_digest_follows_every_import(load):
    digests = [load({"C": OPENS_R, "R": resource("R", value)}).concrete.digest for value in "aba"]
    assert digests[0] == digests[2] != digests[1]


# What cannot be loaded


@pytest.mark.parametrize(
    ("files", "place", "cause"),
    [
        ({"C": OPENS_R}, "C.gf:1:24", "the module R is not found"),
        ({"C": OPENS_R, "R.gfo": "x"}, "C.gf:1:24", "gf -make.*pgf.*git clone"),
        ({"C": OPENS_R, "R": "resource R = S", "S": "\nresource S = R"}, "S.gf:2:14", "cycle: R -> S -> R"),
        ({"C": OPENS_R, "R": "resource S = {}"}, "R.gf:1:1", "named S, but C imports this file as R"),
        ({"C": "concrete C of R = {}", "R": resource("R")}, "C.gf:1:15", "needs an abstract syntax"),
        ({"C": OPENS_R, "R": "instance R of A = {}"}, "R.gf:1:15", "needs an interface"),
        (
            {"C": "concrete C of A = R, S", "R": resource("R"), "S": resource("S", "s")},
            "C.gf:1:22",
            r"- \[x\]",
        ),
        (
            {"C": 'concrete C of A = R ** { oper x = "" ; }', "R": resource("R")},
            "C.gf:1:31",
            "two definitions",
        ),
        (
            {"A": ABSTRACT, "AEng": "concrete AEng of A = {}"},
            "A.gf:1:1",
            "an abstract syntax.*such as AEng.gf",
        ),
        ({"R": resource("R")}, "R.gf:1:1", "R is a resource module"),
        (FUNCTOR, "F.gf:1:1", "a module that instantiates it"),
        ({"C": ""}, "C.gf:1:1", "it is empty"),
        ({"C": b"\0\0\0\2\1"}, "C.gf", "is not text"),
        ({"C.gfo": b"GF04"}, "C.gfo", "is compiled"),
        ({"C.cf": "S ::= a"}, "C.cf", "format is not read"),
        ({"C": "--# -coding=klingon\n"}, "C.gf", "klingon is unknown"),
    ],
)
def test_fault_has_place_and_cause(load, files, place, cause):
    with pytest.raises(InputError, match=cause) as raised:
        load(files)
    assert str(raised.value.place).endswith(place)


def test_renamed_top_file_is_read_with_a_warning(load):
    assert load({"Copy": "concrete C of A = {}"}).concrete.name == "C"
    assert "GF wants it in C.gf" in load.warnings[0]


def test_depth_of_imports_has_a_limit(load):
    chain = {f"R{i}": f"resource R{i} = R{i + 1}" for i in range(MAX_IMPORT_DEPTH + 2)}
    with pytest.raises(LimitError, match="imports are nested"):
        load({"C": "concrete C of A = open R0 in {}"} | chain)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"{- abstract -} -- x\nconcrete C of A = { broken", True),
        ("concrete C of A = {}".encode("utf-16"), True),
        (b"incomplete concrete C of A = {}", False),
        (b"-- concrete\nabstract A = {}", False),
        (b"", False),
    ],
)
def test_is_concrete_syntax(tmp_path, content, expected):
    (tmp_path / "M.gf").write_bytes(content)
    assert is_concrete_syntax(tmp_path / "M.gf") is expected


def test_language_of_the_library_finds_its_own_checkout():
    program = load_program(str(public("gf-rgl/src/swedish/LangSwe.gf")), [], False, print)
    verb = program.concrete.definitions["UseV"]
    assert (verb.module.name, verb.place().file.rsplit("/")[-1]) == ("VerbSwe", "VerbScand.gf")
