name: Test

on:
  push:
    branches-ignore: [main] # pages.yml runs this for main, before it publishes
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # Debian, because Ubuntu's Chromium and Firefox are snaps.
    container:
      image: python:3.11-bookworm
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v7
      - uses: actions/cache@v6
        with:
          path: .cache
          key: pyodide-debian-${{ hashFiles('book/_ext/pyodide-*') }}
      - run: bash .ci/run

  library:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - run: python -m pip install -r requirements.txt
      - run: >-
          python -m pytest --numprocesses logical --dist loadfile ordlib tests
          --ignore=tests/book --ignore=tests/classroom --ignore=tests/site
