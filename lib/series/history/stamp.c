#include "series/history/stamp.h"

#include "common/text/number.h"
#include "series/history/scan.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { SERIAL_DAY_OF_1970 = 25569 };

/* Minutes and seconds, after the hour. */
static bool take_sixtieths(const char **text, int *second)
{
    int minutes, seconds = 0;
    char separator = *(*text)++;
    if (take_number(text, &minutes) != 2 || minutes > 59)
        return false;
    if (**text == separator && is_digit((*text)[1])) {
        ++*text;
        if (take_number(text, &seconds) != 2 || seconds > 60)
            return false;
        if ((**text == '.' || **text == ',') && is_digit((*text)[1])) {
            seconds += (*text)[1] >= '5';
            *text += 1 + strspn(*text + 1, "0123456789");
        }
    }
    *second = minutes * SECONDS_PER_MINUTE + seconds;
    return true;
}

/* Applies "a.m." or "PM" to the hour, if either follows. */
static bool take_half_of_day(const char **text, int *hour)
{
    const char *at = *text;
    skip_spaces(&at);
    bool afternoon = take(&at, "p") || take(&at, "μ");
    if (!afternoon && !take(&at, "a") && !take(&at, "π"))
        return false;
    take(&at, ".");
    skip_spaces(&at);
    if ((!take(&at, "m") && !take(&at, "μ")) || isalpha((unsigned char)*at) || *hour > 12)
        return false;
    take(&at, ".");
    *hour = *hour % 12 + (afternoon ? 12 : 0);
    *text = at;
    return true;
}

/* In East Asia it comes before the hour. Returns the hours to add, or -1. */
static int take_leading_half_of_day(const char **text)
{
    int half = take(text, "上午") || take(text, "午前") || take(text, "오전")   ? 0
               : take(text, "下午") || take(text, "午後") || take(text, "오후") ? 12
                                                                                : -1;
    skip_spaces(text);
    return half;
}

/* Without `bare`, a mere number is not a time of day. */
static bool take_clock(const char **text, bool bare, int *second)
{
    int half = **text & 0x80 ? take_leading_half_of_day(text) : -1;
    int hour, rest = 0, digits = take_number(text, &hour);
    hour = half >= 0 && hour <= 12 ? hour % 12 + half : hour;
    char next = **text;
    if (bare && (digits == 4 || digits == 6)) {
        int packed = digits == 4 ? hour * 100 : hour;
        hour = packed / 10000;
        rest = packed / 100 % 100 * SECONDS_PER_MINUTE + packed % 100;
    } else if (digits < 1 || digits > 2) {
        return false;
    } else if ((next == ':' || next == 'h' || (bare && next == '.')) && is_digit((*text)[1])) {
        if (!take_sixtieths(text, &rest))
            return false;
        bare = true;
    }
    bool marked = **text && (take_half_of_day(text, &hour) || take(text, "h") ||
                             take(text, " uhr") || take(text, "時") || take(text, "时"));
    *second = hour * SECONDS_PER_HOUR + rest;
    return (bare || marked) && rest <= SECONDS_PER_HOUR && *second <= SECONDS_PER_DAY;
}

static bool take_offset(const char **text, struct stamp *stamp)
{
    int sign = **text == '-' ? -1 : 1, hours, minutes = 0;
    const char *at = *text + 1;
    if (**text != '-' && **text != '+')
        return false;
    int digits = take_number(&at, &hours);
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (digits < 1 || digits > 2 || (take(&at, ":") && take_number(&at, &minutes) != 2)) {
        return false;
    }
    if (hours > 14 || minutes > 59 || (*at && !strchr(" )[/", *at)))
        return false;
    stamp->has_offset = true;
    stamp->offset_minutes = sign * (hours * MINUTES_PER_HOUR + minutes);
    *text = at;
    return true;
}

/* Z, +01:00, UTC+1, CEST, (CET/CEST) +01:00[Europe/Paris] or GMT+0100 (Central European Time). */
static void take_zone(const char **text, struct stamp *stamp)
{
    const char *at = *text;
    skip_spaces(&at);
    take(&at, "(");
    size_t length = strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    if (take(&at, "utc") || take(&at, "gmt") || (length <= 1 && take(&at, "z"))) {
        stamp->has_offset = true;
        take_offset(&at, stamp);
    } else if (length >= 2 && length <= 5 && strchr("TZ", at[length - 1])) {
        bool is_summer = at[length - 2] == 'D' || take(&at, "bst") || take(&at, "cest") ||
                         take(&at, "mesz") || take(&at, "eest") || take(&at, "west");
        if (!stamp->has_offset)
            stamp->offset_minutes = is_summer ? MINUTES_PER_HOUR : 0;
        at += strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/");
    } else if (!take_offset(&at, stamp)) {
        return;
    }
    if (*at == '[' && strchr(at, ']'))
        at = strchr(at, ']') + 1;
    else if (stamp->has_offset && take(&at, " ("))
        at += strcspn(at, ")");
    take(&at, ")");
    *text = at;
}

static bool take_moment(const char **text, bool bare_clock, struct date_memo *memo,
                        struct stamp *stamp)
{
    const char *at = *text;
    *stamp = (struct stamp){.has_clock = false};
    if (written_date_take(&at, memo, &stamp->date)) {
        *text = at;
        while (*at == ' ' || *at == 'T' || *at == ',' || *at == ':' || *at == '_' || *at == '-')
            at++;
        skip_spaces(&at);
        take(&at, "at ");
        stamp->has_clock = at > *text && take_clock(&at, true, &stamp->second) && *at != '.';
        if (stamp->has_clock)
            *text = at;
        else
            stamp->second = 0;
        return true;
    }
    stamp->date = (struct written_date){DATE_ABSENT, {0, 0, 0}};
    return stamp->has_clock = take_clock(text, bare_clock, &stamp->second);
}

/* What follows the start of an interval. Its end is not kept: the next start tells it better. */
static bool is_interval_end(const char *text, struct date_memo *memo, const struct stamp *start)
{
    struct stamp end;
    skip_spaces(&text);
    if (!take(&text, "-") && !take(&text, "–") && !take(&text, "/") && !take(&text, "~") &&
        !take(&text, "to") && !take(&text, "bis"))
        return false;
    skip_spaces(&text);
    if (!take_moment(&text, true, memo, &end))
        return false;
    take_zone(&text, &end);
    int length = (end.second - start->second + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    return !*text &&
           (end.date.form || !start->has_offset || (length > 0 && length <= SECONDS_PER_HOUR));
}

/* What of the date may follow the time: "13:00 01/03/2021", "Mon Mar 1 13:00:00 2021". */
static void take_late_date(const char **text, struct date_memo *memo, struct stamp *stamp)
{
    const char *at = *text + strspn(*text, ", ");
    struct written_date date = stamp->date;
    bool taken = date.form == DATE_ABSENT
                     ? written_date_take(&at, memo, &date)
                     : date.parts.year == NO_YEAR && take_number(&at, &date.parts.year) == 4 &&
                           date.parts.year >= FIRST_YEAR && date.parts.year <= LAST_YEAR;
    if (taken && !*at) {
        stamp->date = date;
        *text = at;
    }
}

/* "13-14" or "13 - 14". */
static bool parse_hour_range(const char *text, struct stamp *stamp)
{
    int from, to;
    if (!take_number(&text, &from) || from > 23)
        return false;
    skip_spaces(&text);
    if (!take(&text, "-") && !take(&text, "–"))
        return false;
    skip_spaces(&text);
    *stamp =
        (struct stamp){.second = from * SECONDS_PER_HOUR, .has_clock = true, .is_interval = true};
    return take_number(&text, &to) && to % 24 == (from + 1) % 24 && !*text;
}

bool stamp_parse(const char *text, struct stamp *stamp)
{
    return stamp_parse_next(text, &(struct date_memo){.length = 0}, stamp);
}

bool stamp_parse_next(const char *text, struct date_memo *memo, struct stamp *stamp)
{
    const char *rest = text;
    if (!take_moment(&rest, false, memo, stamp))
        return parse_hour_range(text, stamp);
    if (!*rest)
        return true;
    const char *after_clock = rest;
    take_zone(&rest, stamp);
    if (*rest && stamp->has_offset && rest > after_clock && is_digit(rest[-1]))
        take_zone(&rest, stamp); /* "+0100 CET" */
    if (*rest == ' ' || *rest == ',')
        take_late_date(&rest, memo, stamp);
    stamp->is_interval =
        (*rest || stamp->has_offset) && is_interval_end(*rest ? rest : after_clock, memo, stamp);
    return !*rest || stamp->is_interval || strcmp(rest, "*") == 0 || strcmp(rest, " *") == 0;
}

static void set_time(struct stamp *stamp, double seconds_since_1970)
{
    int64_t seconds = llround(seconds_since_1970);
    stamp->date = (struct written_date){DATE_PLAIN, calendar_date(seconds / SECONDS_PER_MINUTE)};
    stamp->second = (int)(seconds % SECONDS_PER_DAY);
    stamp->has_clock = true;
}

/* YYYYMMDD, then perhaps HH, MM and SS. */
static bool parse_packed(const char *text, size_t digits, struct stamp *stamp)
{
    char spaced[] = "YYYYMMDD ";
    memcpy(spaced, text, 8);
    const char *at = spaced, *clock = text + 8;
    stamp->has_clock = digits > 8;
    return written_date_take(&at, &(struct date_memo){.length = 0}, &stamp->date) &&
           stamp->date.parts.year >= 1980 &&
           (!stamp->has_clock || take_clock(&clock, true, &stamp->second));
}

bool stamp_parse_number(const char *text, struct stamp *stamp)
{
    size_t digits = strspn(text, "0123456789");
    *stamp = (struct stamp){.has_clock = false};
    if (!text[digits] && digits >= 8 && digits <= 14 && digits % 2 == 0 &&
        parse_packed(text, digits, stamp))
        return true;
    *stamp = (struct stamp){.has_clock = false};
    double value;
    if (number_parse(text, DECIMAL_POINT, &value) == NUMBER_INVALID)
        return false;
    if (value >= SERIAL_DAY_OF_1970 && value < SERIAL_DAY_OF_1970 + 130 * 365) {
        set_time(stamp, (value - SERIAL_DAY_OF_1970) * SECONDS_PER_DAY);
        return true;
    }
    for (int thousands = 0; thousands < 3 && value >= 4e9; thousands++)
        value /= 1000;
    if (value < 3e8 || value >= 4e9)
        return false;
    set_time(stamp, value);
    stamp->has_offset = true;
    return true;
}
