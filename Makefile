# Each target works alone in a fresh clone. GODOT names the engine, and PYTHON the interpreter.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
SOURCES := setup.py $(wildcard cli/steering_cli/compiling/*.py bridge/native/*) \
	$(shell find core -name '*.py' -o -name '*.pxd' -o -name '*.h')
GDSCRIPT := $(shell find addons benchmarks godot_project tests -name '*.gd' \
	-not -path 'godot_project/addons/*' 2>/dev/null)
WITH_GODOT := GODOT_SILENCE_ROOT_WARNING=1 $(BIN)/python -m tools.godot
REQUIRED = $$($(BIN)/python -c \
	"import tomllib; print(*(each.replace(' ', '') for each in \
	tomllib.load(open('pyproject.toml', 'rb'))$(1)))")
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
TOGETHER := --no-print-directory -j 4
# Godot, the compiler and Python spend up to a third of their time in glibc's malloc and in page
# faults. With huge pages and larger free lists they need less of both.
QUICK_MALLOC := glibc.malloc.hugetlb=1:glibc.malloc.tcache_count=4000
QUICK_MALLOC := $(QUICK_MALLOC):glibc.malloc.top_pad=33554432:glibc.malloc.trim_threshold=268435456

.PHONY: demo test test-long test-windows test-web pytest lint lint-python lint-gdscript engine bench

demo:
	@$(MAKE) $(TOGETHER) .venv/compiled
	@$(WITH_GODOT) steering demo

test test-long: export GLIBC_TUNABLES ?= $(QUICK_MALLOC)

test:
	@$(MAKE) $(TOGETHER) pytest lint MARKED="not long"

test-long:
	@$(MAKE) $(TOGETHER) pytest MARKED=long

pytest: .venv/compiled .venv/tools engine
	PYTHONDONTWRITEBYTECODE= $(WITH_GODOT) python -m pytest -m "$(MARKED)" -n auto --maxprocesses 4 -ra

test-windows: .venv/tools .venv/compiled
	$(INSTALL) $$($(BIN)/python -c 'from steering_cli.compiling import zig; print(zig.REQUIREMENT)')
	@sh tools/system-packages.sh wine wine64
	$(WITH_GODOT) python -m pytest tests/windows -ra

test-web: .venv/tools .venv/compiled
	$(INSTALL) $(call REQUIRED,['project']['optional-dependencies']['cross']) playwright
	@sh tools/system-packages.sh chromium nodejs
	$(WITH_GODOT) python -m pytest tests/web -ra

# This does not wait for the core, so the packages may not be installed yet.
engine: .venv/dependencies
	@sh tools/system-packages.sh
	@PYTHONPATH=cli:bridge $(BIN)/python -m tools.godot

lint: lint-python lint-gdscript

lint-python: .venv/tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lint-gdscript: .venv/tools
	@$(BIN)/gdlint $(GDSCRIPT)
	@$(BIN)/gdformat --check $(GDSCRIPT)

bench: .venv/tools .venv/compiled
	$(INSTALL) pyrvo
	@$(WITH_GODOT) python -m benchmarks

.venv/made: pyproject.toml
	$(PYTHON) -m venv .venv
	@echo "Installing dependencies and compiling the core, which takes a few minutes"
	@touch $@

# The core compiles in an environment of pip's own, so the rest can be installed meanwhile.
.venv/installed: .venv/made
	$(INSTALL) --no-deps --editable .
	@touch $@ .venv/compiled

.venv/dependencies: .venv/made
	$(INSTALL) $(call REQUIRED,['project']['dependencies']) \
		$(call REQUIRED,['build-system']['requires'])
	@touch $@

# Installing the extra itself would compile the core again.
.venv/tools: .venv/dependencies
	$(INSTALL) $(call REQUIRED,['project']['optional-dependencies']['dev'])
	@touch $@

.venv/compiled: .venv/installed .venv/dependencies $(SOURCES)
	@if [ -n "$$(find $(SOURCES) -newer $@)" ]; then $(BIN)/python setup.py --quiet build_ext --inplace; fi
	@touch $@
