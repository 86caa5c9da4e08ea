#include "solve/sddp/rare_nodes.h"

#include "common/limits.h"

#include <math.h>

/* The probability to which the rare nodes among these are raised. */
static double least_probability(const double *arrival, size_t count, size_t steps)
{
    double together = fmin(0.1, 1 / (double)steps), rare = 0;
    for (size_t node = 0; node < count; node++)
        rare += arrival[node] > 0 && arrival[node] < together;
    return together / fmax(rare, 1);
}

size_t draw_favouring_rare(const double *arrival, size_t count, size_t steps, struct random *random,
                           double *weight)
{
    double least = least_probability(arrival, count, steps), favoured[MAX_NODES], total = 0;
    for (size_t node = 0; node < count; node++)
        total += arrival[node] > 0 ? fmax(arrival[node], least) : 0;
    for (size_t node = 0; node < count; node++)
        favoured[node] = arrival[node] > 0 ? fmax(arrival[node], least) / total : 0;
    size_t drawn = random_choice(random, favoured, count);
    *weight *= total * arrival[drawn] / fmax(arrival[drawn], least);
    return drawn;
}

bool has_rare_nodes(const struct lattice *lattice)
{
    for (size_t t = 0; t < lattice->stage_count; t++) {
        for (size_t from = 0; from < lattice_origins(lattice, t); from++) {
            const double *arrival = lattice_arrival(lattice, t, from);
            double least =
                least_probability(arrival, lattice->stages[t].node_count, lattice->stage_count);
            for (size_t node = 0; node < lattice->stages[t].node_count; node++)
                if (arrival[node] > 0 && 2 * arrival[node] <= least)
                    return true;
        }
    }
    return false;
}
