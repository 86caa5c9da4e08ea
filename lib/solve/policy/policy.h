/* A trained policy and its file; see sunkeep-policy(5). */
#ifndef SUNKEEP_SOLVE_POLICY_POLICY_H
#define SUNKEEP_SOLVE_POLICY_POLICY_H

#include "common/season.h"
#include "model/model.h"
#include "solve/lp/cut_pool.h"

/* Each stage weighs the next by (1 - weight) x expectation + weight x CVaR of the worst `tail`
 * share of outcomes. A weight of 0 is risk-neutral. */
struct risk_measure {
    double weight, tail;
};

/* Figures are in the model's own sense, and NaN where unknown. */
struct training_summary {
    size_t iterations;
    uint64_t seed;
    double bound;
    double estimate, halfwidth; /* the policy's objective and its 95 % interval */
    bool certain;               /* the interval is proven rather than sampled */
    char stop_reason[32];
};

struct policy {
    struct model model;
    struct cut_pool **cuts; /* [stage][node]: the cost after that stage; empty in the last */
    struct risk_measure risk;
    struct season season; /* the days it serves in a set of policies */
    struct training_summary training;
};

/* Once the model is set: an empty pool for every node. */
bool policy_allocate_cuts(struct policy *policy, struct error *error);
size_t policy_cut_count(const struct policy *policy);
void policy_free(struct policy *policy);

bool policy_write(const struct policy *policy, FILE *stream, struct error *error);
/* Refuses by name a file that is cut off, damaged, of a newer version or no policy at all. */
bool policy_read(const char *path, struct policy *policy, struct error *error);

#endif
