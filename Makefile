PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --prefer-binary --constraint constraints.txt

.PHONY: book check test lint wheels constraints

book: $(VENV)/has-book  ## run the notebooks, check every claim, build _build/html
	$(BIN)/python -m reproduce build

check: $(VENV)/has-book  ## the same without the pages
	$(BIN)/python -m reproduce check

test: $(VENV)/has-dev  ## the book if it is stale, then every test, two at a time
	$(BIN)/python -m reproduce build
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal

lint: $(VENV)/has-dev  ## ruff, mypy and the import contract
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/python -c "from importlinter.cli import lint_imports_command as lint; lint()"

wheels: $(VENV)/has-dev  ## check that the pins have wheels for Windows and Macs
	$(BIN)/python -m maintenance.wheels

constraints:  ## pin the dependencies of pyproject.toml anew; needs uv, which `make lint` installs
	$(or $(wildcard $(BIN)/uv),uv) pip compile --quiet pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --output-file constraints.txt

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or newer is needed; name it with make PYTHON=...')"
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-book: pyproject.toml constraints.txt | $(VENV)/pyvenv.cfg
	$(INSTALL) --editable .
	@touch $@

$(VENV)/has-dev: pyproject.toml constraints.txt | $(VENV)/pyvenv.cfg
	$(INSTALL) --editable ".[dev]"
	@touch $@ $(VENV)/has-book
