/* A site as the recursion sees it: the joint level of its stores, the mode of its switched sets,
 * and its peaks. Only for models that have moves. */
#ifndef SUNKEEP_SITE_CONTROL_SITE_MODES_H
#define SUNKEEP_SITE_CONTROL_SITE_MODES_H

#include "site/storage_moves.h"
#include "solve/recursion/mode_future.h"
#include "solve/sddp/run.h"

/* Its objects are those of mode_future.h. */
extern const struct future_kind SITE_FUTURE;

struct mode_space site_space(const struct storage_model *model);
/* A level beyond its limits counts as the nearest within them. */
struct mode_state site_state(const struct storage_model *model, const double *state);
/* Of a step whose conditions are set. */
struct mode_step site_step(struct storage_step *step);

/* A site on a lattice. */
struct site_modes {
    struct mode_model model;
    const struct storage_model *const *models; /* by stage, where tariffs change; or NULL */
    bool leaves_out_end_value;
    size_t step_count;
    struct storage_step **steps;
};

/* For a zeroed one, which must be closed whatever happens. With `for_team`, several threads may
 * work on the nodes of a stage. */
bool site_modes_open(struct site_modes *site, const struct storage_model *model,
                     const struct lattice *lattice, bool for_team, struct error *error);
void site_modes_close(struct site_modes *site);

/* For a struct source_format. It applies where cuts could not hold the future cost with a proof. */
bool site_train(struct run *run, bool *applies, struct error *error);

#endif
