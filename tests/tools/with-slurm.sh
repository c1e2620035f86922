# Starts a Slurm of one node that listens on loopback only, runs the arguments, and stops it.
# SETTINGS may hold further lines of slurm.conf.
set -euo pipefail
home=$(mktemp -d)
chmod a+rx "$home"
daemons=()

stop() {
  local status=$?
  [ "$status" = 0 ] || tail -n 20 "$home"/*.log >&2
  scancel --me || true
  kill "${daemons[@]}" || true
  wait
  rm -rf "$home"
}
trap stop EXIT

start() {
  "$@" > "$home/$1.log" 2>&1 &
  daemons+=($!)
}

export SLURM_CONF=$home/slurm.conf
cat > "$SLURM_CONF" << END
ClusterName=swapscan
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$home/munge
StateSaveLocation=$home
SlurmdSpoolDir=$home/node
SlurmctldPidFile=$home/controller.pid
SlurmdPidFile=$home/node.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
${SETTINGS-}
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=1000
PartitionName=only Nodes=ALL Default=YES
END

mungekey --create --keyfile="$home/key"
start munged --foreground --socket="$home/munge" --key-file="$home/key" \
  --pid-file="$home/munge.pid" --seed-file="$home/seed"
timeout 30 sh -c 'until [ -S "$0" ]; do sleep 0.1; done' "$home/munge"
start slurmctld -D
start slurmd -D -N localhost
timeout 90 sh -c 'until sinfo --noheader --format=%t | grep -qx idle; do sleep 0.5; done'
"$@"
