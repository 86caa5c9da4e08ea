#include "check.h"

#include "site/control/node_tracker.h"
#include "solve/lattice/forecast.h"

#include <math.h>

enum { NODES = 4 };

static struct error error;

/* Two classes of two nodes, out of order. The forecast is 5 + the mean of hours 19 to 24 ago. */
static struct lattice make_lattice(size_t column_count)
{
    static const double rows[NODES][FORECAST_COLUMNS] = {
        {40, 200, 5, 0, 0, 0, 0, 0, 1}, {10, 100}, {80, 200}, {30, 100}};
    struct lattice lattice = {0};
    for (size_t column = 0; column < column_count; column++)
        REQUIRE(names_add(&lattice.columns, forecast_column_names[column], &error) == column);
    REQUIRE(lattice_allocate(&lattice, 1, (size_t[]){NODES}, &error));
    for (size_t node = 0; node < NODES; node++)
        for (size_t column = 0; column < column_count; column++)
            lattice_data(&lattice, 0, node)[column] = rows[node][column];
    return lattice;
}

static void observe(struct node_tracker *tracker, size_t steps, double net_load_mw)
{
    for (size_t step = 0; step < steps; step++)
        node_tracker_observe(tracker, net_load_mw);
}

static void check_weights(const struct node_tracker *tracker, const struct lattice *lattice,
                          const double expected[NODES])
{
    struct node_weight weights[NODES];
    double sum = 0;
    size_t count = node_tracker_weights(tracker, lattice, 0, weights);
    for (size_t i = 0; i < count; i++) {
        CHECK_NEAR(weights[i].weight, expected[weights[i].node], 1e-12);
        CHECK(i == 0 || weights[i].weight <= weights[i - 1].weight);
        sum += weights[i].weight;
    }
    CHECK_NEAR(sum, 1, 1e-12);
}

static void interpolates_on_net_load(void)
{
    static const double cases[][1 + NODES] = {{15, 0, 0.75, 0, 0.25},
                                              {38, 0.8, 0, 0, 0.2},
                                              {30, 0, 0, 0, 1},
                                              {-1e9, 0, 1, 0, 0},
                                              {1e9, 0, 0, 1, 0}};
    struct lattice lattice = make_lattice(1);
    struct node_tracker *tracker = node_tracker_create(1, &error);
    REQUIRE(tracker);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        observe(tracker, 30, cases[i][0]);
        check_weights(tracker, &lattice, cases[i] + 1);
    }
    node_tracker_free(tracker);
    lattice_free(&lattice);
}

static void uses_the_forecast_while_a_day_is_known(void)
{
    static const double by_net_load[NODES] = {0, 0.75, 0, 0.25};
    static const double by_both[NODES] = {0.2, 0.8 * 0.75, 0, 0.8 * 0.25};
    struct lattice lattice = make_lattice(FORECAST_COLUMNS);
    struct node_tracker *tracker = node_tracker_create(0.25, &error);
    REQUIRE(tracker);
    observe(tracker, 24, 115);
    observe(tracker, 71, 15);
    check_weights(tracker, &lattice, by_net_load);
    observe(tracker, 1, 15);
    check_weights(tracker, &lattice, by_both);

    observe(tracker, 95, NAN);
    observe(tracker, 1, 15);
    check_weights(tracker, &lattice, by_both);
    observe(tracker, 191, NAN);
    observe(tracker, 1, 15);
    check_weights(tracker, &lattice, by_net_load);
    node_tracker_free(tracker);
    lattice_free(&lattice);
}

static void spans_reach_back_as_named(void)
{
    static const double hourly[] = {0, 1.5, 4, 8.5, 14.5, 20.5},
                        six_hourly[] = {20, 0, 0, 21, 22, 23};
    double age[24], means[FORECAST_SPANS];
    for (size_t step = 0; step < 24; step++)
        age[step] = 23 - (double)step;
    forecast_span_means(age, 24, means);
    for (size_t span = 0; span < FORECAST_SPANS; span++)
        CHECK(means[span] == hourly[span]);
    forecast_span_means(age, 4, means);
    for (size_t span = 0; span < FORECAST_SPANS; span++)
        CHECK(means[span] == six_hourly[span]);
}

int main(void)
{
    RUN(interpolates_on_net_load);
    RUN(uses_the_forecast_while_a_day_is_known);
    RUN(spans_reach_back_as_named);
    return check_status();
}
