#!/usr/bin/env bash
# Installs what the tests need, checks format and types, and runs every test with none skipped.
# The tests start their own servers on 127.0.0.1 and stop them again. Arguments go to `dotnet test`.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

# Each program that the tests run, with its Debian package.
declare -A packages=(
  [influxd]=influxdb [victoria-metrics]=victoria-metrics [chromium]=chromium
  [systemd-analyze]=systemd [node]=nodejs [npm]=npm [gcc]=build-essential
)

install_programs() {
  local missing=() as_root=()
  for program in "${!packages[@]}"; do
    command -v "$program" >/dev/null || missing+=("${packages[$program]}")
  done
  ((${#missing[@]})) || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Install these, then run this again: ${missing[*]}" >&2
    return 1
  fi

  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null

  # Debian starts a new database as a service that listens on every address. The tests have no use for it.
  for service in "${missing[@]}"; do
    if [[ $service == influxdb || $service == victoria-metrics ]]; then
      "${as_root[@]}" systemctl disable --now "$service" 2>/dev/null || "${as_root[@]}" service "$service" stop >/dev/null 2>&1 || true
    fi
  done
}

install_peers() {
  install_programs
  npm --prefix tests/node ci --no-audit --no-fund --loglevel=error
  npm --prefix tests/node run --silent check
}

install_peers &
installing=$!
dotnet build Reactors.sln --verbosity quiet
wait "$installing"

# The tests mostly wait, so the format check runs beside them. The build has run the analysers, which leaves white space and
# the order of imports.
dotnet format Reactors.sln --verify-no-changes --no-restore --diagnostics IMPORTS &
formatting=$!
results=$(mktemp -d)
trap 'rm -rf "$results"' EXIT
status=0
NO_SKIPPED_TESTS=1 dotnet test Reactors.sln --no-build "$@" 2>&1 | tee "$results/log" || status=1
wait "$formatting" || { echo "dotnet format found changes to make." >&2; status=1; }

awk -F'[:,]' '/^(Passed|Failed)!/ { failed += $2; passed += $4; skipped += $6 }
  END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped }' "$results/log"
exit "$status"
