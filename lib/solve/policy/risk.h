/* Risk aversion as a change of probabilities. */
#ifndef SUNKEEP_SOLVE_POLICY_RISK_H
#define SUNKEEP_SOLVE_POLICY_RISK_H

#include <stdbool.h>
#include <stddef.h>

/* (1 - weight) x expectation + weight x the mean of the worst `tail` share of outcomes (CVaR). A
 * tail of 0 is the worst outcome, and a weight of 0 is risk-neutral. */
struct risk_measure {
    double weight, tail;
};

/* How the outcomes of each stage are weighed. The last measure holds for all later stages too, and
 * without any the policy is risk-neutral. */
struct risk_profile {
    size_t count;
    struct risk_measure *stages;
};

struct risk_measure risk_at(const struct risk_profile *profile, size_t stage);
bool risk_is_averse(const struct risk_profile *profile);

/* The weights under which the mean of `costs` is their risk measure. A cut made with them is
 * valid, because the measure is the greatest such mean. Outcomes of probability 0 may be NaN. */
void risk_weights(struct risk_measure risk, const double *probabilities, const double *costs,
                  size_t count, double *weights);

#endif
