#!/usr/bin/env bash
# Runs an MPI program across hosts that are network namespaces of this machine, joined by TCP alone.
#   hosts.sh RANKS,RANKS,... PROGRAM [ARGUMENTS...]
# Each number is a host, with that many ranks. Needs root and iproute2; exits with 77 if it cannot make the hosts.
set -euo pipefail

if [[ $1 == --enter ]]; then # mpirun's stand-in for ssh: --enter ADDRESS COMMAND...
  exec ip netns exec "$TCIM_HOSTS-${2##*.}" unshare --uts sh -c "hostname host-${2##*.}; ${*:3}"
fi

export TCIM_HOSTS=tcim-$$
first=$TCIM_HOSTS-1 made=() slots=() ranks=0
mpi_files=$(mktemp -d) # Launches that share Open MPI's folders can remove them under each other.
trap 'rm -rf "$mpi_files"; for host in "${made[@]}"; do ip netns delete "$host"; done' EXIT
for count in ${1//,/ }; do
  number=$((${#made[@]} + 1))
  host=$TCIM_HOSTS-$number
  ip netns add "$host" || exit 77
  made+=("$host") slots+=("10.77.0.$number:$count") ranks=$((ranks + count))
  if ((number == 1)); then
    ip -n "$first" link add wire type bridge || exit 77
  else
    ip -n "$first" link add "port$number" master wire up type veth peer name wire netns "$host"
  fi
  ip -n "$host" address add "10.77.0.$number/24" dev wire
  ip -n "$host" link set lo up
  ip -n "$host" link set wire up
done

ip netns exec "$first" mpirun --allow-run-as-root -H "$(IFS=, && echo "${slots[*]}")" -n "$ranks" --bind-to none \
  --mca plm_rsh_agent "$(realpath "$0") --enter" --mca plm_rsh_no_tree_spawn 1 --mca mpi_yield_when_idle 1 \
  --mca pml ob1 --mca btl self,vader,tcp --mca btl_tcp_if_include wire --mca oob_tcp_if_include wire \
  --mca orte_tmpdir_base "$mpi_files" "${@:2}"
