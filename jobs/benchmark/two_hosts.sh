#!/usr/bin/env bash
# Runs an MPI program across two hosts that are network namespaces of this machine, joined by TCP alone.
#   two_hosts.sh RANKS_PER_HOST PROGRAM [ARGUMENTS...]
# Needs root and iproute2; exits with 77 if it cannot make the hosts.
set -euo pipefail

if [[ $1 == --enter ]]; then # mpirun's stand-in for ssh: --enter HOST COMMAND...
  exec ip netns exec "$TCIM_SECOND_HOST" unshare --uts sh -c "hostname second-host; ${*:3}"
fi

first=tcim-$$-a
export TCIM_SECOND_HOST=tcim-$$-b
ip netns add "$first" || exit 77
trap 'ip netns delete "$first"; ip netns delete "$TCIM_SECOND_HOST"' EXIT
ip netns add "$TCIM_SECOND_HOST"
ip -n "$first" link add wire type veth peer name wire netns "$TCIM_SECOND_HOST"
number=1
for host in "$first" "$TCIM_SECOND_HOST"; do
  ip -n "$host" address add "10.77.0.$((number++))/24" dev wire
  ip -n "$host" link set lo up
  ip -n "$host" link set wire up
done

ip netns exec "$first" mpirun --allow-run-as-root -H "10.77.0.1:$1,10.77.0.2:$1" -n $((2 * $1)) --bind-to none \
  --mca plm_rsh_agent "$(realpath "$0") --enter" --mca mpi_yield_when_idle 1 --mca pml ob1 \
  --mca btl self,vader,tcp --mca btl_tcp_if_include wire --mca oob_tcp_if_include wire "${@:2}"
