#!/usr/bin/env bash
# Prints the licences of everything that is linked into built commands. The commands themselves say what that is.
#   notices.sh FILE...
set -euo pipefail
go=${GO:-go}
built=$("$go" version -m "$@")
glibc=$(grep -la GLIBC_TUNABLES "$@" || true) # only glibc's own code has this name
cd "$(dirname "$0")/.."

section() {
	printf '\n\n== %s\n\n' "$1"
	cat "$2"
}

echo "quadl is under the MIT licence: see LICENSE. Its commands also hold the following, under these terms."
echo "SQLite, which go-sqlite3 holds, is in the public domain."

# Some distributions move Go's licence. golang.org/x/sys has the same text.
licence=$("$go" env GOROOT)/LICENSE
[[ -f $licence ]] || licence=$("$go" list -m -f '{{.Dir}}' golang.org/x/sys)/LICENSE
section "Go $(awk 'NR == 1 { print $NF }' <<<"$built")" "$licence"

# A package's licences lie in its own folder, or in those above it within its module.
tags=$(sed -n 's/.*-tags=//p' <<<"$built" | sort -u)
awk '$1 == "path" { print $2 }' <<<"$built" |
	xargs "$go" list -deps -tags "$tags" -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}|{{.Dir}}|{{$.Dir}}{{end}}{{end}}' |
	while IFS='|' read -r module top folder; do
		found=
		while [[ $folder == "$top"* ]]; do
			for file in "$folder"/{LICEN[CS]E,COPYING,NOTICE,PATENTS}*; do
				[[ -f $file ]] || continue
				echo "$module: ${file#"$top"/}|$file"
				found=yes
			done
			folder=${folder%/*}
		done
		if [[ ! $found ]]; then
			echo "notices.sh: $module has no licence file" >&2
			exit 1
		fi
	done | LC_ALL=C sort -u | while IFS='|' read -r title file; do section "$title" "$file"; done

[[ $glibc ]] || exit 0
section "The GNU C Library $(dpkg-query -W -f '${source:Version}' libc6-dev 2>/dev/null || getconf GNU_LIBC_VERSION)" - <<-TEXT
	It is linked statically and unchanged, under the GNU Lesser General Public License, version 2.1 or later.
	A release has its source as quadl-*-glibc-source.tar, beside quadl's own. To link the commands with
	another version of the library, run "make build" in quadl's source, with CC set to a compiler that uses it.
TEXT
found=
for file in /usr/share/doc/libc6/copyright /usr/share/common-licenses/LGPL-2.1 /usr/share/licenses/glibc/*; do
	[[ -f $file ]] || continue
	section "The GNU C Library: ${file##*/}" "$file"
	found=yes
done
[[ $found ]] || echo "notices.sh: the text of glibc's licence is not installed; build with STATIC= before you pass these files on" >&2
