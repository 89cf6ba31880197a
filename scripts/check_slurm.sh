#!/usr/bin/env bash
# On a private one-node SLURM: kills one job and lets another time out, and checks that both are tried again with more
# and then reported. Then runs `mesomer reproduce quick` there, and compares the scorecard with a local run's. Last,
# plain `snakemake` with the SLURM profile makes one paper and one sheet in a copy of the workflow.
# Usage, as root and with Debian's slurm-wlm, munge, procps and iproute2: scripts/check_slurm.sh FOLDER [PAPER ...]
set -euo pipefail

folder=$(realpath -m "${1:?name a folder for the results}")
scripts=$(dirname "$(realpath "$0")")
mesomer=${MESOMER:-$scripts/../.venv/bin/mesomer}
snakemake=$(dirname "$mesomer")/snakemake

# Its own network, mounts and processes keep this cluster apart from any real one.
if [ -z "${PRIVATE_CLUSTER:-}" ]; then
    PRIVATE_CLUSTER=1 exec unshare --net --mount --pid --fork --mount-proc --kill-child "$0" "$@"
fi
ip link set lo up
ip address add 127.0.0.2/8 dev lo

cluster=$(mktemp -d)
chmod 755 "$cluster"
mkdir "$cluster"/{etc,state,spool}
trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -rf "$cluster"' EXIT

cat >"$cluster/etc/slurm.conf" <<CONF
ClusterName=check
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$cluster/munge.socket
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
AccountingStorageType=accounting_storage/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
# By default squeue forgets a job after 300 s.
MinJobAge=86400
SlurmdParameters=config_overrides
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=32000
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
mount --bind "$cluster/etc" /etc/slurm

mungekey --create --keyfile "$cluster/munge.key"
munged --foreground --force --key-file "$cluster/munge.key" --socket "$cluster/munge.socket" \
    --pid-file "$cluster/munge.pid" --seed-file "$cluster/munge.seed" 2>"$cluster/munge.log" &
sleep 1
slurmctld -D 2>"$cluster/slurmctld.log" &
slurmd -D 2>"$cluster/slurmd.log" &
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && break
    sleep 1
done
sinfo

# The process that runs a case is the worker's child, and so the newer of the two.
running_case() {
    compgen -G "$folder/mishaps/_jobs/attempts/$1-*" >/dev/null || return 1
    local pattern="^[^ ]*python[^ ]* -m mesomer.studies.worker _jobs/[a-z]+/$1-"
    [ "$(pgrep --count --full "$pattern")" = 2 ] && pgrep --newest --full "$pattern"
}

# A process may end between any two of these commands, so none of them may end the loop.
cause_mishaps() {
    set +e
    local pid job
    while sleep 0.1; do
        if pid=$(running_case optimise); then
            kill -KILL "$pid"
        fi
        if pid=$(running_case vb) && [[ $(ps -o state= -p "$pid") != T ]]; then
            # The job hangs, and its limit is brought forward so that the check need not wait for it.
            kill -STOP "$pid"
            job=$(tr '\0' '\n' <"/proc/$pid/environ" | sed -n 's/^SLURM_JOB_ID=//p')
            scontrol update JobId="$job" EndTime=now+2
        fi
    done
}

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

expect() {
    grep -E "$1" "$2" || fail "$2 lacks $1"
}

rm -rf "$folder/mishaps"
mkdir -p "$folder"
cause_mishaps &
saboteur=$!
status=0
"$mesomer" run "$scripts/slurm_mishaps.yaml" -o "$folder/mishaps" -c "$(nproc)" -- --profile slurm \
    >"$folder/mishaps.txt" 2>"$folder/mishaps.log" || status=$?
kill "$saboteur" || fail "the mishaps stopped before the run did"
squeue --states all --sort i --format "%.4i %.10T %.8m  %k" | tee "$folder/jobs.txt"
[ "$status" = 1 ] || fail "the run ended with status $status"
for attempts in "FAILED.*optimise" "TIMEOUT.*vb"; do
    sizes=$(grep -E "$attempts" "$folder/jobs.txt" | awk '{print $3}' | sort -u | wc -l)
    [ "$sizes" = 3 ] || fail "$attempts had $sizes sizes of memory, not 3"
done
expect "killed: the job was tried 3 times.*SIGKILL.*out of memory" "$folder/mishaps.txt"
expect "timed_out: the job was tried 3 times.*SIGTERM.*out of time" "$folder/mishaps.txt"
expect "refused: the job could not be started" "$folder/mishaps.txt"
expect "Cases that failed: 3\." "$folder/mishaps.txt"
grep -q "out of time" "$folder/mishaps/report.html" || fail "the report does not say why"
echo "The killed job and the timed-out one were each tried three times with more, and the report says why they failed."

"$mesomer" reproduce quick "${@:2}" -o "$folder/slurm" -c "$(nproc)" -- --profile slurm
"$mesomer" reproduce quick "${@:2}" -o "$folder/local"
cmp "$folder/slurm/scorecard.csv" "$folder/local/scorecard.csv"
echo "The scorecard from SLURM equals the local one."

rm -rf "$folder/plain"
mkdir "$folder/plain"
cp -R "$scripts"/../{Snakefile,config,profiles,workflow} "$folder/plain"
cd "$folder/plain"
submitted=$(squeue --states all --noheader | wc -l)
PYTHONPATH=$PWD/workflow "$snakemake" --profile workflow/profiles/slurm --cores "$(nproc)" results/morales2009 \
    2>"$folder/plain.log" || fail "plain snakemake failed, as $folder/plain.log shows"
[ "$(squeue --states all --noheader | wc -l)" -gt "$submitted" ] || fail "plain snakemake submitted no job"
"$mesomer" reproduce morales2009 -o "$folder/local"
diff -r results/morales2009/tables "$folder/local/morales2009/tables"
echo "Plain snakemake made the same tables on SLURM."

printf 'name,smiles,x\nformamide,NC=O,1\nunread,N(C,2\nurea,NC(N)=O,3\nno amide,CO,4\n' >amides.csv
printf 'calculations:\n  resonance: {method: resonance, basis: sto-3g, molecules: {file: amides.csv, pattern: "NC=O"}}\n' >amides.yaml
flags=(resonance amides.csv --basis sto-3g --pattern "NC=O")
"$mesomer" "${flags[@]}" -o by_command || true
"$mesomer" "${flags[@]}" -o by_command_on_slurm -c "$(nproc)" -- --profile slurm || true
PYTHONPATH=$PWD/workflow "$snakemake" --profile workflow/profiles/slurm --cores "$(nproc)" --config study=amides.yaml \
    2>"$folder/sheet.log" || true
for other in by_command_on_slurm results; do
    cmp {by_command,"$other"}/amides/tables/resonance.csv || fail "the sheet's table in $other is another"
done
echo "A sheet with bad rows gave the same table by the command, by the command on SLURM, and by plain snakemake on SLURM."
