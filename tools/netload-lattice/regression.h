/* The linear forecast of lattice/forecast.h, fitted by ridge regression. */
#ifndef SUNKEEP_NETLOAD_LATTICE_REGRESSION_H
#define SUNKEEP_NETLOAD_LATTICE_REGRESSION_H

#include "solve/lattice/forecast.h"

struct observation {
    double span_mw[FORECAST_SPANS];
    double outcome_mw;
};

struct regression {
    double base_mw, weights[FORECAST_SPANS];
};

struct regression regression_fit(const struct observation *observations, size_t count);
double regression_predict(const struct regression *regression,
                          const struct observation *observation);

#endif
