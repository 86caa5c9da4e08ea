# Shared by the suites of general models: `load models`, after `load helpers`.
# shellcheck disable=SC2034 # the suites use it
MODELS=$DATA/models

# bound MODEL [LATTICE] [OPTION]...: trains, leaves trained.policy, and prints the final bound.
bound() {
    sddp-train -q --threads 1 --log trained.log -o trained.policy "$@" &&
        final lower_bound trained.log
}

# optimum GLPSOL-OPTION...: the optimal objective, to 15 digits; fails if there is none.
optimum() {
    glpsol "$@" -w solution.txt >glpsol.log &&
        awk '$1 == "s" && ($5 $6 == "ff" || $2 $5 == "mipo") { print $NF; found = 1 } END { exit !found }' solution.txt
}

# whole MODEL [LATTICE] [OPTION]...: the optimum of the exported deterministic equivalent.
whole() {
    model-export -q --format lp "$@" >whole.lp && optimum --lp whole.lp
}

# agrees VALUE EXPECTED [SHARE]: within that share (1e-6) of 1 + |EXPECTED|.
agrees() {
    near "$1" "$2" "${3:-1e-6} * (1 + ${2#-})"
}

# solves EXPECTED MODEL [LATTICE] [OPTION]...: training and the exported LP both give it.
solves() {
    local expected=$1
    shift
    agrees "$(whole "$@")" "$expected" && agrees "$(bound --gap 0.00001 "$@")" "$expected"
}
