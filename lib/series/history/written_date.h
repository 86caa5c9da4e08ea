/* Dates in any common notation, as far as one date alone can be understood. */
#ifndef SUNKEEP_SERIES_HISTORY_WRITTEN_DATE_H
#define SUNKEEP_SERIES_HISTORY_WRITTEN_DATE_H

#include "common/calendar.h"

#include <stddef.h>

enum { NO_YEAR = -1, FIRST_YEAR = 1900, LAST_YEAR = 2200 };

enum date_form {
    DATE_ABSENT,
    DATE_PLAIN,
    /* The order is open, and the parts are stored as if the day came first. */
    DATE_SLASHED, /* 01/02/2021 or 01-02-21 */
    DATE_DOTTED,  /* 01.02.2021 */
};

/* The year may be NO_YEAR, or have two digits. */
struct written_date {
    enum date_form form;
    struct date parts;
};

/* The last date that was read, with the character after it. Most rows repeat it. */
struct date_memo {
    char text[32];
    size_t length;
    struct written_date date;
};

/* Reads the date that starts the text, and moves past it. */
bool written_date_take(const char **text, struct date_memo *memo, struct written_date *date);
/* The month, from 1, that the whole text names or abbreviates; or 0. */
int month_named(const char *text);

#endif
