/* Days drawn step by step, each step from a kernel estimate given what came before it. */
#ifndef SUNKEEP_SERIES_KDE_CHAIN_H
#define SUNKEEP_SERIES_KDE_CHAIN_H

#include "series/kde/conditional.h"
#include "series/kde/days.h"
#include "series/kde/marginal.h"

/* The steps of a day from `start` to before `end`; power is 0 outside them. */
struct window {
    size_t start, end;
};

static inline bool window_holds(struct window window, size_t step)
{
    return step >= window.start && step < window.end;
}

/* What a step is conditioned on. The step before alone would forget a cloudy morning by noon.
 * Each member follows linearly from the members and the next step, so a regression on all of
 * them hands their covariances on, and with them the spread and persistence of daily energy. */
struct past {
    double last_mw;
    double recent_mw; /* a mean over the last few hours */
    double today_sum_mw, yesterday_sum_mw;
};

struct chain_step {
    struct conditional estimate; /* empty where no day's window has the step */
    struct marginal marginal;
};

struct chain_settings {
    const struct window *windows; /* one for each day, or NULL for whole days */
    bool independent;             /* no step depends on another */
    bool capped;                  /* at the highest power of the fitted days */
};

struct chain {
    struct chain_settings settings;
    size_t step_count, day_count;
    double recent_weight; /* of the newest step */
    struct chain_step *steps;
    struct past *dawns; /* at the start of each fitted day */
};

bool chain_fit(struct chain *chain, const struct days *days, struct chain_settings settings,
               struct error *error);
void chain_free(struct chain *chain);

/* Draws a day into `mw`, and moves `past` on to the next day's start. */
void chain_draw_day(const struct chain *chain, struct past *past, struct window window,
                    struct random *random, double *mw);

#endif
