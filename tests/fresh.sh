#!/usr/bin/env bash
# Runs the README's two commands on the tracked files, in a minimal Debian made for the purpose. Needs root.
#
#   tests/fresh.sh SUITE [MIRROR]
#
# The system lives in memory (about 4 GB), in mount and process namespaces of its own, so nothing of it outlasts
# this script, however that ends. Only the downloaded packages stay, which are checked against the index on each use.
set -euo pipefail

suite=$1
cache=/var/cache/glvet-fresh/$suite
root=$cache/root

fail() {
    echo "test-fresh: $*" >&2
    exit 2
}

# Where this machine's apt gets Debian itself, as opposed to its security updates or other software.
find_mirror() {
    local uri
    # shellcheck disable=SC2016 # apt expands it
    uri=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Identifier: Packages' | sed -n 1p)
    if [[ $uri == mirror+file:* ]]; then
        uri=${uri#mirror+file:}
        uri=$(awk '/^[a-z]/ { print $1; exit }' "${uri%/}")
    fi
    echo "${uri%/}"
}

# debootstrap downloads with wget, which takes proxies from the environment and logins from ~/.netrc.
adopt_apt_settings() {
    local host=${mirror#*://} scheme proxy logins='' more_logins='' file
    host=${host%%/*}
    host=${host##*@}
    for scheme in http https; do
        proxy=
        eval "$(apt-config shell proxy Acquire::http::Proxy proxy "Acquire::$scheme::Proxy" \
            proxy "Acquire::$scheme::Proxy::${host%:*}")"
        [ -z "$proxy" ] || export "${scheme}_proxy=${proxy#DIRECT}"
    done
    eval "$(apt-config shell logins Dir::Etc::netrc/f more_logins Dir::Etc::netrcparts/d)"
    install -D -m 600 /dev/null "$root/etc/apt/auth.conf"
    for file in "$logins" "$more_logins"*.conf; do
        [ ! -f "$file" ] || awk 1 "$file" >>"$root/etc/apt/auth.conf"
    done
    install -d -m 700 "$root/root"
    sed -E 's#(machine\s+)(\w+://)?([^/: \t]+)\S*#\1\3#g' "$root/etc/apt/auth.conf" >"$root/root/.netrc"
}

make_system() {
    # A keyring is named so that debootstrap never goes on without checking signatures.
    HOME=$root/root debootstrap --variant=minbase --cache-dir="$cache/bootstrap" \
        --keyring=/usr/share/keyrings/debian-archive-keyring.gpg "$suite" "$root" "$mirror" >"$cache/bootstrap.log" ||
        fail "debootstrap failed: $(tail -n 5 "$cache/bootstrap.log")"
    rm "$root/root/.netrc"
    cp /etc/hosts "$root/etc/hosts"
    if [[ $mirror == https:* ]]; then
        cp /etc/ssl/certs/ca-certificates.crt "$root/etc/apt/trusted.crt"
        echo 'Acquire::https::CaInfo "/etc/apt/trusted.crt";' >"$root/etc/apt/apt.conf.d/trusted"
    fi
    # No package may start a service.
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
    chmod +x "$root/usr/sbin/policy-rc.d"
    mkdir "$root/glvet"
    git ls-files -z | tar --create --null --files-from=- --ignore-failed-read | tar --extract --no-same-owner -C "$root/glvet"
}

# Not chroot, within which the kernel refuses to make user namespaces.
enter_system() {
    cd "$root"
    mount -t proc proc proc
    # Packages apply their sysctl settings, which must not reach this machine's kernel. A sandbox may mount its own
    # /proc only while a whole one is mounted somewhere.
    mount --bind -o ro proc/sys proc/sys
    mount --mkdir -t proc proc run/whole-proc
    mount --rbind /sys sys
    mount --rbind /dev dev
    mount -t tmpfs shm dev/shm
    mount --bind "$cache/archives" var/cache/apt/archives
    pivot_root . mnt
    hash -r
    umount --lazy /mnt
    cd /glvet
}

[[ $suite =~ ^[a-z]+$ ]] || fail "'$suite' is not the name of a Debian suite, such as bookworm or trixie"
if [ $$ -ne 1 ]; then
    mkdir -p "$root" "$cache/bootstrap" "$cache/archives"
    exec 9>"$cache/lock"
    flock 9
    exec unshare --mount --propagation private --ipc --pid --kill-child "$0" "$@"
fi
# Process 1 gets only the signals that it handles.
trap 'exit 130' INT TERM HUP

cd "$(dirname "$0")/.."
mirror=${2:-$(find_mirror)}
[ -n "$mirror" ] || { apt-get update -qq && mirror=$(find_mirror); }
[ -n "$mirror" ] || fail "apt has no source of Debian here; name one: ./dev test-fresh $suite MIRROR"
echo "test-fresh: making a minimal $suite" >&2
mount -t tmpfs -o mode=755 fresh "$root"
adopt_apt_settings
make_system
enter_system
for command in demo test; do
    env -i HOME=/root PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 http_proxy="${http_proxy:-}" https_proxy="${https_proxy:-}" \
        no_proxy="${no_proxy:-}" ./dev $command </dev/null 9>&-
done
echo "test-fresh: ./dev demo and ./dev test pass on $suite"
