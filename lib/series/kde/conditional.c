#include "series/kde/conditional.h"

#include "common/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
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
    double products[PREDICTOR_COUNT * PREDICTOR_COUNT] = {0}, slopes[PREDICTOR_COUNT] = {0};
    for (size_t row = 0; row < conditional->count; row++) {
        double scaled[PREDICTOR_COUNT];
        for (size_t i = 0; i < used.count; i++) {
            size_t at = used.index[i];
            scaled[i] = (observations[row].given.at[at] - conditional->predictor_means.at[at]) /
                        used.spread[i];
            slopes[i] += scaled[i] * (observations[row].value - conditional->mean);
            for (size_t j = 0; j <= i; j++)
                products[i * used.count + j] += scaled[i] * scaled[j];
        }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(products, used.count, used.count);
    gsl_vector_view solution = gsl_vector_view_array(slopes, used.count);
    gsl_matrix_add_diagonal(&matrix.matrix, RIDGE);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_svx(&matrix.matrix, &solution.vector);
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

static int by_forecast(const void *left, const void *right)
{
    const struct kernel *a = left, *b = right;
    if (a->forecast != b->forecast)
        return a->forecast < b->forecast ? -1 : 1;
    return a->observation < b->observation ? -1 : 1;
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
    if (!conditional->kernels)
        return false;
    conditional->reach = regress(conditional, observations) ? (size_t)sqrt((double)count) : count;
    for (size_t i = 0; i < count; i++) {
        double expected = forecast(conditional, &observations[i].given);
        conditional->kernels[i] = (struct kernel){
            .forecast = expected, .error = observations[i].value - expected, .observation = i};
    }
    qsort(conditional->kernels, count, sizeof *conditional->kernels, by_forecast);
    shape_kernels(conditional);
    return true;
}

void conditional_free(struct conditional *conditional)
{
    free(conditional->kernels);
    *conditional = (struct conditional){0};
}

static size_t count_below(const struct conditional *conditional, double value)
{
    size_t low = 0;
    for (size_t left = conditional->count; left > 1; left -= left / 2)
        low += conditional->kernels[low + left / 2].forecast < value ? left / 2 : 0;
    return low + (conditional->kernels[low].forecast < value);
}

/* One of the equal forecasts, or else of the two on either side. */
static size_t draw_rank(const struct conditional *conditional, double expected,
                        struct random *random)
{
    size_t below = count_below(conditional, expected);
    if (below == conditional->count)
        return below - 1;
    if (conditional->kernels[below].forecast > expected)
        return below > 0 ? below - random_below(random, 2) : 0;
    return below +
           random_below(random, count_below(conditional, nextafter(expected, INFINITY)) - below);
}

double conditional_draw(const struct conditional *conditional, const struct predictors *given,
                        struct random *random)
{
    double expected = forecast(conditional, given);
    size_t rank = draw_rank(conditional, expected, random);
    struct ranks near = neighbours(conditional, rank);
    const struct kernel *here = &conditional->kernels[rank];
    const struct kernel *lender =
        &conditional->kernels[near.first + random_below(random, near.end - near.first)];
    return expected + here->bend + conditional->error_weight * (lender->error - here->local_mean) +
           conditional->noise_weight * here->local_spread * kernel_noise(random);
}

/* The ranks are mirrored at both ends, so that the extremes are drawn as often as the rest. */
size_t conditional_draw_neighbour(const struct conditional *conditional,
                                  const struct predictors *given, struct random *random)
{
    size_t period = 2 * conditional->count, reach = conditional->reach;
    size_t rank = draw_rank(conditional, forecast(conditional, given), random);
    rank = (rank + period - reach + random_below(random, 2 * reach + 1)) % period;
    return conditional->kernels[rank < conditional->count ? rank : period - 1 - rank].observation;
}

double kernel_noise(struct random *random)
{
    return gsl_cdf_ugaussian_Pinv(random_uniform(random));
}
