#!/usr/bin/env bats
load helpers

# builds ARGUMENT...: the lattice is the one on standard input.
builds() {
    lattice-build "$@" >lattice.csv </dev/null
    diff - lattice.csv
}

@test "equal probabilities" {
    builds --stages 3 --data 'inflow=6;2,10' <<'END'
stage,node,inflow,p1,p2
1,1,6,0.5,0.5
2,1,2,0.5,0.5
2,2,10,0.5,0.5
3,1,2,,
3,2,10,,
END
}

@test "independent noise needs no matrix" {
    builds --stages 3 --noise 'inflow=6;2,10' --noise-probabilities '1;1/4,3/4' <<'END'
stage,node,noise.probability,inflow,p1
1,1,1,6,1
2,1,0.25,2,1
2,2,0.75,10,
3,1,0.25,2,
3,2,0.75,10,
END
    fails 2 "stage 2 has 2 outcomes, but its --noise-probabilities are for 3" \
        lattice-build --noise 'inflow=6;2,10' --noise-probabilities .2,.3,.5
    fails 2 "stage 1 has 3 outcomes, but --noise a gives it 2 values" \
        lattice-build --stages 1 --noise a=1,2 --noise b=1,2,3
}

@test "noise within a Markov chain that cycles, with dates" {
    builds --stages 2 --probabilities '.9,.1;.3,.7' --first-node 2 --data price=30,50 \
        --noise 'inflow=6;2,10' --cycle-to 2 --discount 0.95 --start '2024-02-28 18:00' --hours 12 <<'END'
stage,node,time,hours,markov.node,noise.probability,price,inflow,cycle.to,cycle.discount,p1,p2
1,1,2024-02-28 18:00,12,1,1,50,6,,,0.3,0.7
2,1,2024-02-29 06:00,12,1,0.5,30,2,2,0.95,0.9,0.1
2,2,2024-02-29 06:00,12,1,0.5,30,10,,,,
2,3,2024-02-29 06:00,12,2,0.5,50,2,2,0.95,0.3,0.7
2,4,2024-02-29 06:00,12,2,0.5,50,10,,,,
END
    lattice-dot lattice.csv >lattice.dot
    grep -q 'stage 2.n2024-02-29 06:00' lattice.dot
    grep -q 'stage 2.nagain, times 0.95' lattice.dot
    [ "$(grep -c -- '->' lattice.dot)" = 6 ]
    grep 's2n3 -> s3n1' lattice.dot | grep -q 'label="0.3"'
    fails 2 "go together" lattice-build --stages 2 --cycle-to 1
    fails 2 "the last is 2" lattice-build --stages 2 --cycle-to 3 --discount 0.5
}

@test "fixed probabilities, and the mean in the first stage" {
    builds --stages 2 --probabilities 1/4,3/4 --data demand=2,3 --data price=7 <<'END'
stage,node,demand,price,p1,p2
1,1,2.75,7,0.25,0.75
2,1,2,7,,
2,2,3,7,,
END
}

@test "probabilities by stage, of which the last repeat" {
    builds --stages 4 --probabilities .1,.9 --probabilities .3,.7 <<'END'
stage,node,p1,p2
1,1,0.1,0.9
2,1,0.3,0.7
2,2,0.3,0.7
3,1,0.3,0.7
3,2,0.3,0.7
4,1,,
4,2,,
END
}

@test "a constant Markov matrix from a first node, also from a file" {
    builds --stages 3 --probabilities '.9,.1; .3,.7' --first-node 2 --data rain=4,9 <<'END'
stage,node,rain,p1,p2
1,1,9,0.3,0.7
2,1,4,0.9,0.1
2,2,9,0.3,0.7
3,1,4,,
3,2,9,,
END
    printf '0,9;0,1\r\n0,3;0,7\r\n' >matrix.csv
    lattice-build --stages 3 --probabilities @matrix.csv --first-node 2 --data rain=4,9 | diff - lattice.csv
}

@test "matrices by stage with varying node counts, and times that pass midnight" {
    builds --probabilities .4,.6 --probabilities '.2,.3,.5;0,.5,.5' --start 23:30 --hours 0.25 <<'END'
stage,node,time,hours,p1,p2,p3
1,1,23:30,0.25,0.4,0.6,
2,1,23:45,0.25,0.2,0.3,0.5
2,2,23:45,0.25,0,0.5,0.5
3,1,00:00,0.25,,,
3,2,00:00,0.25,,,
3,3,00:00,0.25,,,
END
}

@test "node counts alone" {
    [ "$(lattice-build --nodes 4,1,2 | column stage | paste -sd' ')" = '1 2 2 2 2 3 4 4' ]
}

@test "rounded probabilities are renormalised" {
    near "$(lattice-build --stages 2 --probabilities .333,.333,.333 | column p2 | head -n 1)" 1/3 1e-11
}

@test "a lattice's probabilities may be percentages" {
    printf 'stage;node;p1;p2;p3\n1;1;12,5%%;50 %%;0,375\n2;1\n2;2\n2;3\n' >lattice.csv
    [ "$(lattice-dot lattice.csv | sed -n 's/.*->.*label="\(.*\)".*/\1/p' | paste -sd ' ')" = "0.125 0.5 0.375" ]
    sed -i 's/50 %/5 %/' lattice.csv
    fails 1 'sum to 0.55' lattice-dot lattice.csv
}

@test "lists that do not fit are bad usage, and a bad file is bad data" {
    fails 2 'give --stages' lattice-build --nodes 2
    fails 2 'describe 3 stages' lattice-build --stages 2 --data 'a=1;2;3'
    fails 2 'row 2: it sums to 0.9' lattice-build --stages 3 --probabilities '.5,.5;.4,.5'
    fails 2 '-1 is no probability' lattice-build --stages 3 --probabilities 2,-1
    fails 2 'give --first-node' lattice-build --stages 3 --probabilities '1,0;0,1'
    fails 2 'not one of 1 to 2' lattice-build --stages 3 --probabilities '1,0;0,1' --first-node 3
    fails 2 'have 3 rows, but stage 2 has 2 nodes' lattice-build --probabilities .5,.5 --probabilities '1;1;1'
    fails 2 'stage 2 has 3 nodes, but --data a gives it 2' lattice-build --stages 2 --nodes 3 --data a=1,2
    fails 2 "column 'a' already" lattice-build --stages 2 --data a=1 --data a=2
    for name in p1 Hours notes; do
        fails 2 "column '$name' holds no data" lattice-build --stages 2 --data "$name=1"
    done
    fails 2 'transitions' lattice-build --stages 1000 --nodes 1000
    for number in nan inf 0x10 1/0 '1,' '2 3' 1e999; do
        fails 2 'is not a number' lattice-build --stages 2 --data "a=$number"
    done
    printf '1,2\n3,x\n' >data.csv
    fails 1 'data.csv:2:' lattice-build --data a=@data.csv
}

@test "the picture has every node and every possible transition" {
    lattice-build --probabilities .4,.6 --probabilities '.2,.3,.5;0,.5,.5' --data 'rain=1;2,3;4,5,6' >lattice.csv
    lattice-dot lattice.csv >lattice.dot
    [ "$(grep -c 'rain = ' lattice.dot)" = 6 ]
    [ "$(grep -c -- '->' lattice.dot)" = 7 ]
    grep -q 's2n1 -> s3n2 .*label="0.3"' lattice.dot
    [ "$(lattice-dot --stages 2 lattice.csv | grep -c -- '->')" = 2 ]
    [ "$(lattice-dot --min-probability 0.5 lattice.csv | grep -c -- '->')" = 4 ]
    fails 1 'cut off' lattice-dot <(head -n 4 lattice.csv)
}

@test "Graphviz draws a random start, and shows names as they are" {
    command -v dot || skip 'needs Graphviz'
    printf '%s\n' 'stage,node,"a""];\N&lt;",p1,p2' 0,1,,0.25,0.75 1,1,5,, 1,2,6,, | lattice-dot | dot -Tsvg >lattice.svg
    grep -qF '>a&quot;];\N&amp;lt; = 6<' lattice.svg
    grep -qF '>0.75<' lattice.svg
}
