/* The exact future costs along a known sequence of stage LPs with one state, in microseconds a
 * stage. */
#ifndef SUNKEEP_POLICY_SIM_PATH_SWEEP_H
#define SUNKEEP_POLICY_SIM_PATH_SWEEP_H

#include "solve/lp/cut_pool.h"
#include "solve/lp/lp.h"

/* Fills futures[t], an empty pool of one state, with the least cost of stages t + 1 .. count - 1
 * as a function of the state that stage t leaves, for t < wanted. Sets *applies to false, and
 * leaves the pools empty, if the state has no bounds or a stage cannot be solved from some state
 * within them. */
bool path_sweep(const struct lp *const *stages, size_t count, struct cut_pool *futures,
                size_t wanted, bool *applies, struct error *error);

#endif
