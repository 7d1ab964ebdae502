# shellcheck shell=bash
# Finds and installs what the other scripts need. Everything that it says goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# HiGHS is compiled once for each profile and takes minutes, so runs, tests and lints all share this one.
# shellcheck disable=SC2034
profile=(--manifest-path "$root/Cargo.toml" --locked --release --features cbc)

fail() {
  printf 'error: %s\n' "$1" >&2
  exit 2
}

have_libclang() {
  local file
  for file in "${LIBCLANG_PATH:-}" /usr/lib/llvm-*/lib/libclang.so /usr/lib/llvm/*/lib*/libclang.so \
    /usr/{,local/}lib*/libclang.so /Library/Developer/CommandLineTools/usr/lib/libclang.dylib; do
    [[ -e $file ]] && return
  done
  return 1
}

# have PACKAGE: whether the machine has what this Debian package provides, from whatever source.
have() {
  case $1 in
    g++) command -v c++ ;;
    libclang-dev) have_libclang ;;
    coinor-libcbc-dev) pkg-config --exists cbc ;;
    zlib1g-dev) pkg-config --exists zlib ;;
    coinor-cbc) command -v cbc ;;
    glpk-utils) command -v glpsol ;;
    parallel) [[ $(parallel --version </dev/null) == GNU* ]] ;;
    python3-venv) python3 -c 'import ensurepip' ;;
    *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

# need PACKAGE...: installs those of these Debian packages that are missing, or says what to install.
need() {
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  for package; do have "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0

  have apt-get || fail "install what Debian calls ${missing[*]}, and run this again.
  To build on macOS:  xcode-select --install; brew install cmake pkgconf cbc
  To build on Fedora: sudo dnf install gcc-c++ make cmake clang-devel pkgconf coin-or-Cbc-devel zlib-devel
  To build with Rust alone, without HiGHS and CBC: cargo build --release --no-default-features"
  if [[ $(id -u) != 0 ]]; then
    have sudo || fail "as root, run: apt-get update && apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}" >&2
  # One dead source fails the update, though the packages may well come from another.
  "${apt[@]}" update </dev/null >&2 || true
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >&2 ||
    fail "apt-get could not install ${missing[*]}"
}

# prepare_build [PACKAGE...]: gets what the build needs and these packages, and meanwhile the crates.
prepare_build() {
  have cargo || PATH=$PATH:${CARGO_HOME:-${HOME:-}/.cargo}/bin
  have cargo || fail "Rust is missing; install it from https://rustup.rs"
  local package packages=(g++ make cmake libclang-dev pkg-config coinor-libcbc-dev zlib1g-dev "$@")
  for package in "${packages[@]}"; do
    have "$package" && continue
    # The build fetches whatever this fails to.
    cargo fetch --quiet --locked --manifest-path "$root/Cargo.toml" </dev/null >/dev/null 2>&1 &
    need "${packages[@]}"
    wait $! || true
    return
  done
}

# aside COMMAND...: starts a command in the background, and holds its output back until `rejoin`.
aside() {
  aside_log=$(mktemp)
  "$@" </dev/null >"$aside_log" 2>&1 &
  aside_job=$!
  # An installer that is cut short leaves a broken machine, so even a failing script waits for it.
  trap 'wait; rm -f "$aside_log"' EXIT
}

# rejoin: waits for that command, shows its output, and fails if it did.
rejoin() {
  local status=0
  wait "$aside_job" || status=$?
  cat "$aside_log" >&2
  return "$status"
}
