#!/usr/bin/env bash
# Fails if `go generate` changes, adds or removes a source file. It needs no clean git tree.
set -euo pipefail
cd "$(dirname "$0")/.."

sums() { find . -name '.?*' -prune -o \( -name '*.go' -o -name '*.s' \) -exec cksum {} + | sort -k 3; }

before=$(sums)
"${GO:-go}" generate ./...
if ! diff <(echo "$before") <(sums) >&2; then
	echo "these generated files were out of date and have been rewritten; commit them" >&2
	exit 1
fi
