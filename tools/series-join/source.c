#include "tools/series-join/source.h"

#include "common/memory.h"
#include "common/notice.h"
#include "common/text/input.h"

#include <ctype.h>
#include <string.h>

enum { MAX_SERIES_NAME = 60 };

static const struct known_series {
    const char *name;
    enum history_kind kind;
    enum source_role role;
    int percentile;
} KNOWN[] = {
    {"pv", HISTORY_PV, ROLE_MEASURED, 0},
    {"wind", HISTORY_POWER, ROLE_MEASURED, 0},
    {"load", HISTORY_LOAD, ROLE_MEASURED, 0},
    {"pv_forecast", HISTORY_PV, ROLE_FORECAST, 0},
    {"pv_forecast_p10", HISTORY_PV, ROLE_FORECAST, 10},
    {"pv_forecast_p90", HISTORY_PV, ROLE_FORECAST, 90},
    {"wind_forecast", HISTORY_POWER, ROLE_FORECAST, 0},
    {"load_forecast", HISTORY_LOAD, ROLE_FORECAST, 0},
};

bool is_named_file(const char *operand)
{
    return operand[strcspn(operand, "=/")] == '=';
}

/* A name that a system file can refer to, and that needs no quotes in the table. */
static bool is_column_name(const char *name, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        unsigned char letter = (unsigned char)name[i];
        if (!isalpha(letter) && letter < 0x80 && !(i && (isdigit(letter) || strchr("_-.", letter))))
            return false;
    }
    return length && length <= MAX_SERIES_NAME;
}

static void take_role(struct source *source, const char *name)
{
    source->role = ROLE_OTHER;
    source->options.kind = HISTORY_ANY;
    for (const struct known_series *known = KNOWN; known < KNOWN + COUNT_OF(KNOWN); known++) {
        snprintf(source->column, sizeof source->column, "%s_mw", known->name);
        if (spelled_alike(name, known->name) || spelled_alike(name, source->column)) {
            source->role = known->role;
            source->options.kind = known->kind;
            source->options.is_forecast = known->role == ROLE_FORECAST;
            source->options.percentile = known->percentile;
            return;
        }
    }
    snprintf(source->column, sizeof source->column, "%s", name);
}

bool source_name(struct source *source, const char *operand, struct error *error)
{
    char name[MAX_SERIES_NAME + 1];
    size_t length = strcspn(operand, "=");
    source->path = operand + length + 1;
    source->sign = length > 1 ? (operand[length - 1] == '+') - (operand[length - 1] == '-') : 0;
    length -= source->sign != 0;
    snprintf(name, sizeof name, "%.*s", (int)length, operand);
    if (!is_column_name(operand, length) || spelled_alike(name, "time"))
        return fail(error,
                    "'%s' cannot name a series; use up to %d letters, digits and '_', beginning "
                    "with a letter, and not 'time'",
                    name, MAX_SERIES_NAME);
    source->file = input_name(source->path);
    take_role(source, name);
    /* The terms of a load are such as PV and exports. */
    if (source->sign && source->options.kind == HISTORY_LOAD)
        source->options.kind = HISTORY_ANY;
    return *source->path || fail(error, "no file follows '%s='", name);
}

static void warn_of_unknown_power(const struct source *source)
{
    const char *names[COUNT_OF(KNOWN)];
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        names[i] = KNOWN[i].name;
    bool is_solar = spelled_alike(source->column, "solar");
    const char *meant = is_solar ? "pv" : closest_name(source->column, names, COUNT_OF(names));
    if (meant)
        notice("warning: '%s' is only a column for the system file; did you mean %s=?",
               source->column, meant);
}

bool source_read(struct source *source, const char *zone, int step_minutes, struct error *error)
{
    struct history_options *options = &source->options;
    /* A filled gap would tell a replay what came after it, and could replace a measured value. */
    options->keep_gaps = true;
    /* A log has no step of its own. Quarters of an hour fit every zone's steps. */
    options->log_step_minutes = step_minutes % 15 == 0 && step_minutes ? 15 : step_minutes;
    if (!options->from_zone)
        options->from_zone = zone;
    if (!history_load(&source->path, 1, options, &source->series, error))
        return false;
    if (source->role == ROLE_OTHER && !source->series.is_price)
        warn_of_unknown_power(source);
    return true;
}
