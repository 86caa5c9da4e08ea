/* A kernel estimate of one value given a few predictors; loadgen(1) describes the method.
 * Least squares turns the predictors into one forecast. The observations whose forecasts rank
 * nearest then lend their errors, smoothed by a Gaussian kernel. A draw costs one binary search. */
#ifndef SUNKEEP_SERIES_KDE_CONDITIONAL_H
#define SUNKEEP_SERIES_KDE_CONDITIONAL_H

#include "common/error.h"
#include "series/statistics/least_squares.h"
#include "series/statistics/ranking.h"

enum { PREDICTOR_COUNT = MAX_PREDICTORS };

/* The most telling first, since few observations support only the first few. Those that never
 * vary are passed over, so unused ones are left at 0. */
struct predictors {
    double at[PREDICTOR_COUNT];
};

struct observation {
    struct predictors given;
    double value;
};

/* For GSL's statistics over one member of an array of observations. */
enum { OBSERVATION_STRIDE = sizeof(struct observation) / sizeof(double) };

struct kernel {
    double error;
    double local_mean, local_spread; /* of the neighbours' errors */
    double bend;                     /* the part of that mean which is believed */
};

struct conditional {
    double mean;
    struct predictors predictor_means, slopes;
    size_t count;
    size_t reach; /* the ranks to either side that are neighbours */
    double error_weight, noise_weight;
    struct ranked *forecasts; /* of the observations, rising */
    struct kernel *kernels;   /* in the same order */
};

/* Needs at least one observation. */
bool conditional_fit(struct conditional *conditional, const struct observation *observations,
                     size_t count, struct error *error);
void conditional_free(struct conditional *conditional);

double conditional_draw(const struct conditional *conditional, const struct predictors *given,
                        struct random *random);
/* The index of an observation that was made in like conditions. */
size_t conditional_draw_neighbour(const struct conditional *conditional,
                                  const struct predictors *given, struct random *random);

/* A standard normal draw, by inverse transform. */
double kernel_noise(struct random *random);

#endif
