# Sourced. Points $RUSTC at Debian's compiler, which comes with the standard library for ARM Linux
# and with its source. It is unpacked under target/, not installed, so it shadows no other Rust,
# and the system's own architectures stay as they are. Needs Debian and root.
sysroot=$PWD/target/tools/debian-rust/usr

unpack_rust() (
  rm -rf "${sysroot%/usr}"
  mkdir -p "${sysroot%/usr}/apt/partial"
  cd "${sysroot%/usr}"
  with_arm=(-qq -o APT::Architectures::=arm64 -o "Dir::State::Lists=$PWD/apt"
    -o "Dir::Cache=$PWD/apt" -o APT::Sandbox::User=root)
  apt-get "${with_arm[@]}" update
  # The compiler's own library has its version in its name.
  driver=$(apt-cache "${with_arm[@]}" depends libstd-rust-web-dev | grep -o 'libstd-rust-web-[0-9].*')
  apt-get "${with_arm[@]}" download rustc-web "$driver" libstd-rust-web-dev{,:arm64} rust-web-src
  for package in *.deb; do dpkg -x "$package" .; done
  dpkg-deb --field "$driver"_*.deb Depends > depends.txt
  rm -r apt ./*.deb
  cat > usr/bin/rustc-unpacked <<'END'
#!/bin/sh
usr=${0%/bin/*}
LD_LIBRARY_PATH=$usr/lib/$(uname -m)-linux-gnu exec "$usr/bin/rustc" --sysroot "$usr" "$@"
END
  chmod +x usr/bin/rustc-unpacked
)

export RUSTC=$sysroot/bin/rustc-unpacked DEBIAN_FRONTEND=noninteractive
apt-get update -qq
[ -x "$RUSTC" ] || unpack_rust
apt-get satisfy -qq --no-install-recommends "$(< "$sysroot/../depends.txt")" > /dev/null
