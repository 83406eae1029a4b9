#!/usr/bin/env bash
# Builds the tool, the libraries and self-contained folders into artifacts/. Name runtimes to build only those folders.
# The FMU's library needs a C linker, and is only in the tool and in the folder for this machine's own runtime.
set -euo pipefail
cd "$(dirname "$0")/.."

if (($# == 0)); then
  for project in Thermo Model Cli; do
    dotnet pack "src/Reactors.$project" --output artifacts/packages --verbosity quiet --nologo
  done
  set -- linux-x64 linux-arm64 win-x64
fi

for runtime in "$@"; do
  dotnet publish src/Reactors.Cli --runtime "$runtime" --self-contained -p:PublishReadyToRun=true \
    --output "artifacts/$runtime" --verbosity quiet --nologo
done
