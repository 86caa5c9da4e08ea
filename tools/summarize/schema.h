/* What the trajectories hold, whichever file or column it comes from. */
#ifndef SUMMARIZE_SCHEMA_H
#define SUMMARIZE_SCHEMA_H

#include "common/names.h"

enum { COST = 0, MAX_POLICIES = 1000 };
#define COST_PREFIX "cost."

struct schema {
    struct names policies; /* grows as rows are read */
    /* What adds up along a path: cost (COST), then every cost.NAME, then energies in MWh. */
    struct names measures;
    size_t first_energy;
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
