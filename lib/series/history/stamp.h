/* One cell that holds a date, a time of day or both, in any common notation. */
#ifndef SUNKEEP_SERIES_HISTORY_STAMP_H
#define SUNKEEP_SERIES_HISTORY_STAMP_H

#include "series/history/written_date.h"

enum { SECONDS_PER_MINUTE = 60, SECONDS_PER_HOUR = 3600, SECONDS_PER_DAY = 86400 };

struct stamp {
    struct written_date date;
    int second; /* of the day; 24:00 is a whole day */
    bool has_clock;
    bool is_interval; /* "00:00 - 01:00", of which this is the start */
    bool has_offset;  /* "04:00-05:00" can be both */
    /* East of UTC. A zone's name gives no offset, but summer time counts as 60 here. */
    int offset_minutes;
};

bool stamp_parse(const char *text, struct stamp *stamp);
/* The same, faster down a column. The memo starts zeroed. */
bool stamp_parse_next(const char *text, struct date_memo *memo, struct stamp *stamp);
/* A time that is one number: 20210301, 202103011200, seconds since 1970 or their thousandths,
 * or a spreadsheet's count of days. */
bool stamp_parse_number(const char *text, struct stamp *stamp);

#endif
