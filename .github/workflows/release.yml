name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  dist:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 340
    strategy:
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
    env:
      GOFLAGS: -trimpath
      VERSION: ${{ github.ref_name }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: 1.26.x
          check-latest: true
      - name: The LGPL asks that the source of the static glibc is offered beside the commands
        if: runner.os == 'Linux'
        run: |
          sudo sed -i 's/^Types: deb$/Types: deb deb-src/' /etc/apt/sources.list.d/ubuntu.sources
          sudo apt-get update -q
          sudo apt-get install -qy libc6-dev # the archive keeps the source of the latest only
          make dist-libc
      - run: make test
      - run: make dist-commands wheel dist
      - name: The database is the same on every system, so one of them attaches it
        if: matrix.os == 'ubuntu-24.04'
        run: make dist-db
      - uses: actions/upload-artifact@v7
        with:
          name: dist-${{ matrix.os }}
          path: dist/*
          compression-level: 0
          retention-days: 2
          if-no-files-found: error

  attach:
    needs: dist
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Only a tag of numbers alone is a final release
        id: tag
        run: |
          prerelease=true
          if [[ $GITHUB_REF_NAME =~ ^v[0-9]+(\.[0-9]+)*$ ]]; then prerelease=false; fi
          echo "prerelease=$prerelease" >>"$GITHUB_OUTPUT"
      - uses: softprops/action-gh-release@v3
        with:
          prerelease: ${{ steps.tag.outputs.prerelease }}
          files: dist/*
          fail_on_unmatched_files: true
