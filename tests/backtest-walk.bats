#!/usr/bin/env bats
# backtest.mk, walking forward through a site table.
# shellcheck disable=SC2016,SC2154 # awk programs are quoted, and bats sets $stderr
load helpers
load studies

backtest() {
    make -j2 -f "$ROOT/pipelines/backtest.mk" OUT=out "$@"
}

# Five weeks, from a Wednesday.
house() {
    backtest SITE="$DATA/house/site.csv" SYSTEM="$DATA/house/system.ini" FROM=2022-03-23 TO=2022-04-26 "$@"
}

setup_file() {
    export HOUSE=$BATS_FILE_TMPDIR/out
    house OUT="$HOUSE"
}

# row TITLE TEXT COUNT: the first cells of that row of a report's table, as numbers.
row() {
    grep -m1 -A"$3" -xF "$1" "$2" | tail -n +2 | sed 's/,//g; s/−/-/'
}

@test "it gives the summary of site-replay, with the rivals that the system has a use for" {
    site-replay -q --from 2022-03-23 --to 2022-04-26 --policies sddp,greedy,mpc,no-battery,foresight \
        "$DATA/house/system.ini" "$DATA/house/site.csv" | summarize --format csv | cmp - "$HOUSE/summary.csv"
    house -q OUT="$HOUSE"
    run ! house -q OUT="$HOUSE" TO=2022-04-25
}

@test "the report has the bill by month beside no battery, and the saving's interval" {
    well_formed "$HOUSE"/*.svg
    [ "$(grep -c '^<svg' "$HOUSE/report.html")" = 10 ]
    shown "$HOUSE/report.html" >text
    contains "$(sed -n 3p text)" "From March 2022 to April 2022"
    contains "$(sed -n 3p text)" "Without a battery the site would have"
    paste <(row 'March 2022' text 5) <(row 'April 2022' text 5) <(row Total text 5) \
        <(grep ',cost,' "$HOUSE/summary.csv" | cut -d, -f3) >bills
    [ "$(wc -w <bills)" = 20 ]
    while read -r march april total exact; do
        near "$march + $april" "$total" 0.016
        near "$total" "$exact" 0.006
    done <bills
    high=$(metric sddp saving "$HOUSE/summary.csv" ci_high)
    holds "$high > $(metric sddp saving "$HOUSE/summary.csv")"
    grep -q "^Other weeks.* and .*$(printf %.2f "$high") in 19 cases of 20" text
}

@test "the weeks shown are the whole ones of the highest and of the most usual cost" {
    python3 - "$HOUSE" <<'END'
import collections, csv, datetime, sys
def rows(name):
    return list(csv.DictReader(open(f"{sys.argv[1]}/{name}.csv")))
weeks = collections.defaultdict(list)
for row in rows("trajectories"):
    if row["policy"] == "greedy":
        weeks[datetime.datetime.fromisoformat(row["time"]).isocalendar()[1]].append(row)
costs = {week[0]["time"]: sum(float(row["cost"]) for row in week)
         for week in weeks.values() if len(week) == 168}
assert len(costs) == 4
mean = sum(costs.values()) / 4
assert rows("costliest-dispatch")[0]["time"] == max(costs, key=costs.get)
assert rows("typical-dispatch")[0]["time"] == min(costs, key=lambda week: abs(costs[week] - mean))
planned = [row for row in rows("typical-week") if row["policy"] == "sddp"]
outlook = rows("typical-outlook")
assert [float(row["hour"]) for row in outlook[::2]] == list(range(168))
for ours, theirs in ("grid price", "grid.price"), ("p90_mw", "net_load_p90_mw"):
    assert [row[ours] for row in outlook[::2]] == [row[theirs] for row in planned]
END
    shown "$HOUSE/typical-prices.svg" >labels
    grep -q '^Mon [0-9][0-9]$' labels
    grep -qx 'Price (.*/kWh)' labels
}

@test "PV and load need no test files, and a file without a unit is warned of once" {
    sed '1s/.*/time,meter/' "$DATA/load.csv" >load.csv
    backtest -s PV="$DATA/pv.csv" LOAD=load.csv SYSTEM="$DATA/system.ini" TO=2022-01-17
    [ "$(grep -c '^sddp,' out/trajectories.csv)" = 72 ]
    grep -q '^cycle-charging,' out/summary.csv
    [ "$(grep -c 'class="warning".*load.csv.*no unit' out/report.html)" = 1 ]
    contains "$(shown out/report.html)" "too short to say how much of the saving is chance"
}

@test "steps that are left out for want of a price are told of in the report" {
    awk -F, -v OFS=, '$1 ~ /^2022-03-24 0[3-5]/ { $NF = "" } 1' "$DATA/house/site.csv" >site.csv
    house -s SITE=site.csv TO=2022-03-25 POLICIES=sddp,greedy
    grep -q 'class="warning".*spot is missing in 3 of 72 steps, the first at 2022-03-24 03:00' out/report.html
}

@test "a generator's starts, hours and litres are reported, on a clock that changes" {
    series-join -q "$DATA/village/site.csv" --zone UTC+1 --step 1h --to 2022-03-31 -o site.csv
    series-join -q site.csv --zone Europe/Paris -o site.csv
    backtest -s SITE=site.csv SYSTEM="$DATA/village/diesel.ini" FROM=2022-03-21 TO=2022-03-28 POLICIES=sddp,greedy
    [ "$(grep -c '^sddp,' out/typical-week.csv)" = 167 ]
    shown out/report.html >text
    for figure in 'starts:starts' 'running hours:running_hours' 'litres of fuel:fuel_litres'; do
        expected=$(metric greedy "diesel.${figure#*:}" out/summary.csv)
        holds "$expected > 0"
        near "$(row "diesel: ${figure%:*}" text 2 | tail -n 1)" "$expected" 0.5
    done
}

@test "a peak charge brings peak shaving, and each month's peak" {
    backtest -s SITE="$DATA/business/site.csv" SYSTEM="$DATA/business/system.ini" STEP=1h \
        FROM=2022-02-26 TO=2022-03-02
    shown out/report.html >text
    grep -qx 'Peak shaving' text
    grep -qx 'grid (peak charge)' text
    grep -q 'only in part bears a whole peak charge' text
    peak=$(awk -F, '$1 == "2022-03" && $2 == "sddp" && $3 == "grid.peak_mw" { print 1000 * $4 }' out/by-month.csv)
    sed -n '/^grid: peak, by month/,$p' text >peaks
    near "$(row 'March 2022' peaks 1 | cut -d' ' -f1)" "$peak" 0.5
}

@test "inputs that do not go together are refused by name" {
    fails 2 "SITE is not set" backtest SYSTEM="$DATA/system.ini"
    fails 2 "PV does not go with SITE" house PV="$DATA/pv.csv"
    fails 2 "LOAD is not set" backtest PV="$DATA/pv.csv" SYSTEM="$DATA/system.ini"
    fails 2 "FROM does not go with" backtest TEST_PV=a TEST_LOAD=b FROM=2022-01-01
    fails 2 "--from" house -s 'FROM=$(shell touch hit); touch hit'
    [ ! -e hit ]
}
