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
          go-version-file: go.mod
      - name: Build the release database from nothing
        run: make coeffs
      - name: Fail if a row is wrong or its hash is not the manifest's
        run: make verify
      - uses: actions/upload-artifact@v4
        with:
          name: coeffs
          path: artifacts/coeffs.db
          compression-level: 0
          retention-days: 2
