VENV := .venv
BIN := $(VENV)/bin

.PHONY: setup demo test lint benchmark

setup: $(VENV)/compiled

$(VENV)/ready: pyproject.toml scripts/setup.sh scripts/janus.sh
	bash scripts/setup.sh $(VENV)
	touch $@

$(VENV)/compiled: $(VENV)/ready $(wildcard prolog/*.pl prolog/*/*.pl)
	$(BIN)/python scripts/compile_prolog.py
	touch $@

demo: setup
	$(BIN)/gf2regulus convert examples/paper/PaperEng.gf

test: setup
	$(BIN)/python -m pytest

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/swipl -f none -q --on-warning=status --on-error=status scripts/check_prolog.pl

benchmark: setup
	$(BIN)/python benchmarks/run.py
