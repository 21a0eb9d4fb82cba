"""The modules that need no file. The evaluator knows the opers of `Predef` by their names."""

from .syntax import Text

_PREDEF = """resource Predef = {
  param PBool = PTrue | PFalse ;
  oper
    Error, Float, Int : Type ;
    Ints : Int -> PType ;
    BIND, SOFT_BIND, SOFT_SPACE, CAPIT, ALL_CAPIT, nonExist : Str ;
    error : Str -> Error ;
    plus : Int -> Int -> Int ;
    eqInt, lessInt : Int -> Int -> PBool ;
    length : Tok -> Int ;
    take, drop, tk, dp : Int -> Tok -> Tok ;
    toUpper, toLower : Tok -> Tok ;
    isUpper : Tok -> PBool ;
    eqStr, occur, occurs : Tok -> Tok -> PBool ;
    show : (P : Type) -> P -> Tok ;
    read : (P : Type) -> Tok -> P ;
    eqVal : (P : Type) -> P -> P -> PBool ;
    toStr : (L : Type) -> L -> Str ;
    mapStr : (L : Type) -> (Str -> Str) -> L -> L ;
}"""

BUILT_IN = {
    name: Text(f"<{name}>", content)
    for name, content in {
        "Predef": _PREDEF,
        "PredefAbs": "abstract PredefAbs = { cat Int ; Float ; String ; }",
        "PredefCnc": "concrete PredefCnc of PredefAbs = { lincat Int, Float, String = {s : Str} ; }",
    }.items()
}
