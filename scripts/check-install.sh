#!/usr/bin/env bash
# Installs the last commit in each way that a user may, outside the checkout, and has each copy prove IEEE-RTS.
#   scripts/check-install.sh [--quick] [wheel] [pip-git] [package] [package-pure] [git] [git-pure]
# With no name it tries all six. Each compiles overhaul itself anew, which --quick does without optimising.
# The dependencies that are already compiled in CARGO_TARGET_DIR, or target/, are reused.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"
# shellcheck disable=SC2119
prepare_build

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Cargo finds this folder's settings from every folder below it, pip's among them.
mkdir "$work/.cargo" "$work/tmp"
touch "$work/.cargo/config.toml"
if [[ ${1:-} == --quick ]]; then
  echo 'profile.release.package.overhaul.opt-level = 0' >"$work/.cargo/config.toml"
  shift
fi
export TMPDIR=$work/tmp
git clone --quiet "$root" "$work/clone"
url=file://$work/clone
cd "$work"

# proves COMMAND: with nothing on the PATH, the command finds the published optimum.
proves() {
  local verdict
  verdict=$(PATH='' "$1" solve ieee-rts --quiet)
  [[ $verdict == Optimal*57.886081* ]] || fail "$1 says: $verdict"
}

# by_pip NAME ARGUMENT [PATH]: installs in a new virtual environment, and solves from data frames.
by_pip() {
  local bin=$work/$1/bin
  python3 -m venv "$work/$1"
  PATH=${3-$PATH} "$bin/pip" install --quiet --disable-pip-version-check "$2" pandas
  "$bin/python" - "$work/clone/data/ieee-rts" <<'PYTHON'
import sys
import overhaul, pandas
tables = {name: pandas.read_csv(f"{sys.argv[1]}/{name}.csv") for name in ("units", "demand", "exclusions")}
outcome = overhaul.solve(overhaul.System(**tables, safety_margin=0.15, crew=25), objective="risk")
assert (outcome.status, round(outcome.value, 6)) == ("optimal", 57.886081), outcome
assert overhaul.solve(overhaul.read("unit21"), solver="highs", gap=0.5).schedule is not None
PYTHON
  proves "$bin/overhaul"
}

# by_cargo NAME ARGUMENT...
by_cargo() {
  local flags=(--quiet --locked --config "$work/.cargo/config.toml" --root "$work/$1")
  [[ $1 == *-pure ]] && flags+=(--no-default-features)
  cargo install "${flags[@]}" "${@:2}"
  proves "$work/$1/bin/overhaul"
}

(($#)) || set -- wheel pip-git package package-pure git git-pure
for way; do
  case $way in
    wheel)
      python3 -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir wheels ./clone
      # An empty PATH has no compiler on it.
      by_pip wheel "$(echo wheels/*.whl)" ''
      ;;
    pip-git) by_pip pip-git "git+$url" ;;
    package | package-pure)
      mkdir -p unpacked
      (cd clone && cargo package --quiet --locked --no-verify --target-dir "$work/packed")
      tar -xzf packed/package/overhaul-*.crate -C unpacked --strip-components 1
      by_cargo "$way" --path unpacked
      ;;
    git | git-pure) by_cargo "$way" --git "$url" ;;
    *) fail "expected wheel, pip-git, package, package-pure, git or git-pure, not $way" ;;
  esac
  echo "$way: proves IEEE-RTS"
done
