/* Months and days of the week by name, as in "jun-sep mon-fri". */
#ifndef SUNKEEP_SITE_FILE_DAYS_H
#define SUNKEEP_SITE_FILE_DAYS_H

#include "common/season.h"

#include <stdio.h>

enum { ALL_WEEKDAYS = 0x7f };

/* Bit 0 is January, and Monday. A set of 0 names none, and so stands for all. */
struct days {
    unsigned months, weekdays;
};

/* Adds the names at *text, if any, and moves past them and their spaces. */
void days_take(const char **text, struct days *days);
/* With a space between names, and none around them. */
void days_write(struct days days, FILE *stream);

struct days days_of_season(struct season season);
/* The month and the weekday of a time. */
struct days days_at(int64_t time);
/* Midnight of some date among them. */
int64_t days_example(struct days days);

static inline bool days_are_named(struct days days)
{
    return days.months || days.weekdays;
}

static inline bool days_overlap(struct days a, struct days b)
{
    return (!a.months || !b.months || a.months & b.months) &&
           (!a.weekdays || !b.weekdays || a.weekdays & b.weekdays);
}

static inline bool days_within(struct days part, struct days whole)
{
    return (!whole.months || !((part.months ? part.months : ALL_MONTHS) & ~whole.months)) &&
           (!whole.weekdays || !((part.weekdays ? part.weekdays : ALL_WEEKDAYS) & ~whole.weekdays));
}

#endif
