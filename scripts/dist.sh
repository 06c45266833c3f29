#!/usr/bin/env bash
# Writes the files of a release into FOLDER, each with its checksum.
#   dist.sh FOLDER commands NAME                                NAME.tar.gz: an install prefix and the docs
#   dist.sh FOLDER libc NAME                                    NAME.tar: the source of this system's glibc
#   dist.sh FOLDER full NAME DATABASE MANIFEST [--kmax K]       the same with the database
#   dist.sh FOLDER database NAME DATABASE MANIFEST [--kmax K]   NAME: the database alone
# A database is packed only once it is verified, against MANIFEST unless that is empty.
set -euo pipefail
umask 022
root=$(cd "$(dirname "$0")/.." && pwd)

if ! [[ ${2-} =~ ^(commands|libc)$ && $# == 3 || ${2-} =~ ^(full|database)$ && $# -ge 5 ]]; then
	echo "usage: $0 FOLDER commands|libc NAME | FOLDER full|database NAME DATABASE MANIFEST [--kmax K]" >&2
	exit 2
fi
kind=$2 name=$3
mkdir -p "$1"
folder=$(cd "$1" && pwd)

sha256() { if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

# publish moves a file of the present folder into FOLDER.
publish() {
	sha256 "$1" >"$1.sha256"
	mv "$1" "$1.sha256" "$folder/"
	echo "$folder/$1"
}

work=$(mktemp -d "$folder/.work.XXXXXX")
trap 'rm -rf "$work"' EXIT
tree=$work/tree/$name
packed=$tree/share/quadl/coeffs.db

if [[ $kind == libc ]]; then
	mkdir -p "$tree"
	(cd "$tree" && apt-get source -q --download-only "$(dpkg-query -W -f '${source:Package}=${source:Version}' libc6-dev)" >&2)
	cd "$work"
	tar -cf "$name.tar" -C tree "$name"
	publish "$name.tar"
	exit
elif [[ $kind == commands ]]; then
	"$root/scripts/install.sh" "$tree"
else
	database=$4 manifest=$5
	shift 5
	"$root/scripts/install.sh" "$tree" "$database" "$@"
	"$tree/bin/gencoeffs" verify "$packed" --profile release "$@" ${manifest:+--manifest "$manifest"}
	"$tree/bin/gencoeffs" manifest "$packed" "$@" --out "$tree/share/quadl/manifest.tsv"
	info=$(cd "$work" && QUADL_DB='' "$tree/bin/query" info)
	if [[ $info != *"$name/share/quadl/coeffs.db"* ]]; then
		printf 'the packed query does not find its database:\n%s\n' "$info" >&2
		exit 1
	fi
fi

cd "$work"
if [[ $kind == database ]]; then
	mv "$packed" "$name"
	publish "$name"
	exit
fi
cp -R "$root/LICENSE" "$root/README.md" "$root/docs" "$tree/"
"$root/scripts/notices.sh" "$tree/bin/query" "$tree/bin/gencoeffs" >"$tree/NOTICES"
(cd "$tree" && find . -type f | sort | while read -r file; do sha256 "${file#./}"; done) >SHA256SUMS
mv SHA256SUMS "$tree/"
level=9
[[ $kind == commands ]] || level=1 # the database does not compress
tar -cf - -C tree "$name" | gzip "-$level" >"$name.tar.gz"
publish "$name.tar.gz"
