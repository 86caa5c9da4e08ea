# The general solver on the field's own problems.
# shellcheck disable=SC2154 # tests/bench/run sets $root, $reference, $first_release, $baseline and $seconds

# valley COLUMNS ITERATIONS PATHS SHARE: within that share of release 1.0's time.
valley() {
    local before job="$toolbox/valley-$1.mod $toolbox/valley-$1.csv --iterations $2 --forward $3"
    job+=" --check-paths 0 --threads 2 -o policy"
    measure 1 "$first_release/build/bin/sddp-train $job"
    before=$seconds
    measure 3 "sddp-train $job"
    awk -v name="valley-$1, $2 iterations of $3 paths" -v before="$before" -v now="$seconds" -v goal="$4" 'BEGIN {
        printf "%-50s %8.3f  1/%-5.1f 1/%-5d %11s  %s\n", name, now, before / now, goal, "", now * goal <= before ? "met" : "MISSED" }'
}

# trained NAME RUNS MULTIPLE MEGABYTES ARGUMENTS: the goal, and the line that training ended on. A
# run that has missed its goal by a fifth is stopped, and shows the gap that it had reached.
trained() {
    local limit
    limit=$(awk "BEGIN { print int(1.2 * $3 * $baseline) + 10 }")
    goal "$1" "$2" "$3" "$4" "sddp-train $5 --time-limit $limit --threads 2 -o policy"
    sed -n '$s/^sddp-train:/ /p' notices
}

toolbox=$reference/toolbox
goals_heading "The general solver"
trained "The paper's case to 0.01 %" 9 1/400 - "system.ini lattice.csv --gap 0.01"
trained "Five unlike batteries to 0.1 %" 3 1/6 - "five-unlike.ini lattice.csv --gap 0.1"
if [ -d "$toolbox" ]; then
    trained "Brazil, 12 stages, to 0.5 %" 1 1 - "$toolbox/brazil.mod $toolbox/brazil-12.csv --gap 0.5"
    trained "Brazil, 120 stages, to 1.5 %" 1 5 300 "$toolbox/brazil.mod $toolbox/brazil-120.csv.gz --gap 1.5"
    trained "Brazil, autoregressive, 100 iterations" 1 10 400 \
        "$toolbox/brazil-ar.mod $toolbox/brazil-ar-120.csv.gz --iterations 100"
    printf '  its policy: %d MB (goal: under 20)\n' "$(($(stat -c %s policy) / 1000000 + 1))"
    measure 1 "sddp-train $toolbox/brazil.mod $toolbox/brazil-120.csv.gz --time-limit 10 --threads 2 -o policy"
    printf '%-50s %8.3f  (goal: within a second of 10)\n' "Brazil, 120 stages, --time-limit 10" "$seconds"
    sed -n '$s/^sddp-train:/ /p' notices
    if find_first_release; then
        goals_heading "Against release 1.0"
        valley 268 6 4 8
        valley 510 5 4 4
        valley 3116 2 1 4
    fi
else
    echo "Brazil and the valleys are skipped: no reference data in \$REFERENCE/toolbox"
fi
