#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets $stderr
load helpers
load checkout

setup_file() {
    export CHECKOUT=$BATS_FILE_TMPDIR/checkout INSTALLED="$BATS_FILE_TMPDIR/it's here"
    (copy_checkout "$CHECKOUT")
    make_there install PREFIX="$INSTALLED"
}

make_there() {
    make -s -C "$CHECKOUT" BUILD=build DESTDIR= "$@"
}

tools() {
    (cd "$ROOT/tools" && dirname -- */main.c)
}

# study_runs PREFIX: on the installed example data, with none of the checkout's tools on PATH.
study_runs() {
    local share=$1/share/sunkeep
    env -u BUILD PATH="${PATH//"$BUILD/bin:"/}" make -s -f "$share/pipelines/study.mk" OUT=study \
        PV="$share/data/pv.csv" LOAD="$share/data/load.csv" SYSTEM="$share/data/system.ini" \
        DAYS=2 PATHS=100
    holds "$(metric sddp saving_percent study/summary.csv) > 10"
    grep -q '<svg' study/report.html
}

# completions WORD...: what bash offers for the last word.
completions() {
    # shellcheck disable=SC1090
    source "$INSTALLED/share/bash-completion/completions/$1"
    [[ $(complete -p "$1") == *"-F _sunkeep $1" ]] || return
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _sunkeep "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}

@test "an installed study runs, also from a path with a space and a quote" {
    study_runs "$INSTALLED"
}

@test "every tool is installed with a manual page that has all its options" {
    for tool in $(tools); do
        "$INSTALLED/bin/$tool" --help >help
        sed 's/\\-/-/g' "$INSTALLED/share/man/man1/$tool.1" >page
        grep -oE '^  (-., )?--[a-z-]+' help | grep -o -- '--.*' | while read -r flag; do
            contains "$(sed -n '/^.SH OPTIONS/,$p' page)" "\\fB$flag\\fR"
        done
    done
}

@test "every manual page of ours that another names exists" {
    cd "$INSTALLED/share/man"
    grep -ohE '\\fB[a-z-]+\\fR\([1578]\)' ./*/* | sed -E 's/\\fB(.*)\\fR\((.)\)/\1 \2/' | sort -u |
        while read -r name section; do
            case $name in
            sunkeep* | policy-* | lattice-* | *-lattice | *gen | s*-t* | model-* | site-* | series-* | lifecycle-* | s*-show | study-*) ls "man$section/$name.$section" ;;
            esac
        done
}

@test "completion offers flags and their choices, and leaves files to bash" {
    [ "$(completions loadgen --day)" = "--days --day-type" ]
    [ "$(completions loadgen --day-type week)" = "weekday weekend" ]
    [ "$(completions loadgen --day-type = a)" = all ]
    [ "$(completions netload-lattice --start '')" = sunrise ]
    [ "$(completions pvgen --output '')" = "" ]
    [ "$(completions pvgen data/)" = "" ]
}

@test "DESTDIR stages the files, and uninstall removes them and nothing else" {
    (umask 077 && make_there install DESTDIR="$PWD/stage" PREFIX=/opt/sun)
    [ "$(ls stage)" = opt ]
    [ -z "$(find stage/opt ! -perm -o+r)" ]
    diff -r stage/opt/sun "$INSTALLED"
    touch stage/opt/sun/{bin,share/sunkeep/data}/mine
    make_there uninstall DESTDIR="$PWD/stage" PREFIX=/opt/sun
    [ "$(find stage ! -type d | sort | xargs)" = \
        "stage/opt/sun/bin/mine stage/opt/sun/share/sunkeep/data/mine" ]
    [ ! -e stage/opt/sun/share/doc/sunkeep ]
}

@test "CC, CPPFLAGS, CFLAGS and LDFLAGS reach the compiler beside our own flags" {
    run -0 make_there -n BUILD=other CC=my-cc CPPFLAGS=-DMINE CFLAGS=-Os LDFLAGS=-Lmine other/bin/pvgen
    grep -q '^my-cc .*-DMINE .*-std=c11 .*-Wconversion .*-Os .*main.c' <<<"$output"
    grep -q '^my-cc .*-Os -Lmine -o other/bin/pvgen' <<<"$output"
    [[ $output != *-Werror* || -n ${WERROR-} ]]
}

@test "the tarball holds the sources and nothing built, in the same bytes each time" {
    tarball=$CHECKOUT/$(make_there dist | tail -n 1)
    cp "$tarball" first.tar.gz
    touch "$CHECKOUT/README.md"
    make_there dist
    cmp first.tar.gz "$tarball"
    tar -xf "$tarball"
    folder=sunkeep-$(pvgen --version | cut -d' ' -f3)
    [ "$(diff -r "$CHECKOUT" "$folder")" = "Only in $CHECKOUT: build" ]
    make -s -C "$folder" BUILD=build build/obj/lib/common/error.o
    [ -x "$folder/.make/deps" ]
}

@test "the Debian package names its libraries, and a study runs from its files" {
    command -v dpkg-shlibdeps || skip "no dpkg-dev"
    package=$CHECKOUT/$(make_there deb | tail -n 1)
    for needed in libglpk libgsl libcsv libsqlite3 libjansson libzip gnuplot make; do
        contains "$(dpkg-deb --field "$package" Depends)" $needed
    done
    dpkg-deb --extract "$package" root
    [ -s root/usr/share/man/man1/pvgen.1.gz ]
    study_runs "$PWD/root/usr"
    # The live pipeline's timer is there, and nothing enables it.
    contains "$(root/usr/bin/sunkeep-live --help)" Usage
    [ -s root/usr/lib/systemd/system/sunkeep-live.timer ]
    [ "$(dpkg-deb --ctrl-tarfile "$package" | tar -t | sort | xargs)" = "./ ./control ./md5sums" ]
    [ -z "$(find root -name '*.wants')" ]
}
