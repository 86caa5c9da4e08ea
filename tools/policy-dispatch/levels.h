/* The state that live dispatch carries, and what measured levels do to it.
 *
 * The sections of a pool stay in proportion until a measurement says otherwise. From then on each
 * has its own level, which limits the pool's power and decides who does the work. */
#ifndef POLICY_DISPATCH_LEVELS_H
#define POLICY_DISPATCH_LEVELS_H

#include "site/storage_step.h"

struct levels {
    const struct storage_model *model;
    double *state;
    double *section_mwh; /* by battery section; NaN unless it is out of step with its pool */
};

/* Starts from the initial state. It must be freed whether or not this succeeds. */
bool levels_create(struct levels *levels, const struct storage_model *model, struct error *error);
void levels_free(struct levels *levels);

/* Before a step is decided: takes the sections' measured levels (NaN for none). */
void levels_prepare(struct levels *levels, const double *measured_mwh, struct storage_step *step);
/* After it: moves on to the state that it leaves, and gives each section its part. */
void levels_advance(struct levels *levels, struct storage_step *step);

#endif
