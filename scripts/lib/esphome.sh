# shellcheck shell=bash disable=SC2154
# Sourced by test-e2e: builds the ESPHome package for Linux, and runs it in isolation.

# Runs a command in a new network namespace, which has nothing but loopback.
isolated() {
  local as_root=()
  [[ $EUID == 0 ]] || as_root=(--map-root-user)
  PATH=$PATH:/usr/sbin:/sbin unshare --net "${as_root[@]}" \
    sh -c 'ip link set lo up && exec "$@"' - "$@"
}

# Prints a folder with ESPHome's program and the stand-in for i2c-dev.
build_esphome() {
  local sources=tests/e2e/esphome build
  build=$cache/esphome-$(cat requirements_esphome.txt esphome/ltc32xx.yaml $sources/*.{c,yaml} |
    cksum | cut -d' ' -f1)
  if [[ ! -e $build/.complete ]]; then
    need_command g++ g++
    use_environment requirements_esphome.txt
    echo "Building the ESPHome package (only when it has changed)" >&2
    # ESPHome leaves files beside its configuration, so it gets a copy.
    mkdir -p "$build/source"
    cp -r --parents esphome $sources "$build/source"
    if ! esphome compile "$build/source/$sources/host.yaml" &>"$build/log"; then
      cat "$build/log" >&2
      return 1
    fi
    cp "$(find "$build/source" -type f -name program)" "$build/program"
    gcc -shared -fPIC -Wall -o "$build/i2c_dev.so" $sources/i2c_dev.c
    rm -r "$build/source"
    touch "$build/.complete"
  fi
  echo "$build"
}
