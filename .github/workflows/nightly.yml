name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  coeffs:
    runs-on: ubuntu-24.04
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: 1.26.x
          check-latest: true
      - name: Build the release database from nothing; fail if a row is wrong or its hash is not the manifest's
        run: make dist-db
      - name: Solve a few large systems again, and compare their hashes
        run: make sample
      - uses: actions/upload-artifact@v7
        with:
          name: coeffs
          path: dist/coeffs.db*
          compression-level: 0
          retention-days: 2
          if-no-files-found: error

  # An artifact expires, and only a user who is signed in can fetch it. A release's files stay.
  attach:
    needs: coeffs
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: coeffs
          path: dist
      - uses: softprops/action-gh-release@v3
        with:
          tag_name: nightly
          name: Nightly database
          body: The release database, built from nothing and verified each night. See docs/release.md for where to put it.
          prerelease: true
          files: dist/*
          fail_on_unmatched_files: true
