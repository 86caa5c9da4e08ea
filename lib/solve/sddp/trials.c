#include "solve/sddp/trials.h"

#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NODES_FOR_A_CENTRE = 32, NEIGHBOURS = 48 };

/* By their sums first, which brings neighbours together. */
static int compare_points(const void *left, const void *right, void *state_count)
{
    const double *a = *(const double *const *)left, *b = *(const double *const *)right;
    size_t count = *(const size_t *)state_count;
    double sum_a = 0, sum_b = 0;
    for (size_t k = 0; k < count; k++) {
        sum_a += a[k];
        sum_b += b[k];
    }
    return sum_a != sum_b ? (sum_a > sum_b) - (sum_a < sum_b)
                          : memcmp(a, b, count * sizeof(double));
}

static double distance(const double *a, const double *b, size_t state_count)
{
    double sum = 0;
    for (size_t k = 0; k < state_count; k++)
        sum += fabs(a[k] - b[k]);
    return sum;
}

/* Each solve starts from the one before, so each point is followed by the nearest that is left. */
static void chain_points(struct trials *trials, size_t state_count)
{
    const double **points = trials->points;
    for (size_t i = 1; i + 1 < trials->count; i++) {
        size_t nearest = i;
        double least = INFINITY;
        for (size_t j = i; j < trials->count && j < i + NEIGHBOURS; j++) {
            double apart = distance(points[i - 1], points[j], state_count);
            nearest = apart < least ? j : nearest;
            least = apart < least ? apart : least;
        }
        const double *next = points[nearest];
        memmove(points + i + 1, points + i, (nearest - i) * sizeof *points);
        points[i] = next;
    }
}

/* Optima of LPs are corners, and a cut at a corner says little of the middle, where the policy
 * tends to end up. Where all points agree, the centre is that very point. */
static void find_centre(const double *points, size_t count, size_t state_count, double *centre)
{
    for (size_t k = 0; k < state_count; k++) {
        double offset = 0;
        for (size_t point = 1; point < count; point++)
            offset += points[point * state_count + k] - points[k];
        centre[k] = points[k] + offset / (double)count;
    }
}

bool trials_set(struct trials *trials, const struct node_solvers *nodes, size_t next_stage,
                const double *points, size_t count, struct error *error)
{
    const struct run *run = nodes->run;
    size_t states = run->program->states.count;
    size_t solves = (count + 1) * run->program->lattice.stages[next_stage].node_count;
    if (!RESERVE(&trials->points, &trials->capacity, count + 1, error) ||
        !RESERVE(&trials->planes, &trials->plane_capacity, solves * (states + 1), error) ||
        !RESERVE(&trials->infeasible, &trials->infeasible_capacity, solves, error))
        return false;
    for (size_t point = 0; point < count; point++)
        trials->points[point] = points + point * states;
    trials->count = count;
    if (!run->settings->select_cuts)
        return true;
    /* Where many nodes follow, the points are many and spread out already. */
    bool narrow = run->program->lattice.stages[next_stage].node_count <= MOST_NODES_FOR_A_CENTRE;
    if (count > 2 && narrow && (!nodes->has_integers || nodes->relaxed)) {
        find_centre(points, count, states, trials->centre);
        trials->points[count++] = trials->centre;
    }
    qsort_r(trials->points, count, sizeof *trials->points, compare_points, &states);
    trials->count = 0;
    for (size_t point = 0; point < count; point++)
        if (!point || compare_points(&trials->points[point], &trials->points[trials->count - 1],
                                     &states) != 0)
            trials->points[trials->count++] = trials->points[point];
    chain_points(trials, states);
    return true;
}

void trials_free(struct trials *trials)
{
    free(trials->points);
    free(trials->planes);
    free(trials->infeasible);
}
