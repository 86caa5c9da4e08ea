/* What a power was, or is, expected to be a day ahead, and how far it tends to stray from that.
 * It is the first half of the model that site-replay(1) describes; persistence.h is the second. */
#ifndef SUNKEEP_SERIES_FORECAST_EXPECTATION_H
#define SUNKEEP_SERIES_FORECAST_EXPECTATION_H

#include "series/forecast/knowledge.h"

enum power_kind { POWER_LOAD, POWER_PV, POWER_WIND, POWER_KINDS };

/* A power's columns of the site table; those that it lacks are NULL. */
struct power_columns {
    const double *mw, *forecast_mw, *p10_mw, *p90_mw;
};

/* "load", "pv" or "wind". */
const char *power_name(enum power_kind kind);
struct power_columns power_columns_find(const struct site_table *table, enum power_kind kind);
/* Whether the table measures it, or forecasts it. */
bool power_is_known(const struct site_table *table, enum power_kind kind);

enum forecast_kind { NO_FORECAST, BARE_FORECAST, FORECAST_WITH_RANGE, FORECAST_KINDS };

struct expected_step {
    double mw;                     /* as measured, or NaN */
    double usual_mw;               /* at this time on the days before */
    double expected_mw, spread_mw; /* the spread is the mean size of an error */
    double most_mw;
    int slot; /* the step of the day */
    enum forecast_kind forecast;
    bool counts; /* it is measured, and enough came before it for its error to be typical */
};

struct expectation {
    size_t past_count, count; /* of steps: the past ones, and with those to come */
    size_t steps_per_day;
    struct expected_step *steps;
    double least_mw;
    /* Means over the steps, and never 0. The spread's are without and with a forecast. */
    double mean_mw, mean_spread_mw[2];
};

static inline double expectation_mean_spread(const struct expectation *expectation, size_t index)
{
    return expectation->mean_spread_mw[expectation->steps[index].forecast != NO_FORECAST];
}

/* Covers the recent past, and `ahead` steps from known->now. */
bool expectation_fit(struct expectation *expectation, const struct knowledge *known,
                     enum power_kind kind, size_t ahead, struct error *error);
void expectation_free(struct expectation *expectation);

#endif
