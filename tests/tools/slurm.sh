# A run in which a task is killed is submitted again, and gives the bytes of a single run.
set -euo pipefail
trap 'echo "failed at line $LINENO" >&2; squeue >&2; tail "$run"/logs/* >&2' ERR

genome="it's a \$genome.fa.gz" run='run "1" %j'
bgzip --stdout genome.fa > "$genome"
samtools faidx "$genome"
scan=(scan -k 2 -f probes.fa "$genome" --format bed9)

# The slowest engine, unfiltered, keeps each task alive for seconds.
submit() {
  swapscan submit --shards 5 --run-dir "$run" --partition only --time 20 --mem 200M \
    --cpus-per-task 1 "${scan[@]}" --no-filter --engine dp -o hits.bed.gz --index 2>&1
}
await() { timeout 180 sh -c "until $1; do sleep 0.2; done"; }
await_empty_queue() { await '[ -z "$(squeue --noheader)" ]'; }

submit | grep 'submitted 5 shards'
array=$(squeue --noheader --format=%F | sort -n | sed -n 1p)
submit | grep 'nothing to submit'

await "[ -e run*/logs/shard-${array}_2.log ]"
sleep 0.5
scancel --signal=KILL --full "${array}_2"
await_empty_queue
[ ! -e "$run/parts/2.part" ]
[ ! -e hits.bed.gz ]

submit | grep 'submitted 1 shard and a merge (4 done'
await_empty_queue
swapscan "${scan[@]}" -o single.bed.gz --index
cmp hits.bed.gz single.bed.gz
cmp hits.bed.gz.tbi single.bed.gz.tbi
submit | grep 'the run is finished'
