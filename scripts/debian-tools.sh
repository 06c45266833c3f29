#!/usr/bin/env bash
# Installs, on Debian or Ubuntu, whatever the checks need besides Go and is missing. Sage is left out.
# The Python packages are for /usr/bin/python3.
set -euo pipefail

missing=()
for package in gcc libc6-dev make git shellcheck qemu-user pari-gp flake8 mypy \
	python3-venv python3-pytest python3-numpy python3-pandas python3-ipykernel; do
	[[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0

sudo=()
[[ $(id -u) == 0 ]] || sudo=(sudo)
"${sudo[@]}" apt-get update -q
"${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "${missing[@]}"
