/* One policy's way through the period: the state that it carries, and the rows that it writes. */
#ifndef SUNKEEP_SITE_REPLAY_REPLAY_H
#define SUNKEEP_SITE_REPLAY_REPLAY_H

#include "common/output.h"
#include "period.h"
#include "site/planner/site_columns.h"
#include "site/planner/site_lattice.h"

struct replay {
    const struct site *site;
    const struct period *period;
    struct output *output;
    struct site_columns columns;
    const char *policy;
    size_t done; /* steps of the period */
    double *state;
    struct storage_step *step;
    double row[MAX_ROW_WIDTH]; /* the step's conditions */
    double *values;
    char *text;
};

/* Completes a replay whose first three members are set, and writes the header. */
bool replay_open(struct replay *replay, struct error *error);
void replay_free(struct replay *replay);
void replay_restart(struct replay *replay, const char *policy);

/* The table's step that comes next, or INT64_MAX at the end. */
int64_t replay_next(const struct replay *replay);
/* Whether it is the first of a new month, if only because of a gap. */
bool replay_starts_month(const struct replay *replay);
/* Sets that step's conditions. Decide it from replay->state, and then record it. */
void replay_begin_step(struct replay *replay);
/* `foreseen` is NULL for a policy without scenarios. */
bool replay_record(struct replay *replay, const struct net_load_band *foreseen,
                   struct error *error);

#endif
