name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: make ${{ matrix.target }} on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04]
        target:
          - test
          - test-python test-gp proofs
          - lint lint-python check-generated
          - race
          - purego emulate
          - dist-commands wheel dist dist-db KMAX=60
        include:
          - os: ubuntu-24.04-arm
            target: test test-python test-gp
          - os: macos-15
            target: test test-python test-gp dist-commands
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: 1.26.x
          check-latest: true
      - if: runner.os == 'Linux'
        run: |
          scripts/debian-tools.sh
          echo PYTHON=/usr/bin/python3 >>"$GITHUB_ENV"
      - if: runner.os == 'macOS'
        run: |
          brew install pari
          python3 -m venv "$RUNNER_TEMP/venv"
          "$RUNNER_TEMP/venv/bin/pip" install pytest numpy pandas
          echo "PYTHON=$RUNNER_TEMP/venv/bin/python" >>"$GITHUB_ENV"
      - run: make ${{ matrix.target }}
