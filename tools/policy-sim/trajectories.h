/* Writes batches as CSV; see sunkeep-trajectories(5). */
#ifndef SUNKEEP_POLICY_SIM_TRAJECTORIES_H
#define SUNKEEP_POLICY_SIM_TRAJECTORIES_H

#include "batch.h"
#include "common/output.h"

/* What the rows say besides the batch's values. */
struct row_labels {
    const int64_t *times; /* by stage, or NULL; see calendar.h */
    bool dated;           /* else only the time of day is shown */
    bool weighted;        /* the paths have probabilities */
};

/* The header goes before the first batch, so a run that fails early prints nothing. */
bool trajectories_write(struct team *team, const struct batch *batch, struct row_labels labels,
                        struct output *output, struct error *error);

#endif
