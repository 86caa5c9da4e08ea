#!/usr/bin/env bash
# checksum.sh input FILE | text TEXT | command COMMAND | scripts: the checksum of an input, of a
# text, of the files that COMMAND names, or of the pipelines' own scripts and templates.
cd "$STUDY_START" || exit
case $1 in
input) cksum <"$2" ;;
text) cksum <<<"$2" ;;
command)
    mapfile -t files < <("$PIPELINES"/run/command-files.sh "$2")
    cat -- /dev/null "${files[@]}" | cksum
    ;;
scripts) cat -- "$PIPELINES"/{backtest,charts,common,paper,report,sweep}/* | cksum ;;
esac
