"""What a file says of its grammar besides the rules."""

import re
from typing import NamedTuple

from ...support.errors import InputError

# The endings that GF's users give to concrete syntaxes, as language tags.
_LANGUAGES = dict(
    re.findall(
        r"(\w+)=(\w+)",
        """Afr=af Amh=am Ara=ar Bul=bg Cat=ca Chi=zh Cze=cs Dan=da Dut=nl Est=et Fin=fi Fre=fr Ger=de Gre=el
        Heb=he Hin=hi Hun=hu Ice=is Ita=it Jpn=ja Kor=ko Lav=lv Mlt=mt Nor=nb Pes=fa Pol=pl Por=pt Ron=ro
        Rus=ru Spa=es Swe=sv Tha=th Tur=tr Urd=ur""",
    )
)


class Heading(NamedTuple):
    name: str
    language: str


def heading_of(name: str, language: str | None) -> Heading:
    """Without a `language`, the grammar's name suggests one, as in `FoodsSwe`."""
    if language is not None and not re.fullmatch("[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*", language):
        raise InputError(f"{language!r} is not a language tag such as en-US")
    return Heading(name, language or _LANGUAGES.get(name[-3:], "en-US"))
