#include "site/file/schedule.h"

#include "common/calendar.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Reads "7:00" or "07:00" and the spaces after it. */
static bool take_clock(const char **text, int *minute)
{
    char clock[8] = "";
    size_t length = strspn(*text, "0123456789:");
    if (length >= sizeof clock || !memchr(*text, ':', length))
        return false;
    memcpy(clock, *text, length);
    *text += length + strspn(*text + length, " ");
    return calendar_parse_clock(clock, minute) && *minute <= MINUTES_PER_DAY;
}

static bool range_covers(const struct time_range *range, int minute)
{
    return range->from_minute < range->to_minute
               ? minute >= range->from_minute && minute < range->to_minute
               : minute >= range->from_minute || minute < range->to_minute;
}

/* The value at a minute of the day, which holds at least until *until. */
static double value_at(const struct schedule *schedule, int minute, int *until)
{
    double value = schedule->usual;
    *until = MINUTES_PER_DAY;
    for (size_t i = 0; i < schedule->range_count; i++) {
        const struct time_range *range = &schedule->ranges[i];
        bool covers = range_covers(range, minute);
        int change = covers ? range->to_minute : range->from_minute;
        if (change > minute && change < *until)
            *until = change;
        if (covers)
            value = range->value;
    }
    return value;
}

static bool parse_range(const char *item, const struct quantity *quantity, struct time_range *range,
                        struct error *error)
{
    const char *rest = item;
    int from, to;
    bool has_range = take_clock(&rest, &from) && *rest == '-';
    if (has_range)
        rest += 1 + strspn(rest + 1, " ");
    if (!has_range || !take_clock(&rest, &to) || rest[-1] != ' ')
        return fail(error,
                    "cannot read \"%s\"; give the usual value and then ranges of time with theirs, "
                    "such as 80, 17:00-21:00 250",
                    item);
    if (from == to || from - to == MINUTES_PER_DAY)
        return fail(error, "\"%s\" ends when it starts; the whole day is 00:00-24:00", item);
    *range = (struct time_range){.from_minute = from % MINUTES_PER_DAY,
                                 .to_minute = to ? to : MINUTES_PER_DAY};
    return quantity_parse(rest, quantity, &range->value, error);
}

static bool add_range(const char *item, const struct quantity *quantity, struct schedule *schedule,
                      size_t *capacity, struct error *error)
{
    struct time_range range;
    if (!parse_range(item, quantity, &range, error) ||
        !RESERVE(&schedule->ranges, capacity, schedule->range_count + 1, error))
        return false;
    for (size_t i = 0; i < schedule->range_count; i++)
        if (range_covers(&schedule->ranges[i], range.from_minute) ||
            range_covers(&range, schedule->ranges[i].from_minute))
            return fail(error, "\"%s\" overlaps an earlier range; give each time one value", item);
    schedule->ranges[schedule->range_count++] = range;
    return true;
}

static bool parse_ranges(const char *list, const struct quantity *quantity,
                         struct schedule *schedule, struct error *error)
{
    schedule->usual = NAN;
    for (size_t capacity = 0; list;) {
        char item[MAX_ITEM_BYTES];
        if (!quantity_list_next(&list, item, error))
            return false;
        bool is_usual = isnan(schedule->usual) && !strchr(item, ':');
        if (!(is_usual ? quantity_parse(item, quantity, &schedule->usual, error)
                       : add_range(item, quantity, schedule, &capacity, error)))
            return false;
    }
    for (int minute = 0, until; minute < MINUTES_PER_DAY; minute = until)
        if (isnan(value_at(schedule, minute, &until)))
            return fail(error,
                        "no range covers %02d:%02d; cover the whole day, or start with the usual "
                        "value, such as 80, 17:00-21:00 250",
                        minute / MINUTES_PER_HOUR, minute % MINUTES_PER_HOUR);
    return true;
}

bool schedule_has_times(const char *text)
{
    /* In a block, "100:150", nothing but a unit follows the digits after the colon. */
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':')) {
        size_t digits = strspn(colon + 1, "0123456789");
        const char *after = colon + 1 + digits + strspn(colon + 1 + digits, " ");
        if (digits == 2 && *after && strchr("-0123456789", *after))
            return true;
    }
    return false;
}

bool schedule_parse(const char *text, const struct quantity *quantity, struct schedule *schedule,
                    struct error *error)
{
    static const char COLUMN[] = "column ";
    *schedule = (struct schedule){0};
    if (strncasecmp(text, COLUMN, strlen(COLUMN)) == 0) {
        text += strlen(COLUMN);
        schedule->column = duplicate_text(text + strspn(text, " "), error);
        return schedule->column != NULL;
    }
    return strchr(text, ':') ? parse_ranges(text, quantity, schedule, error)
                             : quantity_parse(text, quantity, &schedule->usual, error);
}

void schedule_write(const struct schedule *schedule, enum dimension dimension,
                    enum unit_style style, FILE *stream)
{
    if (schedule->column)
        fprintf(stream, "column %s", schedule->column);
    else if (!isnan(schedule->usual))
        quantity_write(schedule->usual, dimension, style, stream);
    for (size_t i = 0; i < schedule->range_count; i++) {
        char from[TIME_TEXT_BYTES], to[TIME_TEXT_BYTES];
        calendar_format_clock(from, schedule->ranges[i].from_minute);
        calendar_format_clock(to, schedule->ranges[i].to_minute);
        fprintf(stream, "%s%s-%s ", i > 0 || !isnan(schedule->usual) ? ", " : "", from, to);
        quantity_write(schedule->ranges[i].value, dimension, style, stream);
    }
}

void schedule_free(struct schedule *schedule)
{
    free(schedule->ranges);
    free(schedule->column);
}

static double sum_minutes(const struct schedule *schedule, int minute, double minutes)
{
    double sum = 0;
    for (int until; minutes > 0; minute = until % MINUTES_PER_DAY) {
        double value = value_at(schedule, minute, &until);
        sum += value * fmin(minutes, until - minute);
        minutes -= until - minute;
    }
    return sum;
}

double schedule_value(const struct schedule *schedule, int minute, double hours, const double *data)
{
    if (schedule->column)
        return data[schedule->column_index];
    if (schedule->range_count == 0)
        return schedule->usual;
    int until;
    double minutes = hours * MINUTES_PER_HOUR, first = value_at(schedule, minute, &until);
    if (minute + minutes <= until)
        return first;
    double sum = sum_minutes(schedule, minute, fmod(minutes, MINUTES_PER_DAY)) +
                 floor(minutes / MINUTES_PER_DAY) * sum_minutes(schedule, 0, MINUTES_PER_DAY);
    /* Rounding must not part a tariff from an equal price elsewhere. */
    return fabs(sum / minutes - first) <= 1e-12 * fabs(first) ? first : sum / minutes;
}

double schedule_highest(const struct schedule *schedule)
{
    double highest = -INFINITY;
    for (int minute = 0, until; minute < MINUTES_PER_DAY; minute = until)
        highest = fmax(highest, value_at(schedule, minute, &until));
    return highest;
}
