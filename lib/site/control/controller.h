/* Runs a storage system on real net load, step by step, with a set of policies chosen by date.
 * The replay and live dispatch both use it, and so decide alike.
 *
 * For each step: controller_observe, then controller_decide, or any other way of deciding the
 * step from what the situation holds. The caller carries the state from step to step. */
#ifndef SUNKEEP_SITE_CONTROL_CONTROLLER_H
#define SUNKEEP_SITE_CONTROL_CONTROLLER_H

#include "site/control/node_tracker.h"
#include "site/load/load.h"
#include "site/storage_step.h"
#include "solve/lp/stage_solver.h"

/* Where a step stands in a policy's lattice. It lasts until the next controller_observe. */
struct situation {
    const struct policy *policy;
    size_t policy_index;
    size_t stage;
    size_t node_count;
    const struct node_weight *nodes; /* the heaviest first */
    double *data;                    /* the weighted mean of their rows, with the real net load */
    struct lattice_stage times;      /* the stage's, with the real date */
    bool month_has_turned;           /* since the step before, which may be long ago */
};

/* Sets the step's conditions again, after a change to the situation's data. */
void situation_set_step(const struct situation *situation, struct storage_step *step);

struct controller;

/* The policies must outlive it, and `names` are for messages. It refuses policies that are not of
 * storage systems, whose batteries, generators or steps differ, or whose lattice has no times or
 * unequal steps. Policies are only read, so each thread may have a controller of the same ones. */
struct controller *controller_create(const struct policy *policies, const char *const *names,
                                     size_t count, enum solver_choice solver, struct error *error);
/* One that follows the lattice instead of the clock: after a restart, the steps observed are its
 * stages in order, whatever their `time`, and the last of them has `last` set. */
struct controller *controller_create_in_order(const struct policy *policy, const char *name,
                                              enum solver_choice solver, struct error *error);
void controller_free(struct controller *controller);

/* For times that only count the minutes after some midnight. */
void controller_forget_dates(struct controller *controller);

/* Gives notice of policies that are too short to have a day clear of their end. */
void controller_warn(const struct controller *controller);
int controller_step_minutes(const struct controller *controller);
/* The most data columns that any of the policies has. */
size_t controller_row_width(const struct controller *controller);
/* Forgets what it has seen, for a new path. */
bool controller_restart(struct controller *controller, struct error *error);

/* Takes in the step that starts at `time` (calendar.h), later than any before; steps in between
 * count as missed. Sets the model and the conditions of `step`, a step of any of the policies'
 * models, with `last` false. Fails, changing nothing, if the time is late or starts no stage,
 * or no policy of several serves its date. Where several do, the one that serves fewest days is
 * chosen, and of those the first. A lone policy serves every date. */
bool controller_observe(struct controller *controller, int64_t time, double net_load_mw,
                        struct storage_step *step, struct situation *situation,
                        struct error *error);

/* Decides the step by the policy's future costs. At a path's end, set step->last only afterwards,
 * so that the end value is counted but not foreseen. */
bool controller_decide(struct controller *controller, const struct situation *situation,
                       const double *incoming, struct storage_step *step, struct error *error);

#endif
