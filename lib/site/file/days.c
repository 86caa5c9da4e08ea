#include "site/file/days.h"

#include "common/calendar.h"

#include <ctype.h>
#include <string.h>

enum { WORKING_DAYS = 0x1f, WEEKEND = 0x60, SHORT_NAME = 3 };

struct cycle {
    int count;
    const char *names[12];
};

static const struct cycle MONTHS = {12,
                                    {"january", "february", "march", "april", "may", "june", "july",
                                     "august", "september", "october", "november", "december"}};
static const struct cycle WEEKDAYS = {
    7, {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}};

/* Takes a word that is at least the first `fewest` letters of `name`. */
static bool take_name(const char **text, const char *name, size_t fewest)
{
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length]))
        length++;
    if (length < fewest || strncasecmp(*text, name, length) != 0)
        return false;
    *text += length + strspn(*text + length, " ");
    return true;
}

/* Its position in the cycle, or -1. */
static int take_one(const char **text, const struct cycle *cycle)
{
    for (int i = 0; i < cycle->count; i++)
        if (take_name(text, cycle->names[i], SHORT_NAME))
            return i;
    return -1;
}

/* "mon", or "nov-feb", which passes the end of the year. */
static bool take_span(const char **text, const struct cycle *cycle, unsigned *set)
{
    const char *rest = *text;
    int first = take_one(&rest, cycle), last = first;
    /* Before a digit, the dash is a value's sign. */
    if (first >= 0 && *rest == '-' && isalpha((unsigned char)rest[1 + strspn(rest + 1, " ")])) {
        rest += 1 + strspn(rest + 1, " ");
        last = take_one(&rest, cycle);
    }
    if (last < 0)
        return false;
    for (int i = first; i != last; i = (i + 1) % cycle->count)
        *set |= 1U << i;
    *set |= 1U << last;
    *text = rest;
    return true;
}

void days_take(const char **text, struct days *days)
{
    for (;;) {
        if (take_name(text, "weekdays", strlen("weekday")))
            days->weekdays |= WORKING_DAYS;
        else if (take_name(text, "weekends", strlen("weekend")))
            days->weekdays |= WEEKEND;
        else if (!take_span(text, &MONTHS, &days->months) &&
                 !take_span(text, &WEEKDAYS, &days->weekdays))
            return;
    }
}

static void write_set(unsigned set, const struct cycle *cycle, const char **space, FILE *stream)
{
    for (int i = 0; i < cycle->count; i++) {
        bool follows = i > 0 && set >> (i - 1) & 1, goes_on = set >> (i + 1) & 1;
        if (!(set >> i & 1) || (follows && goes_on))
            continue;
        fprintf(stream, "%s%.*s", follows ? "-" : *space, SHORT_NAME, cycle->names[i]);
        *space = " ";
    }
}

void days_write(struct days days, FILE *stream)
{
    const char *space = "";
    write_set(days.months, &MONTHS, &space, stream);
    write_set(days.weekdays, &WEEKDAYS, &space, stream);
}

struct days days_of_season(struct season season)
{
    static const unsigned BY_TYPE[] = {
        [DAY_WEEKDAY] = WORKING_DAYS, [DAY_WEEKEND] = WEEKEND, [DAY_ALL] = 0};
    return (struct days){season.months == ALL_MONTHS ? 0 : season.months, BY_TYPE[season.day_type]};
}

struct days days_at(int64_t time)
{
    return (struct days){1U << (calendar_date(time).month - 1), 1U << calendar_weekday(time)};
}

int64_t days_example(struct days days)
{
    int64_t midnight = 0;
    while (!days_overlap(days_at(midnight), days))
        midnight += MINUTES_PER_DAY;
    return midnight;
}
