#!/usr/bin/env bash
# Runs a command beside a real one-node Slurm on loopback. Needs root. It has no authentication: for tests only.
#   .ci/slurm.sh COMMAND...
set -euo pipefail

state=$(mktemp -d)
export SLURM_CONF=$state/slurm.conf TCIM_TEST_SLURM=1
cat >"$SLURM_CONF" <<END
ClusterName=tcim-test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/none
CredType=cred/none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=pmix
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$state
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=ALL Default=YES
END

slurmctld -D >"$state/slurmctld.log" 2>&1 &
daemons=($!)
slurmd -D >"$state/slurmd.log" 2>&1 &
daemons+=($!)
trap 'set +e; scancel --partition test; kill "${daemons[@]}"; wait; rm -rf "$state"' EXIT

for _ in {1..60}; do
  [[ $(sinfo -h -o %T 2>/dev/null) == idle ]] && break
  sleep 0.5
done
[[ $(sinfo -h -o %T) == idle ]] || { cat "$state"/*.log && exit 1; }
"$@"
