/* The state that live dispatch carries, and what measured levels do to it.
 *
 * The sections of a pool stay in proportion until a measurement says otherwise. From then on each
 * has its own level, which limits the pool's power and decides who does the work. */
#ifndef POLICY_DISPATCH_PLANT_STATE_H
#define POLICY_DISPATCH_PLANT_STATE_H

#include "site/storage_step.h"

struct plant_state {
    const struct storage_model *model;
    double *state;
    double *section_mwh; /* by battery section; NaN unless it is out of step with its pool */
};

/* Starts from the initial state. It must be freed whether or not this succeeds. */
bool plant_state_create(struct plant_state *plant, const struct storage_model *model,
                        struct error *error);
void plant_state_free(struct plant_state *plant);

/* Before a step is decided: takes the sections' measured levels (NaN for none). */
void plant_state_prepare(struct plant_state *plant, const double *measured_mwh,
                         struct storage_step *step);
/* After it: moves on to the state that it leaves, and gives each section its part. */
void plant_state_advance(struct plant_state *plant, struct storage_step *step);

#endif
