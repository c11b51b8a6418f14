# shellcheck shell=bash
# Sourced: sets up $work, a temporary folder, and ${apt[@]}, an apt-get for Debian testing
# that keeps its state there. It uses the host's mirror, verifies signatures, and installs nothing.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/{lists/partial,cache/archives/partial}
touch "$work/status"

# The first of the host's mirrors whose address ends in /debian/.
# shellcheck disable=SC2016 # apt expands $(REPO_URI).
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | awk '/\/debian\/$/ && !seen++')
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror forky main" \
  >"$work/sources.list"
apt=(apt-get -qq -o Dir::Etc::sourcelist="$work/sources.list" -o Dir::Etc::sourceparts=-
  -o Dir::State::lists="$work/lists" -o Dir::State::status="$work/status"
  -o Dir::Cache="$work/cache" -o APT::Sandbox::User="$(id -un)")
"${apt[@]}" update >&2
