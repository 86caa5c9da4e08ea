/* What the trajectories hold, whichever file or column it comes from. */
#ifndef SUMMARIZE_SCHEMA_H
#define SUMMARIZE_SCHEMA_H

#include "common/names.h"

#include <string.h>
#include <strings.h>

enum { COST = 0, MAX_POLICIES = 1000 };
#define COST_PREFIX "cost."

static inline bool ends_with(const char *name, const char *ending)
{
    size_t length = strlen(name), tail = strlen(ending);
    return length > tail && strcasecmp(name + length - tail, ending) == 0;
}

/* cost.NAME.peak, but not the cost of a source that is called "peak". */
static inline bool is_peak_charge(const char *cost_name)
{
    return ends_with(cost_name + strlen(COST_PREFIX), ".peak");
}

struct schema {
    struct names policies; /* grows as rows are read */
    /* What a path comes to: cost (COST), then every cost.NAME, then energies in MWh, then counts
     * (hours, starts, litres), and last the peaks, which alone do not add up. */
    struct names measures;
    size_t first_energy, first_count, first_peak;
    struct names columns; /* every column of values, if they were asked for */
    bool exact;           /* paths come with their probabilities */
    bool maximise;
    bool marks_end; /* every file has the column `final` */
};

/* What chance gave a stage or a path, by which policies are seen to have met the same path. NaN
 * where the file does not say. */
struct outcome {
    double net_load_mw, net_load_mwh, node;
};

/* Numbers that the row's file does not have are NaN. */
struct trajectory_row {
    const char *file;
    size_t line;
    size_t policy;
    const char *path;
    size_t path_number; /* NOT_FOUND if the path is named by other text */
    size_t stage;       /* NOT_FOUND in a row of totals */
    const char *time;
    double probability; /* 1 unless the schema is exact */
    struct outcome outcome;
    double *amounts; /* by measure */
    double *values;  /* by column */
};

#endif
