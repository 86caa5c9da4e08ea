/* A set of days, by month and day type: what a model is fitted on and what a policy serves. */
#ifndef SUNKEEP_COMMON_SEASON_H
#define SUNKEEP_COMMON_SEASON_H

#include "common/error.h"

#include <stdint.h>

enum day_type { DAY_WEEKDAY, DAY_WEEKEND, DAY_ALL };
#define DAY_TYPE_CHOICES "weekday|weekend|all"

enum { ALL_MONTHS = 0xfff };

struct season {
    unsigned months; /* bit 0 is January */
    enum day_type day_type;
};

bool season_contains(struct season season, int64_t time);
/* Reads "11,12,1" or "11-1" into an unsigned; fits struct flag's parse. */
bool season_parse_months(const char *text, void *months, struct error *error);

#endif
