#include "site/schedule.h"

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

/* Gives the item's value to the minutes of its range, which must still be NaN. */
static bool fill_range(const char *item, const struct quantity *quantity, double *by_minute,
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
    int length = to > from ? to - from : to - from + MINUTES_PER_DAY;
    if (from == to || length == 0)
        return fail(error, "\"%s\" ends when it starts; the whole day is 00:00-24:00", item);
    double value;
    if (!quantity_parse(rest, quantity, &value, error))
        return false;
    for (int i = 0; i < length; i++) {
        double *slot = &by_minute[(from + i) % MINUTES_PER_DAY];
        if (!isnan(*slot))
            return fail(error, "\"%s\" overlaps an earlier range; give each time one value", item);
        *slot = value;
    }
    return true;
}

static bool parse_day(const char *list, const struct quantity *quantity, double *by_minute,
                      struct error *error)
{
    for (int i = 0; i < MINUTES_PER_DAY; i++)
        by_minute[i] = NAN;
    double usual = NAN;
    while (list) {
        char item[MAX_ITEM_BYTES];
        if (!quantity_list_next(&list, item, error))
            return false;
        bool is_usual = isnan(usual) && !strchr(item, ':');
        if (!(is_usual ? quantity_parse(item, quantity, &usual, error)
                       : fill_range(item, quantity, by_minute, error)))
            return false;
    }
    for (int i = 0; i < MINUTES_PER_DAY; i++) {
        if (isnan(by_minute[i]) && isnan(usual))
            return fail(error,
                        "no range covers %02d:%02d; cover the whole day, or start with the usual "
                        "value, such as 80, 17:00-21:00 250",
                        i / MINUTES_PER_HOUR, i % MINUTES_PER_HOUR);
        if (isnan(by_minute[i]))
            by_minute[i] = usual;
    }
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
    if (strncasecmp(text, COLUMN, strlen(COLUMN)) == 0) {
        text += strlen(COLUMN);
        schedule->column = duplicate_text(text + strspn(text, " "), error);
        return schedule->column != NULL;
    }
    if (!strchr(text, ':'))
        return quantity_parse(text, quantity, &schedule->constant, error);
    schedule->by_minute = allocate(MINUTES_PER_DAY, sizeof(double), error);
    return schedule->by_minute && parse_day(text, quantity, schedule->by_minute, error);
}

void schedule_free(struct schedule *schedule)
{
    free(schedule->by_minute);
    free(schedule->column);
}

static double sum_minutes(const double *by_minute, int first, double minutes)
{
    double sum = 0;
    int whole = (int)minutes;
    for (int i = 0; i < whole; i++)
        sum += by_minute[(first + i) % MINUTES_PER_DAY];
    return sum + (minutes - whole) * by_minute[(first + whole) % MINUTES_PER_DAY];
}

double schedule_value(const struct schedule *schedule, int minute, double hours, const double *data)
{
    if (schedule->column)
        return data[schedule->column_index];
    if (!schedule->by_minute)
        return schedule->constant;
    double minutes = hours * MINUTES_PER_HOUR, days = floor(minutes / MINUTES_PER_DAY);
    double sum = sum_minutes(schedule->by_minute, minute, fmod(minutes, MINUTES_PER_DAY));
    if (days > 0)
        sum += days * sum_minutes(schedule->by_minute, 0, MINUTES_PER_DAY);
    /* Rounding must not part a tariff from an equal price elsewhere. */
    double mean = sum / minutes, first = schedule->by_minute[minute];
    return fabs(mean - first) <= 1e-12 * fabs(first) ? first : mean;
}

double schedule_peak(const struct schedule *schedule)
{
    double peak = schedule->constant;
    for (int i = 0; schedule->by_minute && i < MINUTES_PER_DAY; i++)
        peak = fmax(peak, schedule->by_minute[i]);
    return peak;
}
