/* What path_sweep.h does, without a solver, for stage LPs of one common shape: a store on a
 * bus. Such an LP has two rows. One carries the state; the other balances the flows into the
 * store against columns that appear nowhere else, and so form a merit order. */
#ifndef SUNKEEP_POLICY_SIM_MERIT_SWEEP_H
#define SUNKEEP_POLICY_SIM_MERIT_SWEEP_H

#include "solve/lp/cut_pool.h"
#include "solve/lp/lp.h"

/* As path_sweep, but each future cost is known only up to a constant, which no decision depends
 * on. *applies is also false if a stage has another shape. */
bool merit_sweep(const struct lp *const *stages, size_t count, struct cut_pool *futures,
                 size_t wanted, bool *applies, struct error *error);

#endif
