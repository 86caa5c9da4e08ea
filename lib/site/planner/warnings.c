#include "site/planner/warnings.h"

#include "common/warning_list.h"
#include "series/site_table_slips.h"

enum { OLDEST_DAYS = 731 };

static void check_prices(struct site *site)
{
    static const double LEAST_PER_MWH = 2;
    const struct storage_model *model = site->model;
    for (size_t i = 0; i < model->columns.count; i++) {
        if (!model->column_is_price[i])
            continue;
        const char *name = model->columns.items[i];
        double price = site_table_extent(&site->table, site->read[SITE_FIRST_READ + i]).mean;
        if (price > 0 && price < LEAST_PER_MWH)
            warning_add(&site->warnings,
                        "%s is about %.2g, but a price is read per MWh; if its unit is per kWh, "
                        "say so to series-join with --unit /kWh",
                        name, price);
        if (price > model->system.lost_load_cost)
            warning_add(&site->warnings,
                        "%s is about %.4g per MWh, more than the lost_load_cost of %g; is it in "
                        "another unit?",
                        name, price, model->system.lost_load_cost);
    }
}

/* The system is judged against a lattice of one node, which has the highest load. */
static void check_system(const struct site *site)
{
    double row[MAX_ROW_WIDTH] = {site_table_extent(&site->table, site->powers[POWER_LOAD]).peak};
    struct lattice_stage stage = {.node_count = 1, .data = row};
    storage_model_warn(site->model, &(struct lattice){1, &stage, .columns = site->columns});
}

void site_find_slips(struct site *site)
{
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        site_table_find_slips(&site->table, kind, &site->warnings);
    check_prices(site);
    check_system(site);
}

/* Returns the measured steps, as far as they are wanted, or 0 if the last of them is too old to
 * plan by. */
static int64_t check_history(const struct knowledge *known, enum power_kind kind,
                             struct names *warnings)
{
    const double *mw = power_columns_find(known->table, kind).mw;
    int64_t count = 0, last = 0, per_day = known_steps_per_day(known);
    int64_t wanted = WANTED_HISTORY_DAYS * per_day, end = (int64_t)known->table->step_count;
    for (int64_t step = known->now < end ? known->now : end; mw && count < wanted && step-- > 0;)
        if (!isnan(mw[step]) && count++ == 0)
            last = step;
    char time[TIME_TEXT_BYTES];
    site_table_format_time(time, known->table, last);
    if (count > 0 && (known->now - 1 - last) * known->table->step_minutes >= MINUTES_PER_HOUR)
        warning_add(warnings, "%s was last measured at %s, so its course since then is estimated",
                    power_name(kind), time);
    if (mw && count < wanted)
        warning_add(warnings,
                    "%s has only %.1f days of history, so it is roughly estimated; %d are wanted",
                    power_name(kind), (double)count / (double)per_day, WANTED_HISTORY_DAYS);
    return known->now - last <= OLDEST_DAYS * per_day ? count : 0;
}

/* Returns the number of steps before `end` that have a value. The last `excused` may lack one. */
static int64_t check_published(const struct knowledge *known, const char *name, int64_t end,
                               int64_t excused, const char *instead, struct names *warnings)
{
    const double *column = site_table_column(known->table, name);
    int64_t missing = 0, first = 0;
    for (int64_t step = end - 1; step >= known->now; step--)
        if (isnan(known_publication(known, column, step))) {
            missing++;
            first = step;
        }
    char time[TIME_TEXT_BYTES];
    site_table_format_time(time, known->table, first);
    if (column && missing > 0 && first < end - excused)
        warning_add(warnings,
                    "%s is unknown in %lld step%s from %s on, so %s estimated from earlier days",
                    name, (long long)missing, missing == 1 ? "" : "s", time, instead);
    return end - known->now - missing;
}

bool site_check_powers(const struct knowledge *known, int64_t end, struct names *warnings,
                       struct error *error)
{
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++) {
        char name[32];
        snprintf(name, sizeof name, "%s_forecast_mw", power_name(kind));
        int64_t count = check_history(known, kind, warnings);
        count += check_published(known, name, end, 0, "the power is", warnings);
        if (kind == POWER_LOAD && count == 0)
            return fail_at(error, known->table->file, 0,
                           "no load is measured before the plan's start, or none for two years, "
                           "and none is forecast; add some with series-join, or check --at");
    }
    return true;
}

void site_check_prices(const struct site *site, const struct knowledge *known, int64_t end,
                       int64_t excused, const bool *given, struct names *warnings)
{
    for (size_t column = SITE_FIRST_READ; column < site->columns.count; column++)
        if (!given[column])
            check_published(known, site->columns.items[column], end, excused, "it is", warnings);
}
