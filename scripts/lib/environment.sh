# shellcheck shell=bash
# Sourced by every script: finds uv and Python 3.14, and builds environments in the user's cache.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ltc32xx

find_uv() {
  command -v uv && return
  if [[ ! -x $cache/uv/bin/uv ]]; then
    echo "Installing uv into $cache" >&2
    if python3 -m pip --version &>/dev/null; then
      PIP_ROOT_USER_ACTION=ignore python3 -m pip install -qq --target "$cache/uv" uv >&2 || return
    else
      curl -LsSf https://astral.sh/uv/install.sh | UV_UNMANAGED_INSTALL=$cache/uv/bin sh >&2 || return
    fi
  fi
  echo "$cache/uv/bin/uv"
}

find_python() {
  local uv=$1
  local version='>=3.14.2,<3.15'
  "$uv" python find --no-project --system "$version" 2>/dev/null && return
  [[ -e $cache/python314/.complete ]] || echo "Fetching Python 3.14" >&2
  if [[ ! -e $cache/python314/.complete ]] &&
    UV_HTTP_RETRIES=0 "$uv" python install -q --no-bin "$version" 2>/dev/null; then
    "$uv" python find --no-project --system "$version"
  elif command -v apt-get >/dev/null; then
    scripts/lib/python314-from-debian "$cache/python314"
  else
    echo "Install Python 3.14.2 or newer, then run this again." >&2
    return 1
  fi
}

# Puts an environment with the given requirements file first on PATH.
use_environment() {
  local venv uv python
  venv=$cache/$(basename "$1" .txt)-$(cksum <"$1" | cut -d' ' -f1)
  if [[ ! -e $venv/.complete ]]; then
    echo "Installing $1 (first run only)" >&2
    uv=$(find_uv)
    python=$(find_python "$uv")
    "$uv" venv -q --clear --no-project --python "$python" "$venv"
    # Shows uv's progress without its closing list of every package.
    "$uv" pip install --python "$venv" -r "$1" 2>&1 | grep --line-buffered -vE '^( \+ |Using )' >&2
    touch "$venv/.complete"
  fi
  export VIRTUAL_ENV=$venv PATH=$venv/bin:$PATH
}

# Installs a Debian package unless the command it provides is already there.
need_command() {
  command -v "$1" >/dev/null && return
  if ! command -v apt-get >/dev/null; then
    echo "Install $2, then run this again." >&2
    return 1
  fi
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [[ $EUID == 0 ]] || as_root=(sudo "${as_root[@]}")
  echo "Installing $2" >&2
  "${as_root[@]}" apt-get -qq update
  "${as_root[@]}" apt-get -qq install -y --no-install-recommends "$2" >/dev/null
}
