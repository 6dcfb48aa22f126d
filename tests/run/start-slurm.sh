#!/usr/bin/env bash
# Usage: start-slurm.sh FOLDER
# Starts a Slurm of two nodes on this machine, prints "ready", and stays until its input ends.
# Run it as root, in network and process namespaces of its own: ending those ends the daemons.
set -euo pipefail

folder=$1
host=$(hostname -s)
mkdir -p "$folder"/{state,"spool/$host",spool/second}
cat >"$folder/slurm.conf" <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$folder/munge.socket,cred_expire=5
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool/%n
TmpFS=$folder/spool/%n
SlurmctldPidFile=$folder/controller.pid
SlurmdPidFile=$folder/%n.pid
SlurmctldLogFile=$folder/controller.log
SlurmdLogFile=$folder/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
KillWait=5
NodeName=$host NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=16
NodeName=second NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=16
PartitionName=all Nodes=ALL Default=YES State=UP
END
export SLURM_CONF=$folder/slurm.conf

mungekey --create --keyfile="$folder/munge.key"
munged --socket="$folder/munge.socket" --key-file="$folder/munge.key" --origin=127.0.0.1 \
    --pid-file="$folder/munge.pid" --log-file="$folder/munge.log" --seed-file="$folder/munge.seed"
slurmctld -c
slurmd -N "$host"
slurmd -N second

until [[ $(sinfo --noheader --Node --format=%t | grep -cx idle) == 2 ]]; do
    if ((SECONDS > 20)); then
        echo "the nodes did not come up" >&2
        tail -n 3 "$folder"/*.log >&2
        exit 1
    fi
    sleep 0.1
done
echo ready
read -r || true
