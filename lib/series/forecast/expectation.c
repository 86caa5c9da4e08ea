#include "series/forecast/expectation.h"

#include "common/memory.h"
#include "series/statistics/least_squares.h"

#include <stdlib.h>

enum {
    RECENT_DAYS = 150,        /* of measured steps */
    LONGEST_LOOK_DAYS = 1100, /* to find them across gaps */
    WARM_UP_DAYS = 14,        /* or a quarter of a short history */
    YEAR_DAYS = 364,          /* whole weeks */
    SEASON_REACH_DAYS = 15,
};

/* Half-lives of the memory, in days. */
static const double USUAL_DAYS = 12;
static const double WEEKDAY_DAYS = 28;
static const double BLEND_DAYS = 60;
static const double SPREAD_DAYS = 28;
static const double MOST_DAYS = 120;
/* A prior counts as much as this many days of record. */
static const double PRIOR_DAYS = 3;
static const double SMOOTHING_HOURS = 1;
/* How far PV or wind may pass its recent best or a P90, and how far what is expected of it. */
static const double HEADROOM = 1.1;
static const double EXPECTED_HEADROOM = 1.3;

/* The spread as a share of the level, until a record says otherwise. */
static const double DEFAULT_SPREAD[] = {[NO_FORECAST] = 0.3, [BARE_FORECAST] = 0.2};
/* For normal errors, the mean size over the width from P10 to P90. */
static const double SPREAD_PER_RANGE = 0.311;

/* What the type of day, the weekday and last year's season add to the usual value. */
enum { DAY_TYPE, WEEKDAY, SEASON, HABITS };
static const double HABIT_PRIORS[HABITS] = {0.5, 0.2, 0.4};
/* Without a record, a forecast takes the place of what the habits expect. */
static const double FORECAST_PRIORS[] = {-1, 1};

struct fading_mean {
    double sum, weight;
};

/* What is remembered of one step of the day. */
struct slot {
    struct fading_mean all, by_day_type[2], by_weekday[7];
    struct fading_mean errors[FORECAST_KINDS], defaults[FORECAST_KINDS]; /* of the spread */
    double most_mw;
    int count;
};

struct terms {
    double at[HABITS];
};

struct fit {
    struct expectation *result;
    const struct knowledge *known;
    enum power_kind kind;
    struct power_columns columns;
    int64_t first; /* in the table */
    int warm_up_days;
    struct slot *slots;
    struct terms *terms; /* by step */
};

const char *power_name(enum power_kind kind)
{
    static const char *const names[POWER_KINDS] = {"load", "pv", "wind"};
    return names[kind];
}

static const double *find_column(const struct site_table *table, enum power_kind kind,
                                 const char *ending)
{
    char name[32];
    snprintf(name, sizeof name, "%s%s_mw", power_name(kind), ending);
    return site_table_column(table, name);
}

struct power_columns power_columns_find(const struct site_table *table, enum power_kind kind)
{
    return (struct power_columns){
        find_column(table, kind, ""), find_column(table, kind, "_forecast"),
        find_column(table, kind, "_forecast_p10"), find_column(table, kind, "_forecast_p90")};
}

bool power_is_known(const struct site_table *table, enum power_kind kind)
{
    struct power_columns columns = power_columns_find(table, kind);
    return columns.mw || columns.forecast_mw;
}

static void fade_in(struct fading_mean *mean, double kept, double value, double weight)
{
    mean->sum = kept * mean->sum + value;
    mean->weight = kept * mean->weight + weight;
}

static double mean_or(struct fading_mean mean, double otherwise)
{
    return mean.weight > 0 ? mean.sum / mean.weight : otherwise;
}

/* Sets the first step of the recent past, and returns the mean power since then. */
static double find_recent_past(struct fit *fit)
{
    const struct knowledge *known = fit->known;
    int64_t per_day = known_steps_per_day(known), found = 0;
    int64_t earliest = known->now - LONGEST_LOOK_DAYS * per_day;
    double sum_mw = 0;
    fit->first = known->now;
    for (int64_t step = known->now - 1; step >= 0 && step >= earliest; step--) {
        double mw = known_measurement(known, fit->columns.mw, step);
        if (isnan(mw))
            continue;
        fit->first = step;
        sum_mw += mw;
        if (++found == RECENT_DAYS * per_day)
            break;
    }
    int64_t quarter_days = found / per_day / 4 + 1;
    fit->warm_up_days = quarter_days < WARM_UP_DAYS ? (int)quarter_days : WARM_UP_DAYS;
    return found ? sum_mw / (double)found : 0;
}

/* The mean at this time of day around this date a year ago, or `otherwise`. */
static double last_season(const struct fit *fit, int64_t step, double otherwise)
{
    int64_t per_day = known_steps_per_day(fit->known), middle = step - YEAR_DAYS * per_day;
    if (middle < 0)
        return otherwise;
    double sum_mw = 0;
    int count = 0;
    for (int day = -SEASON_REACH_DAYS; day <= SEASON_REACH_DAYS; day++) {
        double mw = known_measurement(fit->known, fit->columns.mw, middle + day * per_day);
        if (!isnan(mw)) {
            sum_mw += mw;
            count++;
        }
    }
    return count > SEASON_REACH_DAYS ? sum_mw / count : otherwise;
}

/* People follow the local clock, and the weather does not. */
static int64_t clock_of(const struct fit *fit, int64_t step)
{
    return fit->kind == POWER_LOAD ? site_table_local_time(fit->known->table, step)
                                   : site_table_instant(fit->known->table, step);
}

/* Each step's terms come from the days before it, just as those of the steps to come do. */
static void trace_habits(struct fit *fit, double unseen_mw)
{
    double kept = decay(1, USUAL_DAYS), kept_weekly = decay(7, WEEKDAY_DAYS);
    double kept_most = decay(1, MOST_DAYS);
    for (size_t i = 0; i < fit->result->count; i++) {
        int64_t at = fit->first + (int64_t)i, time = clock_of(fit, at);
        struct expected_step *step = &fit->result->steps[i];
        step->mw = known_measurement(fit->known, fit->columns.mw, at);
        step->slot = calendar_minute_of_day(time) / fit->known->table->step_minutes;
        struct slot *slot = &fit->slots[step->slot];
        int weekday = fit->kind == POWER_LOAD ? calendar_weekday(time) : 0;
        struct fading_mean *type = &slot->by_day_type[weekday >= SATURDAY];
        double usual_mw = mean_or(slot->all, unseen_mw), type_mw = mean_or(*type, usual_mw);
        double weekday_mw = mean_or(slot->by_weekday[weekday], type_mw);
        fit->terms[i] = (struct terms){
            {type_mw - usual_mw, weekday_mw - type_mw, last_season(fit, at, usual_mw) - usual_mw}};
        step->expected_mw = step->usual_mw = usual_mw;
        step->most_mw = fit->kind == POWER_LOAD ? INFINITY : HEADROOM * slot->most_mw;
        if (isnan(step->mw))
            continue;
        step->counts = slot->count++ >= fit->warm_up_days;
        fade_in(&slot->all, kept, step->mw, 1);
        if (fit->kind == POWER_LOAD) {
            fade_in(type, kept, step->mw, 1);
            fade_in(&slot->by_weekday[weekday], kept_weekly, step->mw, 1);
        }
        slot->most_mw = step->mw > slot->most_mw ? step->mw : kept_most * slot->most_mw;
        if (step->mw < fit->result->least_mw)
            fit->result->least_mw = step->mw;
    }
}

/* Adds to the expected value the blend of the first `count` terms that has fitted best of late,
 * in the steps that have them all. */
static void blend(const struct fit *fit, size_t count, const double *priors)
{
    struct expectation *result = fit->result;
    struct least_squares sums = {.count = count};
    struct fading_mean variance = {0};
    double weight = 1, kept = decay(1, BLEND_DAYS * (double)result->steps_per_day);
    for (size_t i = result->past_count; i-- > 0;) {
        const double *terms = fit->terms[i].at;
        if (!result->steps[i].counts || isnan(terms[count - 1]))
            continue;
        double error_mw = result->steps[i].mw - result->steps[i].usual_mw;
        least_squares_add(&sums, terms, result->steps[i].mw - result->steps[i].expected_mw, weight);
        fade_in(&variance, 1, weight * error_mw * error_mw, weight);
        weight *= kept;
    }
    double slopes[HABITS];
    least_squares_hold_all(&sums, priors,
                           PRIOR_DAYS * (double)result->steps_per_day * mean_or(variance, 0));
    least_squares_solve(&sums, slopes);
    for (size_t i = 0; i < result->count; i++) {
        double mw = result->steps[i].expected_mw + dot_product(slopes, fit->terms[i].at, count);
        if (!isnan(mw))
            result->steps[i].expected_mw = mw > result->least_mw ? mw : result->least_mw;
    }
}

/* A forecast is blended with the habits, which corrects its bias and sets a poor one aside. */
static void blend_forecast(const struct fit *fit)
{
    for (size_t i = 0; i < fit->result->count; i++) {
        struct expected_step *step = &fit->result->steps[i];
        double mw =
            known_publication(fit->known, fit->columns.forecast_mw, fit->first + (int64_t)i);
        fit->terms[i] = (struct terms){{step->expected_mw, mw}};
        step->forecast = isnan(mw) ? NO_FORECAST : BARE_FORECAST;
    }
    blend(fit, COUNT_OF(FORECAST_PRIORS), FORECAST_PRIORS);
}

/* The spread that a step would have without any record. */
static double default_spread(const struct fit *fit, size_t index)
{
    struct expected_step *step = &fit->result->steps[index];
    double level_mw = (fabs(step->expected_mw) + fabs(step->usual_mw)) / 2;
    if (step->forecast == NO_FORECAST)
        return DEFAULT_SPREAD[NO_FORECAST] * level_mw;
    int64_t at = fit->first + (int64_t)index;
    double high_mw = known_publication(fit->known, fit->columns.p90_mw, at);
    double range_mw = high_mw - known_publication(fit->known, fit->columns.p10_mw, at);
    step->most_mw =
        fmax(step->most_mw, fmax(HEADROOM * high_mw, EXPECTED_HEADROOM * step->expected_mw));
    if (!(range_mw > 0))
        return DEFAULT_SPREAD[BARE_FORECAST] * level_mw;
    step->forecast = FORECAST_WITH_RANGE;
    return SPREAD_PER_RANGE * range_mw;
}

/* The mean error at that time of day, moved towards the step's own default spread: wholly if a
 * range gave it, and otherwise half way, as errors grow more slowly than the level. */
static void learn_spreads(const struct fit *fit)
{
    double kept = decay(1, SPREAD_DAYS);
    for (size_t i = 0; i < fit->result->count; i++) {
        struct expected_step *step = &fit->result->steps[i];
        double default_mw = default_spread(fit, i);
        struct fading_mean *errors = &fit->slots[step->slot].errors[step->forecast];
        struct fading_mean *defaults = &fit->slots[step->slot].defaults[step->forecast];
        if (default_mw > 0) {
            double prior_mw = PRIOR_DAYS * default_mw, days = errors->weight + PRIOR_DAYS;
            double ratio = default_mw * days / (defaults->sum + prior_mw);
            step->spread_mw = (errors->sum + prior_mw) / days *
                              (step->forecast == FORECAST_WITH_RANGE ? ratio : sqrt(ratio));
        }
        if (step->counts) {
            fade_in(errors, kept, fabs(step->mw - step->expected_mw), 1);
            fade_in(defaults, kept, default_mw, 1);
        }
    }
}

/* One step's record is noisy. PV is left alone, as its spread must stay 0 by night. */
static void smooth_spreads(struct expectation *result)
{
    double kept = decay(24 / (double)result->steps_per_day, SMOOTHING_HOURS);
    struct expected_step *steps = result->steps;
    for (size_t i = 1; i < result->count; i++)
        steps[i].spread_mw += kept * (steps[i - 1].spread_mw - steps[i].spread_mw);
    for (size_t i = result->count - 1; i-- > 0;)
        steps[i].spread_mw += kept * (steps[i + 1].spread_mw - steps[i].spread_mw);
}

static void take_means(struct expectation *result)
{
    static const double MILLIWATT = 1e-9;
    struct fading_mean level = {0}, spreads[2] = {0};
    for (const struct expected_step *step = result->steps; step < result->steps + result->count;
         step++) {
        fade_in(&level, 1, fabs(step->expected_mw), 1);
        fade_in(&spreads[step->forecast != NO_FORECAST], 1, step->spread_mw, 1);
    }
    result->mean_mw = mean_or(level, 0) + MILLIWATT;
    for (size_t i = 0; i < COUNT_OF(spreads); i++)
        result->mean_spread_mw[i] = mean_or(spreads[i], 0) + MILLIWATT;
}

bool expectation_fit(struct expectation *expectation, const struct knowledge *known,
                     enum power_kind kind, size_t ahead, struct error *error)
{
    struct fit fit = {expectation, known, kind, .columns = power_columns_find(known->table, kind)};
    double mean_mw = find_recent_past(&fit);
    size_t past_count = (size_t)(known->now - fit.first), count = past_count + ahead;
    *expectation =
        (struct expectation){past_count, count, (size_t)known_steps_per_day(known),
                             .steps = allocate(count, sizeof *expectation->steps, error)};
    fit.slots = allocate(expectation->steps_per_day, sizeof *fit.slots, error);
    fit.terms = allocate(count, sizeof *fit.terms, error);
    bool allocated = expectation->steps && fit.slots && fit.terms;
    if (allocated) {
        trace_habits(&fit, kind == POWER_PV ? 0 : mean_mw);
        blend(&fit, HABITS, HABIT_PRIORS);
        if (fit.columns.forecast_mw)
            blend_forecast(&fit);
        /* Twice, so that the earliest steps have a record too. */
        learn_spreads(&fit);
        learn_spreads(&fit);
        if (kind != POWER_PV)
            smooth_spreads(expectation);
        take_means(expectation);
    }
    free(fit.slots);
    free(fit.terms);
    return allocated;
}

void expectation_free(struct expectation *expectation)
{
    free(expectation->steps);
    *expectation = (struct expectation){0};
}
