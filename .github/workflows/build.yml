name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/cache@v4
        with:
          path: ~/.cache/godot-steering
          key: godot-${{ matrix.os }}-${{ hashFiles('tools/godot_official.py') }}
      - if: runner.os == 'Linux'
        run: sudo sh tools/system-packages.sh && make test test-long
      - if: runner.os != 'Linux'
        run: |
          python -m pip install --editable '.[dev]'
          python -m tools.godot
          python -m pytest -n auto -ra

  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      # Wheels come first. Any other build leaves build/ behind, and its libraries, which are
      # linked against this system's, would end up in them.
      - run: python -m pip install build "cibuildwheel>=4.2"
      - run: python -m cibuildwheel --output-dir dist
        env:
          CIBW_BUILD: cp311-* cp312-* cp313-* cp314-* cp315-*
          CIBW_SKIP: "*-musllinux_*"
          CIBW_ARCHS: auto64
          CIBW_TEST_COMMAND: steering --version
      - if: runner.os == 'Linux'
        run: python -m build --sdist
      - if: runner.os != 'Linux'
        run: |
          python -m pip install .
          steering package --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: godot-steering-${{ matrix.os }}
          path: dist

  linux-zip:
    runs-on: ubuntu-latest
    # A zip needs a C library as new as the one it was built on, so it is built on Debian 12.
    container: python:3.13-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: python -m pip install ".[cross]"
      - run: |
          mkdir dist
          steering package --platform windows-x86_64 --platform web --out dist | tee package.log
      - name: Check that the zip runs on Ubuntu 22.04, which has glibc 2.35
        run: dpkg --compare-versions "$(grep -oP 'needs glibc \K[0-9.]+' package.log)" le-nl 2.35
      - uses: actions/upload-artifact@v4
        with:
          name: godot-steering-linux-zip
          path: dist

  # One zip for every platform. Its top folder is addons, which Godot's Asset Library keeps.
  addon-zip:
    needs: [build, linux-zip]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: godot-steering-*
      - run: |
          for part in godot-steering-macos-*/*.zip godot-steering-linux-zip/*.zip; do
            unzip -q -o "$part"
          done
          ls -d addons/steering/python/{linux-x86_64,windows-x86_64,macos-{arm64,x86_64},web-wasm32}
          zip -q -r -9 godot-steering.zip addons
      - uses: actions/upload-artifact@v4
        with:
          name: godot-steering-addon
          path: godot-steering.zip
