#include "comparison.h"

#include "common/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A possible saving below this share of the cost is rounding, and no base for a percentage. */
static const double NEGLIGIBLE = 1e-7;
static const struct estimate NO_FIGURE = {NAN, NAN};

static size_t find_policy(const struct names *policies, const char *name)
{
    size_t found = names_find(policies, name);
    for (size_t policy = 0; found == NOT_FOUND && policy < policies->count; policy++)
        if (strcasecmp(policies->items[policy], name) == 0)
            found = policy;
    return found;
}

static size_t default_baseline(const struct names *policies, size_t foresight)
{
    static const char *const simplest_first[] = {"greedy",       "no-battery",     "cycle-charging",
                                                 "peak-shaving", "expected-value", "mpc"};
    for (size_t i = 0; i < COUNT_OF(simplest_first); i++) {
        size_t policy = find_policy(policies, simplest_first[i]);
        if (policy != NOT_FOUND)
            return policies->count > 1 ? policy : NOT_FOUND;
    }
    size_t candidates = policies->count - (foresight != NOT_FOUND), last = policies->count - 1;
    return candidates < 2 ? NOT_FOUND : last - (last == foresight);
}

static bool no_such_baseline(const struct names *policies, const char *name, struct error *error)
{
    char list[512] = "";
    for (size_t policy = 0, used = 0; policy < policies->count && used < sizeof list; policy++)
        used += (size_t)snprintf(list + used, sizeof list - used, "%s%s", policy ? ", " : "",
                                 policies->items[policy]);
    return fail(error, "the baseline '%s' is not in the trajectories; give --baseline one of: %s",
                name, list);
}

bool roles_assign(const struct names *policies, const char *baseline, struct roles *roles,
                  struct error *error)
{
    roles->foresight = find_policy(policies, "foresight");
    roles->sddp = find_policy(policies, "sddp");
    roles->expected_value = find_policy(policies, "expected-value");
    roles->baseline =
        baseline ? find_policy(policies, baseline) : default_baseline(policies, roles->foresight);
    return !baseline || roles->baseline != NOT_FOUND || no_such_baseline(policies, baseline, error);
}

bool comparison_start(struct comparison *comparison, const struct schema *schema,
                      struct roles roles, struct error *error)
{
    size_t policy_count = schema->policies.count;
    *comparison = (struct comparison){
        .schema = schema,
        .roles = roles,
        .policy_count = policy_count,
        .totals = allocate(policy_count * schema->measures.count, sizeof(struct moments), error),
        .savings = allocate(policy_count, sizeof(struct moments), error),
        .captures = allocate(policy_count, sizeof(struct moments), error),
    };
    return comparison->totals && comparison->savings && comparison->captures;
}

void comparison_free(struct comparison *comparison)
{
    free(comparison->totals);
    free(comparison->savings);
    free(comparison->captures);
    free(comparison->margins);
}

static double cost_of(const struct paired_path *path, size_t policy)
{
    return policy == NOT_FOUND ? NAN : path->amounts[policy][COST];
}

double advantage(const struct schema *schema, const struct paired_path *path, size_t policy,
                 size_t other)
{
    double saving = cost_of(path, other) - cost_of(path, policy);
    return schema->maximise ? -saving : saving;
}

/* A figure that does not apply is NaN on every path, and so stays NaN. */
void comparison_add(struct comparison *comparison, const struct paired_path *path)
{
    const struct schema *schema = comparison->schema;
    const struct roles *roles = &comparison->roles;
    double weight = path->probability;
    double possible = advantage(schema, path, roles->foresight, roles->baseline);
    struct moments *total = comparison->totals;
    for (size_t policy = 0; policy < schema->policies.count; policy++) {
        const double *amounts = path->amounts[policy];
        for (size_t measure = 0; measure < schema->measures.count; measure++)
            moments_add(total++, amounts[measure], amounts[COST], weight);
        double saving = advantage(schema, path, policy, roles->baseline);
        moments_add(&comparison->savings[policy], saving, cost_of(path, roles->baseline), weight);
        moments_add(&comparison->captures[policy], saving, possible, weight);
    }
    moments_add(&comparison->information, advantage(schema, path, roles->foresight, roles->sddp), 0,
                weight);
    moments_add(&comparison->stochastic,
                advantage(schema, path, roles->sddp, roles->expected_value), 0, weight);
    comparison->path_count++;
}

void comparison_finish(struct comparison *comparison)
{
    bool no_sampling = comparison->schema->exact && comparison->path_count > 1;
    comparison->spread = no_sampling ? 0 : sample_spread((double)comparison->path_count);
}

static const struct moments *total_of(const struct comparison *comparison, size_t policy,
                                      size_t measure)
{
    return &comparison->totals[policy * comparison->schema->measures.count + measure];
}

struct estimate comparison_total(const struct comparison *comparison, size_t policy, size_t measure)
{
    return estimate_mean(total_of(comparison, policy, measure), comparison->spread);
}

struct estimate comparison_share(const struct comparison *comparison, size_t policy, size_t measure)
{
    const struct moments *total = total_of(comparison, policy, measure);
    return total->mean_y > 0 ? estimate_percent(total, comparison->spread) : NO_FIGURE;
}

static struct estimate captured(const struct comparison *comparison, size_t policy)
{
    const struct moments *capture = &comparison->captures[policy];
    if (fabs(capture->mean_y) <= NEGLIGIBLE * fabs(comparison->savings[policy].mean_y))
        return NO_FIGURE;
    struct estimate percent = estimate_percent(capture, comparison->spread);
    if (capture->mean_y < 0)
        percent.mean = -percent.mean;
    return percent;
}

static struct estimate gain_over_paths(const struct comparison *comparison, size_t policy,
                                       enum gain gain)
{
    bool is_sddp = policy == comparison->roles.sddp;
    switch (gain) {
    case GAIN_SAVING:
        return estimate_mean(&comparison->savings[policy], comparison->spread);
    case GAIN_SAVING_PERCENT:
        return estimate_percent(&comparison->savings[policy], comparison->spread);
    case GAIN_CAPTURED_PERCENT:
        return captured(comparison, policy);
    case GAIN_PERFECT_INFORMATION:
        return is_sddp ? estimate_mean(&comparison->information, comparison->spread) : NO_FIGURE;
    default:
        return is_sddp ? estimate_mean(&comparison->stochastic, comparison->spread) : NO_FIGURE;
    }
}

struct estimate comparison_gain(const struct comparison *comparison, size_t policy, enum gain gain)
{
    struct estimate estimate = gain_over_paths(comparison, policy, gain);
    if (comparison->margins && gain <= GAIN_CAPTURED_PERCENT)
        estimate.halfwidth = comparison->margins[policy].halfwidths[gain];
    return estimate;
}
