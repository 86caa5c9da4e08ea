/* Decides a step whose conditions are set, by the future costs of the nodes that stand for it. */
#ifndef SUNKEEP_SITE_CONTROL_DECISION_H
#define SUNKEEP_SITE_CONTROL_DECISION_H

#include "site/control/node_tracker.h"
#include "site/storage_step.h"
#include "solve/lp/stage_solver.h"
#include "solve/policy/futures.h"

/* That of one of the place's nodes. */
static inline const void *future_of(const struct futures *futures, struct place place, size_t i)
{
    return futures_at(futures, place.stage,
                      futures->stages[place.stage].of_node[place.nodes[i].node]);
}

/* The decision depends on nothing but its own step. */
bool decide_step(const struct futures *futures, struct place place, enum solver_choice choice,
                 const double *incoming, struct storage_step *step, struct error *error);

#endif
