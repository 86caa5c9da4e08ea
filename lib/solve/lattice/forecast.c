#include "solve/lattice/forecast.h"

const char *const forecast_column_names[FORECAST_COLUMNS] = {
    "net_load_mw", "forecast_mw", "forecast_base_mw", "weight_now", "weight_3h",
    "weight_6h",   "weight_12h",  "weight_18h",       "weight_24h"};

void forecast_span_means(const double *day_mw, size_t steps_per_day, double means[FORECAST_SPANS])
{
    static const size_t reach_hours[FORECAST_SPANS] = {0, 3, 6, 12, 18, 24};
    size_t age = 0;
    for (size_t span = 0; span < FORECAST_SPANS; span++) {
        size_t first = age, end = span == 0 ? 1 : reach_hours[span] * steps_per_day / 24;
        double sum = 0;
        for (; age < end; age++)
            sum += day_mw[steps_per_day - 1 - age];
        means[span] = age > first ? sum / (double)(age - first) : 0;
    }
}
