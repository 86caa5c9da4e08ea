#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets $stderr
load helpers

# lattice DAYS: six-hour steps with a surplus by day, and an evening that is light or heavy.
lattice() {
    awk -v stages=$(($1 * 4)) 'BEGIN {
        print "stage,node,time,hours,net_load_mw,spot,p1,p2"
        split("2 -3 1 6", net)
        for (t = 0; t < stages; t++)
            for (n = 0; n <= (t > 0); n++)
                printf "%d,%d,%02d:00,6,%g,%d,%s\n", t + 1, n + 1, t % 4 * 6, net[t % 4 + 1] + n, 100 + 20 * n,
                    t == stages - 1 ? "," : n ? "0.2,0.8" : "0.8,0.2"
    }'
}

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' '[battery bank]' 'count = 2' 'energy = 20' 'charge_power = 3' 'discharge_power = 3' \
        'charge_efficiency = 0.9' '[import grid]' 'max_power = 3' 'cost = 100' \
        '[generator diesel]' 'max_power = 5' 'cost = 300' >system.ini
    lattice 4 >lattice.csv
    train -o site.policy
}

train() {
    sddp-train -q system.ini lattice.csv "$@"
}

# history DAYS: from Friday 28 January 2022.
history() {
    echo time,net_load_mw
    seq -f '2022-01-28 +%g days' 0 $(($1 - 1)) | date -f - +%F | awk '{
        split("2 -3 1 6", net)
        for (t = 0; t < 4; t++) printf "%s %02d:00,%.2f\n", $0, 6 * t, net[t + 1] + 3 * sin(NR * 7 + t)
    }'
}

# feed HEADER LINE...: dispatches by site.policy, into $output and $stderr.
feed() {
    run -0 --separate-stderr policy-dispatch site.policy < <(printf '%s\n' "$@")
}

answers() {
    column "$1" <<<"$output" | xargs
}

@test "it writes the replay's rows, with a set of policies and with missed steps" {
    cp "$DATA/system.ini" .
    netload-lattice -q --forecasts 4 --nodes 3 --days 3 --load "$DATA/load.csv" "$DATA/pv.csv" >lattice.csv
    train -o site.policy
    train --months 2-12 --set grid.cost=150 -o rest.policy
    train --months 2 --day-type weekend --set 'grid.cost=50, 12:00-24:00 200' -o weekend.policy
    paste -d, "$DATA/load-next.csv" "$DATA/pv-next.csv" | awk -F, '
        NR == 1 { print "time,net_load_mw" }
        NR > 600 && NR < 900 && (NR < 700 || NR > 730) { print $1 "," $2 - $4 }' >net.csv
    policy-sim -q {site,rest,weekend}.policy --netload net.csv --policies sddp --duals |
        sed 's/,[^,]*$//' >replay.csv
    policy-dispatch {site,rest,weekend}.policy --duals <net.csv | diff - replay.csv
}

@test "the policy that serves the fewest days is chosen, and a day without one is skipped" {
    train --months 1,2 --set grid.cost=10 -o winter.policy
    train --months 2 --day-type weekend --set grid.cost=20 -o weekend.policy
    run -0 --separate-stderr policy-dispatch winter.policy weekend.policy < <(
        printf '%s\n' time,net_load_mw 2022-0{1-29,2-04,2-05,3-01}' 18:00,20')
    [ "$(answers cost.grid)" = '180 180 360' ]
    contains "$stderr" ':5: 2022-03-01 18:00 is on a day that none of the policies serves'
}

@test "each line is answered before the next is sent" {
    coproc policy-dispatch site.policy
    local pid=$COPROC_PID to=${COPROC[1]} from=${COPROC[0]} line
    echo time,net_load_mw >&"$to"
    read -r -t 20 line <&"$from"
    contains "$line" policy,path,stage,
    for clock in 00:00 06:00; do
        echo "2022-01-01 $clock,1" >&"$to"
        read -r -t 20 line <&"$from"
        contains "$line" "2022-01-01 $clock,6,1,"
    done
    exec {to}>&-
    wait "$pid"
}

@test "bad and late lines are reported, even with -q, and change nothing" {
    history 3 >net.csv
    awk 'NR == 5 {
        print "2022-01-28 18:00,abc\n2022-01-28 18:00,\n2022-01-28 18:00,nan\n2022-01-28 18:00,1e300"
        print "2022-01-28 18:00,1,5\n2022-02-30 18:00,1\n2022-01-28 17:00,1\n2022-01-28 12:00,1"
        print "2022-01-28 06:00,1\n\"2022-01-28 18:00,1\ntime,net_load_mw"
    } 1' net.csv >noisy.csv
    run -0 --separate-stderr policy-dispatch -q site.policy <noisy.csv
    [ "$output" = "$(policy-dispatch site.policy <net.csv)" ]
    [ "$(grep -o ':[0-9]*: ' <<<"$stderr" | tr -d : | xargs)" = "$(seq 5 15 | xargs)" ]
    contains "$stderr" '2022-01-28 12:00 is late'
}

@test "one line with a wrong year does not stop it for good" {
    feed time,net_load_mw '2022-01-01 00:00,1' '2032-01-01 06:00,1' 2022-01-0{'1 12','1 18','2 00'}:00,1
    [ "$(answers time)" = '2022-01-01 00:00 2032-01-01 06:00 2022-01-01 18:00 2022-01-02 00:00' ]
}

@test "a measured level replaces its own, pooled or not, unless it is empty or absurd" {
    for flags in --no-pool --seed=1; do
        train $flags -o site.policy
        feed time,net_load_mw,bank.stored_mwh '2022-01-01 00:00,30,41' '2022-01-01 06:00,30,' \
            '2022-01-01 12:00,30,12' '2022-01-01 18:00,30,-0.5' '2022-01-02 00:00,30,12000'
        [ "$(answers bank.stored_mwh)" = '4 0 0 0' ]
        [ "$(answers bank.discharge_mw)" = '6 0.66666667 2 0' ]
        contains "$stderr" ':6: bank.stored_mwh is 12000, far outside 0 to 40 MWh'
    done
}

@test "sections of one pool that are measured apart get set-points that each can follow" {
    printf '%s\n' '[battery twin]' 'energy = 40' 'charge_power = 6' 'discharge_power = 6' \
        'charge_efficiency = 0.9' >>system.ini
    train -o site.policy
    feed time,net_load_mw,bank.stored_mwh,twin.stored_mwh '2022-01-01 00:00,30,0,40' \
        '2022-01-01 06:00,30,6,' '2022-01-01 12:00,-30,40,'
    [ "$(answers bank.discharge_mw)" = '0 1 0' ]
    [ "$(answers twin.discharge_mw)" = '6 0.66666667 0' ]
    [ "$(answers bank.stored_mwh)" = '0 0 40' ]
    [ "$(answers twin.stored_mwh)" = '4 0 32.4' ]
}

@test "a price from a column comes from the feed, or else from the lattice" {
    train --set 'grid.cost=column spot' -o site.policy
    feed time,net_load_mw,spot '2022-01-01 00:00,30,50' '2022-01-01 06:00,30,' '2022-01-01 12:00,30,-5'
    [ "$(answers cost.grid)" = '900 2160 -90' ]
}

@test "a level outside the limits is reported as it is, and gives no free energy" {
    for flags in --no-pool --seed=1; do
        train $flags --set bank.min_level=25% --set bank.max_level=75% --set bank.charge_power=0.25 -o site.policy
        feed time,net_load_mw,bank.stored_mwh '2022-01-01 00:00,30,4' '2022-01-01 06:00,-30,' \
            '2022-01-01 12:00,30,' '2022-01-01 18:00,-30,38' '2022-01-02 00:00,30,'
        [ "$(answers bank.stored_mwh)" = '4 6.7 6.7 38 10' ]
        [ "$(answers bank.discharge_mw)" = '0 0 0 0 4.6666667' ]
    done
}

@test "running sets and the month's peak are carried, or taken from the feed" {
    train --set diesel.start_cost=7 --set grid.peak_cost=10 --set bank.energy=0 -o site.policy
    feed time,net_load_mw,diesel.on,grid.peak_mw '2022-01-31 00:00,5,1,1' '2022-01-31 06:00,5,,' \
        '2022-01-31 12:00,5,0,' '2022-01-31 18:00,5,2,' '2022-02-01 06:00,2,,'
    [ "$(answers diesel.starts)" = '0 0 1 0' ]
    [ "$(answers cost.grid.peak)" = '20 0 0 20' ]
    contains "$stderr" 'diesel.on is 2; give a whole number of sets from 0 to 1'
}

@test "a UTC offset is kept, and tells a repeated hour from a late one" {
    awk -F, -v OFS=, 'NR > 1 { $3 = sprintf("%02d:00", $1 - 1); $4 = 1 } 1' lattice.csv >hourly.csv
    sddp-train -q system.ini hourly.csv -o site.policy
    feed time,net_load_mw 2022-10-30T0{1:00+02,2:00+02,2:00+01,3:00+02,3:00+01,9:00-05}:00,1
    [ "$(answers time)" = "$(echo '2022-10-30 0'{1:00+02,2:00+02,2:00+01,3:00+01}:00)" ]
    contains "$stderr" 'follow the time as written'
    contains "$stderr" ':5: the time is late'
    contains "$stderr" ':7: the UTC offset has changed by more than an hour'
}

@test "the repeated day does not empty the battery as the horizon's last does" {
    # The morning needs more than the grid gives, so energy must be kept overnight.
    sed -i 's/,00:00,6,[23],/,00:00,6,4,/' lattice.csv
    train -o site.policy
    feed time,net_load_mw,bank.stored_mwh '2022-01-01 18:00,3,6'
    holds "$(answers bank.stored_mwh) >= 6"
    head -n 8 lattice.csv | sed '7,$s/0\..,0\..$/,/' >day.csv
    sddp-train -q system.ini day.csv -o site.policy
    feed time,net_load_mw,bank.stored_mwh '2022-01-01 18:00,3,6'
    [ "$(answers bank.stored_mwh)" = 0 ]
    contains "$stderr" 'its horizon is under two days'
}

@test "it runs for years in the memory of a day" {
    history 5000 >net.csv
    mkfifo in out
    ASAN_OPTIONS=quarantine_size_mb=0 policy-dispatch site.policy <in >out 3>&- &
    local pid=$! to from early late
    exec {to}>in {from}<out
    # peak_kb_after FIRST LAST: sends those lines, and waits for their answers.
    peak_kb_after() {
        sed -n "$1,$2p" net.csv >&"$to" &
        timeout 120 head -n $(($2 - $1 + 1)) <&"$from" >/dev/null
        awk '/^VmHWM/ { print $2 }' "/proc/$pid/status"
    }
    early=$(peak_kb_after 1 5)
    late=$(peak_kb_after 6 20001)
    exec {to}>&-
    wait "$pid"
    holds "$late < 1.15 * $early"
}

@test "off grid, the battery serves the load now rather than an equal load later" {
    printf '%s\n' '[battery bank]' 'energy = 20' 'initial = 9' 'charge_power = 3' 'discharge_power = 3' \
        'discharge_efficiency = 0.9' >system.ini
    train -o site.policy
    policy-dispatch site.policy >out.csv <<<$'time,net_load_mw,bank.stored_mwh\n2022-01-28 12:00,1,9'
    [ "$(column bank.discharge_mw out.csv),$(column shed_mw out.csv)" = 1,0 ]
    printf '%s\n' scenario,00:00,06:00,12:00,18:00,24:00,30:00 1,1,-3,1,0,0,-1 >net.csv
    policy-sim site.policy --netload net.csv --policies sddp,greedy,mpc,foresight | summarize --format csv >summary.csv
    for policy in sddp mpc foresight; do
        near "$(metric $policy cost summary.csv)" 0 1e-5
    done
}

@test "a bad header, a feed without a usable line and a failed write end it" {
    fails 1 'no header' policy-dispatch site.policy </dev/null
    fails 1 ':1: the header has no column time' policy-dispatch site.policy <<<'2022-01-01 00:00,1'
    fails 1 'as in bank.stored_mwh' policy-dispatch site.policy <<<'time,net_load_mw,bank.stored_kwh'
    run -1 policy-dispatch site.policy <<<$'time,net_load_mw\nnoon,1'
    contains "$output" 'no line could be used'
    run -1 policy-dispatch site.policy -o /dev/full <<<time,net_load_mw
    fails 2 'POLICY' policy-dispatch
}

@test "policies that do not make a set are refused by name" {
    train --months 1 --set bank.energy=30 -o big.policy
    fails 1 'big.policy: its system differs from that of site.policy' policy-dispatch site.policy big.policy
    fails 1 'serves the same days as site.policy' policy-dispatch site.policy site.policy
    cut -d, -f1,2,4- lattice.csv | sddp-train -q system.ini -o timeless.policy
    fails 1 'timeless.policy: its lattice does not say the time of day' policy-dispatch timeless.policy
    printf 'var x >= 1; minimize cost: x;\n' >plain.mod
    sddp-train -q plain.mod lattice.csv -o plain.policy
    fails 1 'plain.policy: the policy is not of a storage system' policy-dispatch plain.policy
}
