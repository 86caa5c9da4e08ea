/* An ISO 8601 time together with its UTC offset, if it was written with one. */
#ifndef SUNKEEP_COMMON_WRITTEN_TIME_H
#define SUNKEEP_COMMON_WRITTEN_TIME_H

#include "common/calendar.h"
#include "common/error.h"

struct written_time {
    int64_t local;      /* the calendar time as written, less any seconds */
    int second;         /* of the minute */
    int offset_minutes; /* east of UTC; 0 without an offset */
    bool has_offset;
};

/* "2024-06-01", "2024-06-01 12:00", "2024-06-01T12:00:00.000+02:00" or "2024-06-01T10:00Z". */
bool written_time_parse(const char *text, struct written_time *time);
/* The same, as a flag's `parse`. */
bool written_time_parse_flag(const char *text, void *time, struct error *error);
/* "2024-06-01 12:00" or "2024-06-01 12:00+02:00", in TIME_TEXT_BYTES. Returns the text's end. */
char *written_time_format(char *text, struct written_time time);

/* Minutes since 1970: in UTC, or without an offset on the time's own clock. */
static inline int64_t written_time_instant(struct written_time time)
{
    return time.local - time.offset_minutes;
}

#endif
