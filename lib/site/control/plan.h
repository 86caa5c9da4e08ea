/* Plans for a site in memory: future costs on a lattice, from every state, and decisions by them.
 * A plan says nothing, starts no thread, and is only read once made. */
#ifndef SUNKEEP_SITE_CONTROL_PLAN_H
#define SUNKEEP_SITE_CONTROL_PLAN_H

#include "site/control/node_tracker.h"
#include "site/storage_step.h"

/* Zeroed, they ask for an exact plan of every stage, which ends with the batteries' end value. */
struct plan_settings {
    size_t kept_stages; /* only so many first stages will be decided; 0 for all */
    const struct storage_model *const *models; /* by stage, where tariffs change; or NULL */
    bool certain; /* what comes is known, so there is no reason to buy late */
};

struct plan;

/* The model has moves, and is bound to the lattice's columns. */
struct plan *plan_create(const struct storage_model *model, const struct lattice *lattice,
                         const struct plan_settings *settings, struct error *error);
/* For mpc: a plan whose one kept stage is the place's, made on path_of_means. */
struct plan *plan_for_means(const struct storage_model *model, const struct lattice *lattice,
                            struct place place, struct error *error);
void plan_free(struct plan *plan);

/* Decides a step whose conditions are set. Of equal decisions it takes the one that stores free
 * energy, serves the load, and buys late. */
bool plan_decide(const struct plan *plan, struct place place, const double *incoming,
                 struct storage_step *step, struct error *error);

#endif
