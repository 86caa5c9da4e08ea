/* The state that a plan starts from: as reported, else as an earlier plan expected, else as the
 * system file has it. */
#include "common/memory.h"
#include "common/text/format.h"
#include "common/warning_list.h"
#include "site/storage_state.h"
#include "tools/site-plan/plan.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum reading_kind { READING_LEVEL, READING_RUNNING, READING_PEAK, READING_KINDS };

static const struct reading_form {
    const char *flag, *owner, *example;
    enum dimension dimension;
    const char *column; /* of an earlier plan */
    const char *assumed;
} FORMS[READING_KINDS] = {
    {"level", "battery", "65%", DIMENSION_ENERGY, "stored_mwh", "the system file's initial level"},
    {"running", "switched generator", "1", DIMENSION_COUNT, "sets_to_run", "off"},
    {"peak", "import with a peak charge", "40kW", DIMENSION_POWER, "limit_mw",
     "0, as at the start of a month"},
};

/* Something that the plant should report. */
struct plant_reading {
    enum reading_kind kind;
    size_t index; /* of the battery, source or peak */
    const char *owner;
    double most, value;            /* the value is NaN while unknown */
    char name[2 * MAX_NAME_BYTES]; /* the owner's, unless that has several peaks */
};

struct start {
    const struct plan *plan;
    struct names *warnings;
    const char *fallback;
    struct site_table earlier;
    struct plant_reading *readings;
    size_t count;
};

static struct plant_reading *add_reading(struct start *start, enum reading_kind kind, size_t index,
                                         const char *owner, double most)
{
    struct plant_reading *reading = &start->readings[start->count++];
    *reading = (struct plant_reading){kind, index, owner, most, .value = NAN};
    snprintf(reading->name, sizeof reading->name, "%s", owner);
    return reading;
}

static void list_readings(struct start *start, const struct storage_model *model)
{
    for (size_t i = 0; i < model->system.battery_count; i++) {
        const struct battery *battery = &model->system.batteries[i];
        double capacity_mwh = battery->count * battery->rating.energy_mwh;
        add_reading(start, READING_LEVEL, i, battery->name, capacity_mwh)->value =
            capacity_mwh > 0 ? NAN : 0;
    }
    const struct source *sources = model->system.sources;
    for (size_t i = 0; i < model->system.source_count; i++)
        if (sources[i].is_switched)
            add_reading(start, READING_RUNNING, i, sources[i].name, sources[i].count);
    for (size_t i = 0; i < model->peak_count; i++) {
        const struct source *source = &sources[model->peaks[i].source];
        const char *column = model->state_names.items[model->peaks[i].state];
        struct plant_reading *at =
            add_reading(start, READING_PEAK, i, source->name, 10 * source->rated_mw);
        if (source->peak_cost.range_count > 0)
            snprintf(at->name, sizeof at->name, "%.*s", (int)(strlen(column) - strlen("_mw")),
                     column);
    }
}

static bool read_value(struct plant_reading *reading, const char *text, struct error *error)
{
    const struct quantity quantity = {.dimension = FORMS[reading->kind].dimension,
                                      .whole =
                                          reading->kind == READING_LEVEL ? &reading->most : NULL};
    double value;
    char most[NUMBER_BYTES];
    if (!quantity_parse(text, &quantity, &value, error))
        return false;
    format_readable(most, reading->most);
    if (value > reading->most * (1 + 1e-6))
        return reading->kind == READING_RUNNING
                   ? fail(error, "the system has only %s of these sets", most)
                   : fail(error, "that is more than %s %s and cannot be; write the unit, as in %s",
                          most, quantity_unit(quantity.dimension), FORMS[reading->kind].example);
    reading->value = fmin(value, reading->most);
    return true;
}

static bool take_report(struct start *start, enum reading_kind kind, const char *text,
                        struct error *error)
{
    char name[2 * MAX_NAME_BYTES], choices[512] = "";
    const char *value = strchr(text, '=');
    bool is_taken = false;
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, "="), text);
    for (struct plant_reading *at = start->readings; at < start->readings + start->count; at++) {
        if (at->kind != kind)
            continue;
        if (value && (spelled_alike(at->owner, name) || spelled_alike(at->name, name)) &&
            !(is_taken = read_value(at, value + 1, error)))
            return false;
        snprintf(choices + strlen(choices), sizeof choices - strlen(choices), "%s%s=%s",
                 *choices ? " or " : "", at->name, FORMS[kind].example);
    }
    return is_taken ||
           (*choices ? fail(error, "it names no %s; write it as %s", FORMS[kind].owner, choices)
                     : fail(error, "the system has no %s", FORMS[kind].owner));
}

/* With a fallback, a sensor's nonsense is no reason to stop. */
static bool take_reports(struct start *start, enum reading_kind kind, const struct text_list *list,
                         struct error *error)
{
    for (size_t i = 0; i < list->count; i++) {
        const char *text = list->items[i];
        if (take_report(start, kind, text, error))
            continue;
        error_prefix(error, "--%s %.80s", FORMS[kind].flag, text);
        if (!start->fallback)
            return false;
        warning_add(start->warnings, "%s", error->text);
    }
    return true;
}

static void read_earlier_plan(struct start *start)
{
    struct error error;
    if (start->fallback && access(start->fallback, F_OK) == 0 &&
        !site_table_read(&start->earlier, start->fallback, &error))
        warning_add(start->warnings, "%s", error.text);
}

/* What the earlier plan expected for the end of its last step before this plan's first; or NaN. */
static double expected_earlier(const struct start *start, const struct plant_reading *reading)
{
    const struct site_table *earlier = &start->earlier, *table = &start->plan->site.table;
    const struct storage_model *model = start->plan->site.model;
    char name[2 * MAX_NAME_BYTES];
    snprintf(name, sizeof name, "%s.%s", reading->owner, FORMS[reading->kind].column);
    const double *values = NULL;
    /* A limit shows the peak only while that counts, so it serves only plans that lack the peak. */
    if (reading->kind == READING_PEAK)
        values = site_table_column(earlier,
                                   model->state_names.items[model->peaks[reading->index].state]);
    values = values ? values : site_table_column(earlier, name);
    if (!values || earlier->has_offsets != table->has_offsets)
        return NAN;
    int64_t step =
        (site_table_instant(table, start->plan->at) - earlier->start) / earlier->step_minutes - 1;
    if (step < 0 || step >= (int64_t)earlier->step_count || isnan(values[step]))
        return NAN;
    if (reading->kind == READING_PEAK &&
        calendar_date(site_table_local_time(earlier, step)).month !=
            calendar_date(site_table_local_time(table, start->plan->at)).month)
        return 0;
    double value = clamp(values[step], 0, reading->most);
    return reading->kind == READING_RUNNING ? round(value) : value;
}

static void assume_the_rest(struct start *start)
{
    for (struct plant_reading *at = start->readings; at < start->readings + start->count; at++) {
        if (!isnan(at->value))
            continue;
        at->value = expected_earlier(start, at);
        const struct reading_form *form = &FORMS[at->kind];
        warning_add(start->warnings, "%s has no reading for --%s, so it is taken to be %s",
                    at->name, form->flag,
                    isnan(at->value) ? form->assumed : "as the earlier plan expected");
    }
}

/* A real battery may stand outside its range, as after a blackout or a balancing charge. */
static void check_range(const struct start *start, const struct plant_reading *reading)
{
    const struct battery *battery = &start->plan->site.model->system.batteries[reading->index];
    double each_mwh = reading->value / battery->count, slack_mwh = 1e-6 * reading->most;
    if (each_mwh < battery->rating.min_level_mwh - slack_mwh)
        warning_add(start->warnings, "%s is below its min_level, so it cannot discharge for now",
                    reading->name);
    if (each_mwh > battery->rating.max_level_mwh + slack_mwh)
        warning_add(start->warnings, "%s is above its max_level, so it cannot charge for now",
                    reading->name);
}

static void set_state(const struct start *start, double *state)
{
    const struct storage_model *model = start->plan->site.model;
    double levels_mwh[MAX_ASSETS] = {0};
    for (const struct plant_reading *at = start->readings; at < start->readings + start->count;
         at++)
        if (at->kind == READING_LEVEL) {
            check_range(start, at);
            levels_mwh[at->index] = at->value;
        } else if (!isnan(at->value) && at->kind == READING_RUNNING) {
            storage_state_set_running(model, state, at->index, at->value);
        } else if (!isnan(at->value)) {
            state[model->peaks[at->index].state] = at->value;
        }
    storage_state_set_level(model, state, levels_mwh);
}

bool plan_find_start(struct plan *plan, const struct plant_report *report, double *state,
                     struct error *error)
{
    const struct storage_model *model = plan->site.model;
    struct start start = {plan, &plan->advice.warnings, report->fallback, .count = 0};
    start.readings =
        allocate(model->system.battery_count + model->system.source_count + model->peak_count,
                 sizeof *start.readings, error);
    if (!start.readings)
        return false;
    list_readings(&start, model);
    bool found = take_reports(&start, READING_LEVEL, &report->levels, error) &&
                 take_reports(&start, READING_RUNNING, &report->running, error) &&
                 take_reports(&start, READING_PEAK, &report->peaks, error);
    if (found) {
        read_earlier_plan(&start);
        assume_the_rest(&start);
        set_state(&start, state);
    }
    site_table_free(&start.earlier);
    free(start.readings);
    return found;
}
