#include "regression.h"

#include "series/statistics/least_squares.h"

#include <math.h>

/* Neighbouring spans move together. This share of each one's variance keeps their weights small. */
static const double RIDGE = 0.01;

static struct observation mean_of(const struct observation *observations, size_t count)
{
    struct observation mean = {0};
    for (size_t n = 0; n < count; n++) {
        double share = 1 / (double)(n + 1);
        mean.outcome_mw += share * (observations[n].outcome_mw - mean.outcome_mw);
        for (size_t i = 0; i < FORECAST_SPANS; i++)
            mean.span_mw[i] += share * (observations[n].span_mw[i] - mean.span_mw[i]);
    }
    return mean;
}

/* Leaves the weights 0 if no span varies. */
static void solve_ridge(struct least_squares *sums, double *weights)
{
    /* The floor holds at 0 the weight of a span that is constant, or so but for rounding. */
    double total = 0;
    for (size_t i = 0; i < FORECAST_SPANS; i++)
        total += sums->products[i][i];
    if (!isnormal(1e-9 * total))
        return;
    for (size_t i = 0; i < FORECAST_SPANS; i++)
        least_squares_hold(sums, i, 0, RIDGE * sums->products[i][i] + 1e-9 * total);
    least_squares_solve(sums, weights);
}

struct regression regression_fit(const struct observation *observations, size_t count)
{
    struct observation mean = mean_of(observations, count);
    struct regression regression = {0};
    struct least_squares sums = {.count = FORECAST_SPANS};
    for (size_t n = 0; n < count; n++) {
        double deviations[FORECAST_SPANS];
        for (size_t i = 0; i < FORECAST_SPANS; i++)
            deviations[i] = observations[n].span_mw[i] - mean.span_mw[i];
        least_squares_add(&sums, deviations, observations[n].outcome_mw - mean.outcome_mw, 1);
    }
    solve_ridge(&sums, regression.weights);
    regression.base_mw = mean.outcome_mw - regression_predict(&regression, &mean);
    return regression;
}

double regression_predict(const struct regression *regression,
                          const struct observation *observation)
{
    double mw = regression->base_mw;
    for (size_t i = 0; i < FORECAST_SPANS; i++)
        mw += regression->weights[i] * observation->span_mw[i];
    return mw;
}
