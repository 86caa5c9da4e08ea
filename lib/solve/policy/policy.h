/* A trained policy and its file; see sunkeep-policy(5). */
#ifndef SUNKEEP_SOLVE_POLICY_POLICY_H
#define SUNKEEP_SOLVE_POLICY_POLICY_H

#include "common/season.h"
#include "solve/lp/cut_pool.h"
#include "solve/policy/futures.h"
#include "solve/policy/model.h"
#include "solve/policy/risk.h"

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
    struct futures futures; /* empty in the last stage */
    struct risk_profile risk;
    struct season season; /* the days it serves in a set of policies */
    struct training_summary training;
};

/* Once the model is set: empty future costs, in place of any that it had. */
bool policy_allocate_futures(struct policy *policy, const struct future_kind *kind,
                             struct error *error);

static inline void *policy_future(const struct policy *policy, size_t stage, size_t node)
{
    return futures_of_node(&policy->futures, stage, node);
}

/* Only where the kind is CUT_FUTURE. */
static inline struct cut_pool *policy_cuts(const struct policy *policy, size_t stage, size_t node)
{
    return policy_future(policy, stage, node);
}

size_t policy_feasibility_cut_count(const struct policy *policy);
/* Cuts, or the pieces of another kind of future cost. */
size_t policy_cut_count(const struct policy *policy);
void policy_free(struct policy *policy);

bool policy_write(const struct policy *policy, FILE *stream, struct error *error);
/* Refuses by name a file that is cut off, damaged, of a newer version or no policy at all.
 * `source_format` reads the model's source, if the file has one. */
bool policy_read(const char *path, const struct source_format *source_format, struct policy *policy,
                 struct error *error);

#endif
