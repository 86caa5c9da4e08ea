/* Linear least squares without a constant term, held towards prior slopes (ridge regression). */
#ifndef SUNKEEP_SERIES_STATISTICS_LEAST_SQUARES_H
#define SUNKEEP_SERIES_STATISTICS_LEAST_SQUARES_H

#include <stddef.h>

enum { MAX_PREDICTORS = 7 };

/* The normal equations. Zeroed but for `count`, they have seen nothing. */
struct least_squares {
    size_t count;
    double products[MAX_PREDICTORS][MAX_PREDICTORS]; /* the lower triangle of X'X */
    double targets[MAX_PREDICTORS];                  /* X'y */
};

static inline void least_squares_add(struct least_squares *sums, const double *predictors,
                                     double value, double weight)
{
    for (size_t i = 0; i < sums->count; i++) {
        double weighted = weight * predictors[i];
        sums->targets[i] += weighted * value;
        for (size_t j = 0; j <= i; j++)
            sums->products[i][j] += weighted * predictors[j];
    }
}

/* Adds stiffness x (slope - prior)^2 to what is minimised. */
void least_squares_hold(struct least_squares *sums, size_t predictor, double prior,
                        double stiffness);
/* Holds each slope to its prior with that stiffness, and with enough to be solvable. */
void least_squares_hold_all(struct least_squares *sums, const double *priors, double stiffness);
/* Every slope must have been held, so that the equations are positive definite. Uses them up. */
void least_squares_solve(struct least_squares *sums, double *slopes);

static inline double dot_product(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

#endif
