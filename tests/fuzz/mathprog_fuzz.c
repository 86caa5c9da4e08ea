// Seeds: data/models/*.mod tests/fuzz/seeds/mathprog/*
#include "tests/fuzz/fuzz.h"

#include "common/memory.h"
#include "common/text/input.h"
#include "model/mathprog.h"
#include "solve/lp/glpk_session.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void make_lattice(struct lattice *lattice)
{
    static const char *const columns[] = {"price", "net_load_mw", "inflow[upper]", "inflow[lower]"};
    static const size_t node_counts[] = {1, 2};
    struct error error;
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        FUZZ_ASSERT(names_add(&lattice->columns, columns[i], &error) == i);
    FUZZ_ASSERT(lattice_allocate(lattice, COUNT_OF(node_counts), node_counts, &error));
    lattice_arrival(lattice, 0, 0)[0] = lattice_arrival(lattice, 1, 0)[0] = 1;
}

/* MathProg is a programming language, and a range such as 1..1e9 rightly takes very long. */
static bool may_run_long(const char *text)
{
    for (const char *range = text; (range = strstr(range, "..")); range += 2)
        if (range - text < 2 || !strchr("{ ", range[-2]) || !isdigit((unsigned char)range[2]) ||
            range[3] != '}')
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct text_list overrides = {.items = {"demand=3"}};
    struct error error;
    struct program program = {0};
    char *text = input_read_text(fuzz_file(data, size), size * 4, &error);
    overrides.count = size % 4 == 0;
    make_lattice(&program.lattice);
    if (text && !may_run_long(text) &&
        mathprog_build(text, "model.mod", &overrides, &program, &error))
        FUZZ_ASSERT(program_check(&program, &error));
    program_free(&program);
    free(text);
    glpk_release_thread();
    return 0;
}
