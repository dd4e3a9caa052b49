#!/usr/bin/env bash
# cluster.sh LIAM: runs a batch on a real one-node Slurm, and compares it with a local run.
# The daemons live in private namespaces, so they reach no network and end with this script.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and iproute2.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    for tool in slurmctld slurmd sbatch squeue ip unshare; do
        command -v "$tool" > /dev/null || { echo "cluster-test: $tool is missing; install slurmctld slurmd slurm-client iproute2" >&2; exit 2; }
    done
    exec unshare --net --uts --pid --mount-proc --kill-child bash "$0" --inside "$(realpath "$1")"
fi
liam=$2
home=$(mktemp -d)
trap 'status=$?; [ $status = 0 ] || tail -n 15 "$home"/*.log "$home"/*/*.shards/*.log; cd /; rm -rf "$home"' EXIT

# Slurm resolves its host's name, which fails while loopback is the only interface.
hostname localhost
ip link set lo up
ip link add near type veth peer name far
ip address add 192.0.2.1/24 dev near
ip link set near up
ip link set far up

mkdir "$home/state" "$home/spool"
export SLURM_CONF=$home/slurm.conf
cat > "$SLURM_CONF" <<END
ClusterName=liam
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MailProg=/bin/true
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=2048
PartitionName=all Nodes=localhost Default=YES State=UP
END
slurmctld -D > "$home/slurmctld.log" 2>&1 &
slurmd -D > "$home/slurmd.log" 2>&1 &

# within SECONDS COMMAND...: waits until the command succeeds.
within() {
    local seconds=$1
    shift
    until "$@"; do
        ((seconds-- > 0)) || { echo "cluster-test: gave up waiting for: $*" >&2; exit 1; }
        sleep 1
    done
}
node_is_idle() { [ "$(sinfo --noheader --format=%t 2> /dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
within 60 node_is_idle

mkdir "$home/it's a \$folder %j"
cd "$home/it's a \$folder %j"
cat > 'the suite.toml' <<END
machines = "iam,kam"
max-steps = 1e5
max-memory = "64M"
[[closed]]
bits = 22
[[family]]
name = "powers"
to = 12
END
"$liam" slurm 'the suite.toml' --shards 4 --throttle 2 --sbatch=--mem-per-cpu=400M --repeat 1 -o 'on "slurm".jsonl' > submit.sh
sh submit.sh
within 180 queue_is_empty
"$liam" bench 'the suite.toml' --repeat 1 -o local.jsonl > /dev/null

# Every column but the times.
counts() { "$liam" report "$1" -o counts.csv 2> /dev/null && cut -d, -f1-12,19- counts.csv | sort; }
counts 'on "slurm".jsonl' > slurm.txt
counts local.jsonl > local.txt
diff slurm.txt local.txt
echo "cluster-test: $(($(wc -l < slurm.txt) - 1)) records from 4 shards equal one local run"
