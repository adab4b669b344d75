@echo off
rem The Makefile's `demo`, `test` and `test-long` for Windows, which has no make. GODOT names the
rem engine, and PYTHON the interpreter.
setlocal
cd /d "%~dp0"
if not "%~1"=="demo" if not "%~1"=="test" if not "%~1"=="test-long" (
  echo Usage: .\make demo, .\make test or .\make test-long 1>&2
  exit /b 2
)
if not defined PYTHON set PYTHON=py
set BIN=.venv\Scripts

if not exist .venv\installed.toml goto install
fc /b pyproject.toml .venv\installed.toml >nul
if not errorlevel 1 goto compile

:install
"%PYTHON%" -m venv .venv
if errorlevel 1 exit /b 1
echo Installing dependencies and compiling the core, which takes several minutes
%BIN%\python -m pip install --quiet --disable-pip-version-check --editable ".[dev,cross]"
if errorlevel 1 exit /b 1
copy /y /b pyproject.toml .venv\installed.toml >nul

:compile
%BIN%\python setup.py --quiet build_ext --inplace
if errorlevel 1 exit /b 1
if "%~1"=="test" goto test
set MARKED=long
if "%~1"=="test-long" goto pytest
%BIN%\python -m tools.godot steering demo
exit /b

:test
%BIN%\ruff check && %BIN%\ruff format --check && %BIN%\mypy
if errorlevel 1 exit /b 1
set GDSCRIPT=addons benchmarks godot_project tests
%BIN%\gdlint %GDSCRIPT% && %BIN%\gdformat --check %GDSCRIPT%
if errorlevel 1 exit /b 1
set MARKED=not long

:pytest
%BIN%\python -m tools.godot python -m pytest -m "%MARKED%" -n auto --maxprocesses 4 -ra
