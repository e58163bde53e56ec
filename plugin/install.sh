#!/bin/sh
# Installs the plugin that has been built, and its Wireshark configuration profile.
set -eu

usage() {
    cat <<END
Usage: $0 [--user | --system] [BUILD-FOLDER]

  --user    for the user who runs this; the default, except for root
  --system  for all users; the default for root, whose personal plugins Wireshark ignores
END
}

die() {
    echo "$0: $*" >&2
    exit 2
}

here=$(dirname "$0")
build=$here/../build
scope=user
[ "$(id -u)" -ne 0 ] || scope=system
for argument; do
    case $argument in
    --user | --system) scope=${argument#--} ;;
    -h | --help) usage && exit ;;
    -*) die "no option is called $argument; try --help" ;;
    *) build=$argument ;;
    esac
done

[ -f "$build/sbcheck.so" ] ||
    die "$build has no sbcheck.so; install Wireshark's headers (libwireshark-dev), then build"
release=$(sed -n 's/^WIRESHARK_VERSION:INTERNAL=\([0-9]*\.[0-9]*\).*/\1/p' "$build/CMakeCache.txt")
running=$({ tshark --version || wireshark --version; } 2>/dev/null |
    sed -n '1s/^[^0-9]*\([0-9]*\.[0-9]*\).*/\1/p')
[ "${running:-$release}" = "$release" ] ||
    die "the plugin is built for Wireshark $release, but this is $running; build it afresh"

if [ "$scope" = system ]; then
    exec cmake --install "$build" --component plugin
fi
[ "$(id -u)" -ne 0 ] || die "Wireshark ignores root's personal plugins; use --system"

config=${XDG_CONFIG_HOME:-$HOME/.config}/wireshark
if [ ! -d "$config" ] && [ -d "$HOME/.wireshark" ]; then
    config=$HOME/.wireshark
fi
plugins=$HOME/.local/lib/wireshark/plugins/$release/epan
profile=${WIRESHARK_CONFIG_DIR:-$config}/profiles/sbcheck

mkdir -p "$plugins" "$profile"
install -m 644 "$build/sbcheck.so" "$plugins"
echo "Installed $plugins/sbcheck.so"
for file in "$here"/profile/*; do
    # Wireshark keeps the user's own choices in these files.
    [ -e "$profile/${file##*/}" ] || install -m 644 "$file" "$profile"
done
echo "Installed $profile"
