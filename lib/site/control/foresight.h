/* The best that a site could have done along a known path, with a peak for each month. */
#ifndef SUNKEEP_SITE_CONTROL_FORESIGHT_H
#define SUNKEEP_SITE_CONTROL_FORESIGHT_H

#include "site/control/path.h"
#include "site/storage_step.h"

struct foresight {
    const struct lattice *path;
    const struct storage_model *model;
    const struct storage_model *const *models; /* by stage, where tariffs change; or NULL */
    const double *initial_state;
    /* Gets each decided step in turn; the last has `last` set. */
    bool (*record)(void *context, size_t stage, struct storage_step *step, struct error *error);
    void *context;
};

/* Gives notice if the result will not be proven to be the best. */
void foresight_warn(const struct storage_model *model, size_t stage_count);
/* Decides in `step`, which is one of the model. */
bool foresight_run(const struct foresight *foresight, struct storage_step *step,
                   struct error *error);

/* Decides one step, whose conditions are set, as if the mean of what may follow were certain. */
bool mpc_decide(const struct lattice *lattice, struct place place, const double *incoming,
                struct storage_step *step, struct error *error);

#endif
