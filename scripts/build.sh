#!/usr/bin/env bash
# Builds commands as they are shipped. make and the wheel's builder both call it.
#   build.sh FOLDER COMMAND...        with GO, VERSION, TAGS and STATIC from the environment, if they are set
set -euo pipefail
mkdir -p "$1"
folder=$(cd "$1" && pwd)
shift
cd "$(dirname "$0")/.."
go=${GO:-go}

# Each of these takes a millisecond or so off the start of every query: no man-page renderer, and
# no dynamic linking where the C library can be linked statically.
tags=${TAGS-urfave_cli_no_docs,sqlite_omit_load_extension}
if [[ ! ${STATIC+set} ]] && echo 'int main(void){return 0;}' | $("$go" env CC) -static -x c -o /dev/null - 2>/dev/null; then
	STATIC=-extldflags=-static
fi
export MACOSX_DEPLOYMENT_TARGET=12.0 # or the commands would need a macOS as new as the builder's

# -w leaves out what only a debugger reads, which is about half of the download.
"$go" build -tags "$tags" -ldflags "-w -X github.com/quadl/quadl/internal/front/cmdline.Version=$(scripts/version.sh) ${STATIC-}" \
	-o "$folder/" "${@/#/./cmd/}"
