/* A user's lattice, given the site's columns and dates. */
#include "site/planner/site_lattice.h"

#include "common/memory.h"
#include "common/text/input.h"

#include <stdlib.h>

static bool date_stage(const struct site *site, int64_t step, struct lattice_stage *stage,
                       struct error *error)
{
    struct lattice_stage given = *stage;
    site_date_stage(site, step, stage);
    if (fabs(given.hours - stage->hours) > 0.01 * stage->hours)
        return fail(error, "it lasts %g hours, but the site table's steps last %g", given.hours,
                    stage->hours);
    if (given.dated ? given.start == stage->start
                    : given.minute == NO_TIME || given.minute == stage->minute)
        return true;
    char start[TIME_TEXT_BYTES], wanted[TIME_TEXT_BYTES];
    lattice_format_start(&given, start);
    lattice_format_start(stage, wanted);
    return fail(error, "it starts at %s, but the plan's step at %s; give --at the lattice's start",
                start, wanted);
}

/* `sources` has the lattice's own column for each of the site's, or NOT_FOUND. */
static bool arrange_rows(struct lattice *lattice, size_t stage, const size_t *sources, size_t width,
                         struct error *error)
{
    struct lattice_stage *at = &lattice->stages[stage];
    double *rows = allocate(at->node_count * width, sizeof *rows, error);
    if (!rows)
        return false;
    for (size_t node = 0; node < at->node_count; node++) {
        double *row = rows + node * width;
        for (size_t column = 0; column < width; column++)
            if (sources[column] != NOT_FOUND)
                row[column] = lattice_data(lattice, stage, node)[sources[column]];
        row[SITE_PV] = fmax(row[SITE_PV], -row[SITE_NET_LOAD]);
    }
    free(at->data);
    at->data = rows;
    return true;
}

static bool adapt(const struct site *site, const struct knowledge *known, struct lattice *lattice,
                  bool *given, struct error *error)
{
    size_t sources[MAX_ROW_WIDTH] = {0};
    for (size_t column = 0; column < site->columns.count; column++) {
        sources[column] = lattice_column(lattice, site->columns.items[column]);
        given[column] = sources[column] != NOT_FOUND;
    }
    if (!given[SITE_NET_LOAD])
        return fail(error, "the lattice has no column net_load_mw");
    if (lattice_is_cyclic(lattice))
        return fail(error, "a plan has an end, so its lattice cannot have a cycle");
    for (size_t stage = 0; stage < lattice->stage_count; stage++) {
        if (!date_stage(site, known->now + (int64_t)stage, &lattice->stages[stage], error))
            return fail_within(error, "stage %zu", stage + 1);
        if (!arrange_rows(lattice, stage, sources, site->columns.count, error))
            return false;
    }
    names_free(&lattice->columns);
    return site_name_columns(site, &lattice->columns, error);
}

bool site_lattice_read(const struct site *site, const struct knowledge *known, const char *path,
                       struct site_lattice *result, struct error *error)
{
    return lattice_read(path, &result->lattice, error) &&
           (adapt(site, known, &result->lattice, result->given, error) ||
            fail_within(error, "%s", input_name(path))) &&
           site_lattice_add_prices(site, known, result, error);
}
