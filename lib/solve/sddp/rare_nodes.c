#include "solve/sddp/rare_nodes.h"

#include "common/limits.h"

#include <math.h>

/* The probability to which the rare nodes among these are raised. */
static double least_probability(const struct lattice *lattice, size_t stage, const double *arrival)
{
    double together = fmin(0.1, 1 / (double)lattice->stage_count), rare = 0;
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
        rare += arrival[node] > 0 && arrival[node] < together;
    return together / fmax(rare, 1);
}

size_t draw_favouring_rare(const struct lattice *lattice, size_t stage, size_t from,
                           struct random *random, double *weight)
{
    const double *arrival = lattice_arrival(lattice, stage, from);
    size_t count = lattice->stages[stage].node_count;
    double least = least_probability(lattice, stage, arrival), favoured[MAX_NODES], total = 0;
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
            double least = least_probability(lattice, t, arrival);
            for (size_t node = 0; node < lattice->stages[t].node_count; node++)
                if (arrival[node] > 0 && 2 * arrival[node] <= least)
                    return true;
        }
    }
    return false;
}
