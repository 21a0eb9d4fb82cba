"""Compile our Prolog into the virtual environment, as pip compiles Python, so that no first run has to."""

import os
import shutil

from gf2regulus.engine import Session, compiled, places

os.environ["GF2REGULUS_ENGINE"] = "janus"
if folder := compiled.installed():
    shutil.rmtree(folder.parent, ignore_errors=True)
    folder.mkdir(parents=True)
    for file in sorted(places.sources().glob("*/*.pl")):
        with Session(f"{file.parent.name}/{file.stem}") as session:
            session.ask("=", file.stem)  # An answer shows that the module is loaded.
