#!/usr/bin/env bash
# On a one-node Slurm of its own: an array of 4 shards, one cancelled while it runs and then
# submitted again, must merge to the same content as one run.
#   slurm-test.sh [KMAX]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
kmax=${1:-110}
work=$(mktemp -d)
merged=$work/merged.db
victim=$merged.parts/2-of-4.db
trap '"$root/scripts/slurm-local.sh" stop "$work/cluster"; rm -rf "$work"' EXIT

fail() {
	tail -n 20 "$merged.parts"/*.log >&2 || true
	echo "FAIL: $*" >&2
	exit 1
}

wait_until() {
	local deadline=$((SECONDS + 1800))
	until "$@"; do
		((SECONDS < deadline)) || fail "timed out waiting for: $*"
		sleep 0.05
	done
}

ended() { [[ -z $(squeue --noheader --jobs "$1") ]]; }
state() { squeue --noheader --states all --jobs "$1" --format %T; }
has_rows() { [[ -n $(find "$victim.partial" -size +200k 2>/dev/null) ]] || ended "${array}_2"; }
submit() {
	local ids
	ids=$(make -s -C "$root" -o build slurm DB="$merged" SHARDS=4 PROFILE=release KMAX="$kmax" SBATCHFLAGS= "$@")
	read -r array merge <<<"$ids"
}

"$root/scripts/slurm-local.sh" start "$work/cluster" >/dev/null
export SLURM_CONF=$work/cluster/slurm.conf

# The slowest kernel leaves time to cancel, and makes the shards differ from the single run in that too.
submit ARRAY= GENFLAGS='--kernel portable'
wait_until has_rows
scancel "${array}_2"
wait_until ended "$merge"
[[ ! -e $victim && -e $victim.partial ]] || fail "shard 2 was not cancelled in mid-run; try a greater KMAX"
[[ $(state "$merge") == FAILED && ! -e $merged ]] || fail "the merge went ahead without shard 2"
grep '^gap: ' "$merged.parts/merge-$merge.log" || fail "the merge did not report the gap"

submit ARRAY=2 GENFLAGS=
wait_until ended "$merge"
grep -E 'resuming from [1-9]' "$merged.parts/shard-${array}_2.log" || fail "shard 2 did not resume"
[[ $(state "$merge") == COMPLETED ]] || fail "the second merge failed"

"$root/bin/gencoeffs" --out "$work/single.db" --kmax "$kmax"
"$root/bin/gencoeffs" manifest "$work/single.db" --kmax "$kmax" --out "$work/single.tsv"
"$root/bin/gencoeffs" verify "$merged" --kmax "$kmax" --manifest "$work/single.tsv" || fail "the merged shards differ from one run"
echo "PASS: 4 shards, one cancelled and submitted again, have the same content as one run"
