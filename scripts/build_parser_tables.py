"""Have lark build the parser's tables again, after a change to gf.lark."""

import json

from gf2regulus.readers.gf.reading import tables

tables.TABLES.write_text(json.dumps(tables.build(), separators=(",", ":")) + "\n", "utf-8")
