#!/usr/bin/env bash
# Install eqbook under Wine, use it, test it, and uninstall it.
#
#   bash windows/test-under-wine.sh INSTALLER
set -euo pipefail
installer=$(realpath "${1:?Name the installer that windows/build.sh wrote}")
project=$(cd "$(dirname "$0")/.." && pwd)
bash "$project/.ci/apt-install" binutils curl fonts-liberation python3-venv wine wine64

scratch=$(mktemp -d)
export WINEPREFIX=$scratch/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
# Wine's own ucrtbase lacks a function that NumPy calls, and its WMI lacks one that Python calls.
export WINEDLLOVERRIDES="mscoree=;mshtml=;winemenubuilder.exe=d;ucrtbase=n,b;wbemprox=d"
unset DISPLAY PYTHONPATH
unset CI # Wine has no LibreOffice, and with CI set the test that needs it would fail, not skip.
trap 'wineserver -k || true; rm -rf "$scratch"' EXIT

user=$WINEPREFIX/drive_c/users/$(id -un)
installed=$user/AppData/Local/Programs/eqbook
shortcut="$user/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/eqbook.lnk"
our_entry="C:\\users\\$(id -un)\\AppData\\Local\\Programs\\eqbook"
short_path='%SystemRoot%\tools'
# Longer than the 1,024 characters at which NSIS cuts a text off.
long_path="$short_path$(printf ';C:\\Invented tools\\number %s' $(seq 60))"

# Python under Wine fails when its streams are Linux files, so they go through pipes.
windows() { : | /usr/lib/wine/wine64 "$@" 2>&1 | tr -d '\r'; }
user_path() { windows reg query 'HKCU\Environment' /v Path | sed -n 's/.*REG_EXPAND_SZ *//p'; }
set_user_path() { windows reg add 'HKCU\Environment' /v Path /t REG_EXPAND_SZ /d "$1" /f >/dev/null; }
step() { echo "Wine: $1"; }
expect() { test "$@" || { echo "FAILED: test $*" >&2; exit 1; }; }

make_prefix() {
  windows wineboot -i >/dev/null
  windows winecfg -v win10
  cp /usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf \
    "$WINEPREFIX/drive_c/windows/Fonts"
  # Libraries written in Rust need ProcessPrng, which Windows 10 has and Wine 8 lacks.
  printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$scratch/random.def"
  ld -m i386pep --shared -e 0 "$scratch/random.def" \
    -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
}

install_twice() {
  set_user_path "$long_path"
  windows "$installer" /S
  expect "$(user_path)" = "$long_path;$our_entry"
  set_user_path "$short_path" # Wine does not search the end of a long PATH.
  touch "$installed/runtime/Lib/site-packages/eqbook/stale.py" "$installed/my record.xlsx"
  windows "$installer" /S
  expect ! -e "$installed/runtime/Lib/site-packages/eqbook/stale.py"
  expect -f "$shortcut"
  expect "$(user_path)" = "$short_path;$our_entry"
  for library in "$installed"/runtime/Lib/site-packages/*.dist-info; do
    name=$(sed -n 's/^Name: //p' "$library/METADATA" | head -1 | tr -d '\r')
    expect -n "$(grep "^$name-" "$installed/licences/README.txt")"
  done
}

main_job() {
  mkdir -p "$user/계산 [1]/other"
  cd "$user/계산 [1]"
  echo 'raise SystemExit("Another Python has reached ours.")' | tee click.py >other/click.py
  wineserver -w # A new session reads the user's PATH.
  PYTHONPATH=other windows cmd /c eqbook example dc170
  windows cmd /c eqbook calc dc170.xlsx --report | grep "slope 5556.00 K"
  windows cmd /c eqbook verify 'dc170-re*' --source dc170.xlsx | tee "$scratch/verified"
  expect "$(grep -c '^OK .*-[0-9A-F]\{4\}$' "$scratch/verified")" = 2
  windows cmd /c eqbook selftest | grep "checks passed, 0 failed"
}

page_with_no_console() {
  port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
  wineserver -w # The page must not start while Wine is still shutting down.
  windows "$installed/runtime/pythonw.exe" -I -m eqbook app --no-browser --port "$port" &
  curl -sS --noproxy '*' --retry 60 --retry-delay 1 --retry-connrefused \
    "http://127.0.0.1:$port/" 2>/dev/null | grep -o "This page opens only from the address"
  # No pipe here: one of Wine's helpers could hold it open for as long as the page runs.
  timeout 5m /usr/lib/wine/wine64 "$installer" /S &>/dev/null && status=0 || status=$?
  expect "$status" = 2 # It must not replace a program that is running.
  expect -f "$installed/eqbook.exe"
  wineserver -k
  wait || true
}

# The tests are copied, so that they import the installed eqbook and not the checkout's.
run_tests() {
  python3 -m venv "$scratch/tools"
  "$scratch/tools/bin/python" -m pip install -qq uv
  "$scratch/tools/bin/uv" pip install --quiet --target "$user/test tools" --only-binary :all: \
    --python-platform x86_64-pc-windows-msvc --python-version 3.12 \
    hypothesis pypdf pytest pytest-xdist
  mkdir "$user/checkout"
  cp -r "$project/tests" "$project/pyproject.toml" "$user/checkout"
  cd "$user/checkout"
  # Tests stop processes, which can leave one of Wine's helpers behind, holding the pipe open.
  (
    trap 'wineserver -k || true' EXIT
    : | PYTHONPATH="C:\\users\\$(id -un)\\test tools" timeout 30m /usr/lib/wine/wine64 \
      "$installed/runtime/python.exe" -m pytest -q -m "not slow" \
      --ignore tests/app/test_browser.py \
      tests/app tests/cli tests/audit/test_signatures.py tests/inputs/test_safety.py \
      tests/test_frozen.py
  ) 2>&1 | tr -d '\r'
}

uninstall() {
  cd "$scratch"
  windows "$installed/uninstall.exe" /S
  wineserver -w
  expect "$(ls -A "$installed")" = "my record.xlsx"
  expect ! -e "$shortcut"
  expect "$(user_path)" = "$short_path"
  expect -f "$user/계산 [1]/dc170-report.pdf"
}

for name in make_prefix install_twice main_job page_with_no_console run_tests uninstall; do
  step "${name//_/ }"
  $name
done
