/* Wall-clock time without zones: minutes since 1970-01-01 00:00 on the data's own clock. */
#ifndef SUNKEEP_COMMON_CALENDAR_H
#define SUNKEEP_COMMON_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

enum { MINUTES_PER_HOUR = 60, MINUTES_PER_DAY = 1440, TIME_TEXT_BYTES = 32 };

struct date {
    int year, month, day; /* month and day count from 1 */
};

/* A day that exists, in the years 1 to 9999. */
bool calendar_is_date(struct date date);
/* Midnight at the start of the date. */
int64_t calendar_midnight(struct date date);
struct date calendar_date(int64_t time);
int calendar_minute_of_day(int64_t time);
/* The last multiple of `minutes` that is not after `time`. */
int64_t calendar_floor(int64_t time, int minutes);
enum { SATURDAY = 5, SUNDAY = 6 };
/* Monday is 0. */
int calendar_weekday(int64_t time);

/* "YYYY-MM-DD HH:MM", and "HH:MM" whose hours may pass 23. Both return the end of the text. */
char *calendar_format_time(char *text, int64_t time);
char *calendar_format_clock(char *text, int minutes);
/* ISO 8601 date with an optional time, as written: seconds and a UTC offset are dropped. */
bool calendar_parse_time(const char *text, int64_t *time);
/* "6:00", "06:00", "06:00:00", "6:00 AM" or "30:00", as minutes. */
bool calendar_parse_clock(const char *text, int *minutes);

#endif
