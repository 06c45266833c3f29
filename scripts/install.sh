#!/usr/bin/env bash
# Lays out the built commands, the GP script, shell completion and the release rows of a database under a prefix.
#   install.sh PREFIX [DATABASE [--kmax K]]
#   install.sh --remove PREFIX
set -euo pipefail
umask 022
root=$(cd "$(dirname "$0")/.." && pwd)

database=share/quadl/coeffs.db # where query looks, from its own bin/
script=share/quadl/quadl.gp
shells=(bash zsh fish)
completions=(share/bash-completion/completions/query share/zsh/site-functions/_query share/fish/vendor_completions.d/query.fish)

if (($# < 1)) || [[ $1 == --remove && $# != 2 ]]; then
	echo "usage: $0 PREFIX [DATABASE [--kmax K]] | --remove PREFIX" >&2
	exit 2
fi
if [[ $1 == --remove ]]; then
	for file in bin/query bin/gencoeffs "$database" "$script" "${completions[@]}"; do
		rm -f "$2/$file"
	done
	rmdir "$2/share/quadl" 2>/dev/null || true
	exit
fi
prefix=$1

if (($# > 1)); then
	# A merge checks each hash, replaces the file in one step, and keeps rows already installed.
	"$root/bin/gencoeffs" merge --out "$prefix/$database" --profile release "${@:3}" -- "$2"
fi
mkdir -p "$prefix/bin" "$prefix/share/quadl"
install -m 755 "$root/bin/query" "$root/bin/gencoeffs" "$prefix/bin/"
install -m 644 "$root/gp/quadl.gp" "$prefix/$script"
for i in "${!shells[@]}"; do
	mkdir -p "$(dirname "$prefix/${completions[i]}")"
	"$root/bin/query" completion "${shells[i]}" >"$prefix/${completions[i]}"
done
echo "installed in $prefix" >&2
