/* The expected future of a program: each later stage's LP with every cost, bound and coefficient
 * at its mean over the stage's nodes. */
#ifndef SUNKEEP_POLICY_SIM_OUTLOOK_H
#define SUNKEEP_POLICY_SIM_OUTLOOK_H

#include "site/control/node_tracker.h"
#include "solve/program.h"
#include "solve/recursion/lp_plan.h"

/* Which numbers differ between the nodes of each stage. Threads may share it. */
struct outlook;

struct outlook *outlook_create(const struct program *program, struct error *error);
void outlook_free(struct outlook *outlook);

/* Room for the mean LPs, for one thread. */
struct forecast;

struct forecast *forecast_create(const struct outlook *outlook, struct error *error);
void forecast_free(struct forecast *forecast);

/* The LPs from `stage` to the last: `present` as it is, then the means, given that the present is
 * at those weighted nodes, or with no nodes given nothing. They last until the next call. */
const struct lp *const *forecast_from(struct forecast *forecast, size_t stage,
                                      const struct lp *present, const struct node_weight *nodes,
                                      size_t node_count);

#endif
