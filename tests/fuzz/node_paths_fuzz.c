// Seeds: tests/fuzz/seeds/node_paths/*
#include "tests/fuzz/fuzz.h"

#include "common/memory.h"
#include "tools/policy-sim/node_paths.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const size_t node_counts[] = {1, 2, 12};
    struct error error;
    struct lattice lattice = {0};
    struct node_paths paths;
    FUZZ_ASSERT(lattice_allocate(&lattice, COUNT_OF(node_counts), node_counts, &error));
    if (node_paths_read(fuzz_file(data, size), &lattice, &paths, &error)) {
        FUZZ_ASSERT(paths.count > 0 && paths.count % lattice.stage_count == 0);
        for (size_t at = 0; at < paths.count; at++)
            FUZZ_ASSERT(paths.nodes[at] < node_counts[at % lattice.stage_count]);
    }
    node_paths_free(&paths);
    lattice_free(&lattice);
    return 0;
}
