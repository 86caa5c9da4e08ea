// Seeds: tests/fuzz/seeds/lattice/*
#include "tests/fuzz/fuzz.h"

#include "common/limits.h"
#include "solve/lattice/tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_stages(const struct lattice *lattice)
{
    double before[MAX_NODES] = {1}, after[MAX_NODES];
    for (size_t t = 0; t < lattice->stage_count; t++) {
        const struct lattice_stage *stage = &lattice->stages[t];
        FUZZ_ASSERT(stage->node_count > 0 && stage->hours > 0 && stage->minute >= NO_TIME);
        for (size_t i = 0; i < stage->node_count * lattice->columns.count; i++)
            FUZZ_ASSERT(isfinite(stage->data[i]));
        lattice_propagate(lattice, t, before, after);
        double sum = 0;
        for (size_t node = 0; node < stage->node_count; node++)
            sum += after[node];
        FUZZ_ASSERT(fabs(sum - 1) < 1e-9);
        memcpy(before, after, stage->node_count * sizeof *before);
    }
    size_t last = lattice->stage_count - 1, next = lattice_next_stage(lattice, last);
    for (size_t node = 0; next != NOT_FOUND && node < lattice->stages[last].node_count; node++) {
        double sum = 0;
        for (size_t to = 0; to < lattice->stages[next].node_count; to++)
            sum += lattice_departure(lattice, last, node)[to];
        FUZZ_ASSERT(fabs(sum - 1) < 1e-9 && lattice_discount(lattice, last) < 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct lattice lattice;
    if (!lattice_read(fuzz_file(data, size), &lattice, &error))
        return 0;
    check_stages(&lattice);
    struct tree tree;
    if (tree_unfold(&lattice, &tree, &error))
        tree_free(&tree);
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    FUZZ_ASSERT(stream);
    lattice_write(&lattice, stream);
    fclose(stream);
    free(text);
    lattice_free(&lattice);
    return 0;
}
