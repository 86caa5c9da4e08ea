/* Risk aversion as a change of probabilities. */
#ifndef SUNKEEP_SOLVE_SDDP_RISK_H
#define SUNKEEP_SOLVE_SDDP_RISK_H

#include "solve/policy/policy.h"

/* The weights under which the mean of `costs` is their risk measure. A cut made with them is
 * valid, because the measure is the greatest such mean. Outcomes of probability 0 may be NaN. */
void risk_weights(struct risk_measure risk, const double *probabilities, const double *costs,
                  size_t count, double *weights);

#endif
