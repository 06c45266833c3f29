#!/usr/bin/env bash
# Prints the version: $VERSION, else what git describes, else the file VERSION of a source archive.
set -euo pipefail
cd "$(dirname "$0")/.."

echo "${VERSION:-$({ test -e .git && git describe --tags --match 'v*' --always --dirty || cat VERSION; } 2>/dev/null || echo devel)}"
