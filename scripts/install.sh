#!/usr/bin/env bash
# Lays out the built commands, the release rows of a database and shell completion under a prefix.
#   install.sh PREFIX DATABASE [--kmax K]
#   install.sh --remove PREFIX
set -euo pipefail
umask 022
root=$(cd "$(dirname "$0")/.." && pwd)

database=share/quadl/coeffs.db # where query looks, from its own bin/
shells=(bash zsh fish)
completions=(share/bash-completion/completions/query share/zsh/site-functions/_query share/fish/vendor_completions.d/query.fish)

if (($# < 2)); then
	echo "usage: $0 PREFIX DATABASE [--kmax K] | --remove PREFIX" >&2
	exit 2
fi
if [[ $1 == --remove ]]; then
	for file in bin/query bin/gencoeffs "$database" "${completions[@]}"; do
		rm -f "$2/$file"
	done
	rmdir "$2/share/quadl" 2>/dev/null || true
	exit
fi
prefix=$1 source=$2
shift 2

# A merge checks each hash, replaces the file in one step, and keeps rows already installed.
"$root/bin/gencoeffs" merge --out "$prefix/$database" --profile release "$@" -- "$source"
mkdir -p "$prefix/bin"
install -m 755 "$root/bin/query" "$root/bin/gencoeffs" "$prefix/bin/"
for i in "${!shells[@]}"; do
	mkdir -p "$(dirname "$prefix/${completions[i]}")"
	"$root/bin/query" completion "${shells[i]}" >"$prefix/${completions[i]}"
done
echo "installed in $prefix" >&2
