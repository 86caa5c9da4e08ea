#include "solve/sddp/risk.h"

#include "common/limits.h"

#include <math.h>

void risk_weights(struct risk_measure risk, const double *probabilities, const double *costs,
                  size_t count, double *weights)
{
    for (size_t j = 0; j < count; j++)
        weights[j] = (1 - risk.weight) * probabilities[j];
    if (risk.weight == 0)
        return;
    bool in_tail[MAX_NODES] = {false};
    for (double left = risk.tail; left > 0;) {
        size_t worst = count;
        for (size_t j = 0; j < count; j++)
            if (probabilities[j] > 0 && !in_tail[j] && (worst == count || costs[j] > costs[worst]))
                worst = j;
        if (worst == count)
            return;
        in_tail[worst] = true;
        weights[worst] += risk.weight * fmin(left, probabilities[worst]) / risk.tail;
        left -= probabilities[worst];
    }
}
