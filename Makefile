# Each target works alone in a fresh clone. GODOT names the engine, and PYTHON the interpreter.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
SOURCES := setup.py $(wildcard cli/steering_cli/compiling/*.py bridge/native/*) \
	$(shell find core -name '*.py' -o -name '*.pxd' -o -name '*.h')
GDSCRIPT := $(shell find addons benchmarks godot_project tests -name '*.gd' \
	-not -path 'godot_project/addons/*' 2>/dev/null)
WITH_GODOT := GODOT_SILENCE_ROOT_WARNING=1 $(BIN)/python -m tools.godot
REQUIRED = $$($(BIN)/python -c \
	"import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))$(1))")

.PHONY: demo test test-windows lint lint-python lint-gdscript engine bench

demo: .venv/compiled
	@$(WITH_GODOT) steering demo

test: .venv/tools .venv/compiled
	@$(MAKE) --no-print-directory -j 3 lint engine
	$(WITH_GODOT) python -m pytest -n auto --maxprocesses 4 --dist loadfile \
		--no-loadscope-reorder -ra

test-windows: .venv/tools .venv/compiled
	$(BIN)/python -m pip install --quiet --disable-pip-version-check $$($(BIN)/python -c \
		'from steering_cli.compiling import zig; print(zig.REQUIREMENT)')
	@sh tools/system-packages.sh wine wine64
	$(WITH_GODOT) python -m pytest tests/windows -ra

engine: .venv/compiled
	@sh tools/system-packages.sh
	@$(BIN)/python -m tools.godot

lint: lint-python lint-gdscript

lint-python: .venv/tools .venv/compiled
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lint-gdscript: .venv/tools
	@$(BIN)/gdlint $(GDSCRIPT)
	@$(BIN)/gdformat --check $(GDSCRIPT)

bench: .venv/tools .venv/compiled
	$(BIN)/python -m pip install --quiet --disable-pip-version-check pyrvo
	@$(WITH_GODOT) python -m benchmarks

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	@echo "Installing dependencies and compiling the core, which takes a few minutes"
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable . \
		$(call REQUIRED,['build-system']['requires'])
	@touch $@ .venv/compiled

# Installing the extra itself would compile the core again.
.venv/tools: .venv/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check \
		$(call REQUIRED,['project']['optional-dependencies']['dev'])
	@touch $@

.venv/compiled: .venv/installed $(SOURCES)
	@if [ -n "$$(find $(SOURCES) -newer $@)" ]; then $(BIN)/python setup.py --quiet build_ext --inplace; fi
	@touch $@
