#!/usr/bin/env bats
# `make deps` on pretended machines: PATH holds only what a test gives it, and apt-get is a mock.
# shellcheck disable=SC2016,SC2154 # the mocks expand their own variables; bats sets $stderr
load helpers

mock() {
    printf '#!/bin/sh\n%s\n' "${2-}" >"machine/$1"
    chmod +x "machine/$1"
}

# Has all but gnuplot, bats and the linters, and its apt-get provides a command for each package.
debian_machine() {
    mkdir machine
    for name in bash env cat make mkdir awk sleep; do
        ln -s "$(command -v $name)" machine/
    done
    for name in cc scdoc glpsol python3 clang dot curl jq mosquitto_pub; do
        mock $name
    done
    mock id "echo $1"
    mock apt-get "echo \"\$*\" >>'$PWD/log'; sleep 0.1
        for name; do case \$name in [a-z]*) /bin/cp '$PWD/machine/scdoc' '$PWD/machine/'\${name%-nox}; esac; done"
}

make_there() {
    PATH=$PWD/machine make -s -C "$ROOT" CC=cc "$@"
}

deps_for() {
    PATH=$PWD/machine CC=cc "$ROOT/.make/deps" "$@"
}

@test "only what is missing is installed, and only once" {
    debian_machine 0
    make_there deps
    [[ $(cat log) == *update$'\n'*'install --yes --no-install-recommends gnuplot-nox bats' ]]
    rm log
    make_there deps
    [ ! -e log ]
}

@test "each goal gets its own packages" {
    debian_machine 0
    deps_for demo
    [[ $(cat log) == *'recommends gnuplot-nox' ]]
    deps_for lint
    [[ $(cat log) == *'recommends clang-format clang-tidy cppcheck shellcheck flake8' ]]
}

@test "sudo is used only when not root" {
    debian_machine 1000
    fails 1 "run as root: apt-get install gnuplot-nox" deps_for demo
    mock sudo "echo sudo >>'$PWD/log'; exec \"\$@\""
    deps_for demo
    [ "$(grep -cx sudo log)" = 2 ]
    mock id 'echo 0'
    deps_for test
    [ "$(grep -cx sudo log)" = 2 ]
}

@test "without apt-get the missing packages are named" {
    debian_machine 0
    rm machine/apt-get
    mock cc 'case $* in *glpk.h*) exit 1; esac'
    fails 1 "Debian packages: libglpk-dev gnuplot-nox bats" deps_for
}

@test "a package that does not help is an error" {
    debian_machine 0
    mock apt-get
    fails 1 "installed, but not found: gnuplot-nox" deps_for demo
}

@test "under -j the compiler waits for the packages" {
    debian_machine 0
    mock cc "case \$* in *' -c '*) echo compiling >>'$PWD/log'; esac"
    ln -s "$ROOT"/{Makefile,.make,lib,tests} .
    PATH=$PWD/machine make -s -j4 CC=cc BUILD=out out/obj/lib/common/error.o deps
    [[ $(cat log) == *update*install*compiling ]]
}
