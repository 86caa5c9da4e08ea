/* One cell that holds a date, a time of day or both, in any common notation. */
#ifndef SUNKEEP_SERIES_HISTORY_STAMP_H
#define SUNKEEP_SERIES_HISTORY_STAMP_H

#include "series/history/written_date.h"

enum { SECONDS_PER_MINUTE = 60, SECONDS_PER_HOUR = 3600, SECONDS_PER_DAY = 86400 };

struct stamp {
    struct written_date date;
    int second; /* of the day; 24:00 is a whole day */
    bool has_clock;
    bool is_interval;   /* "00:00 - 01:00", of which this is the start */
    int length;         /* in seconds, if its end tells; else 0 */
    bool has_offset;    /* "04:00-05:00" can be both */
    int offset_minutes; /* east of UTC */
    /* For "CET", which files also write in summer: a zone that has this clock. Else NULL. */
    const char *zone_name;
};

bool stamp_parse(const char *text, struct stamp *stamp);
/* The same, faster down a column. The memo starts zeroed. */
bool stamp_parse_next(const char *text, struct date_memo *memo, struct stamp *stamp);
/* Sets the length of the interval from the stamp to that second of the same or the next day. */
void stamp_end_at(struct stamp *stamp, int end_second);
/* Takes the clock that a header such as "Time (UTC)" or "MTU (CET/CEST)" names, if it names one. */
void stamp_zone_within(const char *header, struct stamp *stamp);
/* A time that is one number: 20210301, 202103011200, seconds since 1970 or their thousandths,
 * or a spreadsheet's count of days. */
bool stamp_parse_number(const char *text, struct stamp *stamp);

#endif
