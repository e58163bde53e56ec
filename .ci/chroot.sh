# shellcheck shell=bash
# Debian chroots, for the scripts beside this one. They need root, on Debian, and mmdebstrap.

chroots=${SBCHECK_CHROOTS:-/var/tmp/sbcheck-chroots}

mirror() {
    # shellcheck disable=SC2016 # the variable is apt's
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1 | grep . ||
        { echo "$0: apt knows no Debian mirror; run apt-get update" >&2 && return 1; }
}

# make_chroot NAME SUITE [PACKAGE]... makes $chroots/NAME, unless it is there.
make_chroot() {
    local root=$chroots/$1 suite=$2 uri
    shift 2
    [[ $suite =~ ^[a-z]+$ ]] || { echo "$0: \"$suite\" is not a Debian suite" >&2 && exit 2; }
    [[ -d $root ]] && return
    uri=$(mirror)
    mkdir -p "$chroots"
    # Under another name until it is whole, so that an interrupted run is not taken for a chroot.
    rm -rf --one-file-system "$root.partial"
    mmdebstrap --variant=apt --include="$*" --dpkgopt=force-unsafe-io \
        "$suite" "$root.partial" "deb $uri $suite main"
    mv "$root.partial" "$root"
}

# inside NAME COMMAND... runs it as root. If $source names a folder, that is /source, read-only.
# The mounts are in a namespace of their own, and so end with the command.
inside() {
    local root=$chroots/$1
    shift
    # shellcheck disable=SC2016 # the inner shell expands them
    unshare --mount bash -ec '
        [[ -z $1 ]] || mount --bind --mkdir -o ro "$1" "$2/source"
        mount --rbind /dev "$2/dev"
        mount -t proc proc "$2/proc"
        exec env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 chroot "${@:2}"
    ' - "${source-}" "$root" "$@"
}
