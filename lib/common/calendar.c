#include "common/calendar.h"

#include <ctype.h>
#include <string.h>

/* Years are counted from March, so that the leap day comes last. */
enum { DAYS_FROM_MARCH_0_TO_1970 = 719468, DAYS_PER_400_YEARS = 146097 };

static int64_t days_before_year(int64_t year)
{
    return year * 365 + year / 4 - year / 100 + year / 400;
}

/* From March on, month lengths repeat every five months, which hold 153 days. */
static int days_before_month(int months_since_march)
{
    return (153 * months_since_march + 2) / 5;
}

bool calendar_is_date(struct date date)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (date.year < 1 || date.year > 9999 || date.month < 1 || date.month > 12 || date.day < 1)
        return false;
    bool is_leap = date.year % 4 == 0 && (date.year % 100 != 0 || date.year % 400 == 0);
    return date.day <= lengths[date.month - 1] + (date.month == 2 && is_leap);
}

int64_t calendar_midnight(struct date date)
{
    int64_t days = days_before_year(date.year - (date.month <= 2)) +
                   days_before_month((date.month + 9) % 12) + date.day - 1;
    return (days - DAYS_FROM_MARCH_0_TO_1970) * MINUTES_PER_DAY;
}

int64_t calendar_floor(int64_t time, int minutes)
{
    int64_t past = time % minutes;
    return time - (past < 0 ? past + minutes : past);
}

static int64_t day_number(int64_t time)
{
    return calendar_floor(time, MINUTES_PER_DAY) / MINUTES_PER_DAY;
}

struct date calendar_date(int64_t time)
{
    int64_t days = day_number(time) + DAYS_FROM_MARCH_0_TO_1970;
    int64_t year = (days + 2) * 400 / DAYS_PER_400_YEARS;
    year -= days_before_year(year) > days;
    int day_of_year = (int)(days - days_before_year(year));
    int months_since_march = (5 * day_of_year + 2) / 153;
    int month = (months_since_march + 2) % 12 + 1;
    return (struct date){(int)year + (month <= 2), month,
                         day_of_year - days_before_month(months_since_march) + 1};
}

int calendar_minute_of_day(int64_t time)
{
    return (int)(time - calendar_floor(time, MINUTES_PER_DAY));
}

int calendar_weekday(int64_t time)
{
    return (int)((day_number(time) % 7 + 10) % 7); /* day 0 was a Thursday */
}

static inline char *put_digits(char *text, int value, int width, char after)
{
    unsigned rest = (unsigned)value;
    for (int i = width - 1; i >= 0; i--, rest /= 10)
        text[i] = (char)('0' + rest % 10);
    text[width] = after;
    return text + width + (after != '\0');
}

char *calendar_format_clock(char *text, int minutes)
{
    int hours = minutes / MINUTES_PER_HOUR, width = 2;
    for (int rest = hours / 100; rest; rest /= 10)
        width++;
    return put_digits(put_digits(text, hours, width, ':'), minutes % MINUTES_PER_HOUR, 2, '\0');
}

char *calendar_format_time(char *text, int64_t time)
{
    struct date date = calendar_date(time);
    text = put_digits(text, date.year, 4, '-');
    text = put_digits(text, date.month, 2, '-');
    text = put_digits(text, date.day, 2, ' ');
    return calendar_format_clock(text, calendar_minute_of_day(time));
}

static bool take_digits(const char **text, int fewest, int most, int *value)
{
    int count = 0;
    for (*value = 0; count < most && isdigit((unsigned char)**text); count++)
        *value = *value * 10 + *(*text)++ - '0';
    return count >= fewest;
}

static bool take(const char **text, char letter)
{
    bool found = tolower((unsigned char)**text) == letter;
    *text += found;
    return found;
}

static bool take_sixtieths(const char **text, int *value)
{
    return take_digits(text, 2, 2, value) && *value < 60;
}

static bool is_utc_offset(const char *text)
{
    int unused;
    take(&text, ' ');
    if (!take(&text, '+') && !take(&text, '-'))
        return !*text || strcasecmp(text, "Z") == 0 || strcasecmp(text, "UTC") == 0;
    if (!take_digits(&text, 2, 2, &unused))
        return false;
    take(&text, ':');
    return !*text || (take_sixtieths(&text, &unused) && !*text);
}

bool calendar_parse_time(const char *text, int64_t *time)
{
    struct date date;
    if (!take_digits(&text, 4, 4, &date.year) || !take(&text, '-') ||
        !take_digits(&text, 1, 2, &date.month) || !take(&text, '-') ||
        !take_digits(&text, 1, 2, &date.day) || !calendar_is_date(date))
        return false;
    *time = calendar_midnight(date);
    if (!take(&text, ' ') && !take(&text, 't'))
        return !*text;
    int hour, minute, second;
    if (!take_digits(&text, 1, 2, &hour) || !take(&text, ':') || !take_sixtieths(&text, &minute) ||
        (take(&text, ':') && !take_sixtieths(&text, &second)))
        return false;
    if (take(&text, '.'))
        text += strspn(text, "0123456789");
    int minutes = hour * MINUTES_PER_HOUR + minute;
    *time += minutes;
    return minutes <= MINUTES_PER_DAY && is_utc_offset(text);
}

bool calendar_parse_clock(const char *text, int *minutes)
{
    int hour, minute = 0, second = 0;
    if (!take_digits(&text, 1, 7, &hour))
        return false;
    bool has_minutes = take(&text, ':');
    if (has_minutes && !take_sixtieths(&text, &minute))
        return false;
    if (take(&text, ':') && (!take_sixtieths(&text, &second) || second != 0))
        return false;
    text += strspn(text, " \xc2\xa0\xe2\x80\xaf"); /* also the no-break spaces before "AM" */
    bool afternoon = take(&text, 'p');
    if (afternoon || take(&text, 'a')) {
        take(&text, '.');
        if (!take(&text, 'm') || hour < 1 || hour > 12)
            return false;
        take(&text, '.');
        hour = hour % 12 + (afternoon ? 12 : 0);
    } else if (!has_minutes) {
        return false;
    }
    *minutes = hour * MINUTES_PER_HOUR + minute;
    return !*text;
}
