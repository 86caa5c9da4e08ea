#!/usr/bin/env bats
# Seeded random sites with switched generators, signed prices, peaks and the batteries' limits,
# against a check that knows only the manual. SITE_SEEDS="1 2000" makes a longer run.
load helpers
load models

RULES=greedy,greedy-fifo,cycle-charging,peak-shaving,no-battery

# A version manager's python3 is a script that takes longer than the check does.
setup_file() {
    PYTHON=$(python3 -c 'import sys; print(sys.executable)')
    export PYTHON
}

seeds() {
    # shellcheck disable=SC2086 # the variable holds two numbers
    seq ${SITE_SEEDS:-1 $1}
}

site() {
    "$PYTHON" "$ROOT/tests/random_sites.py" "$@"
}

@test "every row of every policy obeys the physics and adds up to its bill, on and off the lattice" {
    for seed in $(seeds 12); do
        echo "seed $seed"
        site write "$seed"
        sddp-train -q --threads 1 system.ini lattice.csv --iterations $((seed % 3 * 4)) -o p.policy
        policy-sim -q --threads 1 p.policy --paths 3 --seed "$seed" \
            --policies "sddp,mpc,foresight,$RULES" |
            site check "$seed"
        policy-dispatch -q p.policy <feed.csv | site follow "$seed"
    done
}

@test "no rule beats the exported integer problem, and with one state the policy attains it" {
    local attained=0 optimum
    for seed in $(seeds 8); do
        echo "seed $seed"
        site write "$seed"
        optimum=$(whole system.ini lattice.csv)
        sddp-train -q --threads 1 system.ini lattice.csv --gap 0.001 --iterations 10 -o p.policy
        policy-sim -q p.policy --exact --policies "sddp,$RULES" | summarize -q --format csv >summary.csv
        # The optimum alone is no scale, as gains and costs may cancel.
        tolerance="1e-4 * ($(metric no-battery cost summary.csv | tr -d -) + ${optimum#-})"
        for policy in sddp greedy cycle-charging peak-shaving; do
            holds "$(metric $policy cost summary.csv) >= $optimum - $tolerance"
        done
        ! grep -q 'battery b1\|ramp' system.ini || continue
        near "$(metric sddp cost summary.csv)" "$optimum" "$tolerance"
        attained=$((attained + 1))
    done
    holds "$attained > 0"
}
