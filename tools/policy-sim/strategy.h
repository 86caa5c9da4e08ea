/* The policies that can be simulated. Here they are called strategies, because `policy` is the
 * trained one and its file. */
#ifndef SUNKEEP_POLICY_SIM_STRATEGY_H
#define SUNKEEP_POLICY_SIM_STRATEGY_H

#include "site/storage_rules.h"

enum method {
    BY_FUTURES,
    BY_RULE,
    BY_THRESHOLD, /* peak-shaving */
    BY_FORESIGHT,
    BY_FORECAST, /* plans for the mean future, given the present node */
    BY_MEAN,     /* plans for the mean future, whatever the present node */
};

static inline bool plans_for_mean(enum method method)
{
    return method == BY_FORECAST || method == BY_MEAN;
}

static inline bool is_rule(enum method method)
{
    return method == BY_RULE || method == BY_THRESHOLD;
}

struct strategy {
    const char *name;
    enum method method;
    enum storage_rule rule;
    double threshold_mw; /* peak-shaving's in its first month */
};

enum { MAX_STRATEGIES = 10 };
#define STRATEGY_NAMES                                                                             \
    "sddp, greedy, foresight, mpc, expected-value, cycle-charging, peak-shaving, no-battery, "     \
    "greedy-fifo, greedy-lifo"

struct strategy_list {
    size_t count;
    struct strategy items[MAX_STRATEGIES];
};

/* Reads "sddp,greedy" into a struct strategy_list; fits struct flag's parse. */
bool strategy_list_parse(const char *text, void *list, struct error *error);
/* Refuses a strategy that the model cannot follow. */
bool strategy_list_check(const struct strategy_list *list, const struct storage_model *storage,
                         struct error *error);

/* The system that a strategy runs: `storage` itself, or for a rule that takes batteries in order,
 * a copy that keeps them apart, which is also put in *owned for the caller to free. */
const struct storage_model *strategy_system(struct strategy strategy,
                                            const struct storage_model *storage,
                                            const struct lattice *lattice,
                                            struct storage_model **owned, struct error *error);

#endif
