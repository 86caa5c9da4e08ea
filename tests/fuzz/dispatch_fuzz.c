// Seeds: tests/fuzz/seeds/dispatch/*
#include "tests/fuzz/fuzz.h"

#include "tools/policy-dispatch/dispatch.h"

#include <stdlib.h>
#include <string.h>

/* Two sections in one pool, a price from a column, a peak and a switched generator. */
static const char SYSTEM[] = "[battery a]\nenergy=4\ncharge_power=1\ndischarge_power=1\n"
                             "[battery b]\nenergy=8\ncharge_power=2\ndischarge_power=2\n"
                             "[import grid]\nmax_power=2\ncost=column spot\npeak_cost=9\n"
                             "[generator g]\nmax_power=1\ncost=5\nstart_cost=1\n";

static void make_policy(struct policy *policy)
{
    enum { STAGES = 4, NODES = 2 };
    struct error error;
    struct lattice *lattice = &policy->model.program.lattice;
    names_add(&lattice->columns, "net_load_mw", &error);
    names_add(&lattice->columns, "spot", &error);
    FUZZ_ASSERT(lattice_allocate(lattice, STAGES, (size_t[]){NODES, NODES, NODES, NODES}, &error));
    for (size_t t = 0; t < STAGES; t++) {
        lattice->stages[t].minute = t % 2 ? 720 : 0;
        lattice->stages[t].hours = 12;
        for (size_t node = 0; node < NODES; node++) {
            lattice_arrival(lattice, t, 0)[node] = lattice_arrival(lattice, t, t > 0)[node] = 0.5;
            lattice_data(lattice, t, node)[0] = node ? 3 : -2;
            lattice_data(lattice, t, node)[1] = 100;
        }
    }
    policy->model.source_format = &SYSTEM_SOURCE;
    policy->model.source = storage_model_create(SYSTEM, "fuzz", NULL, 0, true, &error);
    FUZZ_ASSERT(
        model_storage(&policy->model) &&
        storage_model_build(model_storage(&policy->model), &policy->model.program, &error) &&
        policy_allocate_futures(policy, &CUT_FUTURE, &error) &&
        cut_pool_add(policy_cuts(policy, 1, 0), 900, (double[]){-150, -3, -1}, &error));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct policy policy;
    struct error error;
    if (!policy.futures.kind)
        make_policy(&policy);
    char *text = NULL;
    size_t length = 0;
    struct output output = {.stream = open_memstream(&text, &length), .name = "memory"};
    struct controller *controller =
        controller_create(&policy, (const char *[]){"fuzz"}, 1, SOLVER_AUTO, &error);
    struct table *input = table_open_live(fuzz_file(data, size), &error);
    FUZZ_ASSERT(controller && output.stream);
    if (input)
        dispatch_run(controller, model_storage(&policy.model), false, input, &output, &error);
    fclose(output.stream);
    FUZZ_ASSERT(!strstr(text, ",,") && !strstr(text, "inf")); /* NaN is written as nothing */
    free(text);
    table_close(input);
    controller_free(controller);
    return 0;
}
