#include "series/forecast/persistence.h"

#include "common/memory.h"

#include <stdlib.h>

static const double SPAN_HOURS[MEMORY_SPANS] = {0, 2, 12, 72}; /* half-lives */
static const double PRIOR_SLOPES[MEMORY_SPANS] = {0.5, 0.1, 0.1, 0};
static const double PRIOR_STEPS = 50;
static const double OUTLOOK_HOURS = 6; /* the half-life of the discount */
/* Of the mean spread: keeps the first light of dawn from speaking for the whole day. */
static const double LEAST_SPREAD = 0.05;

/* Errors are remembered in MW, and so are their spreads. The ratio of the two, times a step's own
 * spread, is what the memory says of that step. */
struct walk {
    const struct expectation *expectation;
    const double *rates;
    struct error_memory errors, spreads;
};

/* What one MW in each span of the memory says of a step, and how much of it outlasts the step.
 * Errors that were made without a forecast say nothing of a forecast's. */
static struct coming_step walk_to(struct walk *walk, size_t index)
{
    const struct expected_step *step = &walk->expectation->steps[index];
    bool forgets =
        index == 0 || (step->forecast != NO_FORECAST && step[-1].forecast == NO_FORECAST);
    double typical_mw = expectation_mean_spread(walk->expectation, index);
    struct coming_step next = {.expected_mw = step->expected_mw};
    for (size_t span = 0; span < MEMORY_SPANS; span++) {
        double *spread_mw = &walk->spreads.mw[span];
        *spread_mw = forgets ? typical_mw : *spread_mw;
        next.kept[span] = forgets ? 0 : 1 - walk->rates[span];
        next.slopes[span] =
            forgets ? 0 : step->spread_mw / (*spread_mw + LEAST_SPREAD * typical_mw);
        *spread_mw += walk->rates[span] * (step->spread_mw - *spread_mw);
    }
    return next;
}

/* Takes in a past step, and gives its predictors. With `slopes`, a missing error is taken to
 * be the predicted one, and without them 0. */
static void walk_past(struct walk *walk, size_t index, const double *slopes,
                      double predictors[MEMORY_SPANS])
{
    const struct expected_step *step = &walk->expectation->steps[index];
    struct coming_step next = walk_to(walk, index);
    for (size_t span = 0; span < MEMORY_SPANS; span++)
        predictors[span] = next.slopes[span] * walk->errors.mw[span];
    double error_mw = step->mw - step->expected_mw;
    if (isnan(error_mw))
        error_mw = slopes ? dot_product(slopes, predictors, MEMORY_SPANS) : 0;
    for (size_t span = 0; span < MEMORY_SPANS; span++)
        walk->errors.mw[span] =
            next.kept[span] * walk->errors.mw[span] + walk->rates[span] * error_mw;
}

/* Whether a lasting error of 1 is less than that after so many steps, and never far more. */
static bool dies_away(const double *slopes, const double *rates, size_t step_count)
{
    struct error_memory memory = {{1, 1, 1, 1}};
    double error = 0;
    for (size_t step = 0; step < step_count && fabs(error) < 2; step++) {
        error = dot_product(slopes, memory.mw, MEMORY_SPANS);
        for (size_t span = 0; span < MEMORY_SPANS; span++)
            memory.mw[span] += rates[span] * (error - memory.mw[span]);
    }
    return !(fabs(error) > 1);
}

static void fit_slopes(const struct expectation *expectation, const double *rates, double *slopes)
{
    struct walk walk = {expectation, .rates = rates};
    struct least_squares sums = {.count = MEMORY_SPANS};
    double predictors[MEMORY_SPANS], squares = 0, count = 0;
    for (size_t i = 0; i < expectation->past_count; i++) {
        const struct expected_step *step = &expectation->steps[i];
        walk_past(&walk, i, NULL, predictors);
        if (!step->counts || isnan(step[-1].mw))
            continue;
        /* Steps with a wide spread weigh less. */
        double typical_mw = expectation_mean_spread(expectation, i);
        double weight = 1 / (step->spread_mw + typical_mw / 3);
        double error_mw = step->mw - step->expected_mw;
        least_squares_add(&sums, predictors, error_mw, weight);
        squares += weight * (error_mw * error_mw + typical_mw * typical_mw) / 2;
        count++;
    }
    least_squares_hold_all(&sums, PRIOR_SLOPES, PRIOR_STEPS * squares / fmax(count, 1));
    least_squares_solve(&sums, slopes);
    while (!dies_away(slopes, rates, 2 * expectation->steps_per_day))
        for (size_t span = 0; span < MEMORY_SPANS; span++)
            slopes[span] *= 0.98;
}

/* All is linear in the memory, so the outlook's weights follow backwards from the last step. */
static void weigh_outlooks(struct persistence *persistence, size_t count, double step_hours)
{
    double discount = decay(step_hours, OUTLOOK_HOURS);
    for (size_t step = count - 1; step > 0; step--) {
        const struct coming_step *next = &persistence->steps[step];
        double per_error = 1 + dot_product(next->outlook, persistence->rates, MEMORY_SPANS);
        for (size_t span = 0; span < MEMORY_SPANS; span++)
            persistence->steps[step - 1].outlook[span] =
                discount *
                (per_error * next->slopes[span] + next->kept[span] * next->outlook[span]);
    }
}

bool persistence_fit(struct persistence *persistence, const struct expectation *expectation,
                     double *predicted_mw, struct error *error)
{
    size_t past_count = expectation->past_count, ahead = expectation->count - past_count;
    double step_hours = 24 / (double)expectation->steps_per_day;
    persistence->steps = allocate(ahead, sizeof *persistence->steps, error);
    if (!persistence->steps)
        return false;
    for (size_t span = 0; span < MEMORY_SPANS; span++)
        persistence->rates[span] = 1 - decay(step_hours, SPAN_HOURS[span]);
    double slopes[MEMORY_SPANS], predictors[MEMORY_SPANS];
    fit_slopes(expectation, persistence->rates, slopes);

    struct walk walk = {expectation, .rates = persistence->rates};
    for (size_t i = 0; i < past_count; i++) {
        walk_past(&walk, i, slopes, predictors);
        predicted_mw[i] =
            expectation->steps[i].expected_mw + dot_product(slopes, predictors, MEMORY_SPANS);
    }
    persistence->memory = walk.errors;
    for (size_t step = 0; step < ahead; step++) {
        persistence->steps[step] = walk_to(&walk, past_count + step);
        for (size_t span = 0; span < MEMORY_SPANS; span++)
            persistence->steps[step].slopes[span] *= slopes[span];
    }
    weigh_outlooks(persistence, ahead, step_hours);
    return true;
}

void persistence_free(struct persistence *persistence)
{
    free(persistence->steps);
    *persistence = (struct persistence){0};
}
