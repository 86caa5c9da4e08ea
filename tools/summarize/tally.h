/* Reads all the trajectories and keeps what the chosen breakdown needs. */
#ifndef SUMMARIZE_TALLY_H
#define SUMMARIZE_TALLY_H

#include "bands.h"
#include "months.h"
#include "resampling.h"
#include "trajectories.h"

enum breakdown { BY_POLICY, BY_MONTH, BY_STAGE, BY_PATH };
#define BREAKDOWN_CHOICES "policy|month|stage|path"

struct tally_request {
    char *const *paths;
    size_t path_count;
    enum breakdown by;
    const char *baseline; /* NULL for the default */
};

struct tally {
    struct tally_request request;
    struct trajectories input;
    struct ledger ledger; /* holds every path under BY_PATH */
    struct comparison comparison;
    struct months months;
    struct bands bands;
    struct resampling resampling;
    size_t first_stage, stage_count; /* of every path; the count is 0 for totals */
    double probability;              /* of the paths compared so far */

    bool may_forget;      /* the rows have come in path order, so that old paths can be let go */
    size_t highest_path;  /* number */
    bool forgot_too_soon; /* a row came for a path that had been let go */
};

/* After a failure, tally_free is still needed. */
bool tally_read(struct tally *tally, struct tally_request request, struct error *error);
void tally_free(struct tally *tally);

#endif
