# Runs the tests and checks every claim on Linux, Windows and both kinds of Mac.
# It has not been tried on GitHub. The tests of the pages and of the PDF are left to `.ci/run`.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest, macos-15-intel]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Install
        run: python -m pip install --prefer-binary --constraint constraints.txt --editable ".[dev]"
      - name: Test the library and the commands
        run: python -m pytest -m "not book" --numprocesses 2 --dist worksteal
      - name: Check every claim and build the book
        if: ${{ !cancelled() }}
        run: python -m reproduce build
