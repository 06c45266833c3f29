#!/usr/bin/env bash
# Starts or stops a one-node Slurm that listens on loopback only and keeps its files in FOLDER.
# It has no authentication: while it runs, any local user can run jobs as you. It is for tests.
#   [SLURM_PORT=16817] slurm-local.sh start|stop FOLDER
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

fail() {
	echo "slurm-local: $*" >&2
	exit 1
}

[[ $# == 2 && $1 =~ ^(start|stop)$ ]] || fail "usage: $0 start|stop FOLDER"
[[ $1 == start || -d $2 ]] || exit 0
mkdir -p "$2"
folder=$(cd "$2" && pwd)
export SLURM_CONF=$folder/slurm.conf
port=${SLURM_PORT:-16817}

# Prints a daemon's process id if it is running and is this cluster's: ids get reused.
daemon_pid() {
	local pid
	pid=$(cat "$folder/$1.pid" 2>/dev/null) && grep -qzxF -- "$SLURM_CONF" "/proc/$pid/cmdline" 2>/dev/null && echo "$pid"
}

within_20s() {
	local deadline=$((SECONDS + 20))
	until "$@"; do
		((SECONDS < deadline)) || return 1
		sleep 0.1
	done
}

gone() { ! daemon_pid "$1" >/dev/null; }
queue_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
node_idle() { gone slurmctld || gone slurmd || [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]; }

stop() {
	local daemon pid
	if ! gone slurmctld; then
		scancel --partition local || true
		within_20s queue_empty || true
	fi
	for daemon in slurmd slurmctld; do
		if pid=$(daemon_pid $daemon); then
			kill "$pid"
			within_20s gone $daemon || kill -KILL "$pid"
		fi
	done
}

start() {
	local tool host addresses
	for tool in slurmctld slurmd sinfo ss; do
		command -v $tool >/dev/null || fail "$tool is missing; on Debian, install slurmctld, slurmd, slurm-client and iproute2"
	done
	[[ $folder != *[[:space:]%#]* ]] || fail "Slurm cannot keep its files in $folder; choose a name without spaces, % or #"
	if ! gone slurmctld || ! gone slurmd; then
		fail "a cluster is already running in $folder"
	fi
	[[ -z $(ss -Hltn "sport = :$port or sport = :$((port + 1))") ]] || fail "port $port or $((port + 1)) is in use; set SLURM_PORT"
	# The daemons bind to the address of the host's name, whatever NodeAddr says.
	host=$(hostname -s)
	addresses=$(getent ahostsv4 "$(hostname)" | cut -d ' ' -f 1 | sort -u) || true
	[[ $addresses =~ ^127\.[0-9.]+$ ]] || fail "the name $(hostname) must resolve to one loopback address, not '$addresses'; add it to /etc/hosts"

	mkdir -p "$folder/state" "$folder/spool"
	cat >"$SLURM_CONF" <<-CONF
		ClusterName=quadl
		SlurmctldHost=$host($addresses)
		SlurmctldPort=$port
		SlurmdPort=$((port + 1))
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		AuthType=auth/none
		CredType=cred/none
		SlurmUser=$(id -un)
		SlurmdUser=$(id -un)
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		MpiDefault=none
		MailProg=/bin/true
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SchedulerParameters=batch_sched_delay=0,sched_interval=1
		SlurmdParameters=config_overrides
		ReturnToService=2
		StateSaveLocation=$folder/state
		SlurmdSpoolDir=$folder/spool
		SlurmctldPidFile=$folder/slurmctld.pid
		SlurmdPidFile=$folder/slurmd.pid
		NodeName=$host NodeAddr=$addresses CPUs=$(nproc) RealMemory=$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)
		PartitionName=local Nodes=ALL Default=YES MaxTime=INFINITE State=UP
	CONF
	trap stop EXIT
	slurmctld -c -f "$SLURM_CONF" -L "$folder/slurmctld.log"
	slurmd -c -f "$SLURM_CONF" -L "$folder/slurmd.log"
	sleep 1
	if ! within_20s node_idle || gone slurmctld || gone slurmd; then
		fail "the cluster did not come up:"$'\n'"$(tail -n 5 "$folder"/*.log)"
	fi
	if ss -Hltn "sport = :$port or sport = :$((port + 1))" | awk '{ print $4 }' | grep -v '^127\.' >&2; then
		fail "a daemon listens beyond loopback, so the cluster is being stopped"
	fi
	trap - EXIT
	echo "export SLURM_CONF=$SLURM_CONF"
}

if [[ $1 == start ]]; then start; else stop; fi
