# Shared by the suites of site-replay.
# shellcheck disable=SC2034 # the suites use these variables
HOUSE=$DATA/house/system.ini
BUSINESS=$DATA/business/system.ini
VILLAGE=$DATA/village/diesel.ini
CAUSAL=sddp,mpc,greedy,cycle-charging,peak-shaving,no-battery

# cut_site NAME FROM UNTIL: the rows of an example site from one time to before another.
cut_site() {
    awk -F, -v from="$2" -v until="$3" 'NR == 1 || ($1 >= from && $1 < until)' "$DATA/$1/site.csv"
}

# edit PROGRAM [FILE]: runs awk on the rows of a table, and prints them all.
edit() {
    awk -F, -v OFS=, "NR > 1 { $1 } 1" "${2:-site.csv}"
}

# cost POLICY TRAJECTORIES
cost() {
    summarize -q --format csv "$2" >summary.csv && metric "$1" cost summary.csv
}

# by_name PROGRAM FILE...: awk with v("NAME") for a row's value, and no header rows.
by_name() {
    awk -F, "function v(name) { if (!(name in at)) exit 2; return \$at[name] }
        FNR == 1 { split(\"\", at); for (i = 1; i <= NF; i++) at[\$i] = i; next } $1" "${@:2}"
}
