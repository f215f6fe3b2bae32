# shellcheck shell=bash
# What the scripts share. Source it, do not run it.

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
[[ $target == /* ]] || target=$PWD/$target
export CARGO_TARGET_DIR=$target

# rustup and Homebrew install where a fresh shell and the C compiler do not look.
command -v cargo >/dev/null || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
if [[ $OSTYPE == darwin* ]] && command -v brew >/dev/null; then
  prefix=$(brew --prefix)
  export CPATH=$prefix/include${CPATH:+:$CPATH} LIBRARY_PATH=$prefix/lib${LIBRARY_PATH:+:$LIBRARY_PATH}
fi

# Messages go to standard error, so that standard output holds results alone.
say() { printf '%s\n' "$*" >&2; }
fail() { say "error: $*"; exit 1; }
step() { say "== $* (at $SECONDS s)"; }

# Puts these dependency groups of pyproject.toml in .venv, unless they are there, and .venv first on PATH.
use_python_groups() {
  local venv=$root/.venv group
  if [[ ! -e $venv/made ]]; then
    say "Making a Python environment in $venv"
    python3 -m venv --clear "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check 'pip>=25.1'
    touch "$venv/made"
  fi
  for group; do
    [[ ! $venv/group-$group -nt $root/pyproject.toml ]] || continue
    say "Installing the Python packages of the group '$group' in $venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --group "$root/pyproject.toml:$group"
    touch "$venv/group-$group"
  done
  PATH=$venv/bin:$PATH
}
