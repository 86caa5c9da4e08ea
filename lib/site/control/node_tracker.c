#include "site/control/node_tracker.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "solve/lattice/forecast.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct node_tracker {
    size_t steps_per_day, missed_in_a_row;
    double day_mw[MINUTES_PER_DAY]; /* the last 24 hours, oldest first; NaN where unknown */
};

struct node_tracker *node_tracker_create(double step_hours, struct error *error)
{
    struct node_tracker *tracker = allocate(1, sizeof *tracker, error);
    if (!tracker)
        return NULL;
    tracker->steps_per_day = (size_t)fmin(fmax(round(24 / step_hours), 1), MINUTES_PER_DAY);
    for (size_t step = 0; step < tracker->steps_per_day; step++)
        tracker->day_mw[step] = NAN;
    return tracker;
}

void node_tracker_free(struct node_tracker *tracker)
{
    free(tracker);
}

void node_tracker_observe(struct node_tracker *tracker, double net_load_mw)
{
    size_t last = tracker->steps_per_day - 1;
    tracker->missed_in_a_row = isnan(net_load_mw) ? tracker->missed_in_a_row + 1 : 0;
    /* Yesterday stands in for a missed step, for up to a day. */
    if (isnan(net_load_mw) && tracker->missed_in_a_row <= tracker->steps_per_day)
        net_load_mw = tracker->day_mw[0];
    memmove(tracker->day_mw, tracker->day_mw + 1, last * sizeof *tracker->day_mw);
    tracker->day_mw[last] = net_load_mw;
}

/* NaN if the lattice has none, or the last 24 hours are not all known. */
static double forecast_mw(const struct node_tracker *tracker, const struct lattice *lattice,
                          size_t stage)
{
    double terms[1 + FORECAST_SPANS] = {1}, sum = 0;
    forecast_span_means(tracker->day_mw, tracker->steps_per_day, terms + 1);
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        size_t column = lattice_column(lattice, forecast_column_names[COLUMN_BASE + i]);
        if (column == NOT_FOUND)
            return NAN;
        sum += terms[i] * lattice_data(lattice, stage, 0)[column];
    }
    return sum;
}

/* The nodes of a stage that hold `value` in `column`, or all of them if that is NOT_FOUND. */
struct node_class {
    const struct lattice *lattice;
    size_t stage, column;
    double value;
};

/* Shares a weight of 1 between the class's nearest nodes on either side of `target`. Beyond the
 * outermost node it goes to that one alone. Returns 1 or 2. */
static size_t interpolate(struct node_class class, size_t column, double target,
                          struct node_weight pair[2])
{
    size_t below = 0, above = 0;
    double under = INFINITY, over = INFINITY;
    for (size_t node = 0; node < class.lattice->stages[class.stage].node_count; node++) {
        const double *data = lattice_data(class.lattice, class.stage, node);
        double distance = data[column] - target;
        if (class.column != NOT_FOUND && data[class.column] != class.value)
            continue;
        if (distance <= 0 && -distance < under) {
            under = -distance;
            below = node;
        } else if (distance > 0 && distance < over) {
            over = distance;
            above = node;
        }
    }
    if (under == 0 || isinf(under + over)) {
        pair[0] = (struct node_weight){under <= over ? below : above, 1};
        return 1;
    }
    pair[0] = (struct node_weight){below, over / (under + over)};
    pair[1] = (struct node_weight){above, under / (under + over)};
    return 2;
}

static void sort_heaviest_first(struct node_weight *weights, size_t count)
{
    for (size_t i = 1; i < count; i++)
        for (size_t at = i; at > 0 && weights[at].weight > weights[at - 1].weight; at--) {
            struct node_weight lighter = weights[at - 1];
            weights[at - 1] = weights[at];
            weights[at] = lighter;
        }
}

size_t node_tracker_weights(const struct node_tracker *tracker, const struct lattice *lattice,
                            size_t stage, struct node_weight *weights)
{
    size_t net_load = lattice_column(lattice, forecast_column_names[COLUMN_NET_LOAD]);
    if (net_load == NOT_FOUND) {
        weights[0] = (struct node_weight){0, 1};
        return 1;
    }
    /* First between the classes of nodes that share a forecast, then by net load within each. */
    struct node_class class = {lattice, stage, NOT_FOUND, 0};
    struct node_weight classes[2] = {{0, 1}};
    size_t class_count = 1, count = 0;
    size_t forecast = lattice_column(lattice, forecast_column_names[COLUMN_FORECAST]);
    double expected_mw = forecast == NOT_FOUND ? NAN : forecast_mw(tracker, lattice, stage);
    if (isfinite(expected_mw)) {
        class_count = interpolate(class, forecast, expected_mw, classes);
        class.column = forecast;
    }
    for (size_t i = 0; i < class_count; i++) {
        if (class.column != NOT_FOUND)
            class.value = lattice_data(lattice, stage, classes[i].node)[forecast];
        size_t end =
            count + interpolate(class, net_load, tracker->day_mw[tracker->steps_per_day - 1],
                                weights + count);
        for (; count < end; count++)
            weights[count].weight *= classes[i].weight;
    }
    sort_heaviest_first(weights, count);
    return count;
}
