# Tests `submit` on a real Slurm. Each case runs this script again, under a new controller.
set -eEuo pipefail

genome="it's a \$genome.fa.gz" run='run "1" %j'
scan=(scan -k 2 -f probes.fa "$genome" --format bed9)

submit() { swapscan submit --run-dir "$run" --partition only --time 20 --mem 200M "$@" 2>&1; }
await() { timeout 180 sh -c "until $1; do sleep 0.2; done"; }
await_empty_queue() { await '[ -z "$(squeue --noheader)" ]'; }
queued_ids() { squeue --noheader --format=%F "$@" | sort -nu | xargs; }
release_all() { squeue --noheader --format=%F --name=swapscan,swapscan-merge | xargs scontrol release; }

# Runs a command that must fail with these words, and submit nothing.
refused() {
  local words=$1 said
  if said=$("${@:2}"); then return 1; fi
  grep "$words" <<< "$said"
  [ -z "$(queued_ids)" ]
}

a_killed_task_is_submitted_again() {
  # The slowest engine, unfiltered, keeps each task alive for seconds.
  local slow=(--shards 5 --cpus-per-task 1 "${scan[@]}" --no-filter --engine dp -o hits.bed.gz --index)
  submit "${slow[@]}" | grep 'submitted 5 shards'
  submit "${slow[@]}" | grep 'nothing to submit'

  await '[ -e run*/logs/shard-1_2.log ]'
  sleep 0.5
  scancel --signal=KILL --full 1_2
  await_empty_queue
  [ ! -e "$run/parts/2.part" ]
  [ ! -e hits.bed.gz ]

  submit "${slow[@]}" | grep 'submitted 1 shard and a merge (4 done'
  await_empty_queue
  swapscan "${scan[@]}" -o single.bed.gz --index
  cmp hits.bed.gz single.bed.gz
  cmp hits.bed.gz.tbi single.bed.gz.tbi
  submit "${slow[@]}" | grep 'the run is finished'
}

a_controller_is_lost_with_the_runs_jobs() {
  submit --shards 2 --sbatch=--hold "${scan[@]}" -o reused.bed
  [ "$(queued_ids)" = '1 2' ]
}

other_jobs_that_got_the_runs_ids_are_left_alone() {
  # They have the names of the run's jobs, and work in its folder.
  local other=(sbatch --hold --chdir "$run" --wrap true)
  "${other[@]}" --job-name swapscan --array 1-2
  "${other[@]}" --job-name swapscan-merge
  [ "$(queued_ids)" = '1 2' ]

  submit --shards 2 "${scan[@]}" -o reused.bed | grep 'submitted 2 shards and a merge (0 done, 0 already'
  await '[ -e run*/merged ]'
  swapscan "${scan[@]}" | cmp - reused.bed
  [ "$(squeue --noheader --array --jobs 1,2 --states PENDING | wc -l)" = 3 ]
}

streams_are_refused() {
  refused 'is a stream' submit --shards 2 scan -f probes.fa /dev/stdin < genome.fa
  refused 'is a stream' submit --shards 2 scan -f probes.fa <(cat genome.fa || true)
  refused 'is a stream' submit --shards 2 scan -f /dev/stdin genome.fa < probes.fa
}

patterns_edited_while_the_jobs_wait_fail_the_run() {
  local count=(count -f edited.txt genome.fa -o edited.tsv)
  echo GATTACAG > edited.txt
  submit --shards 2 --sbatch=--hold "${count[@]}"
  echo GATTACAT > edited.txt
  release_all
  await_empty_queue
  [ ! -e edited.tsv ]
  grep 'changed since this run was submitted' "$run/logs/shard-1_1.log"

  echo GATTACAG > edited.txt
  submit --shards 2 "${count[@]}" | grep 'submitted 2 shards'
  await_empty_queue
  swapscan count -p GATTACAG genome.fa | cmp - edited.tsv
}

the_largest_run_that_max_job_count_allows_is_the_largest_submitted() {
  refused 'at most 6 shards' submit --shards 7 "${scan[@]}"
  rm -r "$run"
  submit --shards 6 --sbatch=--hold "${scan[@]}" | grep 'submitted 6 shards'
  # Slurm itself has room for no more.
  { timeout 5 sbatch --hold --wrap true 2>&1 || true; } | grep 'temporarily unable'
  release_all
  await_empty_queue
  swapscan "${scan[@]}" | cmp - "$run/hits.bed"
}

a_cluster_without_arrays_is_named_as_the_cause() {
  refused MaxArraySize submit --shards 2 "${scan[@]}"
}

a_job_that_asked_for_no_cpus_has_the_workers_of_one() {
  # The node has two CPUs, and does not confine a job to its own.
  sbatch --wait --output default.log --wrap 'swapscan count -p GATTACAG fifo & echo $! > pid; wait' &
  await '[ -s pid ]'
  local allotted
  allotted=$(threads_until_end "$(cat pid)")
  wait $!
  swapscan count -j 1 -p GATTACAG fifo &
  [ "$(threads_until_end $!)" = "$allotted" ]
  swapscan count -j 2 -p GATTACAG fifo &
  [ "$(threads_until_end $!)" -gt "$allotted" ]
}

# The number of threads of a process that reads `fifo`, once its scan is well under way.
threads_until_end() { { cat genome.fa >&3; ls "/proc/$1/task" | wc -l; } 3> fifo; }

if [ $# = 1 ]; then
  trap 'echo "failed at line $LINENO" >&2; squeue >&2; tail "$run"/logs/* >&2' ERR
  "$1"
  exit
fi

# Runs a case, with further lines of slurm.conf.
resume() {
  echo "-- $1"
  SETTINGS=${2-} bash "$(dirname "$0")/with-slurm.sh" bash "$0" "$1"
}
fresh() { rm -rf "$run"; resume "$@"; }

bgzip --stdout genome.fa > "$genome"
samtools faidx "$genome"
mkfifo fifo

# A run of five shards then needs two arrays.
fresh a_killed_task_is_submitted_again MaxArraySize=4
fresh a_controller_is_lost_with_the_runs_jobs
resume other_jobs_that_got_the_runs_ids_are_left_alone
fresh streams_are_refused
fresh patterns_edited_while_the_jobs_wait_fail_the_run
fresh the_largest_run_that_max_job_count_allows_is_the_largest_submitted MaxJobCount=8
fresh a_cluster_without_arrays_is_named_as_the_cause MaxArraySize=0
fresh a_job_that_asked_for_no_cpus_has_the_workers_of_one
