#!/usr/bin/env bash
# Builds the product and the SUNDIALS baseline, and measures both. Name parts to run only those; docs/performance.md lists them.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ ! -e /usr/include/cvode/cvode.h || ! -e /usr/include/suitesparse/klu.h ]] || ! command -v gcc >/dev/null; then
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
    gcc libc6-dev libsundials-dev libsuitesparse-dev >/dev/null
fi

dotnet run --project tests/Reactors.Benchmarks --configuration Release -- "$@"
