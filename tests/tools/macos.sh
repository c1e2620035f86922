#!/usr/bin/env bash
# Type-checks the library and the command for macOS on Apple silicon. Nothing is linked or run.
# Needs Debian and root.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tests/tools/debian-rust.sh

# Without Apple's headers no C library can be compiled, and a check needs none.
target=aarch64-apple-darwin
without_c=()
for library in libdeflate lzma zstd; do
  without_c+=(--config "target.$target.$library.rustc-link-lib=[]")
done

# Debian has no standard library for macOS, so that is checked from its source too.
RUSTC_BOOTSTRAP=1 cargo check --locked -Z build-std=std --target "$target" "${without_c[@]}" \
  --target-dir target/tools/macos
echo "== the code type-checks for macOS"
