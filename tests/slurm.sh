#!/usr/bin/env bash
# Starts a one-node Slurm, runs a sweep on it, and holds its table against a local run's. It is not part of scripts/test.
#
#   sudo apt-get install slurm-wlm munge iproute2
#   sudo tests/slurm.sh target/release/barchan
#
# The cluster lives in namespaces of its own, whose only network is localhost, and ends with this script.
set -euo pipefail
barchan=$(realpath "${1:?give the barchan program to test}")
((EUID == 0)) || { echo "Slurm's daemons need root." >&2 && exit 2; }
[[ ${IN_NAMESPACES:-} ]] || IN_NAMESPACES=1 exec unshare --net --uts --pid --mount-proc --kill-child "$0" "$barchan"
ip link set lo up
# Without a second address, the C library takes IPv4 to be absent and Slurm cannot look up localhost.
ip address add 127.0.0.2/8 dev lo
hostname localhost

work=$(mktemp -d)
trap '(($? == 0)) || tail -n 20 "$work"/slurm*.log "$work"/*/slurm/*.log; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"
fail() { echo "FAILED: $*" >&2 && exit 1; }

# Waits for a command to succeed. Only a hang takes two minutes.
await() {
    local deadline=$((SECONDS + 120))
    while ((SECONDS < deadline)); do
        if "$@"; then return; fi
        sleep 1
    done
    fail "never saw that $1"
}

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=barchan
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=short Nodes=localhost Default=YES State=UP
END
mkdir state spool
mungekey --create --keyfile=munge.key
munged --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munged.pid" \
    --seed-file="$work/munge.seed" --log-file="$work/munged.log"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
await node_is_idle
ss --no-header --listening --tcp --numeric | awk '$4 !~ /^127\.0\.0\.1:/ { exit 1 }' || fail "a port is not on localhost"

# One of the two wind records is absent, so half of the runs fail.
printf 'speed m/s,direction\n12,270\n11,240\n' >wind.csv
sweep=(sweep barchans --steps 150 --set lattice.width=96 --set lattice.height=96
    --vary sand.depth=1:5:3 --vary "wind.record=wind.csv,=it's \$(touch made).csv" --seeds 2)
# shellcheck disable=SC2016
folder='on slurm; `touch made` "100%j" it'\''s $HOME'
! "$barchan" "${sweep[@]}" --out local 2>/dev/null || fail "the local sweep should report its failed runs"
"$barchan" "${sweep[@]}" --out "$folder" --slurm --shards 5 --sbatch=--partition=short
await queue_is_empty

same_rows() {
    python3 - local/results.csv "$folder/results.csv" <<'END'
import csv, sys
local, cluster = ([{**row, "seconds": ""} for row in csv.DictReader(open(path))] for path in sys.argv[1:])
assert [row["status"] for row in local] == ["ok", "ok", "failed", "failed"] * 3
assert local == cluster, "the rows differ"
END
}
same_rows
[[ $(find "$folder/slurm" -name 'runs-*.log' | wc -l) == 5 ]] || fail "five tasks should have left logs"

# A second submission does what is missing, and leaves the rest. Slurm treats a backslash in a path in its own way.
mv "$folder" 'back\slash %j'
folder='back\slash %j'
rm "$folder"/runs/00005.json "$folder"/results.csv
kept=$(stat --format=%y "$folder"/runs/00001.json)
"$barchan" sweep --out "$folder" --slurm --shards 2 --threads 2
await queue_is_empty
same_rows
[[ $(stat --format=%y "$folder"/runs/00001.json) == "$kept" ]] || fail "a finished run was done again"

! "$barchan" sweep --out "$folder" --slurm --sbatch=--partition=absent 2>refusal || fail "sbatch's refusal was missed"
grep -qi 'invalid partition' refusal || fail "sbatch's reason was not passed on"
[[ -z $(find . -name made) ]] || fail "a path was run as a command"
echo "$(sinfo --version): the cluster's 12 rows are the same as the local ones."
