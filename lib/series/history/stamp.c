#include "series/history/stamp.h"

#include "common/memory.h"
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

/* Two digits, or else a number that is too large for any part of a time. */
static int two_digits(const char *text)
{
    return is_digit(text[0]) && is_digit(text[1]) ? 10 * (text[0] - '0') + text[1] - '0' : 100;
}

/* Most cells end in just HH:MM or HH:MM:SS, and this is the reader's innermost loop. */
static bool is_plain_clock(const char *text, int *second)
{
    int hour = two_digits(text), minute = hour < 24 && text[2] == ':' ? two_digits(text + 3) : 100;
    if (minute > 59)
        return false;
    int rest = !text[5] ? 0 : text[5] == ':' ? two_digits(text + 6) : 100;
    if (rest > 59 || (text[5] && text[8]))
        return false;
    *second = hour * SECONDS_PER_HOUR + minute * SECONDS_PER_MINUTE + rest;
    return true;
}

/* Without `bare`, a mere number is not a time of day. */
static bool take_clock(const char **text, bool bare, int *second)
{
    if (is_plain_clock(*text, second)) {
        *text += (*text)[5] ? sizeof "HH:MM:SS" - 1 : sizeof "HH:MM" - 1;
        return true;
    }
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

/* CST is taken for America's. IST, which three countries use, is left out. */
static bool take_abbreviation(const char **text, struct stamp *stamp)
{
    static const char central[] = "Europe/Brussels", eastern[] = "Europe/Helsinki";
    static const struct {
        const char *name;
        int minutes;
        const char *zone_name;
    } clocks[] = {
        {"cet", 60, central},        {"cest", 120, central}, {"mez", 60, central},
        {"mesz", 120, central},      {"eet", 120, eastern},  {"eest", 180, eastern},
        {"wet", 0, "Europe/Lisbon"}, {"west", 60, NULL},     {"bst", 60, NULL},
        {"est", -300, NULL},         {"edt", -240, NULL},    {"cst", -360, NULL},
        {"cdt", -300, NULL},         {"mst", -420, NULL},    {"mdt", -360, NULL},
        {"pst", -480, NULL},         {"pdt", -420, NULL},    {"akst", -540, NULL},
        {"akdt", -480, NULL},        {"hst", -600, NULL},    {"aest", 600, NULL},
        {"aedt", 660, NULL},         {"acst", 570, NULL},    {"acdt", 630, NULL},
        {"awst", 480, NULL},         {"nzst", 720, NULL},    {"nzdt", 780, NULL},
        {"jst", 540, NULL},          {"kst", 540, NULL},     {"sast", 120, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        const char *at = *text;
        if (!take(&at, clocks[i].name) || isalpha((unsigned char)*at))
            continue;
        stamp->has_offset = *at != '/'; /* "CET/CEST" may be either */
        stamp->offset_minutes = stamp->has_offset ? clocks[i].minutes : 0;
        stamp->zone_name = clocks[i].zone_name;
        *text = at;
        return true;
    }
    return false;
}

void stamp_zone_within(const char *header, struct stamp *stamp)
{
    for (const char *at = header; *at; at++) {
        if (at > header && isalpha((unsigned char)at[-1]) &&
            !(islower((unsigned char)at[-1]) && isupper((unsigned char)*at)))
            continue;
        const char *end = at;
        if ((take(&end, "utc") || take(&end, "gmt")) && !isalpha((unsigned char)*end)) {
            skip_spaces(&end);
            stamp->has_offset = take_offset(&end, stamp) || !strpbrk(end, "+-/");
            return;
        }
        end = at;
        if (isupper((unsigned char)at[1]) && take_abbreviation(&end, stamp)) {
            stamp->has_offset = false; /* in a header, "EST" often stands for the local clock */
            stamp->offset_minutes = 0;
            return;
        }
    }
}

static size_t count_capitals(const char *text)
{
    size_t count = 0;
    while (text[count] >= 'A' && text[count] <= 'Z')
        count++;
    return count;
}

/* Z, +01:00, UTC+1, CEST, (CET/CEST) +01:00[Europe/Paris] or GMT+0100 (Central European Time). */
static void take_zone(const char **text, struct stamp *stamp)
{
    const char *at = *text;
    skip_spaces(&at);
    take(&at, "(");
    size_t length = count_capitals(at);
    if (take(&at, "utc") || take(&at, "gmt") || (length <= 1 && take(&at, "z"))) {
        stamp->has_offset = true;
        take_offset(&at, stamp);
    } else if (length >= 2 && length <= 5 && strchr("TZ", at[length - 1])) {
        if (!stamp->has_offset)
            take_abbreviation(&at, stamp);
        while (count_capitals(at) || *at == '/')
            at++;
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
        if (!is_digit(*at) && (take(&at, "at") || take(&at, "à") || take(&at, "kl")))
            at += strspn(at, "o. "); /* also "kl." and "klo" */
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

void stamp_end_at(struct stamp *stamp, int end_second)
{
    enum { FIVE_MINUTES = 5 * SECONDS_PER_MINUTE };
    int length = (end_second - stamp->second + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    /* Some files count both ends in: 00:00 to 00:14:59, 00:00 to 00:14, or 00:01 to 00:15. */
    int lacking = length % SECONDS_PER_MINUTE == SECONDS_PER_MINUTE - 1        ? 1
                  : length % FIVE_MINUTES == FIVE_MINUTES - SECONDS_PER_MINUTE ? SECONDS_PER_MINUTE
                                                                               : 0;
    stamp->length = length + lacking;
    if (stamp->second % FIVE_MINUTES == lacking && end_second % FIVE_MINUTES == 0)
        stamp->second -= lacking;
}

/* What follows the start of an interval. */
static bool take_interval_end(const char *text, struct date_memo *memo, struct stamp *start)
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
    if (*text || (!end.date.form && start->has_offset && !(length && length <= SECONDS_PER_HOUR)))
        return false;
    if (end.has_clock && start->has_clock)
        stamp_end_at(start, end.second);
    start->zone_name = start->zone_name ? start->zone_name : end.zone_name;
    return true;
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
    *stamp = (struct stamp){.second = from * SECONDS_PER_HOUR,
                            .has_clock = true,
                            .is_interval = true,
                            .length = SECONDS_PER_HOUR};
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
        (*rest || stamp->has_offset) && take_interval_end(*rest ? rest : after_clock, memo, stamp);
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
