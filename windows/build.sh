#!/usr/bin/env bash
# Build the Windows installer on Debian, with Python 3.11 or later.
#
#   bash windows/build.sh FOLDER      write FOLDER/eqbook-VERSION-setup.exe
#   bash windows/build.sh --relock    pin the newest Python 3.12 and libraries in the lock files
set -euo pipefail
target=${1:?Name the folder for the installer: bash windows/build.sh FOLDER}
here=$(cd "$(dirname "$0")" && pwd)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bash "$here/../.ci/apt-install" ca-certificates icoutils librsvg2-bin nsis python3-venv
python3 -m venv "$scratch/tools"
source "$scratch/tools/bin/activate"
python -m pip install -qq -r "$here/tools.txt"

if [ "$target" = --relock ]; then
  python "$here/locks.py"
  exit
fi

payload=$scratch/payload
version=$(python "$here/payload.py" "$payload")
for size in 16 32 48 256; do
  rsvg-convert -w $size -h $size "$here/../eqbook/app/static/icon.svg" -o "$scratch/icon-$size.png"
done
icotool --create --output "$payload/runtime/eqbook.ico" "$scratch"/icon-*.png

mkdir -p "$target"
installer=$(cd "$target" && pwd)/eqbook-$version-setup.exe
LC_ALL=C.UTF-8 makensis -V2 -WX "-DVERSION=$version" "-DPAYLOAD=$payload" "-DOUTPUT=$installer" \
  "$here/installer.nsi"
echo "Written: $installer"
echo "SHA-256: $(sha256sum <"$installer" | cut -d ' ' -f 1)"
