#include "series/kde/chain.h"

#include "common/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

enum { FEWEST_TRIAL_DAYS = 4096, MOST_TRIAL_DAYS = 32768 };

static const double RECENT_MINUTES = 120;

static void past_add_step(struct past *past, const struct chain *chain, double mw)
{
    past->last_mw = mw;
    past->recent_mw += chain->recent_weight * (mw - past->recent_mw);
    past->today_sum_mw += mw;
}

static void past_end_day(struct past *past)
{
    past->yesterday_sum_mw = past->today_sum_mw;
    past->today_sum_mw = 0;
}

static struct predictors predictors_of(const struct past *past, struct window window, size_t step)
{
    /* Like the sun's height, the arch tells the first and last hour of sun from the others. */
    double along = ((double)(step - window.start) + 0.5) / (double)(window.end - window.start);
    double arch = along * (1 - along);
    return (struct predictors){{past->last_mw, past->today_sum_mw, past->yesterday_sum_mw, arch,
                                (double)window.end, (double)window.start, past->recent_mw}};
}

static struct window window_of(const struct chain *chain, size_t day)
{
    return chain->settings.windows ? chain->settings.windows[day]
                                   : (struct window){0, chain->step_count};
}

static void find_dawns(struct chain *chain, const struct days *days)
{
    for (size_t day = 0; day < chain->day_count; day++) {
        const double *mw = scenarios_row(&days->table, days->yesterday[day]);
        struct past past = {.recent_mw = mw[0]};
        for (size_t step = 0; step < chain->step_count; step++)
            past_add_step(&past, chain, mw[step]);
        past_end_day(&past);
        chain->dawns[day] = past;
    }
}

static bool fit_step(struct chain_step *step, const struct observation *observations, size_t count,
                     double cap_mw, struct error *error)
{
    step->marginal = marginal_of(&observations->value, OBSERVATION_STRIDE, count, cap_mw);
    return conditional_fit(&step->estimate, observations, count, error);
}

static bool fit_steps(struct chain *chain, const struct days *days, struct error *error)
{
    double cap_mw = chain->settings.capped
                        ? gsl_stats_max(days->table.mw, 1, chain->day_count * chain->step_count)
                        : INFINITY;
    struct past *pasts = duplicate(chain->dawns, chain->day_count, sizeof *pasts, error);
    struct observation *observations = allocate(chain->day_count, sizeof *observations, error);
    bool succeeded = pasts && observations;
    for (size_t step = 0; succeeded && step < chain->step_count; step++) {
        size_t count = 0;
        for (size_t day = 0; day < chain->day_count; day++) {
            struct window window = window_of(chain, day);
            double mw = scenarios_row(&days->table, day)[step];
            if (window_holds(window, step)) {
                if (!chain->settings.independent)
                    observations[count].given = predictors_of(&pasts[day], window, step);
                observations[count++].value = mw;
            }
            past_add_step(&pasts[day], chain, mw);
        }
        succeeded = count == 0 || fit_step(&chain->steps[step], observations, count, cap_mw, error);
    }
    free(pasts);
    free(observations);
    return succeeded;
}

/* Enough to measure the means to 0.8 % of the highest, within limits. */
static size_t trial_day_count(const struct chain *chain)
{
    double mean_mw = 0, spread_mw = 0;
    for (size_t step = 0; step < chain->step_count; step++) {
        mean_mw = fmax(mean_mw, chain->steps[step].marginal.mean_mw);
        spread_mw = fmax(spread_mw, chain->steps[step].marginal.spread_mw);
    }
    double needed = mean_mw > 0 ? pow(spread_mw / (0.008 * mean_mw), 2) : 0;
    return (size_t)fmin(fmax(needed, FEWEST_TRIAL_DAYS), MOST_TRIAL_DAYS);
}

struct trial_day {
    struct past past;
    struct window window;
};

static void run_trial(struct chain *chain, struct trial_day *days, size_t day_count,
                      double *drawn_mw)
{
    struct random random = random_stream(0, "trial", 0);
    for (size_t step = 0; step < chain->step_count; step++) {
        struct chain_step *fitted = &chain->steps[step];
        size_t count = 0;
        for (size_t i = 0; i < day_count; i++) {
            if (window_holds(days[i].window, step)) {
                struct predictors given = predictors_of(&days[i].past, days[i].window, step);
                drawn_mw[count++] = conditional_draw(&fitted->estimate, &given, &random);
            }
        }
        marginal_calibrate(&fitted->marginal, drawn_mw, count);
        for (size_t i = 0, next = 0; i < day_count; i++)
            past_add_step(&days[i].past, chain,
                          window_holds(days[i].window, step)
                              ? marginal_correct(&fitted->marginal, drawn_mw[next++])
                              : 0);
    }
}

/* Smoothing fills the gaps between kinds of day, such as working days and holidays, and what is
 * drawn there shifts the later steps. A trial run measures the shift, step after step. Its seed
 * is fixed, since it belongs to the fit. */
static bool correct_steps(struct chain *chain, struct error *error)
{
    size_t count = trial_day_count(chain);
    struct trial_day *days = allocate(count, sizeof *days, error);
    double *drawn_mw = allocate(count, sizeof *drawn_mw, error);
    bool succeeded = days && drawn_mw;
    for (size_t i = 0; succeeded && i < count; i++) {
        size_t day = i * chain->day_count / count;
        days[i] = (struct trial_day){chain->dawns[day], window_of(chain, day)};
    }
    if (succeeded)
        run_trial(chain, days, count, drawn_mw);
    free(days);
    free(drawn_mw);
    return succeeded;
}

bool chain_fit(struct chain *chain, const struct days *days, struct chain_settings settings,
               struct error *error)
{
    *chain = (struct chain){
        .settings = settings,
        .step_count = days->table.step_count,
        .day_count = days->table.sample_count,
        .recent_weight = 1 - exp(-days->table.step_minutes / RECENT_MINUTES),
    };
    chain->steps = allocate(chain->step_count, sizeof *chain->steps, error);
    chain->dawns = allocate(chain->day_count, sizeof *chain->dawns, error);
    if (!chain->steps || !chain->dawns)
        return false;
    find_dawns(chain, days);
    return fit_steps(chain, days, error) && correct_steps(chain, error);
}

void chain_free(struct chain *chain)
{
    for (size_t step = 0; chain->steps && step < chain->step_count; step++)
        conditional_free(&chain->steps[step].estimate);
    free(chain->steps);
    free(chain->dawns);
    *chain = (struct chain){0};
}

void chain_draw_day(const struct chain *chain, struct past *past, struct window window,
                    struct random *random, double *mw)
{
    for (size_t step = 0; step < chain->step_count; step++) {
        const struct chain_step *fitted = &chain->steps[step];
        mw[step] = 0;
        if (window_holds(window, step) && fitted->estimate.count > 0) {
            struct predictors given = predictors_of(past, window, step);
            mw[step] = marginal_correct(&fitted->marginal,
                                        conditional_draw(&fitted->estimate, &given, random));
        }
        past_add_step(past, chain, mw[step]);
    }
    past_end_day(past);
}
