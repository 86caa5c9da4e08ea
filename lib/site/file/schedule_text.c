/* Schedules as a system file has them. */
#include "site/file/schedule.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/text/format.h"
#include "common/text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char COLUMN[] = "column ";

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

/* `rest` is the item past its days, which may stand without hours. */
static bool parse_range(const char *item, const char *rest, const struct quantity *quantity,
                        struct time_range *range, struct error *error)
{
    int from = 0, to = MINUTES_PER_DAY;
    if (strchr(rest, ':') || !days_are_named(range->days)) {
        bool has_range = take_clock(&rest, &from) && *rest == '-';
        if (has_range)
            rest += 1 + strspn(rest + 1, " ");
        if (!has_range || !take_clock(&rest, &to) || rest[-1] != ' ')
            return fail(error,
                        "cannot read \"%s\"; give the usual value and then ranges of time with "
                        "theirs, such as 80, 17:00-21:00 250, jun-sep mon-fri 12:00-17:00 300",
                        item);
    }
    if (from == to || from - to == MINUTES_PER_DAY)
        return fail(error, "\"%s\" ends when it starts; the whole day is 00:00-24:00", item);
    range->from_minute = from % MINUTES_PER_DAY;
    range->to_minute = to ? to : MINUTES_PER_DAY;
    return quantity_parse(rest, quantity, &range->value, error);
}

static bool add_range(const char *item, const struct time_range *range, struct schedule *schedule,
                      size_t *capacity, struct error *error)
{
    for (size_t i = 0; i < schedule->range_count; i++) {
        const struct time_range *other = &schedule->ranges[i];
        if (time_range_rank(other) == time_range_rank(range) &&
            days_overlap(other->days, range->days) &&
            (time_range_covers(other, range->from_minute) ||
             time_range_covers(range, other->from_minute)))
            return fail(error, "\"%s\" overlaps an earlier range; give each time one value%s", item,
                        days_are_named(range->days)
                            ? ", or let one of the two name both months and days"
                            : "");
    }
    if (!RESERVE(&schedule->ranges, capacity, schedule->range_count + 1, error))
        return false;
    schedule->ranges[schedule->range_count++] = *range;
    schedule->names_days |= days_are_named(range->days);
    return true;
}

static bool check_day(const struct schedule *schedule, struct days day, struct error *error)
{
    for (int minute = 0, until; minute < MINUTES_PER_DAY; minute = until)
        if (schedule_range_at(schedule, day, minute, &until) == schedule->range_count)
            return fail(error,
                        "no range covers %02d:%02d%s; cover the whole day, or start with the usual "
                        "value, such as 80, 17:00-21:00 250",
                        minute / MINUTES_PER_HOUR, minute % MINUTES_PER_HOUR,
                        schedule->names_days ? " on every day of the year" : "");
    return true;
}

static bool check_coverage(const struct schedule *schedule, struct error *error)
{
    unsigned months = schedule->names_days ? ALL_MONTHS : 1;
    unsigned weekdays = schedule->names_days ? ALL_WEEKDAYS : 1;
    for (unsigned month = 1; month & months; month <<= 1)
        for (unsigned weekday = 1; weekday & weekdays; weekday <<= 1)
            if (!check_day(schedule, (struct days){month, weekday}, error))
                return false;
    return true;
}

static bool parse_ranges(const char *list, const struct quantity *quantity,
                         struct schedule *schedule, struct error *error)
{
    struct time_range range = {0};
    schedule->usual = NAN;
    for (size_t capacity = 0; list;) {
        char item[MAX_ITEM_BYTES];
        const char *rest = item;
        if (!quantity_list_next(&list, item, error))
            return false;
        days_take(&rest, &range.days);
        if (rest != item && !*rest && list)
            continue; /* as in "sat, sun 50" */
        bool is_usual = isnan(schedule->usual) && !strchr(item, ':') && !days_are_named(range.days);
        if (!(is_usual ? quantity_parse(item, quantity, &schedule->usual, error)
                       : parse_range(item, rest, quantity, &range, error) &&
                             add_range(item, &range, schedule, &capacity, error)))
            return false;
        range = (struct time_range){0};
    }
    return !isnan(schedule->usual) || check_coverage(schedule, error);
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

/* A name may hold a sign, as in day-ahead, so one that starts the last term needs a space beside
 * it, or a price with its unit after it. */
static const char *find_last_term(const char *name)
{
    for (const char *sign = strpbrk(name, "+-"); sign; sign = strpbrk(sign + 1, "+-"))
        if (strpbrk(sign, "0123456789") && (sign[-1] == ' ' || sign[1] == ' ' ||
                                            (isdigit((unsigned char)sign[1]) && strchr(sign, '/'))))
            return sign;
    return name + strlen(name);
}

static bool refuse_formula(const char *text, struct error *error)
{
    return fail(error,
                "cannot read \"%.200s\"; a formula is [FACTOR *] column NAME [+|- VALUE], such as "
                "1.06 * column spot + 0.13 /kWh",
                text);
}

static bool parse_formula(const char *text, const char *column, const struct quantity *quantity,
                          struct schedule *schedule, struct error *error)
{
    schedule->factor = 1;
    if (column > text) {
        const char *rest = text;
        if (!number_read(text, &schedule->factor, &rest, error))
            return isdigit((unsigned char)*text) ? false : refuse_formula(text, error);
        if (*rest != '*' || rest + 1 + strspn(rest + 1, " ") != column)
            return refuse_formula(text, error);
    }
    const char *name = column + strlen(COLUMN);
    name += strspn(name, " ");
    const char *term = find_last_term(name), *end = term;
    while (end > name && end[-1] == ' ')
        end--;
    if (end == name || memchr(name, '*', (size_t)(end - name)) || strcasestr(term, COLUMN))
        return refuse_formula(text, error);
    schedule->sign = *term == '-' ? -1 : 1;
    schedule->column = duplicate_text(name, error);
    if (!schedule->column)
        return false;
    schedule->column[end - name] = '\0';
    return !*term || parse_ranges(term + 1, quantity, schedule, error);
}

bool schedule_parse(const char *text, const struct quantity *quantity, struct schedule *schedule,
                    struct error *error)
{
    *schedule = (struct schedule){0};
    const char *column = strcasestr(text, COLUMN);
    return column ? parse_formula(text, column, quantity, schedule, error)
                  : parse_ranges(text, quantity, schedule, error);
}

static void write_range(const struct time_range *range, FILE *stream)
{
    days_write(range->days, stream);
    fputs(days_are_named(range->days) ? " " : "", stream);
    if (days_are_named(range->days) && range->to_minute - range->from_minute == MINUTES_PER_DAY)
        return;
    char from[TIME_TEXT_BYTES], to[TIME_TEXT_BYTES];
    calendar_format_clock(from, range->from_minute);
    calendar_format_clock(to, range->to_minute);
    fprintf(stream, "%s-%s ", from, to);
}

void schedule_write(const struct schedule *schedule, enum dimension dimension,
                    enum unit_style style, FILE *stream)
{
    if (schedule->column) {
        if (schedule->factor != 1) {
            write_number(stream, schedule->factor, DIGITS_PRECISE);
            fputs(" * ", stream);
        }
        fprintf(stream, "%s%s", COLUMN, schedule->column);
        if (schedule->usual == 0 && schedule->range_count == 0)
            return;
        fputs(schedule->sign < 0 ? " - " : " + ", stream);
    }
    if (!isnan(schedule->usual))
        quantity_write(schedule->usual, dimension, style, stream);
    for (size_t i = 0; i < schedule->range_count; i++) {
        fputs(i > 0 || !isnan(schedule->usual) ? ", " : "", stream);
        write_range(&schedule->ranges[i], stream);
        quantity_write(schedule->ranges[i].value, dimension, style, stream);
    }
}

void schedule_free(struct schedule *schedule)
{
    free(schedule->ranges);
    free(schedule->column);
}
