#!/usr/bin/env bash
# Runs bin/query on emulated x86-64 processors without AVX-512, and without AVX2, and compares its
# output with this processor's. An instruction that a kernel's feature check does not cover would
# stop the emulator.
set -euo pipefail
cd "$(dirname "$0")/.."

jobs=(
	'10^9+1 4' '-10^8-3 21' '1001 800' '1 20000' '10^8+1 100 --mod 10^9+7' 'hminus 211'
	'table --k 4 --from 1 --to 10^5' 'table --k 1 --from -10^5 --to -5'
)
for processor in Haswell:avx2 Nehalem:portable; do
	# qemu warns of each feature of the processor that it lacks.
	emulated() { qemu-x86_64 -cpu "${processor%:*}" bin/query "$@" --no-db 2> >(grep -Ev "TCG doesn't support|^qemu-x86_64: *$" >&2); }
	if [[ $(emulated info) != *"kernel: ${processor#*:}"* ]]; then
		echo "on ${processor%:*}, query does not choose the kernel ${processor#*:}" >&2
		exit 1
	fi
	for job in "${jobs[@]}"; do
		read -ra words <<<"$job"
		want=$(bin/query "${words[@]}" --no-db | cksum)
		got=$(emulated "${words[@]}" | cksum)
		if [[ $got != "$want" ]]; then
			echo "on ${processor%:*}, query $job prints something else" >&2
			exit 1
		fi
	done
	echo "ok: ${#jobs[@]} jobs on ${processor%:*}"
done
