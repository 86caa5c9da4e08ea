// Seeds: tests/released/*/storage-cuts.csv tests/released/*/trajectories.csv
/* The two tables that are read against a policy's model: cuts and states. */
#include "tests/fuzz/fuzz.h"

#include "solve/policy/cuts_csv.h"
#include "tools/policy-show/values.h"

#include <math.h>

static void read_states(const char *path, const struct policy *policy)
{
    struct error error;
    struct points points = {0};
    struct point_request request = {.node = NODE_DEFAULT, .states_path = path};
    if (points_from_file(policy, &request, &points, &error)) {
        for (size_t i = 0; i < points.count * policy->model.program.states.count; i++)
            FUZZ_ASSERT(isfinite(points.states[i]));
        FILE *sink = fopen("/dev/null", "w");
        FUZZ_ASSERT(sink && values_write(policy, &points, sink, &error) && fclose(sink) == 0);
    }
    points_free(&points);
}

static void read_cuts(const char *path, struct policy *policy)
{
    struct error error;
    const struct program *program = &policy->model.program;
    cuts_csv_read(path, policy, &error);
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++) {
            struct cut_pool *pool = policy_cuts(policy, t, node);
            FUZZ_ASSERT(isfinite(cut_pool_value(pool, program->initial_state, NULL)));
        }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct policy policy;
    FUZZ_ASSERT(policy_load("tests/released/1.0/storage.policy", &policy, &error));
    const char *path = fuzz_file(data, size);
    read_states(path, &policy);
    read_cuts(path, &policy);
    policy_free(&policy);
    return 0;
}
