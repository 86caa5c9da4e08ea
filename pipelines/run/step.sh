#!/usr/bin/env bash
# step.sh FILE COMMAND LAUNCHER [hold]: runs one step in the folder where the study was started.
# What it prints becomes FILE, and what it leaves in $ALSO goes beside it, but only if it succeeds.
# With `hold` its warnings are not shown, but left in .steps/FILE.hold for a later step to judge.
set -euo pipefail
file=$1 command=$2 launcher=$3 hold=${4:-}
export OUT=$PWD ALSO=$PWD/.steps/new-$$ LC_ALL=C
cd "$STUDY_START"
# A swapped-in stage may run a make of its own.
unset MAKEFLAGS MFLAGS MAKELEVEL STUDY_START

give_up() {
    printf '%s.mk: %s was not made: %s\n' "$STUDY" "$file" "$1" >&2
    exit 1
}

for name in $INPUTS; do
    [[ ${!name} != -* ]] || export "$name=./${!name}"
    [[ ! ${!name} -ef $OUT/$file ]] || give_up "it would replace $name; choose another OUT"
done

# An interrupted sddp-train still writes a policy, which must not pass for the finished one.
trap 'exit 130' INT TERM HUP
trap 'rm -rf "$ALSO" "$ALSO.out" "$ALSO.err"' EXIT
[[ $command != *"\$ALSO"* ]] || mkdir "$ALSO"
status=0 warnings=
(eval "$launcher $command") </dev/null >"$ALSO.out" 2>"$ALSO.err" || status=$?
# Warnings are kept, since those who read the report never see this terminal.
while IFS= read -r line || [ -n "$line" ]; do
    [[ $line != *": warning: "* ]] || warnings+=${line//"$OUT/"/}$'\n'
    [[ $line == *": warning: "* && -n $hold && $status == 0 ]] || printf '%s\n' "$line" >&2
done <"$ALSO.err"
[ "$status" -eq 0 ] || give_up "status $status from ${command% \#*}"
[ -s "$ALSO.out" ] || give_up "nothing on standard output from ${command% \#*}"

stamp=$OUT/.steps/$file
[[ -d ${stamp%/*} && ( $file != */* || -d $OUT/${file%/*} ) ]] ||
    mkdir -p "${stamp%/*}" "$OUT/${file%/*}"
[ ! -e "$stamp" ] || rm "$stamp"
shopt -s nullglob
for extra in "$ALSO"/*; do
    mv -f "$extra" "$OUT/"
done
mv -fT "$ALSO.out" "$OUT/$file"
: >"$stamp.warnings"
printf '%s' "$warnings" >"$stamp.${hold:-warnings}"
printf '%s' "$command" >"$stamp"
