#!/bin/sh
# Puts kappa-xl in a private Python environment and installs its worksheet functions. For macOS and Linux.
set -eu

project=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
case $(uname) in
    Darwin) data="$HOME/Library/Application Support" ;;
    *) data="${XDG_DATA_HOME:-$HOME/.local/share}" ;;
esac
environments="$data/kappa-xl/environments"
mkdir -p "$environments"

# Each run gets a new environment, so that the old one keeps working if this one fails.
new=$(mktemp -d "$environments/env-XXXXXX")
trap 'rm -rf "$new"; echo "kappa-xl was not installed. An earlier installation is unchanged." >&2' EXIT

make_environment() {
    for python in python3 python3.14 python3.13 python3.12 python3.11; do
        if "$python" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            "$python" -m venv "$new"
            return
        fi
    done
    if command -v uv >/dev/null; then
        uv venv --seed --python 3.12 "$new"
        return
    fi
    echo "Python 3.11 or later is needed. On macOS: brew install python. On Debian or Ubuntu: apt install python3-venv." >&2
    return 1
}

make_environment
"$new/bin/python" -m pip install --quiet --disable-pip-version-check "$project"
"$new/bin/python" -P -m kappa_xl install
trap - EXIT

for old in "$environments"/env-*; do
    [ "$old" = "$new" ] || rm -rf "$old"
done
# The link keeps the command's path the same from one installation to the next.
ln -sf "$new/bin/kappa-xl" "$data/kappa-xl/kappa-xl"
echo "The command is: $data/kappa-xl/kappa-xl"
