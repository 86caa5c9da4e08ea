#include "series/forecast/prices.h"

enum { DAYS_USED = 21, LONGEST_LOOK_DAYS = 400 };

static const double HALF_LIFE_DAYS = 4;
/* The weight of a working day in the estimate for a weekend, and the reverse. */
static const double OTHER_DAY_TYPE = 0.3;

static bool is_weekend(int64_t time)
{
    return calendar_weekday(time) >= SATURDAY;
}

/* The step that had the same local time so many days before. */
static int64_t days_before(const struct knowledge *known, int64_t step, int64_t days)
{
    const struct site_table *table = known->table;
    int64_t earlier = step - days * known_steps_per_day(known);
    int64_t apart = site_table_local_time(table, step) - site_table_local_time(table, earlier);
    return earlier + (apart - days * MINUTES_PER_DAY) / table->step_minutes;
}

static double usual_value(const struct knowledge *known, const double *column, int64_t step)
{
    int64_t time = site_table_local_time(known->table, step);
    double mean = 0, total = 0, fading = 1, kept = decay(1, HALF_LIFE_DAYS);
    for (int64_t days = 1, used = 0; days <= LONGEST_LOOK_DAYS && used < DAYS_USED; days++) {
        double value = known_publication(known, column, days_before(known, step, days));
        if (isnan(value))
            continue;
        bool alike = is_weekend(time) == is_weekend(time - days * MINUTES_PER_DAY);
        double weight = alike ? fading : OTHER_DAY_TYPE * fading;
        total += weight;
        mean += weight / total * (value - mean);
        fading *= kept;
        used++;
    }
    return total > 0 ? mean : NAN;
}

static double nearest_value(const struct knowledge *known, const double *column, int64_t step)
{
    for (int64_t apart = 1; step - apart >= 0 || step + apart < known->published_end; apart++) {
        double before = known_publication(known, column, step - apart);
        double value = isnan(before) ? known_publication(known, column, step + apart) : before;
        if (!isnan(value))
            return value;
    }
    return NAN;
}

void prices_ahead(const struct knowledge *known, const double *column, size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        int64_t step = known->now + (int64_t)i;
        values[i] = known_publication(known, column, step);
        if (isnan(values[i]))
            values[i] = usual_value(known, column, step);
        if (isnan(values[i]))
            values[i] = nearest_value(known, column, step);
    }
}
