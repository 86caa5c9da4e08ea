#include "solve/sddp/lanes.h"

#include "common/memory.h"

#include <math.h>

enum { LEAST_LANES = 4, NODES_FOR_A_LANE = 12 };

static double distance(const struct lattice *lattice, size_t stage, size_t a, size_t b)
{
    double sum = 0;
    for (size_t k = 0; k < lattice->columns.count; k++)
        sum += fabs(lattice_data(lattice, stage, a)[k] - lattice_data(lattice, stage, b)[k]);
    return sum;
}

static void order_by_nearest(const struct lattice *lattice, size_t stage, size_t *nodes,
                             size_t count)
{
    for (size_t i = 1; i + 1 < count; i++) {
        size_t nearest = i;
        double least = INFINITY;
        for (size_t j = i; j < count; j++) {
            double apart = distance(lattice, stage, nodes[i - 1], nodes[j]);
            if (apart < least) {
                least = apart;
                nearest = j;
            }
        }
        size_t node = nodes[nearest];
        nodes[nearest] = nodes[i];
        nodes[i] = node;
    }
}

/* Splits the `count` nodes that follow the lanes so far. */
static void add_lanes(struct lanes *lanes, size_t count, size_t lane_count)
{
    size_t first = lanes->start[lanes->count];
    for (size_t k = 1; k <= lane_count; k++, lanes->count++) {
        lanes->start[lanes->count + 1] = first + count * k / lane_count;
        for (size_t i = lanes->start[lanes->count]; i < lanes->start[lanes->count + 1]; i++)
            lanes->of_node[lanes->nodes[i]] = lanes->count;
    }
}

bool lanes_arrange(struct lanes *lanes, const struct policy *policy, size_t stage,
                   struct error *error)
{
    const struct lattice *lattice = &policy->model.program.lattice;
    const struct stage_futures *futures = &policy->futures.stages[stage];
    size_t node_count = lattice->stages[stage].node_count,
           wanted = node_count / NODES_FOR_A_LANE / 2 * 2;
    size_t *room = allocate(3 * node_count + 1, sizeof *room, error);
    if (!room)
        return false;
    *lanes =
        (struct lanes){.nodes = room, .of_node = room + node_count, .start = room + 2 * node_count};
    if (wanted < LEAST_LANES)
        wanted = node_count < LEAST_LANES ? node_count : LEAST_LANES;
    for (size_t future = 0; future < futures->count; future++) {
        size_t *nodes = lanes->nodes + lanes->start[lanes->count], count = 0;
        for (size_t node = futures->first_node[future]; node < node_count; node++)
            if (futures->of_node[node] == future)
                nodes[count++] = node;
        order_by_nearest(lattice, stage, nodes, count);
        add_lanes(lanes, count, (count * wanted + node_count - 1) / node_count);
    }
    return true;
}
