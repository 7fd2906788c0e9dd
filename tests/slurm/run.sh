#!/usr/bin/env bash
# Runs data/hankel.sbatch as job arrays on a real one-node Slurm, and compares the results with a
# serial run. Slurm is installed if it is missing, listens on loopback only, keeps its state in a
# scratch folder, and is stopped at the end. Its daemons need root.
set -euo pipefail

script=$(realpath "$0")
root=${script%/tests/slurm/run.sh}
HANKEL=$(realpath "${HANKEL:-$root/hankel}")
export HANKEL PATH=$PATH:/usr/sbin:/sbin

readonly FILES=60
readonly PATIENCE_SECONDS=180
daemons=()

fail() {
    echo "check-slurm: $*" >&2
    exit 1
}

install_slurm() {
    local program missing=
    for program in munged slurmctld slurmd sbatch ss; do
        command -v "$program" >/dev/null || missing=1
    done
    [[ $missing ]] || return 0
    command -v apt-get >/dev/null || fail "install Slurm (slurmctld, slurmd, sbatch), munge and ss"
    apt-get -qq update || true
    DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 install --yes \
        --no-install-recommends slurmctld slurmd slurm-client munge iproute2 >/dev/null
}

# Installing a package starts its service. Those that were not running before are stopped again.
install_without_services() {
    local service idle=()
    if [[ -d /run/systemd/system ]]; then
        for service in slurmd slurmctld munge; do
            systemctl cat "$service" >/dev/null 2>&1 || idle+=("$service")
        done
    fi
    install_slurm
    ((${#idle[@]} == 0)) || systemctl disable --now --quiet "${idle[@]}" || true
}

await() {
    local what=$1 deadline=$((SECONDS + PATIENCE_SECONDS))
    shift
    until "$@" 2>/dev/null; do
        ((SECONDS < deadline)) || fail "gave up waiting for $what"
        kill -0 "${daemons[@]}" 2>/dev/null || fail "a daemon ended while waiting for $what"
        sleep 0.2
    done
}

free_port() {
    local port=$1
    while [[ $(ss -Htan "sport = :$port") ]]; do ((port++)); done
    echo "$port"
}

write_configuration() {
    local port
    port=$(free_port 16817)
    cat >"$SLURM_CONF" <<END
ClusterName=hankel
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$(free_port $((port + 1)))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$scratch/munge.socket
SlurmUser=root
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=$address CPUs=2 RealMemory=2048 State=UNKNOWN
PartitionName=all Nodes=$host Default=YES State=UP
END
}

start() {
    "$@" >"$scratch/$1.out" 2>&1 &
    daemons+=($!)
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%t) == idle ]]
}

start_slurm() {
    mkdir state spool
    (umask 077 && head -c 128 /dev/urandom >munge.key)
    write_configuration
    start munged -F -f --socket="$scratch/munge.socket" --key-file="$scratch/munge.key" \
        --pid-file="$scratch/munged.pid" --seed-file="$scratch/munged.seed"
    await munged test -S munge.socket
    start slurmctld -D
    start slurmd -D -N "$host"
    await "the node" node_is_idle

    local pid listening
    for pid in "${daemons[@]}"; do
        listening=$(ss -Htlnp | awk -v mark="pid=$pid," 'index($0, mark) && $4 !~ /^127\./')
        [[ -z $listening ]] || fail "a daemon listens beyond loopback: $listening"
    done
}

stop_slurm() {
    local status=$? index
    if ((status != 0)); then
        tail -n 15 "$scratch"/*.out "$scratch"/*/*.log >&2 || true
        ((${#daemons[@]} < 3)) || timeout 10 scancel --partition=all || true
    fi
    for ((index = ${#daemons[@]} - 1; index >= 0; index--)); do
        kill "${daemons[index]}" 2>/dev/null || true
        wait "${daemons[index]}" || true
    done
    rm -rf "$scratch"
}

make_inputs() {
    local index
    mkdir inputs
    for ((index = 1; index <= FILES; index++)); do
        seq "$index" $((index + 200 + index % 4)) >"inputs/$index.dat"
        echo "$scratch/inputs/$index.dat"
    done >files.txt
    "$HANKEL" dht -e 1e-12 -j 1 --files-from files.txt -d serial
}

# submit ARRAY FOLDER. With --explain each task's log names the files that it did.
submit() {
    mkdir -p "logs-$1"
    timeout "$PATIENCE_SECONDS" sbatch --quiet --wait --array="$1" --output="logs-$1/%a.log" \
        "$root/data/hankel.sbatch" files.txt "$2" dht -e 1e-12 --explain
}

# check_array ARRAY FOLDER LIST: the array does each file of LIST once, and completes FOLDER.
check_array() {
    submit "$1" "$2" || fail "--array=$1 failed"
    sed -n 's/^input = //p' "logs-$1"/*.log | sort | diff - <(sort "$3") ||
        fail "--array=$1 did not do each file exactly once"
    diff -r serial "$2" || fail "--array=$1 differs from the serial run"
    echo "--array=$1: $(wc -l <"$3") files, each done once, equal to the serial run"
}

check_arrays() {
    check_array 0-2 plain files.txt
    check_array 5-16:3 stepped files.txt
    check_array 1,5,7 listed files.txt

    rm plain/?.dat
    grep '/.\.dat$' files.txt >missing.txt
    check_array 1-2 plain missing.txt

    ! submit 1,5,7,8 refused || fail "a list that cannot be ranked was accepted"
    [[ ! -e refused && $(grep -l 'are a list' logs-1,5,7,8/*.log | wc -l) == 4 ]] ||
        fail "not every task refused a list that cannot be ranked"
    echo "--array=1,5,7,8: refused by every task"
}

(($(id -u) == 0)) || exec sudo env HANKEL="$HANKEL" bash "$script"
install_without_services

# The daemons bind to what the host's name resolves to. Where that is not loopback, they run under
# the name localhost, in a namespace that leaves the machine's own name alone.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
if [[ $address != 127.* ]]; then
    [[ $host != localhost ]] || fail "localhost is not a loopback address"
    # shellcheck disable=SC2016 # the inner shell expands $0
    exec unshare --uts bash -c 'hostname localhost && exec bash "$0"' "$script"
fi

scratch=$(mktemp -d)
trap stop_slurm EXIT
trap 'exit 1' INT TERM
cd "$scratch"
# A real cluster's settings must not steer these jobs.
unset "${!SLURM_@}" "${!SBATCH_@}"
export SLURM_CONF=$scratch/slurm.conf

make_inputs
start_slurm
check_arrays
echo "check-slurm: passed"
