#!/usr/bin/env bash
# warn-of-months.sh BY-MONTH: prints the months of the year that were replayed, and repeats the
# warnings that were held back when their policies were fitted.
set -euo pipefail
months=$(awk -F '[-,]' 'NR > 1 && !seen[$2]++ { print $2 + 0 }' "$1")
for month in $months; do
    cat "$OUT/.steps/lattice-$month.csv.hold" "$OUT/.steps/month-$month.policy.hold"
done | awk '!seen[$0]++' >&2
printf '%s\n' "$months"
