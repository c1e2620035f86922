# The workflow in the manual gives the bytes of a single run.
set -euo pipefail
gzip --stdout genome.fa > "second copy.fa.gz"
printf '%s\n' genome.fa "second copy.fa.gz" > genomes.txt
snakemake --quiet rules progress --snakefile "$1" --cores 2 \
  --config patterns=probes.fa inputs=genomes.txt shards=3 swaps=2
swapscan scan -k 2 -f probes.fa --input-list genomes.txt -o single.bed.gz
cmp hits.bed.gz single.bed.gz
[ "$(gzip -dc hits.bed.gz | wc -l)" = 1264 ]
