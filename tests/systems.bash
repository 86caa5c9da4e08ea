# Shared by the suites of system files: `load systems`, after `load helpers`.
# shellcheck disable=SC2034 # the suites use it

# path NET_LOAD...: a lattice of one path, hourly from midnight.
path() {
    printf '%s\n' "$@" | awk -v n=$# 'BEGIN { print "stage,node,time,net_load_mw,p1" }
        { printf "%d,1,%02d:00,%s,%s\n", NR, NR - 1, $0, NR < n ? 1 : "" }' >lattice.csv
}

# system LINE...
system() {
    printf '%s\n' "$@" >system.ini
}

# battery NAME ENERGY POWER: its lines, without losses.
battery() {
    printf '[battery %s]\nenergy = %s\ncharge_power = %s\ndischarge_power = %s' "$1" "$2" "$3" "$3"
}

GRID=$'[import grid]\nmax_power = 10\ncost = 100'

# costs EXPECTED [FLAG...]
costs() {
    sddp-train -q system.ini lattice.csv --log log.csv -o p.policy "${@:2}"
    near "$(final lower_bound log.csv)" "$1" "1e-8 * ${1#-}"
}

# refused MESSAGE LINE...
refused() {
    path 1
    system "${@:2}"
    fails 1 "$1" sddp-train system.ini lattice.csv
}

# shows POLICY COLUMN VALUES
shows() {
    local values
    values=$(sddp-train -q system.ini lattice.csv | policy-sim -q --paths 1 --policies "$1" |
        column "$2" | xargs)
    echo "$1 $2: $values"
    [ "$values" = "$3" ]
}
