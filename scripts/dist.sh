#!/usr/bin/env bash
# Packs an install prefix, the docs and checksums into FOLDER/NAME.tar.gz, once its database has
# been verified and the packed query has found and used it.
#   dist.sh FOLDER NAME DATABASE MANIFEST [--kmax K]        (MANIFEST may be empty)
set -euo pipefail
umask 022
root=$(cd "$(dirname "$0")/.." && pwd)

if (($# < 4)); then
	echo "usage: $0 FOLDER NAME DATABASE MANIFEST [--kmax K]" >&2
	exit 2
fi
name=$2 database=$3 manifest=$4
mkdir -p "$1"
folder=$(cd "$1" && pwd)
shift 4

sha256() { if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

work=$(mktemp -d "$folder/.work.XXXXXX")
trap 'rm -rf "$work"' EXIT
tree=$work/$name
packed=$tree/share/quadl/coeffs.db

"$root/scripts/install.sh" "$tree" "$database" "$@"
"$tree/bin/gencoeffs" verify "$packed" --profile release "$@" ${manifest:+--manifest "$manifest"}
"$tree/bin/gencoeffs" manifest "$packed" "$@" --out "$tree/share/quadl/manifest.tsv"
cp -R "$root/LICENSE" "$root/README.md" "$root/docs" "$tree/"

cd "$work"
info=$(QUADL_DB='' "$tree/bin/query" info)
if [[ $info != *"$name/share/quadl/coeffs.db"* ]]; then
	printf 'the packed query does not find its database:\n%s\n' "$info" >&2
	exit 1
fi

(cd "$tree" && find . -type f | sort | while read -r file; do sha256 "${file#./}"; done) >SHA256SUMS
mv SHA256SUMS "$tree/"
tar -cf - "$name" | gzip -1 >"$name.tar.gz" # most of it is the database, which does not compress
sha256 "$name.tar.gz" >"$name.tar.gz.sha256"
mv "$name.tar.gz" "$name.tar.gz.sha256" "$folder/"
echo "$folder/$name.tar.gz"
