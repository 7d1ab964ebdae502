#!/usr/bin/env bash
# Tests the planner and the reports in headless Chromium, and installs what that needs.
#   scripts/test-web.sh [test [BINARY]]   the browser tests; builds overhaul unless a binary is named
#   scripts/test-web.sh firefox [BINARY]  the same tests in Debian's Firefox
#   scripts/test-web.sh lint              ESLint on the scripts and style sheets, and tsc on the scripts
#   scripts/test-web.sh install           only the downloads
# CHROMIUM names a browser to use in place of `chromium` on the PATH.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"
tests=$root/tests/browser
tools=$tests/node_modules/.bin

install_packages() {
  need npm
  # npm writes this file last, so a newer lock file or an install that was cut short leads to a new one.
  [[ $tests/node_modules/.package-lock.json -nt $tests/package-lock.json ]] ||
    npm ci --prefix "$tests" --ignore-scripts --no-audit --no-fund >&2
}

install_all() {
  [[ -n ${CHROMIUM:-} ]] || need chromium
  install_packages
}

case ${1:-test} in
  install) install_all ;;
  lint)
    install_packages
    cd "$root"
    "$tools/eslint" --config "$tests/eslint.config.js" --max-warnings 0 src tests/browser
    "$tools/tsc" --project "$tests/tsconfig.page.json"
    "$tools/tsc" --project "$tests/tsconfig.json"
    ;;
  test | firefox)
    install_all
    firefox=
    if [[ ${1:-} == firefox ]]; then
      need firefox-esr
      firefox=$(command -v firefox-esr)
    fi
    if (($# < 2)); then
      # shellcheck disable=SC2119
      prepare_build
      cargo build "${profile[@]}"
    fi
    OVERHAUL=$(realpath "${2:-${CARGO_TARGET_DIR:-$root/target}/release/overhaul}") FIREFOX=$firefox \
      CHROMIUM=${CHROMIUM:-$(command -v chromium)} node --test --test-concurrency=1 --test-reporter=spec "$tests"/*.test.js
    ;;
  *) fail "expected test, firefox, lint or install, not $1" ;;
esac
