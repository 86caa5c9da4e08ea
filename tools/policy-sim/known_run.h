/* The strategies of a site that can be run once its path is drawn up: foresight, and the rules,
 * which look only at the present step and the past. */
#ifndef SUNKEEP_POLICY_SIM_KNOWN_RUN_H
#define SUNKEEP_POLICY_SIM_KNOWN_RUN_H

#include "columns.h"
#include "site/control/foresight.h"
#include "strategy.h"

/* Sets the threshold with which peak-shaving starts, as it has no month before to learn from: the
 * median of the best ones on a few paths of the lattice. */
bool find_first_threshold(struct strategy_list *strategies, const struct model *model,
                          uint64_t seed, struct error *error);

/* `models` is by stage, and may be NULL if there is only `model`. */
bool known_run(struct strategy strategy, const struct lattice *path,
               const struct storage_model *model, const struct storage_model *const *models,
               const struct columns *columns, double *values, struct error *error);

#endif
