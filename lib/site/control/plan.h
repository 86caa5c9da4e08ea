/* Plans for a site in memory: future costs on a lattice, from every state, and decisions by them.
 * A plan says nothing, starts no thread, and is only read once made. Made on a lattice with one
 * node a stage, it is mpc. */
#ifndef SUNKEEP_SITE_CONTROL_PLAN_H
#define SUNKEEP_SITE_CONTROL_PLAN_H

#include "site/control/node_tracker.h"
#include "site/storage_step.h"

/* What is known of one peak charge. Zeroed, nothing is. */
struct peak_outlook {
    /* Samples of the peak that the rest of the last stage's month will need anyway. At the end of
     * the lattice a peak costs its price times the mean of the greater of it and each sample. */
    const double *later_mw;
    size_t later_count;
};

/* Zeroed, they ask for a fine plan of every stage, which ends with the batteries' end value. */
struct plan_settings {
    size_t kept_stages; /* only so many first stages will be decided; 0 for all */
    size_t level_count; /* works on so many even levels, which is far quicker; 0 for all levels */
    bool has_end_value;
    double end_value;                 /* of a MWh that is stored at the end */
    const struct peak_outlook *peaks; /* by peak charge, or NULL */
};

struct plan;

/* The model is bound to the lattice's columns, and outlives the plan. Peaks start anew where the
 * stages' month changes. Nodes with the same transitions share the work. */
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
/* What one more MWh in that store is worth when the stage ends in `state`. */
double plan_stored_value(const struct plan *plan, struct place place, const double *state,
                         size_t store);

#endif
