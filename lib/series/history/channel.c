#include "series/history/channel.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Units may change from row to row, as in "950 W", "1.2 kW". */
static bool convert(struct channel *channel, struct reading *reading, const struct unit *unit)
{
    if (!channel->unit)
        channel->unit = unit;
    if (unit->is_energy != channel->unit->is_energy || unit->is_price != channel->unit->is_price)
        return refuse(channel->source, reading->line,
                      "this row is in %s, not %s; keep one kind of row with --where", unit->name,
                      channel->unit->name);
    reading->value *= channel->unit->per_mw / unit->per_mw;
    return true;
}

static bool extend_runs(struct channel *channel, const struct written_date *date)
{
    if (!channel->run_count ||
        memcmp(&channel->runs[channel->run_count - 1].date, date, sizeof *date) != 0) {
        if (!RESERVE(&channel->runs, &channel->run_capacity, channel->run_count + 1,
                     channel->source->error))
            return false;
        channel->runs[channel->run_count++] = (struct day_run){*date, channel->count, 0};
    }
    channel->runs[channel->run_count - 1].count++;
    return true;
}

bool channel_add(struct channel *channel, const struct stamp *stamp, struct reading reading,
                 const struct unit *unit)
{
    struct source *source = channel->source;
    if (channel->count == MAX_HISTORY_ROWS)
        return refuse(source, reading.line,
                      "more than the limit of %d values; use a part of the file", MAX_HISTORY_ROWS);
    if ((unit && unit != channel->unit && !convert(channel, &reading, unit)) ||
        !RESERVE(&channel->readings, &channel->capacity, channel->count + 1, source->error) ||
        !extend_runs(channel, &stamp->date))
        return false;
    if (stamp->zone_name && !*channel->zone_name)
        snprintf(channel->zone_name, sizeof channel->zone_name, "%s", stamp->zone_name);
    channel->has_offsets = stamp->has_offset && (channel->has_offsets || !channel->count);
    /* Built whole: patching fields just before the copy slows long files. */
    channel->readings[channel->count++] = (struct reading){
        .value = reading.value,
        .time = stamp->second,
        .seconds = stamp->length,
        .line = reading.line,
        .file = source->file,
        .label = reading.label,
        .offset_minutes = (int16_t)stamp->offset_minutes,
        .starts_block = channel->in_new_block,
    };
    channel->in_new_block = false;
    return true;
}

bool channel_set_form(struct channel *channel, struct time_form form)
{
    const struct time_form *before = &channel->form;
    if (channel->count &&
        (form.has_dates != before->has_dates || form.has_clock != before->has_clock ||
         form.is_numbered != before->is_numbered || form.is_feed != before->is_feed ||
         (form.marks == MARKS_END) != (before->marks == MARKS_END)))
        return refuse(channel->source, 0,
                      "writes its times unlike the files before it; run series-tidy on each, and "
                      "give its results together");
    channel->form = form;
    channel->in_new_block = true;
    return true;
}

size_t channel_count_missing(const struct channel *channel)
{
    size_t missing = 0;
    for (size_t i = 0; i < channel->count; i++)
        missing += isnan(channel->readings[i].value) != 0;
    return missing;
}

void channel_drop_missing(struct channel *channel)
{
    size_t known = 0;
    for (size_t i = 0; i < channel->count; i++)
        if (!isnan(channel->readings[i].value))
            channel->readings[known++] = channel->readings[i];
    channel->count = known;
}

void channel_free(struct channel *channel)
{
    free(channel->readings);
    free(channel->runs);
}

void remark(struct source *source, const char *format, ...)
{
    char clause[200] = "; ";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(clause + 2, sizeof clause - 2, format, arguments);
    va_end(arguments);
    size_t length = strlen(source->remarks);
    if (!strstr(source->remarks, clause))
        snprintf(source->remarks + length, sizeof source->remarks - length, "%s", clause);
}

void warn(const struct source *source, const char *format, ...)
{
    char text[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *flag = source->options->has_flags ? NULL : strstr(text, " --");
    int before = flag ? (int)(flag - text) : (int)strlen(text);
    notice("%s: warning: %.*s%s%s", source->name, before, text, flag ? " series-tidy" : "",
           text + before);
}

char *format_seconds(char text[TIME_TEXT_BYTES], int64_t seconds)
{
    calendar_format_time(text, calendar_floor(seconds, SECONDS_PER_MINUTE) / SECONDS_PER_MINUTE);
    return text;
}

int common_divisor(int first, int second)
{
    return second ? common_divisor(second, first % second) : first;
}
