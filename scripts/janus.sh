#!/usr/bin/env bash
# Usage: janus.sh VENV
# janus-swi needs SWI-Prolog 9.1.12, and Debian 12 has 9.0.4. So this unpacks Debian 13's SWI-Prolog into
# VENV/swipl and builds janus-swi against it. No system package changes.
set -euo pipefail
V=$(realpath -m "${1:?usage: janus.sh VENV}"); H=$V/swipl
unset SWI_HOME_DIR SWIPL

check() { SWI_HOME_DIR=$H "$V/bin/python" - "$H" <<'PY'
import os, sys, janus_swi as j
r = j.query_once("current_prolog_flag(version,V), current_prolog_flag(home,H),"
                 "call_with_time_limit(30, sum_list([1,2],3))")
assert r["truth"] and r["V"] >= 90112 and os.path.samefile(r["H"], sys.argv[1]), r
print("janus-swi ok: SWI-Prolog", r["V"], "in", r["H"])
PY
}
# Importing janus loads these libraries and its own, and takes three times as long if they come from source.
precompile() {
  local libraries='[apply_macros, apply, yall, predicate_options, debug, option, lists, dialect/swi/syspred_options]'
  "$V/bin/swipl" -f none -q -g "forall(member(L, $libraries), qcompile(library(L)))" -t halt
  SWI_HOME_DIR=$H "$V/bin/python" -c 'import janus_swi as j; j.query_once("qcompile(library(janus))")'
}
if [ -d "$H" ] && (check) 2>/dev/null; then
  compgen -G "$V/lib/python*/site-packages/janus_swi/janus.qlf" >/dev/null || precompile
  exit 0
fi

# 1. Two signed .debs from trixie, with private apt state, from the machine's own archive.
T=$(mktemp -d); trap 'rm -rf "$T"' EXIT; chmod 755 "$T"
URI=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Created-By: Packages' \
      'Component: main' "Release: $(. /etc/os-release; echo "$VERSION_CODENAME")" | sed -n 1p)
[ -n "$URI" ] || { echo "no Debian archive found in apt's sources" >&2; exit 1; }
mkdir -p "$T"/{lists/partial,cache,none,debs}
[ "$(id -u)" != 0 ] || chown _apt "$T/debs"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $URI trixie main" >"$T/s.list"
cat >"$T/apt.conf" <<EOF
Dir::Etc::sourcelist "$T/s.list"; Dir::Etc::sourceparts "$T/none";
Dir::State::lists "$T/lists"; Dir::State::status "/dev/null"; Dir::Cache "$T/cache";
Acquire::Languages "none"; Acquire::Retries "3";
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
EOF
apt-get -c "$T/apt.conf" -qq --error-on=any update
(cd "$T/debs" && apt-get -c "$T/apt.conf" -qq download swi-prolog-core swi-prolog-core-packages)
for d in "$T"/debs/*.deb; do dpkg -x "$d" "$T/x"; done

# 2. Put libswipl where janus's run path will point; swap the tcmalloc launcher for a plain one.
rm -rf "$H"; mv "$T/x/usr/lib/swi-prolog" "$H"
EXE=$(echo "$H"/bin/*/swipl); ARCH=$(basename "$(dirname "$EXE")")
mv "$T"/x/usr/lib/*/libswipl.so* "$H/lib/$ARCH/"
echo '#include <SWI-Prolog.h>
int main(int c,char**v){if(!PL_initialise(c,v))PL_halt(1);for(;;)PL_halt(PL_toplevel()?0:1);}' |
  gcc -xc - -o "$EXE" -I"$H/include" -L"$H/lib/$ARCH" -lswipl -Wl,-rpath,"\$ORIGIN/../../lib/$ARCH"
ln -sf "$EXE" "$V/bin/swipl"
"$EXE" -f none -q -g 'make_library_index(swi(library))' -t halt   # the package's postinst step

# 3. Build janus afresh: the cache may hold one linked to another prefix.
SWIPL=$EXE "$V/bin/python" -m pip install -q --disable-pip-version-check \
  --no-cache-dir --force-reinstall --no-deps janus-swi==1.5.3
precompile
check
