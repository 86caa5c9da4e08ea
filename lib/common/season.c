#include "common/season.h"

#include "common/calendar.h"

#include <ctype.h>
#include <stdlib.h>

bool season_contains(struct season season, int64_t time)
{
    enum day_type type = calendar_weekday(time) >= SATURDAY ? DAY_WEEKEND : DAY_WEEKDAY;
    return (season.months >> (calendar_date(time).month - 1) & 1) &&
           (season.day_type == DAY_ALL || season.day_type == type);
}

/* The month counted from 0, or -1. */
static int take_month(const char **text)
{
    char *end;
    long month = strtol(*text, &end, 10);
    while (isspace((unsigned char)*end))
        end++;
    *text = end;
    return month >= 1 && month <= 12 ? (int)month - 1 : -1;
}

bool season_parse_months(const char *text, void *months, struct error *error)
{
    unsigned set = 0;
    const char *rest = text;
    do {
        int first = take_month(&rest), last = first;
        if (*rest == '-') {
            rest++;
            last = take_month(&rest);
        }
        if (first < 0 || last < 0 || (*rest && *rest != ','))
            return fail(error, "'%s' is not a list of months from 1 to 12, such as 11,12,1 or 11-1",
                        text);
        for (int month = first; month != last; month = (month + 1) % 12)
            set |= 1U << month;
        set |= 1U << last;
    } while (*rest++);
    *(unsigned *)months = set;
    return true;
}
