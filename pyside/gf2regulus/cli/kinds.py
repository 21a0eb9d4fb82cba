"""How the help of a command names the kinds of grammar that it takes."""

GF = "a GF concrete syntax (.gf or .pgf)"
_REGULUS = "a Regulus grammar (.regulus or .cfg)"
_M_GRAMMAR = "an M-grammar (.mg)"

WITH_RULES = f"{GF} or {_REGULUS}"
WITH_TREES = f"{GF} or {_M_GRAMMAR}"
ANY = f"{GF}, {_REGULUS} or {_M_GRAMMAR}"
