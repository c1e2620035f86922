#!/usr/bin/env bash
# Builds for 64-bit ARM, and under qemu runs the filters' tests and scans that must give the bytes
# of the native build. Needs Debian on x86-64, and root: it installs the cross tools.
set -euo pipefail
cd "$(dirname "$0")/../.."

cargo build --locked
native=${CARGO_TARGET_DIR:-target}/debug/swapscan

source tests/tools/debian-rust.sh
apt-get install -qq --no-install-recommends gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user \
  > /dev/null

export CARGO_TARGET_DIR=target/tools/arm CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
# This mangling keeps a generic function's types in its symbol, where qemu's log shows them.
export RUSTFLAGS='-C symbol-mangling-version=v0'
arm=$CARGO_TARGET_DIR/$CARGO_BUILD_TARGET/debug/swapscan

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
fail() { echo "$*" >&2; exit 1; }

# Optimising the dependencies would take longer than all the rest, and so would the usual number of
# random cases, since emulation is ten times slower.
quickly=(--locked --config 'profile.dev.package."*".opt-level=0' --config profile.dev.debug=false)
PROPTEST_CASES=60 cargo test "${quickly[@]}" --lib filter:: | tee "$scratch/tests"
grep -q 'arm_gets_neon.* ok$' "$scratch/tests" || fail "the tests did not run with NEON"
# With --examples, the dependencies have the features that they were just built with.
cargo build "${quickly[@]}" --bin swapscan --examples

# Scans on both machines. `$1` says whether ARM must enter the filters that were compiled for NEON.
compare() {
  local expected=$1 entered=no
  echo "== scan ${*:2}"
  "$native" scan -q "${@:2}" > "$scratch/native"
  qemu-aarch64 -d in_asm -D "$scratch/log" "$arm" scan -q "${@:2}" > "$scratch/arm"
  [ -s "$scratch/native" ] || fail "there are no hits to compare"
  cmp "$scratch/native" "$scratch/arm"
  if grep -q '^IN: .*4simd4neon4Neon' "$scratch/log"; then entered=yes; fi
  [ "$entered" = "$expected" ] || fail "NEON ran: $entered, but expected: $expected"
  echo "$(wc -l < "$scratch/arm") equal rows; NEON ran: $entered"
}

# Writes a batch of `$1` windows of `$2` letters from the genome's start, and names its file.
windows() {
  sed 1d "$start" | tr -d '\n' | fold -w "$2" | sed -n "1,$1p" > "$scratch/$1x$2.txt"
  echo "$scratch/$1x$2.txt"
}

start=$scratch/start.fa
gzip -dc data/ecoli536.fa.gz | sed -n 1,10000p > "$start"

compare yes -k 2 -f data/probes.fa --format tsv data/ecoli536.fa.gz
compare no -k 2 -f data/probes.fa --simd portable "$start"
compare yes -k 2 -f "$(windows 300 20)" --simd neon "$start"
compare yes -k 2 -f "$(windows 300 100)" "$start"
compare yes -k 0 -m 3 -f "$(windows 100 20)" "$start"
compare yes -k 1 -m 10 -f "$(windows 3 150)" "$start"
compare yes -k 1 -m 1 --alphabet peptide -p "$(sed -n 2p data/proteins.fa | cut -c 1-12)" \
  data/proteins.fa
echo "== all passed on ARM"
