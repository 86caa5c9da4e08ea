#include "solve/policy/risk.h"

#include "common/limits.h"

#include <float.h>
#include <math.h>

struct risk_measure risk_at(const struct risk_profile *profile, size_t stage)
{
    if (!profile->count)
        return (struct risk_measure){0, 1};
    return profile->stages[stage < profile->count ? stage : profile->count - 1];
}

bool risk_is_averse(const struct risk_profile *profile)
{
    for (size_t t = 0; t < profile->count; t++)
        if (profile->stages[t].weight > 0)
            return true;
    return false;
}

void risk_weights(struct risk_measure risk, const double *probabilities, const double *costs,
                  size_t count, double *weights)
{
    for (size_t j = 0; j < count; j++)
        weights[j] = (1 - risk.weight) * probabilities[j];
    if (risk.weight == 0)
        return;
    bool in_tail[MAX_NODES] = {false};
    double tail = fmax(risk.tail, DBL_MIN);
    for (double left = tail; left > 0;) {
        size_t worst = count;
        for (size_t j = 0; j < count; j++)
            if (probabilities[j] > 0 && !in_tail[j] && (worst == count || costs[j] > costs[worst]))
                worst = j;
        if (worst == count)
            return;
        in_tail[worst] = true;
        weights[worst] += risk.weight * (fmin(left, probabilities[worst]) / tail);
        left -= probabilities[worst];
    }
}
