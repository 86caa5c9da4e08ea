/* The steps of the site table that are replayed. */
#ifndef SUNKEEP_SITE_REPLAY_PERIOD_H
#define SUNKEEP_SITE_REPLAY_PERIOD_H

#include "site/planner/site.h"

struct period_options {
    const char *from, *to; /* as the user wrote them, or NULL */
};

struct period {
    size_t count;
    int64_t *steps; /* rising; those in which something is unknown are left out */
};

/* Fits struct flag's parse: keeps the text of a valid date or time. */
bool period_parse_time(const char *text, void *target, struct error *error);

/* Gives notice of what it leaves out. */
bool period_choose(const struct site *site, const struct period_options *options,
                   struct period *period, struct error *error);
void period_free(struct period *period);

#endif
