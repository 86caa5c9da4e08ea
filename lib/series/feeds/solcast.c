/* Solcast: mean PV power in kW, each period stamped at its end. */
#include "series/feeds/service.h"

#include <stdlib.h>
#include <string.h>

static json_t *periods_of(json_t *reply)
{
    json_t *forecasts = json_object_get(reply, "forecasts");
    return forecasts ? forecasts : json_object_get(reply, "estimated_actuals");
}

static bool recognises(json_t *reply)
{
    return json_is_array(periods_of(reply));
}

/* "PT30M" or "PT1H". */
static bool read_length(struct feed_reader *reader, const json_t *period, int *seconds)
{
    const char *text = entry_text(period, "period");
    char *unit = NULL;
    long count = strncmp(text, "PT", 2) == 0 ? strtol(text + 2, &unit, 10) : 0;
    if (count < 1 || count > 1440 || (strcmp(unit, "M") != 0 && strcmp(unit, "H") != 0))
        return fail(reader->error, "the period is '%.30s', not one like PT30M", text);
    *seconds = (int)count * (*unit == 'H' ? HOUR_SECONDS : 60);
    return true;
}

static bool choose_field(struct feed_reader *reader, json_t *period)
{
    char usual[32];
    snprintf(usual, sizeof usual, "%s%.0d",
             json_object_get(period, "pv_power_rooftop") ? "pv_power_rooftop" : "pv_estimate",
             reader->request->percentile);
    reader->has_percentile = true;
    if (!feed_choose_column(reader, period, usual, "field"))
        return false;
    const char *field = reader->feed->column;
    if (strncmp(field, "pv_", 3) != 0)
        return fail(reader->error, "'%s' is not PV power; choose a field that is", field);
    /* The models for large plants are not in kW, and the reply does not name their unit. */
    return strstr(field, "advanced") || feed_set_unit(reader, "kW");
}

static bool read_periods(struct feed_reader *reader, json_t *reply)
{
    json_t *list = periods_of(reply);
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *period = json_array_get(list, i);
        struct feed_reading reading;
        if ((i == 0 && !choose_field(reader, period)) ||
            !entry_time(reader, period, "period_end", &reading) ||
            !read_length(reader, period, &reading.seconds) ||
            !entry_value(reader, period, reader->feed->column, &reading.value))
            return false;
        reading.time -= reading.seconds;
        if (!feed_add(reader, reading))
            return false;
    }
    return true;
}

const struct service SOLCAST = {"Solcast", recognises, read_periods,
                                "Solcast has no periods for what was asked"};
