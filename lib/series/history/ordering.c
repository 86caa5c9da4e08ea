/* Puts the readings oldest first, and makes sure that they are one series. */
#include "series/history/reader.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void reverse(struct reading *first, struct reading *last)
{
    for (; first < last; first++, last--) {
        struct reading kept = *first;
        *first = *last;
        *last = kept;
    }
}

/* Keeps a margin, since clocks and labels may still move the times. */
static void keep_wanted_span(struct reader *reader)
{
    const struct optional_time *from = &reader->options->from, *until = &reader->options->until;
    const int64_t margin = (int64_t)2 * MINUTES_PER_DAY;
    size_t kept = 0;
    for (size_t i = 0; i < reader->count; i++) {
        int64_t minute = reader->readings[i].time / SECONDS_PER_MINUTE;
        if ((!from->given || minute >= from->time - margin) &&
            (!until->given || minute < until->time + margin))
            reader->readings[kept++] = reader->readings[i];
    }
    reader->count = kept;
}

/* Grids and loggers write -999 or -9999 for "unknown". */
static void drop_sentinels(struct reader *reader)
{
    double lowest = 0, next_lowest = 0;
    for (size_t i = 0; i < reader->count; i++) {
        double value = reader->readings[i].value;
        if (value < lowest) {
            next_lowest = lowest;
            lowest = value;
        } else if (value > lowest && value < next_lowest) {
            next_lowest = value;
        }
    }
    char text[32];
    snprintf(text, sizeof text, "%.12g", lowest);
    if (lowest > -999 || text[strspn(text, "-9.")] || next_lowest < lowest / 4)
        return;
    for (size_t i = 0; i < reader->count; i++)
        if (reader->readings[i].value == lowest)
            reader->readings[i].value = NAN;
    remark(reader, "%s read as missing", text);
}

/* Clocks change on the hour, so labels that jump from 02:00 to 03:15, or run back from 03:00 to
 * 02:15, close their intervals. */
static bool shows_end_labels(const struct reading *after)
{
    int64_t step = after[-1].time - after[-2].time, jump = after->time - after[-1].time - step;
    return step > 0 && step < SECONDS_PER_HOUR && may_be_clock_change(after[-1].time, jump);
}

/* Times stay as written, summer time included. But offsets that lie further apart are not one
 * place's clock, and all move to the first. */
static void unify_offsets(struct reader *reader)
{
    struct reading *first = reader->readings, *end = first + reader->count, *at = first;
    while (at < end && abs(at->offset_minutes - first->offset_minutes) <= MINUTES_PER_HOUR)
        at++;
    if (at == end)
        return;
    remark(reader, "times on several clocks put on that of line %u", first->line);
    for (at = first; at < end; at++) {
        at->time += (int64_t)(first->offset_minutes - at->offset_minutes) * SECONDS_PER_MINUTE;
        at->offset_minutes = first->offset_minutes;
    }
}

bool order_readings(struct reader *reader)
{
    struct reading *readings = reader->readings;
    if (reader->options->from.given || reader->options->until.given)
        keep_wanted_span(reader);
    if (!reader->count)
        return refuse(reader, 0, "no values lie between --from and --to; widen them");
    if (reader->has_offsets)
        unify_offsets(reader);
    size_t rises = 0, falls = 0;
    for (size_t i = 1; i < reader->count; i++) {
        rises += readings[i].time > readings[i - 1].time;
        falls += readings[i].time < readings[i - 1].time;
    }
    if (falls > rises)
        reverse(readings, readings + reader->count - 1);
    bool end_shown = false;
    for (size_t i = 1; i < reader->count; i++) {
        reader->is_disordered |= readings[i].time < readings[i - 1].time - SECONDS_PER_HOUR;
        end_shown |= i >= 2 && shows_end_labels(&readings[i]);
    }
    reader->labels_end |= end_shown && !reader->labels_settled && !reader->is_disordered;
    drop_sentinels(reader);
    return true;
}

/* A column of labels such as "import" and "export", as a list for the message. */
static void list_labels(const struct sample *sample, char *list, size_t size)
{
    enum { MOST_LABELS = 8 };
    for (size_t column = 0; column < sample->column_count && !*list; column++) {
        const char *labels[MOST_LABELS];
        size_t count = 0;
        for (size_t row = sample->first_data; row < sample->row_count && count < MOST_LABELS &&
                                              sample_column_holds(sample, column, CELL_TEXT);
             row++) {
            const struct cell *cell = sample_cell(sample, row, column);
            size_t known = 0;
            while (known < count && strcmp(labels[known], cell->text) != 0)
                known++;
            if (known == count && cell->kind == CELL_TEXT && sample->rows[row].is_data)
                labels[count++] = cell->text;
        }
        for (size_t i = 0, length = 0; count > 1 && i < count && length < size; i++)
            length += (size_t)snprintf(list + length, size - length, "%s'%.60s'",
                                       i ? ", " : " from ", labels[i]);
    }
}

static bool refuse_mixture(struct reader *reader, size_t line, const char *problem)
{
    char labels[600] = "";
    list_labels(&reader->sample, labels, sizeof labels);
    return refuse(reader, line,
                  "%s; if the file holds several series, pick the rows of one with --where TEXT%s",
                  problem, labels);
}

static bool is_night(int64_t seconds)
{
    int hour = calendar_minute_of_day(seconds / SECONDS_PER_MINUTE) / MINUTES_PER_HOUR;
    return hour >= 22 || hour <= 4;
}

/* A time may come again with its value, where downloads overlap. With another value it may only
 * come as the hour that clocks repeat: at night, and once a year. */
bool check_repeats(struct reader *reader)
{
    const int64_t half_year = (int64_t)180 * SECONDS_PER_DAY;
    if (reader->is_irregular && reader->is_disordered)
        return refuse_mixture(reader, 0, "the times are irregular and out of order");
    int64_t change = INT64_MIN / 2;
    size_t changes = 0;
    for (const struct reading *at = reader->readings + 1; at < reader->readings + reader->count;
         at++) {
        if (at->time != at[-1].time || at->value == at[-1].value || reader->is_irregular)
            continue;
        if (at->time - change > half_year && is_night(at->time)) {
            change = at->time;
            changes++;
        }
        if (at->time - change < SECONDS_PER_HOUR || at->offset_minutes != at[-1].offset_minutes)
            continue;
        char problem[160], time[TIME_TEXT_BYTES];
        snprintf(problem, sizeof problem, "%s already has another value, on line %u",
                 format_seconds(time, at->time), at[-1].line);
        return refuse_mixture(reader, at->line, problem);
    }
    if (changes && !reader->options->to_zone)
        remark(reader, "%zu hour%s that the clock repeats averaged", changes,
               changes > 1 ? "s" : "");
    return true;
}
