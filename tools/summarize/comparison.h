/* The statistics of a set of policies over the same paths. Differences are taken path by path,
 * which makes their intervals far narrower than those of the costs. */
#ifndef SUMMARIZE_COMPARISON_H
#define SUMMARIZE_COMPARISON_H

#include "common/moments.h"
#include "ledger.h"

/* The policies that others are measured against; NOT_FOUND if not run. */
struct roles {
    size_t baseline, foresight, sddp, expected_value;
};

/* Without a name the baseline is greedy, or failing that the simplest policy that was run. */
bool roles_assign(const struct names *policies, const char *baseline, struct roles *roles,
                  struct error *error);

/* The figures that compare policies, in the order in which they are written. */
enum gain {
    GAIN_SAVING,
    GAIN_SAVING_PERCENT,
    GAIN_CAPTURED_PERCENT,
    GAIN_PERFECT_INFORMATION,
    GAIN_STOCHASTIC_SOLUTION,
    GAIN_COUNT,
};

struct margins {
    double halfwidths[GAIN_CAPTURED_PERCENT + 1]; /* by gain */
};

struct comparison {
    const struct schema *schema;
    struct roles roles;
    size_t policy_count, path_count;
    double spread;            /* see moments.h; set by comparison_finish */
    struct moments *totals;   /* by policy and measure: the amount and the cost */
    struct moments *savings;  /* by policy: its saving and the baseline's cost */
    struct moments *captures; /* by policy: its saving and foresight's */
    struct moments information, stochastic;
    struct margins *margins; /* by policy, from resampling a replay; or NULL */
};

/* Once every policy is known. */
bool comparison_start(struct comparison *comparison, const struct schema *schema,
                      struct roles roles, struct error *error);
void comparison_add(struct comparison *comparison, const struct paired_path *path);
void comparison_finish(struct comparison *comparison);
void comparison_free(struct comparison *comparison);

/* How much better `policy` did than `other` on the path; NaN if either is NOT_FOUND. */
double advantage(const struct schema *schema, const struct paired_path *path, size_t policy,
                 size_t other);

/* The mean is NaN where a figure does not apply. */
struct estimate comparison_total(const struct comparison *comparison, size_t policy,
                                 size_t measure);
struct estimate comparison_share(const struct comparison *comparison, size_t policy,
                                 size_t measure);
struct estimate comparison_gain(const struct comparison *comparison, size_t policy, enum gain gain);

#endif
