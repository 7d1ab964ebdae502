# shellcheck shell=bash
# Virtual environments under target/, for the benchmark, the Python lints and the tests of the Python package.

scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

require_python() {
  python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && return
  echo "error: this needs Python 3.11 or later as python3" >&2
  exit 2
}

# environment NAME REQUIREMENTS: brings target/NAME/venv up to date and prints its bin folder.
# REQUIREMENTS is a path from the root of the checkout.
environment() {
  local venv="$scripts/../target/$1/venv" requirements="$scripts/../$2"
  require_python
  if ! cmp -s "$requirements" "$venv/installed.txt"; then
    echo "Installing $2 into target/$1/venv" >&2
    if ! python3 -m venv "$venv" >&2; then
      echo "error: Python's venv module is missing; on Debian and Ubuntu, install python3-venv" >&2
      exit 2
    fi
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$requirements" >&2 || exit 2
    cp "$requirements" "$venv/installed.txt"
  fi
  echo "$venv/bin"
}
