"""`staged.py FILE ARGUMENT...` is the gf2regulus command, and saves the seconds of its stages in FILE."""

import json
import sys
from pathlib import Path

from gf2regulus.cli.main import main
from gf2regulus.support import activity

with activity.watching() as watch:
    status = main(sys.argv[2:])
Path(sys.argv[1]).write_text(json.dumps(watch.stages))
sys.exit(status)
