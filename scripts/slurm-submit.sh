#!/usr/bin/env bash
# Submits an array job that builds SHARDS parts in DATABASE.parts/, and a job that merges them
# into DATABASE when the array has ended. Prints the two job ids. Submitting again resumes.
#   [ARRAY=2,5] [SBATCHFLAGS=...] slurm-submit.sh DATABASE SHARDS [gencoeffs options]
set -euo pipefail
gencoeffs=$(cd "$(dirname "$0")/.." && pwd)/bin/gencoeffs

if (($# < 2)) || [[ ! $2 =~ ^[1-9][0-9]{0,5}$ ]]; then
	echo "usage: $0 DATABASE SHARDS [gencoeffs options], where SHARDS is 1 or more" >&2
	exit 2
fi
if ! command -v sbatch >/dev/null; then
	echo "sbatch is not on the PATH; run this on a Slurm login node" >&2
	exit 1
fi
database=$1 shards=$2
shift 2
[[ $database == /* ]] || database=$PWD/$database
folder=$database.parts
read -r -a flags <<<"${SBATCHFLAGS:-}"

# This also refuses bad options now, not after a wait in the queue.
"$gencoeffs" plan "$@" --shard "0/$shards" | sed -n 's/^total:/each shard:/p' >&2
mkdir -p "$folder"
logs=${folder//%/%%}

array=$(
	sbatch --parsable --job-name quadl-shard --array "${ARRAY:-0-$((shards - 1))}" --output "$logs/shard-%A_%a.log" \
		${flags[@]+"${flags[@]}"} /dev/stdin "$gencoeffs" "$folder" "$shards" "$@" <<-'JOB'
			#!/bin/sh
			gencoeffs=$1 folder=$2 shards=$3 index=$SLURM_ARRAY_TASK_ID
			shift 3
			exec "$gencoeffs" --out "$folder/$index-of-$shards.db" --shard "$index/$shards" --threads "${SLURM_CPUS_ON_NODE:-1}" "$@"
		JOB
)
array=${array%%;*}

parts=()
for ((index = 0; index < shards; index++)); do
	parts+=("$folder/$index-of-$shards.db")
done
# With afterany, a failed shard makes the merge report its gap, where afterok would wait for ever.
merge=$(
	sbatch --parsable --job-name quadl-merge --dependency "afterany:$array" --output "$logs/merge-%j.log" \
		${flags[@]+"${flags[@]}"} /dev/stdin "$gencoeffs" "$database" "${parts[@]}" <<-'JOB'
			#!/bin/sh
			gencoeffs=$1 database=$2
			shift 2
			"$gencoeffs" merge --out "$database" "$@" && exec "$gencoeffs" verify "$database"
		JOB
)
echo "submitted; the logs and parts go to $folder" >&2
echo "$array ${merge%%;*}"
