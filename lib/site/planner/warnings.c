#include "site/planner/warnings.h"

#include <stdarg.h>
#include <stdlib.h>

enum { FEWEST_DAYS_COMPARED = 3, OLDEST_DAYS = 731 };

/* Failing to add one is remembered, so that the checks read as a plain list. */
struct report {
    const struct site *site;
    struct names *warnings;
    struct error *error;
    bool failed;
};

__attribute__((format(printf, 2, 3))) static void warn(struct report *report, const char *format,
                                                       ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    report->failed |= names_add(report->warnings, text, report->error) == NOT_FOUND;
}

struct size {
    double mean, most; /* of the absolute values */
};

static struct size size_of(const struct site_table *table, const double *values)
{
    struct size size = {0};
    double count = 0;
    for (size_t step = 0; values && step < table->step_count; step++)
        if (!isnan(values[step])) {
            size.mean += fabs(values[step]);
            size.most = fabs(values[step]) > size.most ? fabs(values[step]) : size.most;
            count++;
        }
    size.mean /= fmax(count, 1);
    return size;
}

static bool differ_by(double a, double b, double factor)
{
    return a > 0 && b > 0 && (a > factor * b || b > factor * a);
}

static void check_units(struct report *report, enum power_kind kind, struct power_columns columns)
{
    const struct site_table *table = &report->site->table;
    double load_mw = size_of(table, report->site->powers[POWER_LOAD]).most;
    double own_mw = size_of(table, columns.mw).most;
    double forecast_mw = size_of(table, columns.forecast_mw).most;
    const char *name = power_name(kind);
    if (differ_by(own_mw, load_mw, 100))
        warn(report, "%s_mw peaks at %.4g but load_mw at %.4g; is one of them in another unit?",
             name, own_mw, load_mw);
    if (differ_by(forecast_mw, own_mw > 0 ? own_mw : load_mw, own_mw > 0 ? 30 : 100))
        warn(report,
             "%s_forecast_mw peaks at %.4g but %s_mw at %.4g; is one of them in another unit?",
             name, forecast_mw, own_mw > 0 ? name : "load", own_mw > 0 ? own_mw : load_mw);
}

/* Sums `values` by step of the local day, where `other` is known too. False if that is seldom. */
static bool sum_by_time_of_day(const struct site_table *table, const double *values,
                               const double *other, double sums[MINUTES_PER_DAY])
{
    int count = 0;
    for (size_t step = 0; values && other && step < table->step_count; step++)
        if (!isnan(values[step]) && !isnan(other[step])) {
            int minute = calendar_minute_of_day(site_table_local_time(table, (int64_t)step));
            sums[minute / table->step_minutes] += values[step];
            count++;
        }
    return count >= FEWEST_DAYS_COMPARED * MINUTES_PER_DAY / table->step_minutes;
}

static void check_solar_noon(struct report *report)
{
    static const double USUAL_NOON_HOUR = 12.5, MOST_HOURS_OFF = 3;
    const struct site_table *table = &report->site->table;
    const double *pv_mw = report->site->powers[POWER_PV];
    double sums[MINUTES_PER_DAY] = {0}, sine = 0, cosine = 0, total = 0;
    if (!sum_by_time_of_day(table, pv_mw, pv_mw, sums))
        return;
    int per_day = MINUTES_PER_DAY / table->step_minutes;
    for (int slot = 0; slot < per_day; slot++) {
        double angle = 2 * M_PI * (slot + 0.5) / per_day;
        sine += sums[slot] * sin(angle);
        cosine += sums[slot] * cos(angle);
        total += sums[slot];
    }
    double hour = 12 + atan2(-sine, -cosine) * 12 / M_PI;
    if (hypot(sine, cosine) > 0.5 * total && fabs(hour - USUAL_NOON_HOUR) > MOST_HOURS_OFF)
        warn(report,
             "pv_mw is highest around %02d:00; is it on another clock, such as UTC? Tariffs and "
             "day_ahead_at follow the table's times",
             (int)(hour + 0.5) % 24);
}

/* The squared distance between two days of unit sum, with the second moved earlier. */
static double mismatch(const double *a, const double *b, int per_day, int shift)
{
    double total_a = 0, total_b = 0, squares = 0;
    for (int slot = 0; slot < per_day; slot++) {
        total_a += a[slot];
        total_b += b[slot];
    }
    for (int slot = 0; slot < per_day; slot++) {
        double apart = a[slot] / total_a - b[(slot + shift + per_day) % per_day] / total_b;
        squares += apart * apart;
    }
    return squares;
}

static void check_forecast_clock(struct report *report, enum power_kind kind,
                                 struct power_columns columns)
{
    const struct site_table *table = &report->site->table;
    double measured[MINUTES_PER_DAY] = {0}, forecast[MINUTES_PER_DAY] = {0};
    if (!sum_by_time_of_day(table, columns.mw, columns.forecast_mw, measured) ||
        !sum_by_time_of_day(table, columns.forecast_mw, columns.mw, forecast))
        return;
    int per_day = MINUTES_PER_DAY / table->step_minutes, best = 0;
    double least = mismatch(measured, forecast, per_day, 0) / 3;
    for (int shift = -per_day / 2; shift < per_day / 2; shift++) {
        double squares = mismatch(measured, forecast, per_day, shift);
        best = squares < least ? shift : best;
        least = squares < least ? squares : least;
    }
    if (abs(best) * table->step_minutes >= MINUTES_PER_HOUR / 2)
        warn(report, "%s_forecast_mw runs %d minutes %s %s_mw; are they on different clocks?",
             power_name(kind), abs(best) * table->step_minutes, best > 0 ? "behind" : "ahead of",
             power_name(kind));
}

static void check_prices(struct report *report)
{
    static const double LEAST_PER_MWH = 2;
    const struct storage_model *model = report->site->model;
    for (size_t i = 0; i < model->columns.count; i++) {
        const char *name = model->columns.items[i];
        double price = size_of(&report->site->table, report->site->read[SITE_FIRST_READ + i]).mean;
        if (model->column_is_price[i] && price > 0 && price < LEAST_PER_MWH)
            warn(report,
                 "%s is about %.2g, but a price is read per MWh; if its unit is per kWh, say so "
                 "to series-join with --unit /kWh",
                 name, price);
        if (model->column_is_price[i] && price > model->system.lost_load_cost)
            warn(report,
                 "%s is about %.4g per MWh, more than the lost_load_cost of %g; is it in another "
                 "unit?",
                 name, price, model->system.lost_load_cost);
    }
}

/* The system is judged against a lattice of one node, which has the highest load. */
static void check_system(const struct site *site)
{
    double row[MAX_ROW_WIDTH] = {size_of(&site->table, site->powers[POWER_LOAD]).most};
    struct lattice_stage stage = {.node_count = 1, .data = row};
    storage_model_warn(site->model, &(struct lattice){1, &stage, .columns = site->columns});
}

bool site_find_slips(struct site *site, struct error *error)
{
    struct report report = {site, &site->warnings, error, false};
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++) {
        struct power_columns columns = power_columns_find(&site->table, kind);
        check_units(&report, kind, columns);
        check_forecast_clock(&report, kind, columns);
    }
    check_solar_noon(&report);
    check_prices(&report);
    check_system(site);
    return !report.failed;
}

/* Returns the number of measured steps, or 0 if the last of them is too old to plan by. */
static int64_t check_history(struct report *report, const struct knowledge *known,
                             enum power_kind kind)
{
    const double *mw = report->site->powers[kind];
    int64_t count = 0, last = 0, per_day = known_steps_per_day(known);
    for (int64_t step = 0; step < known->now && step < (int64_t)known->table->step_count; step++)
        if (!isnan(known_measurement(known, mw, step))) {
            count++;
            last = step;
        }
    char time[TIME_TEXT_BYTES];
    site_table_format_time(time, known->table, last);
    if (count > 0 && (known->now - 1 - last) * known->table->step_minutes >= MINUTES_PER_HOUR)
        warn(report, "%s was last measured at %s, so its course since then is estimated",
             power_name(kind), time);
    if (mw && count < WANTED_HISTORY_DAYS * per_day)
        warn(report, "%s has only %.1f days of history, so it is roughly estimated; %d are wanted",
             power_name(kind), (double)count / (double)per_day, WANTED_HISTORY_DAYS);
    return known->now - last <= OLDEST_DAYS * per_day ? count : 0;
}

/* Returns the number of steps before `end` that have a value. */
static int64_t check_published(struct report *report, const struct knowledge *known,
                               const double *column, int64_t end, const char *name,
                               const char *instead)
{
    int64_t missing = 0, first = 0;
    for (int64_t step = end - 1; step >= known->now; step--)
        if (isnan(known_publication(known, column, step))) {
            missing++;
            first = step;
        }
    char time[TIME_TEXT_BYTES];
    site_table_format_time(time, known->table, first);
    if (column && missing > 0)
        warn(report, "%s is unknown in %lld step%s from %s on, so %s estimated from earlier days",
             name, (long long)missing, missing == 1 ? "" : "s", time, instead);
    return end - known->now - missing;
}

bool site_find_estimates(const struct site *site, const struct knowledge *known, size_t step_count,
                         bool overdue_only, struct names *warnings, struct error *error)
{
    struct report report = {site, warnings, error, false};
    int64_t end = known->now + (int64_t)step_count;
    /* A forecast that covers the published days is whole. */
    int64_t due = site_knowledge(site, known->now).published_end;
    due = due < end ? due : end;
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++) {
        char name[32];
        snprintf(name, sizeof name, "%s_forecast_mw", power_name(kind));
        int64_t count = check_history(&report, known, kind) +
                        check_published(&report, known, site_table_column(&site->table, name), due,
                                        name, "the power is");
        if (kind == POWER_LOAD && count == 0)
            return fail_at(error, site->table.file, 0,
                           "no load is measured before the plan's start, or none for two years, "
                           "and none is forecast; add some with series-join, or check --at");
    }
    for (size_t column = SITE_FIRST_READ; column < site->columns.count; column++)
        check_published(&report, known, site->read[column], overdue_only ? due : end,
                        site->columns.items[column], "it is");
    return !report.failed;
}
