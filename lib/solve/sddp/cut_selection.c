#include "solve/sddp/cut_selection.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool cut_offer(struct cut_selector *selector, struct cut_pool *pool, const double *trial_point,
               const double *plane, struct admission admission, bool *improved, struct error *error)
{
    size_t states = pool->state_count, unpinned = pool->count - selector->pinned;
    double intercept = plane[0], size = fabs(plane[0]);
    for (size_t k = 0; k < states; k++) {
        intercept -= plane[k + 1] * trial_point[k];
        size += fabs(plane[k + 1] * trial_point[k]);
    }
    if (!(size <= 1e100))
        return fail(error, "the future cost overflows; look for a variable that grows from stage "
                           "to stage without a bound");
    /* From a far trial point the intercept is a small difference of large numbers. */
    if (size > 1e3 * fabs(intercept))
        intercept -= 1e-13 * size;
    bool improves = !pool->count || plane[0] > cut_pool_value(pool, trial_point, NULL) +
                                                   1e-12 * size + admission.least_gain;
    *improved |= improves;
    if (!admission.selective)
        return cut_pool_add(pool, intercept, plane + 1, error);
    if (!improves)
        return true;
    if (!RESERVE(&selector->trial_points, &selector->capacity, (unpinned + 1) * states + 1, error))
        return false;
    memcpy(selector->trial_points + unpinned * states, trial_point, states * sizeof(double));
    return cut_pool_add(pool, intercept, plane + 1, error);
}

bool cuts_prune(struct cut_selector *selector, struct cut_pool *pool, struct error *error)
{
    size_t states = pool->state_count, unpinned = pool->count - selector->pinned;
    if (unpinned < selector->count_after_pruning + selector->count_after_pruning / 2 + 16)
        return true;
    /* A surviving cut keeps the newest point at which it is the highest. */
    bool *keep = allocate(pool->count, sizeof *keep, error);
    double *points = duplicate(selector->trial_points, unpinned * states, sizeof(double), error);
    size_t *witness = allocate(pool->count, sizeof *witness, error);
    bool allocated = keep && points && witness;
    if (allocated) {
        for (size_t point = 0; point < unpinned; point++) {
            size_t cut;
            cut_pool_value(pool, points + point * states, &cut);
            keep[cut] = true;
            witness[cut] = point;
        }
        size_t kept = 0;
        for (size_t cut = 0; cut < pool->count; cut++) {
            if (cut < selector->pinned)
                keep[cut] = true;
            else if (keep[cut])
                memcpy(selector->trial_points + kept++ * states, points + witness[cut] * states,
                       states * sizeof(double));
        }
        selector->count_after_pruning = kept;
        cut_pool_retain(pool, keep);
    }
    free(keep);
    free(points);
    free(witness);
    return allocated;
}

double cuts_doubt(const struct cut_selector *selector, const struct cut_pool *pool,
                  const double *state)
{
    size_t cut;
    double doubt = 0;
    cut_pool_value(pool, state, &cut);
    bool has_point = selector->trial_points && cut >= selector->pinned;
    for (size_t k = 0; pool->count && k < pool->state_count; k++) {
        double way =
            has_point ? state[k] -
                            selector->trial_points[(cut - selector->pinned) * pool->state_count + k]
                      : 0.1 * state[k];
        doubt += fabs(cut_slope(pool, cut, k) * way);
    }
    return doubt;
}
