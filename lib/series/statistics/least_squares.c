#include "series/statistics/least_squares.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

void least_squares_hold(struct least_squares *sums, size_t predictor, double prior,
                        double stiffness)
{
    sums->products[predictor][predictor] += stiffness;
    sums->targets[predictor] += stiffness * prior;
}

void least_squares_hold_all(struct least_squares *sums, const double *priors, double stiffness)
{
    for (size_t i = 0; i < sums->count; i++)
        least_squares_hold(sums, i, priors[i], stiffness + 1e-9 * sums->products[i][i] + 1e-100);
}

void least_squares_solve(struct least_squares *sums, double *slopes)
{
    memcpy(slopes, sums->targets, sums->count * sizeof *slopes);
    gsl_matrix_view matrix = gsl_matrix_view_array_with_tda((double *)sums->products, sums->count,
                                                            sums->count, MAX_PREDICTORS);
    gsl_vector_view solution = gsl_vector_view_array(slopes, sums->count);
    gsl_linalg_cholesky_decomp1(&matrix.matrix);
    gsl_linalg_cholesky_svx(&matrix.matrix, &solution.vector);
}
