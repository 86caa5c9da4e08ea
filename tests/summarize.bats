#!/usr/bin/env bats
# shellcheck disable=SC2016,SC2154 # awk programs are quoted, and bats sets $stderr
load helpers

# Three paths of two half-hour stages. By path, sddp costs 10, 20 and 30, greedy 20, 25 and 45,
# and foresight 8, 18 and 19.
small() {
    cat <<'END'
policy,path,stage,hours,net_load_mw,shed_mw,spill_mw,bank.stored_mwh,cost.fuel,cost.shed,cost
sddp,1,1,0.5,3,0,4,7,4,0,4
sddp,1,2,0.5,5,0,0,1,6,0,6
greedy,1,1,0.5,3,0,0,2,5,0,5
greedy,1,2,0.5,5,6,0,0,9,6,15
foresight,1,1,0.5,3,0,0,5,4,0,4
foresight,1,2,0.5,5,0,0,0,4,0,4
sddp,2,1,0.5,4,0,2,9,8,0,8
sddp,2,2,0.5,6,0,0,2,12,0,12
greedy,2,1,0.5,4,0,0,3,10,0,10
greedy,2,2,0.5,6,0,0,0,15,0,15
foresight,2,1,0.5,4,0,0,5,9,0,9
foresight,2,2,0.5,6,0,0,0,9,0,9
sddp,3,1,0.5,7,0,0,2,10,0,10
sddp,3,2,0.5,9,0,0,0,20,0,20
greedy,3,1,0.5,7,0,0,1,12,0,12
greedy,3,2,0.5,9,12,0,0,21,12,33
foresight,3,1,0.5,7,0,0,5,9,0,9
foresight,3,2,0.5,9,0,0,0,10,0,10
END
}

# rows CONDITION: the header and the rows of the small example that meet it.
rows() {
    small | awk -F, "NR == 1 || ($1)"
}

# many PATHS: totals of two policies in path order; sddp saves 1 to 7.
many() {
    awk -v n="$1" 'BEGIN {
        print "policy,path,cost,final"
        for (i = 1; i <= n; i++) printf "sddp,%d,%d,%d\ngreedy,%d,%d,%d\n", i, i, i == n, i, i + 1 + i % 7, i == n }'
}

# resort KEYS...: sorts the rows under a header.
resort() {
    IFS= read -r header
    echo "$header"
    sort -s -t, "$@"
}

# json EXPRESSION: a Python expression in `it`, the document on standard input.
json() {
    python3 -c "import json, sys; it = json.load(sys.stdin); print($1)"
}

train() {
    lattice-build --stages 5 --start 16:00 --data 'net_load_mw=-400;-300,100;300,500,700' >lattice.csv
    sddp-train -q "$DATA/system.ini" lattice.csv -o site.policy
}

@test "means, shares and energies equal those worked by hand" {
    small | summarize --format csv >summary.csv
    [ "$(head -n 1 summary.csv)" = policy,metric,mean,ci_low,ci_high ]
    [ "$(metric sddp cost summary.csv)" = 20 ]
    [ "$(metric greedy cost.fuel summary.csv)" = 24 ]
    [ "$(metric greedy share_percent.shed summary.csv)" = 20 ]
    [ "$(metric greedy shed_mwh summary.csv)" = 3 ]
    [ "$(metric sddp spill_mwh summary.csv)" = 1 ]
    [ "$(metric sddp value_of_perfect_information summary.csv)" = 5 ]
    [ "$(metric foresight captured_percent summary.csv)" = 100 ]
    near "$(metric sddp captured_percent summary.csv)" '100 * 10 / 15' 1e-9
    run -1 grep stored_mwh summary.csv
}

@test "intervals use Student's t, and savings are paired by path" {
    small | summarize --format csv >summary.csv
    t=4.30265273
    near "$(metric sddp cost summary.csv ci_high)" "20 + $t * 10 / sqrt(3)" 1e-6
    # The savings are 10, 5 and 15.
    near "$(metric sddp saving summary.csv ci_low)" "10 - $t * 5 / sqrt(3)" 1e-6
    # Less a third of greedy's costs they are 10/3, -10/3 and 0.
    near "$(metric sddp saving_percent summary.csv ci_high)" "100 * (10 + $t * 10 / 3 / sqrt(3)) / 30" 1e-6
}

@test "a large common cost does not swamp the interval" {
    printf 'policy,path,cost\na,1,1000000001\na,2,1000000002\na,3,1000000003\n' | summarize --format csv >summary.csv
    near "$(metric a cost summary.csv ci_high)" '1000000002 + 4.30265273 / sqrt(3)' 0.01
}

@test "the table for people" {
    small | summarize >table.txt
    diff - table.txt <<'END'
Mean of 3 paths of 2 stages

                                 sddp             greedy          foresight
Total cost                      20.00              30.00              15.00
  95 % interval               ± 24.84            ± 32.86            ± 15.11
  fuel                          20.00   100.0 %    24.00  80.0 %      15.00   100.0 %
  load shed                      0.00     0.0 %     6.00  20.0 %       0.00     0.0 %

Saving against greedy           10.00    33.3 %                       15.00    50.0 %
  95 % interval               ± 12.42  ± 27.6 %                     ± 24.47  ± 39.9 %
  share of the possible                  66.7 %                               100.0 %

Value of perfect information     5.00
  95 % interval               ± 12.91

Energy (kWh)
  net load                      5,667              5,667              5,667
  load shed                         0              3,000                  0
  spilled                       1,000                  0                  0
END
}

@test "a single path has no interval" {
    rows '$2 == 1' | summarize --format csv >summary.csv
    grep -qx 'sddp,saving,10,,' summary.csv
    [ "$(rows '$2 == 1' | summarize --format json | json '{row["ci_low"] for row in it["rows"]}')" = '{None}' ]
    rows '$2 == 1' | summarize >table.txt
    run -1 grep -i 'interval\|nan' table.txt
}

@test "JSON and Markdown hold the same figures" {
    small | summarize --format json >summary.json
    [ "$(json 'it["paths"], it["exact"], it["sense"], it["baseline"]' <summary.json)" = '3 False min greedy' ]
    [ "$(json '[row["mean"] for row in it["rows"] if row["metric"] == "cost"]' <summary.json)" = '[20, 30, 15]' ]
    small | summarize --format markdown >summary.md
    grep -qF '| **Total cost** | 20.00 |  | 30.00 |  | 15.00 |  |' summary.md
    [ "$(grep '^|' summary.md | awk -F'|' '{ print NF }' | sort -u)" = 9 ]
}

@test "any grouping of the rows, in any number of files, gives the same summary" {
    small | summarize --format csv | sort >expected
    small | resort -k1,1 | summarize --format csv | sort | diff expected -
    small | resort -k3,3nr | summarize --format csv | sort | diff expected -
    summarize --format csv <(rows '$1 == "greedy"') <(rows '$1 != "greedy"' | resort -k2,2nr) | sort | diff expected -
    summarize --format csv <(rows '$2 == 3') <(rows '$2 < 3') | sort | diff expected -
    cat <(rows '$1 == "sddp"') <(rows '$1 != "sddp"') | summarize --format csv | sort | diff expected -
    small | sed '2,$s/,/,day /' | summarize --format csv | sort | diff expected -
}

@test "another program's policy needs only the four columns" {
    rows '$1 == "sddp"' | cut -d, -f1-3,11 | sed s/sddp/mine/ >mine.csv
    small | summarize --format csv - mine.csv >summary.csv
    [ "$(metric mine saving summary.csv)" = 10 ]
    [ "$(metric greedy cost.shed summary.csv)" = 6 ]
    run -1 metric mine cost.shed summary.csv
}

@test "a spreadsheet's copy gives the same summary" {
    small | summarize --format csv >expected
    { echo 'Results'; small | sed '1s/.*/\U&/; s/,/ ; /g; 2,$s/\./,/g; s/$/\r/'; } | iconv -t UTF-16 |
        summarize --format csv | diff expected -
    small | sed '1s/shed_mw/Shed MW/' | summarize --format csv | diff expected -
}

@test "totals give the summary of the full trajectories" {
    train
    policy-sim site.policy --paths 50 --policies sddp,greedy,foresight | summarize --format csv >full.csv
    policy-sim site.policy --paths 50 --policies sddp,greedy,foresight --totals | summarize --format csv >totals.csv
    same <(cut -d, -f1,2 full.csv) <(cut -d, -f1,2 totals.csv)
    paste -d, full.csv totals.csv | awk -F, 'NR > 1 && ($3 - $8) ^ 2 > 1e-10 * (1 + $3 ^ 2) { print; exit 1 }'
    summarize --format csv <(policy-sim site.policy --paths 50 --policies sddp --totals) \
        <(policy-sim site.policy --paths 50 --policies greedy) >mixed.csv
    near "$(metric sddp saving mixed.csv)" "$(metric sddp saving full.csv)" 0.01
}

@test "exact mode weighs paths by probability and has no sampling error" {
    printf '%s\n' policy,path,probability,cost sddp,1,0.25,8 expected-value,1,0.25,6 foresight,1,0.25,4 \
        sddp,2,0.75,12 expected-value,2,0.75,20 foresight,2,0.75,11 >exact.csv
    summarize -q --format csv exact.csv >summary.csv
    grep -qx sddp,cost,11,11,11 summary.csv
    [ "$(metric sddp value_of_perfect_information summary.csv)" = 1.75 ]
    [ "$(metric sddp value_of_stochastic_solution summary.csv)" = 5.5 ]
    fails 1 'sum to 0.25, not 1' summarize <(head -n 4 exact.csv)
    fails 1 'differ in the probability of path 1' summarize <(sed '2s/0.25/0.5/' exact.csv)
    fails 1 "only one of them has a column 'probability'" summarize exact.csv <(small)
}

@test "a maximising model gains by earning more" {
    printf '%s\n' policy,path,cost,sense sddp,1,30,max greedy,1,20,max foresight,1,45,max >max.csv
    summarize --format csv max.csv >summary.csv
    [ "$(metric sddp saving summary.csv)" = 10 ]
    [ "$(metric sddp saving_percent summary.csv)" = 50 ]
    [ "$(metric sddp captured_percent summary.csv)" = 40 ]
    [ "$(metric sddp value_of_perfect_information summary.csv)" = 15 ]
    contains "$(summarize max.csv)" 'Gain over greedy'
    fails 1 'some rows maximise' summarize max.csv <(printf 'policy,path,cost\nmine,1,3\n')
}

@test "percentages keep their sign on negative costs, and are left out on a base of zero" {
    printf 'policy,path,cost\nsddp,1,-30\ngreedy,1,-20\n' | summarize --format csv >summary.csv
    [ "$(metric sddp saving_percent summary.csv)" = 50 ]
    printf 'policy,path,cost.a,cost\nsddp,1,0,0\ngreedy,1,0,0\nforesight,1,0,0\n' | summarize --format csv >summary.csv
    [ "$(metric sddp saving summary.csv)" = 0 ]
    run -1 grep -i 'percent\|nan\|,inf' summary.csv
}

@test "the baseline can be chosen, and has a default without greedy" {
    small | summarize --format csv --baseline foresight >summary.csv
    [ "$(metric sddp saving summary.csv)" = -5 ]
    fails 1 'one of: sddp, greedy, foresight' summarize --baseline mpc <(small)
    run -0 --separate-stderr summarize --format csv <(small | sed s/greedy/mpc/)
    contains "$stderr" 'savings are against mpc'
    contains "$output" sddp,saving,10,
    rows '$1 != "greedy"' | summarize --format csv >summary.csv
    [ "$(metric sddp value_of_perfect_information summary.csv)" = 5 ]
    run -1 grep saving summary.csv
}

@test "trajectories cut off at any line, or within one, are refused" {
    train
    policy-sim site.policy --paths 2 >whole.csv
    for ((line = 1; line < 21; line++)); do
        fails 1 'cut off' summarize <(head -n "$line" whole.csv)
    done
    fails 1 'cut off' summarize <(head -c -2 whole.csv)
    fails 1 'cut off' summarize <(small | head -c -2)
    fails 1 'cut off' summarize <(small | head -n -1)
    fails 1 'cut off' summarize <(rows '$1 == "sddp"' | head -n -1)
    fails 1 'is empty' summarize /dev/null
    head -c -1 whole.csv | summarize | diff - <(summarize whole.csv)
}

@test "trajectories that do not pair up are refused" {
    fails 1 "path 2 has policy 'foresight' but not 'greedy'" summarize <(rows '!($1 == "greedy" && $2 == 2)')
    fails 1 "policy 'sddp' has repeated rows on path 1" summarize <(small) <(rows '$1 == "sddp"')
    fails 1 'differ in the net load of path 2' summarize <(small | sed 's/^greedy,2,1,0.5,4/&.01/')
    fails 1 'differ in the net load of path 1' summarize <(small | sed 's/^sddp,1,1,0.5,3/sddp,1,1,0.5,5/; s/^sddp,1,2,0.5,5/sddp,1,2,0.5,3/')
    fails 1 'lacks a stage between 1 and 3' summarize <(printf 'policy,path,stage,cost\na,1,1,5\na,1,3,5\n')
    fails 1 'lacks a stage between 1 and 3' summarize <(printf 'policy,path,stage,cost\na,1,1,5\na,1,1,5\na,1,3,5\n')
    fails 1 'differ in the nodes of path 1' summarize <(printf 'policy,path,stage,node,cost\na,1,1,1,5\nb,1,1,2,5\n')
    train
    fails 1 'with the same seed' summarize <(policy-sim site.policy --paths 9 --policies sddp --totals) \
        <(policy-sim site.policy --paths 9 --policies greedy --totals --seed 2)
}

@test "a general model's variables are not taken for hours or net load" {
    printf '%s\n' policy,path,stage,node,cost,hours,Final sddp,1,1,1,5,,7 greedy,1,1,1,8,-2,7 | summarize --format csv >summary.csv
    [ "$(metric sddp saving summary.csv)" = 3 ]
    printf '%s\n' policy,path,stage,node,cost,net_load_mw sddp,1,1,1,5,1 greedy,1,1,1,9,2 | summarize --format csv >summary.csv
    [ "$(metric sddp saving summary.csv)" = 4 ]
}

@test "bad cells and headers are named with their line, and an old result stays" {
    small | sed '5s/15$/NaN/' >bad.csv
    echo old >summary.csv
    fails 1 "bad.csv:5: cost is 'NaN'" summarize bad.csv -o summary.csv
    [ "$(cat summary.csv)" = old ]
    fails 1 ':3: cost is 1e+300' summarize <(small | sed '3s/6$/1e300/')
    fails 1 ':3: 12 fields under a header of 11' summarize <(small | sed '3s/$/,1/')
    fails 1 ":2: stage is '1.5'" summarize <(small | sed '2s/^sddp,1,1/&.5/')
    fails 1 "no column 'cost'" summarize <(small | cut -d, -f1-10)
    fails 1 "two columns called 'cost'" summarize <(small | sed '1s/cost.fuel/cost/')
    fails 1 'limit of 1000 policies' summarize <(echo policy,path,cost; seq -f 'p%g,1,1' 1001)
    fails 2 'not one of' summarize --format xml
}

@test "names stay text in every format" {
    printf 'policy,path,"cost.<b>|*x*",cost\n"=1+1,\033[2J""",1,3,3\ngreedy,1,4,4\n' >names.csv
    summarize --format csv names.csv | grep -qxF "\"'=1+1,?[2J\"\"\",saving,1,,"
    [ "$(summarize --format json names.csv | json 'it["rows"][0]["policy"]')" = $'=1+1,\033[2J"' ]
    summarize --format markdown names.csv | grep -qF '| &lt;b&gt;\|\*x\* |'
    for format in table csv markdown json; do
        summarize --format "$format" names.csv >out
        run -1 grep $'\033' out
    done
}

@test "memory does not grow with the paths" {
    export ASAN_OPTIONS=quarantine_size_mb=0
    many 30000 | /usr/bin/time -f %M -o few.kb summarize >/dev/null
    many 280000 | /usr/bin/time -f %M -o many.kb summarize --format csv >summary.csv
    holds "$(cat many.kb) < $(cat few.kb) + 3000"
    near "$(metric sddp saving summary.csv)" 4 1e-9
}

@test "a large file whose order changes late is read again, and a pipe is refused with advice" {
    many 35000 | resort -k1,1 >by-policy.csv
    near "$(summarize --format csv by-policy.csv | metric sddp saving -)" 4 1e-9
    near "$(cut -d, -f1-3 by-policy.csv | summarize --format csv | metric sddp saving -)" 4 1e-9
    fails 1 'give them as a file rather than a pipe' summarize <(cat by-policy.csv)
    { many 35000; echo late,35000,1,1; } >late.csv
    fails 1 "but not 'late'" summarize late.csv
}

@test "--by path lists each path's totals" {
    small | summarize --by path --format csv >paths.csv
    [ "$(head -n 1 paths.csv)" = path,policy,cost,cost.fuel,cost.shed,net_load_mwh,shed_mwh,spill_mwh,saving ]
    grep -qx 3,sddp,30,30,0,8,0,0,15 paths.csv
    [ "$(wc -l <paths.csv)" = 10 ]
}

@test "--by stage gives means and quantiles, weighted in exact mode" {
    small | summarize --by stage --format csv | grep -qx 'sddp,1,,bank.stored_mwh,6,2,2,7,9,9'
    awk 'BEGIN { print "policy,path,stage,cost"; for (i = 1; i <= 100; i++) print "a," i ",1," i * 37 % 101 }' |
        summarize --by stage --format csv | grep -qx 'a,1,,cost,50.5,5,25,50,75,95'
    printf '%s\n' policy,path,probability,stage,cost,x a,1,0.8,1,1, a,2,0.2,1,11, | summarize --by stage --format csv >stages.csv
    [ "$(tail -n +2 stages.csv)" = a,1,,cost,3,1,1,1,1,11 ]
    fails 1 'without --totals' summarize --by stage <(many 3)
}

@test "--by month splits a replay by its dates" {
    printf '%s\n' policy,path,stage,time,cost 'sddp,1,1,2021-12-31 22:00,1' 'sddp,1,2,2021-12-31 23:00,2' \
        'sddp,1,3,2022-01-01 00:00,4' 'greedy,1,3,2022-01-01 00:00,5' 'greedy,1,2,2021-12-31 23:00,9' \
        'greedy,1,1,2021-12-31 22:00,3' >replay.csv
    summarize --by month --format csv replay.csv >months.csv
    [ "$(head -n 1 months.csv)" = month,policy,metric,mean,ci_low,ci_high ]
    [ "$(grep sddp,saving_percent months.csv | paste -sd' ')" = '2021-12,sddp,saving_percent,75,, 2022-01,sddp,saving_percent,20,,' ]
    summarize --by month replay.csv | grep -qE '^Total +7.00 +58.8 % +17.00$'
    fails 1 'replay a history' summarize --by month <(small)
}
