# shellcheck shell=bash
# Debian chroots, for the scripts beside this one. They need root, on Debian.

chroots=${SBCHECK_CHROOTS:-/var/tmp/sbcheck-chroots}

mirror() {
    # shellcheck disable=SC2016 # the variable is apt's
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1 | grep . ||
        { echo "$0: apt knows no Debian mirror; run apt-get update" >&2 && return 1; }
}

# make_chroot HOW NAME SUITE [PACKAGE]... makes $chroots/NAME, unless it is there. HOW is one of the
# two functions below.
make_chroot() {
    local how=$1 root=$chroots/$2 suite=$3 uri
    shift 3
    [[ $suite =~ ^[a-z]+$ ]] || { echo "$0: \"$suite\" is not a Debian suite" >&2 && exit 2; }
    [[ -d $root ]] && return
    uri=$(mirror)
    mkdir -p "$chroots"
    # Under another name until it is whole, so that an interrupted run is not taken for a chroot.
    rm -rf --one-file-system "$root.partial"
    "$how" "$root.partial" "$uri" "$suite" "$@"
    mv "$root.partial" "$root"
}

# installed ROOT MIRROR SUITE [PACKAGE]...: a whole system, with apt. It needs mmdebstrap.
installed() {
    mmdebstrap --variant=apt --include="${*:4}" --dpkgopt=force-unsafe-io \
        "$3" "$1" "deb $2 $3 main"
}

# unpacked ROOT MIRROR SUITE [PACKAGE]...: the files of the packages and no more, for a suite with a
# merged /usr. This machine's apt fetches and verifies them, with its own settings.
unpacked() {
    local root=$1 state=$1/var/lib/apt package
    local apt=(apt-get -q -y -o "Dir::State=$state" -o "Dir::State::status=$state/status"
        -o "Dir::Cache=$state" -o "Dir::Etc::sourcelist=$state/sources.list"
        -o Dir::Etc::sourceparts=-)
    mkdir -p "$state"/{lists,archives}/partial
    touch "$state/status"
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $2 $3 main" \
        >"$state/sources.list"
    "${apt[@]}" update --error-on=any
    "${apt[@]}" install --download-only --no-install-recommends '?essential' "${@:4}"
    for package in "$state"/archives/base-files_*.deb "$state"/archives/*.deb; do
        dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$root"
    done
    rm -r "$state"
    cp "$root/usr/share/base-passwd/passwd.master" "$root/etc/passwd"
    cp "$root/usr/share/base-passwd/group.master" "$root/etc/group"
    chroot "$root" ldconfig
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
