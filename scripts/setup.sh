#!/usr/bin/env bash
# Usage: setup.sh VENV
# Gives a Debian 12 or 13 machine what it lacks for development. Only missing system packages need root.
set -euo pipefail
cd "$(dirname "$0")/.."
venv=${1:?usage: setup.sh VENV}
python=${PYTHON:-python3}

has_python() { "$python" -c "$1" 2>/dev/null; }

missing=()
command -v gcc >/dev/null && [ -e /usr/include/stdio.h ] || missing+=(gcc libc6-dev)
has_python 'import ensurepip, venv' || missing+=(python3 python3-venv)
has_python 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' || missing+=(python3-dev)
command -v flite >/dev/null || missing+=(flite)
command -v fstcompile >/dev/null || missing+=(libfst-tools)
# SWI-Prolog is unpacked and not installed, so nothing else brings the libraries that it links to.
for package in libgmp10 libtinfo6 zlib1g ca-certificates; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done

if [ ${#missing[@]} -gt 0 ]; then
    echo "Installing ${missing[*]}"
    root=()
    [ "$(id -u)" = 0 ] || root=(sudo)
    "${root[@]}" apt-get -qq update
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends "${missing[@]}"
fi

[ -x "$venv/bin/pip" ] || "$python" -m venv "$venv"
bash scripts/janus.sh "$venv"
"$venv/bin/python" -m pip install -q --disable-pip-version-check -e '.[dev]'
# pip compiles a wheel's modules but not a checkout's, and Python may be set never to keep them.
"$venv/bin/python" -m compileall -q pyside
