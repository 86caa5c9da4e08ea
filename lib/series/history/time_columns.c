#include "series/history/time_columns.h"

#include "common/memory.h"
#include "series/history/words.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

bool time_columns_include(const struct time_columns *columns, size_t column)
{
    return column == columns->date || column == columns->year || column == columns->month ||
           column == columns->day || column == columns->clock || column == columns->minute ||
           column == columns->end || column == columns->duration;
}

bool time_columns_have_dates(const struct time_columns *columns)
{
    return columns->date != NOT_FOUND || columns->day != NOT_FOUND;
}

size_t time_columns_key(const struct time_columns *columns)
{
    return columns->date != NOT_FOUND  ? columns->date
           : columns->day != NOT_FOUND ? columns->day
                                       : columns->clock;
}

static bool read_number(const struct table_row *row, size_t column, double low, double high,
                        double *value, size_t *bad)
{
    const char *text = without_hour_label(table_field(row, column));
    *bad = column;
    enum number_form form = number_parse(text, DECIMAL_POINT, value);
    if (form == NUMBER_AMBIGUOUS && *value > high)
        number_parse(text, DECIMAL_COMMA, value);
    return form != NUMBER_INVALID && *value >= low && *value <= high;
}

static bool read_whole(const struct table_row *row, size_t column, int low, int high, int *value,
                       size_t *bad)
{
    double number;
    if (!read_number(row, column, low, high, &number, bad) || number != floor(number))
        return false;
    *value = (int)number;
    return true;
}

static bool read_date_parts(const struct time_columns *columns, const struct table_row *row,
                            struct date *date, size_t *bad)
{
    date->year = NO_YEAR;
    if (columns->year != NOT_FOUND &&
        (!read_whole(row, columns->year, 0, LAST_YEAR, &date->year, bad) ||
         (date->year >= 100 && date->year < FIRST_YEAR)))
        return false;
    if (!read_whole(row, columns->day, 1, columns->day_is_of_year ? 366 : 31, &date->day, bad))
        return false;
    if (!columns->day_is_of_year)
        return read_whole(row, columns->month, 1, 12, &date->month, bad) ||
               (date->month = month_named(table_field(row, columns->month))) != 0;
    int year = date->year, counted_in = year == NO_YEAR ? 2001 : year < 100 ? 2000 + year : year;
    *date = calendar_date(calendar_midnight((struct date){counted_in, 1, date->day}));
    bool in_year = date->year == counted_in;
    date->year = year;
    return in_year;
}

static bool read_clock_number(const struct time_columns *columns, const struct table_row *row,
                              int *second, size_t *bad)
{
    if (columns->clock_form == CLOCK_NUMBERED)
        return read_whole(row, columns->clock, 0, 1000000, second, bad);
    double number, minutes = 0;
    if (columns->minute != NOT_FOUND && !read_number(row, columns->minute, 0, 60, &minutes, bad))
        return false;
    if (!read_number(row, columns->clock, 0, columns->clock_form == CLOCK_PACKED ? 2400 : 24,
                     &number, bad))
        return false;
    number -= columns->first_hour;
    minutes = columns->part_minutes ? (minutes - 1) * columns->part_minutes : minutes;
    if (columns->clock_form == CLOCK_PACKED || columns->clock_form == CLOCK_DOTTED) {
        double packed = columns->clock_form == CLOCK_PACKED ? number : round(number * 100);
        minutes = fmod(packed, 100);
        number = minutes < 60 ? floor(packed / 100) : INFINITY;
    }
    double hours = columns->clock_form == CLOCK_FRACTION ? number * 24 : number;
    /* Weather files end hour 1 at minute 60. */
    hours += fmod(minutes, MINUTES_PER_HOUR) / MINUTES_PER_HOUR;
    *second = (int)lround(fmin(hours, 25) * SECONDS_PER_HOUR);
    return *second >= 0 && *second <= SECONDS_PER_DAY;
}

static bool read_date(struct time_columns *columns, const struct table_row *row,
                      struct stamp *stamp, size_t *bad)
{
    if (columns->date == NOT_FOUND) {
        *stamp = (struct stamp){.date.form = columns->day == NOT_FOUND ? DATE_ABSENT : DATE_PLAIN};
        return columns->day == NOT_FOUND || read_date_parts(columns, row, &stamp->date.parts, bad);
    }
    const char *text = table_field(row, columns->date);
    *bad = columns->date;
    if (!*text && columns->clock != NOT_FOUND && columns->memo.length) {
        *stamp = (struct stamp){.date = columns->memo.date}; /* written once a day */
        return *table_field(row, columns->clock);
    }
    return columns->date_is_number
               ? stamp_parse_number(text, stamp)
               : stamp_parse_next(text, &columns->memo, stamp) && stamp->date.form != DATE_ABSENT;
}

static bool read_date_and_clock(struct time_columns *columns, const struct table_row *row,
                                struct stamp *stamp, size_t *bad)
{
    if (!read_date(columns, row, stamp, bad))
        return false;
    if (columns->clock != NOT_FOUND && columns->clock_form != CLOCK_TEXT)
        return read_clock_number(columns, row, &stamp->second, bad);
    if (columns->clock != NOT_FOUND) {
        struct written_date date = stamp->date;
        *bad = columns->clock;
        if (!stamp_parse(table_field(row, columns->clock), stamp) || !stamp->has_clock)
            return false;
        stamp->date = date;
    }
    if (columns->has_intervals && stamp->is_interval && stamp->offset_minutes < 0) {
        stamp->has_offset = false; /* "04:00-05:00" */
        stamp->offset_minutes = 0;
    }
    return true;
}

static bool read_half_of_day(const struct time_columns *columns, const struct table_row *row,
                             struct stamp *stamp, size_t *bad)
{
    enum { HALF_DAY = SECONDS_PER_DAY / 2 };
    *bad = columns->half_of_day;
    const char *half = table_field(row, columns->half_of_day);
    bool afternoon = words_equal(half, "pm");
    stamp->second = stamp->second % HALF_DAY + (afternoon ? HALF_DAY : 0);
    return afternoon || words_equal(half, "am");
}

/* An end that cannot be read does no harm: the next start tells it too. */
static void read_end(struct time_columns *columns, const struct table_row *row, struct stamp *stamp)
{
    struct stamp end;
    const char *text = table_field(row, columns->end);
    if ((columns->date_is_number ? stamp_parse_number(text, &end)
                                 : stamp_parse_next(text, &columns->end_memo, &end)) &&
        end.has_clock)
        stamp_end_at(stamp, end.second);
}

/* 3,600 and 3.600 are seconds, in whole quarter hours; 0,250 and 1.000 have decimals. */
static double read_amount(const char *text)
{
    double by_point, by_comma;
    if (!number_parse(text, DECIMAL_POINT, &by_point) ||
        !number_parse(text, DECIMAL_COMMA, &by_comma))
        return 0;
    double grouped = fmax(by_point, by_comma);
    return fmod(grouped, 15 * SECONDS_PER_MINUTE) == 0 ? grouped : fmin(by_point, by_comma);
}

int duration_seconds(const char *text, int bare_unit)
{
    struct stamp clock;
    if (strchr(text, ':'))
        return stamp_parse(text, &clock) && !clock.date.form ? clock.second : 0;
    text += strspn(text, "PT");
    size_t length = strcspn(text, "dDhHmMsS");
    int letter = tolower((unsigned char)text[length]);
    length -= length && text[length - 1] == ' ';
    char amount[BARE_NUMBER_BYTES];
    snprintf(amount, sizeof amount, "%.*s", (int)length, text);
    int unit = letter == 'd'   ? SECONDS_PER_DAY
               : letter == 'h' ? SECONDS_PER_HOUR
               : letter == 'm' ? SECONDS_PER_MINUTE
               : letter == 's' ? 1
                               : bare_unit;
    double seconds = read_amount(amount) * unit;
    return seconds > 0 && seconds <= 366.0 * SECONDS_PER_DAY ? (int)lround(seconds) : 0;
}

bool time_columns_read(struct time_columns *columns, const struct table_row *row,
                       struct stamp *stamp, size_t *bad)
{
    if (!read_date_and_clock(columns, row, stamp, bad))
        return false;
    if (!stamp->has_offset && !stamp->zone_name) {
        stamp->has_offset = columns->named_clock.has_offset;
        stamp->offset_minutes = columns->named_clock.offset_minutes;
        stamp->zone_name = columns->named_clock.zone_name;
    }
    if (columns->duration != NOT_FOUND)
        stamp->length =
            duration_seconds(table_field(row, columns->duration), columns->duration_unit);
    if (columns->half_of_day != NOT_FOUND && !columns->slot_count)
        return read_half_of_day(columns, row, stamp, bad);
    if (columns->end != NOT_FOUND)
        read_end(columns, row, stamp);
    return true;
}
