#include "site/planner/site.h"

#include "common/memory.h"
#include "common/text/input.h"
#include "site/planner/warnings.h"

#include <stdlib.h>
#include <string.h>

/* No site comes near these, and sums of their squares stay finite. */
static const double MOST_MW = 1e7, MOST_PRICE = 1e15;

static bool check_column(const struct site_table *table, const double *values, const char *name,
                         double limit, struct error *error)
{
    for (size_t step = 0; step < table->step_count; step++)
        if (fabs(values[step]) > limit) {
            char time[TIME_TEXT_BYTES];
            site_table_format_time(time, table, (int64_t)step);
            return fail_at(error, table->file, 0,
                           "%s is %g at %s, which cannot be right; correct it or leave it empty",
                           name, values[step], time);
        }
    return true;
}

/* Meters read a little under zero at night. */
static void scale_output(double *mw, size_t count, double factor)
{
    for (size_t step = 0; step < count; step++)
        mw[step] = mw[step] < 0 ? 0 : factor * mw[step];
}

static bool prepare_power(struct site *site, enum power_kind kind, struct error *error)
{
    struct site_table *table = &site->table;
    const struct system *system = &site->model->system;
    struct power_columns found = power_columns_find(table, kind);
    for (size_t column = 0; column < table->names.count; column++) {
        double *mw = table->columns[column];
        if (mw != found.mw && mw != found.forecast_mw && mw != found.p10_mw && mw != found.p90_mw)
            continue;
        if (!check_column(table, mw, table->names.items[column], MOST_MW, error))
            return false;
        if (kind != POWER_LOAD)
            scale_output(mw, table->step_count,
                         kind == POWER_PV ? system->pv.factor : system->wind.factor);
    }
    return true;
}

static bool is_measured(const struct site *site, const char *name, const double *values)
{
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        if (values == site->powers[kind])
            return true;
    return spelled_alike(name, site->columns.items[SITE_NET_LOAD]);
}

static bool find_columns(struct site *site, struct error *error)
{
    if (!site_table_need(&site->table, "load_mw", error) ||
        names_add(&site->columns, "net_load_mw", error) == NOT_FOUND ||
        names_add(&site->columns, "pv_mw", error) == NOT_FOUND)
        return false;
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        site->powers[kind] = power_columns_find(&site->table, kind).mw;
    if (site->model->columns.count > MAX_SITE_COLUMNS)
        return fail(error, "the system reads more than %d columns", MAX_SITE_COLUMNS);
    for (size_t i = 0; i < site->model->columns.count; i++) {
        const char *name = site->model->columns.items[i];
        const double *values = site_table_need(&site->table, name, error);
        if (!values)
            return fail_within(error, "%s reads a column", site->model->system.settings.file);
        if (is_measured(site, name, values))
            return fail(error,
                        "%s is not known a day ahead, so it cannot be a price or a limit; use a "
                        "column of another name",
                        name);
        size_t column = names_add(&site->columns, name, error);
        if (column == NOT_FOUND || !check_column(&site->table, values, name, MOST_PRICE, error))
            return false;
        site->read[column] = values;
    }
    return storage_model_bind_columns(site->model, &site->columns, site->table.step_minutes, error);
}

bool site_read(struct site *site, const char *system_path, const struct text_list *overrides,
               const char *table_path, struct error *error)
{
    char *text = input_read_text(system_path, MAX_MODEL_BYTES, error);
    if (text)
        site->model = storage_model_create(text, input_name(system_path), overrides->items,
                                           overrides->count, true, error);
    free(text);
    bool read =
        site->model && site_table_read_some(&site->table, table_path, &site->model->columns, error);
    for (enum power_kind kind = 0; read && kind < POWER_KINDS; kind++)
        read = prepare_power(site, kind, error);
    if (!read || !find_columns(site, error))
        return false;
    site_find_slips(site);
    return true;
}

static bool coarsen_table(const struct site_table *fine, struct site_table *coarse,
                          struct error *error)
{
    int64_t parts = coarse->step_minutes / fine->step_minutes;
    int64_t lead = site_table_local_time(fine, 0) % coarse->step_minutes / fine->step_minutes;
    size_t count = (size_t)(((int64_t)fine->step_count + lead + parts - 1) / parts);
    coarse->start = site_table_instant(fine, -lead);
    if (!site_table_set_span(coarse, coarse->start, count, error))
        return false;
    for (size_t step = 0; step < count; step++) {
        int64_t first = (int64_t)step * parts - lead;
        coarse->offset_minutes[step] = fine->offset_minutes[first < 0 ? 0 : first];
    }
    struct knowledge all = {fine, INT64_MAX, INT64_MAX};
    for (size_t column = 0; column < fine->names.count; column++) {
        double *values = site_table_add_column(coarse, fine->names.items[column], error);
        if (!values)
            return false;
        for (int64_t step = 0; step < (int64_t)count; step++) {
            values[step] = 0;
            for (int64_t part = 0; part < parts; part++)
                values[step] +=
                    known_publication(&all, fine->columns[column], step * parts - lead + part);
            values[step] /= (double)parts;
        }
    }
    return true;
}

bool site_coarsen(const struct site *fine, int step_minutes, struct site *coarse,
                  struct error *error)
{
    if (MINUTES_PER_HOUR % step_minutes != 0)
        return fail(error, "steps of %d minutes do not divide an hour; take 15m, 30m or 1h",
                    step_minutes);
    if (step_minutes % fine->table.step_minutes != 0)
        return fail_at(error, fine->table.file, 0,
                       "its steps of %d minutes do not make up steps of %d",
                       fine->table.step_minutes, step_minutes);
    coarse->table = (struct site_table){fine->table.file, .step_minutes = step_minutes,
                                        .has_offsets = fine->table.has_offsets};
    coarse->model = storage_model_create(storage_model_text(fine->model),
                                         fine->model->system.settings.file, NULL, 0, true, error);
    return coarse->model && coarsen_table(&fine->table, &coarse->table, error) &&
           find_columns(coarse, error);
}

void site_free(struct site *site)
{
    storage_model_free(site->model);
    site_table_free(&site->table);
    names_free(&site->columns);
    names_free(&site->warnings);
    *site = (struct site){0};
}

bool site_name_columns(const struct site *site, struct names *columns, struct error *error)
{
    for (size_t column = 0; column < site->columns.count; column++)
        if (names_add(columns, site->columns.items[column], error) == NOT_FOUND)
            return false;
    return true;
}

bool source_has_peak_charge(const struct storage_model *model, size_t source)
{
    for (size_t peak = 0; peak < model->peak_count; peak++)
        if (model->peaks[peak].source == source)
            return true;
    return false;
}

int64_t site_present_step(const struct site *site)
{
    size_t step = site->table.step_count;
    while (step > 0 && isnan(site->powers[POWER_LOAD][step - 1]))
        step--;
    return (int64_t)step;
}

struct knowledge site_knowledge(const struct site *site, int64_t step)
{
    int64_t time = site_table_local_time(&site->table, step), end = step;
    int days = calendar_minute_of_day(time) >= site->model->system.day_ahead_minute ? 2 : 1;
    int64_t midnight = calendar_floor(time, MINUTES_PER_DAY) + (int64_t)days * MINUTES_PER_DAY;
    while (site_table_local_time(&site->table, end) < midnight)
        end++;
    return (struct knowledge){&site->table, step, end};
}

void site_measurements(const struct site *site, int64_t step, double mw[POWER_KINDS])
{
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        mw[kind] = site->powers[kind] ? site->powers[kind][step] : NAN;
}

const char *site_row(const struct site *site, int64_t step, double *row)
{
    static const char *const names[POWER_KINDS] = {"load_mw", "pv_mw", "wind_mw"};
    const char *unknown = NULL;
    for (size_t column = SITE_FIRST_READ; column < site->columns.count; column++) {
        row[column] = site->read[column][step];
        unknown = isnan(row[column]) ? site->columns.items[column] : unknown;
    }
    double mw[POWER_KINDS];
    for (size_t kind = POWER_KINDS; kind-- > 0;) {
        mw[kind] = site->powers[kind] ? site->powers[kind][step] : 0;
        unknown = isnan(mw[kind]) ? names[kind] : unknown;
    }
    row[SITE_NET_LOAD] = mw[POWER_LOAD] - mw[POWER_PV] - mw[POWER_WIND];
    /* A negative load is output from behind the meter. */
    row[SITE_PV] = mw[POWER_PV] + mw[POWER_WIND] - (mw[POWER_LOAD] < 0 ? mw[POWER_LOAD] : 0);
    return unknown;
}

struct conditions site_conditions(const struct site *site, int64_t step, const double *row)
{
    return (struct conditions){.time = site_table_local_time(&site->table, step),
                               .hours = site_step_hours(site),
                               .net_load_mw = row[SITE_NET_LOAD],
                               .pv_mw = row[SITE_PV],
                               .data = row};
}

bool site_set_step(const struct site *site, int64_t at, const double *row,
                   struct storage_step *step, struct error *error)
{
    struct conditions conditions = site_conditions(site, at, row);
    storage_step_set_real(step, &conditions);
    if (storage_step_check(step, error))
        return true;
    char time[TIME_TEXT_BYTES];
    site_table_format_time(time, &site->table, at);
    return fail_within(error, "%s: at %s", site->table.file, time);
}

void site_date_stage(const struct site *site, int64_t step, struct lattice_stage *stage)
{
    lattice_set_start(stage, site_table_local_time(&site->table, step));
    stage->has_offset = site->table.has_offsets;
    stage->offset_minutes = (int)(stage->start - site_table_instant(&site->table, step));
    stage->hours = site_step_hours(site);
}
