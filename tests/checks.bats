#!/usr/bin/env bats
# The project's own checks must be able to fail.
load helpers

# suite NAME BODY: a file of one test. Written with printf, or bats would take that test for ours.
suite() {
    printf '@%s "%s" {\n%s\n}\n' test "$1" "$2" >"$1.bats"
}

run_suites() {
    env -i PATH="${PATH#*"$BATS_LIBEXEC:"}" "$@" "$ROOT/tests/run" "$PWD"/*.bats
}

@test "the runner counts passes, failures and skips, and fails an unexpected skip" {
    suite passes true
    suite skips 'skip "no luck"'
    run -0 run_suites
    [ "${lines[-1]}" = "1 passed, 0 failed, 1 skipped" ]
    run -0 run_suites EXPECTED_SKIPS='no data|no luck'
    run -1 run_suites EXPECTED_SKIPS='no data'
    [ "${lines[-1]}" = "1 passed, 1 failed, 0 skipped" ]
    suite fails false
    : >empty.bats
    run -1 run_suites
    [ "${lines[-1]}" = "1 passed, 2 failed, 1 skipped" ]
}

@test "two commands that both fail are not the same" {
    same <(echo a) <(echo a)
    run ! same <(echo a) <(echo b)
    run ! same <(echo a) <(printf 'a\n\n')
    run ! same <(false) <(false)
}

@test "an include from a later wing is found, and so is a battery in the solver" {
    mkdir -p lib/{common,series,solve,model,site}
    echo '#include "solve/program.h"' >lib/model/fine.c
    "$ROOT/.make/wings"
    for fault in '#include "site/system.h"' '#include "solve/../site/system.h"' '/* A Battery */'; do
        echo "$fault" >lib/solve/wrong.c
        run -1 "$ROOT/.make/wings"
        contains "$output" lib/solve/wrong.c:1
    done
}
