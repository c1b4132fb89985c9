# Each target makes the virtual environment that it needs. `make test PYTHON=python3.13` picks the interpreter.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
TEST_EXTRAS := test,lint
COMPILED := $(shell grep -rl '^. cython:' plainspoken --include='*.py' --include='*.pyx')
HEADERS := $(shell find plainspoken -name '*.pxd' -o -name '*.h')
BUILD_INPUTS := pyproject.toml setup.py $(COMPILED) $(HEADERS)
INSTALL := $(BIN)/pip install --disable-pip-version-check

.PHONY: demo test lint models clean

demo: $(VENV)/.built
	@for file in examples/demo/*.txt; do \
	  printf '\n== Said: %s\n' $$file; cat $$file; echo '== Cleaned'; $(BIN)/plainspoken clean $$file || exit; done

test: $(VENV)/.test
	$(BIN)/pytest -q -n 2

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# make models CORPORA=path/to/corpora PRETRAINED=path/to/e5-small-q4.bin
models: $(VENV)/.built
	$(INSTALL) 'torch==2.13.0' onnx
	$(BIN)/python -m recipes.channel $(CORPORA)
	$(BIN)/python -m recipes.hybrid $(CORPORA)
	$(BIN)/python -m recipes.taggers $(CORPORA)
	$(BIN)/python -m recipes.encoder $(CORPORA) --pretrained $(PRETRAINED)
	$(BIN)/python -m recipes.share

clean:
	rm -rf $(VENV) build dist *.egg-info
	find plainspoken -name '*.so' -delete

$(BIN)/pip:
	@echo '== Making a virtual environment in $(VENV)'
	$(PYTHON) -m venv $(VENV)

# A compiled module hides its source, so a change to one rebuilds it, and none may be left from an older checkout.
define build
	@echo '== Fetching the dependencies and compiling $(words $(COMPILED)) modules. This takes about a minute, once.'
	@find plainspoken -name '*.so' -delete
	$(INSTALL) -e '$(1)'
	@$(BIN)/python -m compileall -q plainspoken
	@touch $@ $(VENV)/.built
endef

$(VENV)/.built: $(BUILD_INPUTS) | $(BIN)/pip
	$(call build,.)

$(VENV)/.test: $(BUILD_INPUTS) | $(BIN)/pip
	$(call build,.[$(TEST_EXTRAS)])
