#include "series/kde/conditional.h"

#include "common/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum {
    OBSERVATIONS_PER_SLOPE = 3,
    HALF_TRUSTED_COUNT = 200, /* observations at which half of a bend is believed */
};

/* Keeps the normal equations positive definite where predictors repeat each other. */
static const double RIDGE = 1e-4;
/* A spread below this share of the mean is rounding error. */
static const double LEAST_SPREAD = 1e-9;

/* The predictors that enter the regression. */
struct selection {
    size_t count, index[PREDICTOR_COUNT];
    double spread[PREDICTOR_COUNT];
};

static struct selection select_predictors(struct conditional *conditional,
                                          const struct observation *observations)
{
    struct selection selection = {0};
    size_t count = conditional->count;
    const double *table = (const double *)observations;
    conditional->mean = gsl_stats_mean(table + PREDICTOR_COUNT, OBSERVATION_STRIDE, count);
    for (size_t i = 0; i < PREDICTOR_COUNT && selection.count < count / OBSERVATIONS_PER_SLOPE;
         i++) {
        double mean = gsl_stats_mean(table + i, OBSERVATION_STRIDE, count);
        double spread = sqrt(gsl_stats_tss_m(table + i, OBSERVATION_STRIDE, count, mean));
        if (spread > LEAST_SPREAD * fabs(mean)) {
            conditional->predictor_means.at[i] = mean;
            selection.index[selection.count] = i;
            selection.spread[selection.count++] = spread;
        }
    }
    return selection;
}

/* False if no predictor is of use. */
static bool regress(struct conditional *conditional, const struct observation *observations)
{
    struct selection used = select_predictors(conditional, observations);
    if (used.count == 0)
        return false;
    struct least_squares sums = {.count = used.count};
    for (size_t row = 0; row < conditional->count; row++) {
        double scaled[PREDICTOR_COUNT] = {0};
        for (size_t i = 0; i < used.count; i++) {
            size_t at = used.index[i];
            scaled[i] = (observations[row].given.at[at] - conditional->predictor_means.at[at]) /
                        used.spread[i];
        }
        least_squares_add(&sums, scaled, observations[row].value - conditional->mean, 1);
    }
    for (size_t i = 0; i < used.count; i++)
        least_squares_hold(&sums, i, 0, RIDGE);
    double slopes[PREDICTOR_COUNT];
    least_squares_solve(&sums, slopes);
    for (size_t i = 0; i < used.count; i++)
        conditional->slopes.at[used.index[i]] = slopes[i] / used.spread[i];
    return true;
}

static double forecast(const struct conditional *conditional, const struct predictors *given)
{
    double value = conditional->mean;
    for (size_t i = 0; i < PREDICTOR_COUNT; i++)
        value += conditional->slopes.at[i] * (given->at[i] - conditional->predictor_means.at[i]);
    return value;
}

struct ranks {
    size_t first, end;
};

static struct ranks neighbours(const struct conditional *conditional, size_t rank)
{
    size_t reach = conditional->reach, count = conditional->count;
    return (struct ranks){rank > reach ? rank - reach : 0,
                          rank + reach < count ? rank + reach + 1 : count};
}

/* The errors nearby are small on a dark morning and large at a cloudy noon, and Silverman's
 * bandwidth is scaled to them. Their mean bends the straight forecast, but with few observations
 * it is mostly chance and would make long samples drift. What is left is stretched so that, noise
 * and bend included, the draws have the variance of all the errors. */
static void shape_kernels(struct conditional *conditional)
{
    struct kernel *kernels = conditional->kernels;
    double count = (double)conditional->count, trust = count / (count + HALF_TRUSTED_COUNT);
    double sum = 0, squares = 0, all_squares = 0, local_variances = 0;
    struct ranks summed = {0, 0};
    for (size_t rank = 0; rank < conditional->count; rank++) {
        struct ranks near = neighbours(conditional, rank);
        for (; summed.end < near.end; summed.end++) {
            sum += kernels[summed.end].error;
            squares += gsl_pow_2(kernels[summed.end].error);
        }
        for (; summed.first < near.first; summed.first++) {
            sum -= kernels[summed.first].error;
            squares -= gsl_pow_2(kernels[summed.first].error);
        }
        double mean = sum / (double)(near.end - near.first);
        double variance = fmax(0, squares / (double)(near.end - near.first) - mean * mean);
        kernels[rank].local_mean = mean;
        kernels[rank].bend = trust * mean;
        kernels[rank].local_spread = sqrt(variance);
        all_squares += gsl_pow_2(kernels[rank].error) - gsl_pow_2(kernels[rank].bend);
        local_variances += variance;
    }
    double stretch = local_variances > 0 ? sqrt(fmax(0, all_squares) / local_variances) : 0;
    double bandwidth = 0.9 * pow(count, -0.2);
    conditional->noise_weight = stretch * bandwidth;
    conditional->error_weight = stretch * sqrt(1 - bandwidth * bandwidth);
}

bool conditional_fit(struct conditional *conditional, const struct observation *observations,
                     size_t count, struct error *error)
{
    *conditional = (struct conditional){.count = count};
    conditional->kernels = allocate(count, sizeof *conditional->kernels, error);
    struct ranked *forecasts = conditional->forecasts =
        allocate(2 * count, sizeof *forecasts, error);
    if (!conditional->kernels || !forecasts)
        return false;
    conditional->reach = regress(conditional, observations) ? (size_t)sqrt((double)count) : count;
    for (size_t i = 0; i < count; i++)
        forecasts[i] =
            (struct ranked){forecast(conditional, &observations[i].given), 0, (uint32_t)i};
    ranking_sort(forecasts, count, forecasts + count);
    for (size_t rank = 0; rank < count; rank++)
        conditional->kernels[rank].error =
            observations[forecasts[rank].sample].value - forecasts[rank].value;
    shape_kernels(conditional);
    return true;
}

void conditional_free(struct conditional *conditional)
{
    free(conditional->forecasts);
    free(conditional->kernels);
    *conditional = (struct conditional){0};
}

double conditional_draw(const struct conditional *conditional, const struct predictors *given,
                        struct random *random)
{
    double expected = forecast(conditional, given);
    size_t rank =
        ranking_draw_nearest(conditional->forecasts, conditional->count, expected, random);
    struct ranks near = neighbours(conditional, rank);
    const struct kernel *here = &conditional->kernels[rank];
    const struct kernel *lender =
        &conditional->kernels[near.first + random_below(random, near.end - near.first)];
    return expected + here->bend + conditional->error_weight * (lender->error - here->local_mean) +
           conditional->noise_weight * here->local_spread * kernel_noise(random);
}

size_t conditional_draw_neighbour(const struct conditional *conditional,
                                  const struct predictors *given, struct random *random)
{
    return ranking_draw_neighbour(conditional->forecasts, conditional->count, conditional->reach,
                                  forecast(conditional, given), random);
}

double kernel_noise(struct random *random)
{
    return gsl_cdf_ugaussian_Pinv(random_uniform(random));
}
