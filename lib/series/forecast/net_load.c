/* Load, PV and wind are drawn each by itself, step by step, as in the paper's conditional kernel
 * model: a linear prediction, plus the surprise of a past step whose prediction ranked nearby. A
 * past step lends the surprises that followed it too, since calm and wild hours come in runs. */
#include "series/forecast/net_load.h"

#include "common/memory.h"
#include "series/kde/conditional.h"

#include <stdlib.h>

enum { WANTED_LENDERS = 100, FEWEST_LENDERS = 10, MOST_SHIFT_MINUTES = 60, CENTRING_ROUNDS = 3 };

static const double RUN_HOURS = 2;
static const double NEIGHBOUR_SHARE = 0.15; /* of the lenders, to either side */
/* Of the mean power and the mean spread: keeps ratios tame around dawn and dusk. */
static const double FLOOR_SHARE = 0.02;

struct sample {
    struct error_memory memory;
    double mw;
    size_t lender; /* the past step at which its present run began */
};

struct drawing {
    struct expectation expectation;
    const struct persistence *persistence;
    double sign; /* in the net load */
    struct random random;
    double *predicted_mw, *surprises; /* by past step; a surprise is in spreads, or NaN */
    struct ranked *lenders;
    size_t lender_count;
    struct sample *samples;
};

static double sign_of(enum power_kind kind)
{
    return kind == POWER_LOAD ? 1 : -1;
}

static double within(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

/* A prediction as a share of what is usual then, which makes seasons comparable. */
static double relative(const struct expectation *expectation, size_t index, double mw)
{
    return mw / (fabs(expectation->steps[index].usual_mw) + FLOOR_SHARE * expectation->mean_mw);
}

static double surprise_unit(const struct expectation *expectation, size_t index)
{
    return expectation->steps[index].spread_mw +
           FLOOR_SHARE * expectation_mean_spread(expectation, index);
}

static void measure_surprises(struct drawing *drawing)
{
    const struct expectation *expectation = &drawing->expectation;
    for (size_t i = 0; i < expectation->past_count; i++) {
        double surprise_mw = expectation->steps[i].mw - drawing->predicted_mw[i];
        drawing->surprises[i] =
            expectation->steps[i].counts ? surprise_mw / surprise_unit(expectation, i) : NAN;
    }
}

static void offer_lender(struct drawing *drawing, int64_t index, size_t run)
{
    if (index < 0 || (size_t)index + run > drawing->expectation.past_count)
        return;
    for (size_t later = 0; later < run; later++)
        if (isnan(drawing->surprises[(size_t)index + later]))
            return;
    double value = relative(&drawing->expectation, (size_t)index, drawing->predicted_mw[index]);
    drawing->lenders[drawing->lender_count++] = (struct ranked){value, 0, (uint32_t)index};
}

/* Ranks the past runs that began at this time of day, or in a short history near it. */
static void find_lenders(struct drawing *drawing, size_t index, size_t run)
{
    int64_t per_day = (int64_t)drawing->expectation.steps_per_day;
    int64_t most_shift = per_day * MOST_SHIFT_MINUTES / MINUTES_PER_DAY;
    drawing->lender_count = 0;
    for (int64_t shift = 0; shift <= most_shift && drawing->lender_count < WANTED_LENDERS; shift++)
        for (int64_t at = (int64_t)index - per_day; at >= 0; at -= per_day) {
            offer_lender(drawing, at - shift, run);
            if (shift > 0)
                offer_lender(drawing, at + shift, run);
        }
    ranking_sort(drawing->lenders, drawing->lender_count, drawing->lenders + drawing->lender_count);
}

static void choose_lenders(struct drawing *drawing, size_t step, size_t run, size_t sample_count)
{
    size_t index = drawing->expectation.past_count + step;
    find_lenders(drawing, index, run);
    size_t count = drawing->lender_count, reach = (size_t)(NEIGHBOUR_SHARE * (double)count);
    if (count < FEWEST_LENDERS)
        return;
    reach = reach > FEWEST_LENDERS / 2 ? reach : FEWEST_LENDERS / 2;
    for (size_t i = 0; i < sample_count; i++) {
        struct sample *sample = &drawing->samples[i];
        double mw = persistence_predict(drawing->persistence, step, &sample->memory);
        sample->lender =
            ranking_draw_neighbour(drawing->lenders, count, reach,
                                   relative(&drawing->expectation, index, mw), &drawing->random);
    }
}

/* Returns the mean of the samples' predictions. Without a record to borrow from, surprises are
 * normal. */
static double draw_powers(struct drawing *drawing, size_t step, size_t into_run, size_t count)
{
    const struct expectation *expectation = &drawing->expectation;
    size_t index = expectation->past_count + step;
    bool borrows = drawing->lender_count >= FEWEST_LENDERS;
    double unit_mw =
        expectation->steps[index].spread_mw > 0 ? surprise_unit(expectation, index) : 0;
    double sum_mw = 0;
    for (struct sample *sample = drawing->samples; sample < drawing->samples + count; sample++) {
        double predicted_mw = persistence_predict(drawing->persistence, step, &sample->memory);
        double surprise = borrows ? drawing->surprises[sample->lender + into_run]
                                  : kernel_noise(&drawing->random);
        sample->mw = predicted_mw + unit_mw * surprise;
        sum_mw += predicted_mw;
    }
    return sum_mw / (double)count;
}

/* Keeps the powers within their range, and shifts them until they have that mean. Chance, the
 * lenders' seasons and the range itself would each bias it, and the bias would build up. */
static void centre_powers(struct drawing *drawing, size_t step, double mean_mw, size_t count)
{
    const struct expectation *expectation = &drawing->expectation;
    double low_mw = expectation->least_mw;
    double high_mw = expectation->steps[expectation->past_count + step].most_mw;
    double shift_mw = 0;
    for (int round = 0; round < CENTRING_ROUNDS; round++) {
        double sum_mw = 0;
        for (size_t i = 0; i < count; i++)
            sum_mw += within(drawing->samples[i].mw + shift_mw, low_mw, high_mw);
        shift_mw += mean_mw - sum_mw / (double)count;
    }
    for (size_t i = 0; i < count; i++)
        drawing->samples[i].mw = within(drawing->samples[i].mw + shift_mw, low_mw, high_mw);
}

static void add_to_scenarios(struct drawing *drawing, size_t step,
                             struct net_load_scenarios *scenarios)
{
    for (size_t i = 0, at = step * scenarios->sample_count; i < scenarios->sample_count;
         i++, at++) {
        struct sample *sample = &drawing->samples[i];
        double outlook_mw =
            persistence_observe(drawing->persistence, step, sample->mw, &sample->memory);
        double net_load_mw = drawing->sign * sample->mw;
        scenarios->net_load_mw[at] += net_load_mw;
        scenarios->pv_mw[at] -= net_load_mw < 0 ? net_load_mw : 0;
        scenarios->outlook_mw[at] += drawing->sign * outlook_mw;
    }
}

static void draw_steps(struct drawing *drawing, struct net_load_scenarios *scenarios)
{
    size_t run = (size_t)ceil(RUN_HOURS * (double)drawing->expectation.steps_per_day / 24);
    measure_surprises(drawing);
    for (size_t i = 0; i < scenarios->sample_count; i++)
        drawing->samples[i].memory = drawing->persistence->memory;
    for (size_t step = 0; step < scenarios->step_count; step++) {
        if (step % run == 0)
            choose_lenders(drawing, step, run, scenarios->sample_count);
        double mean_mw = draw_powers(drawing, step, step % run, scenarios->sample_count);
        centre_powers(drawing, step, mean_mw, scenarios->sample_count);
        add_to_scenarios(drawing, step, scenarios);
    }
}

static bool add_power(const struct knowledge *known, enum power_kind kind, struct random random,
                      struct net_load_scenarios *scenarios, struct persistence *persistence,
                      struct error *error)
{
    struct drawing drawing = {.persistence = persistence, .sign = sign_of(kind), .random = random};
    bool ready = expectation_fit(&drawing.expectation, known, kind, scenarios->step_count, error);
    size_t past_count = drawing.expectation.past_count;
    /* The last shift adds two lenders a day at most, and sorting takes as much room again. */
    size_t days = drawing.expectation.count / drawing.expectation.steps_per_day;
    size_t lender_room = 2 * (WANTED_LENDERS + 2 * days);
    ready = ready && (drawing.predicted_mw = allocate(past_count, sizeof(double), error)) &&
            (drawing.surprises = allocate(past_count, sizeof(double), error)) &&
            (drawing.lenders = allocate(lender_room, sizeof *drawing.lenders, error)) &&
            (drawing.samples = allocate(scenarios->sample_count, sizeof *drawing.samples, error)) &&
            persistence_fit(persistence, &drawing.expectation, drawing.predicted_mw, error);
    if (ready)
        draw_steps(&drawing, scenarios);
    free(drawing.predicted_mw);
    free(drawing.surprises);
    free(drawing.lenders);
    free(drawing.samples);
    expectation_free(&drawing.expectation);
    return ready;
}

bool net_load_draw(const struct knowledge *known, uint64_t seed,
                   struct net_load_scenarios *scenarios, struct net_load_tracker *tracker,
                   struct error *error)
{
    size_t count = scenarios->step_count * scenarios->sample_count;
    bool drawn = (scenarios->net_load_mw = allocate(count, sizeof(double), error)) &&
                 (scenarios->pv_mw = allocate(count, sizeof(double), error)) &&
                 (scenarios->outlook_mw = allocate(count, sizeof(double), error));
    uint64_t moment = (uint64_t)site_table_instant(known->table, known->now);
    for (enum power_kind kind = 0; drawn && kind < POWER_KINDS; kind++)
        if (power_is_known(known->table, kind))
            drawn = add_power(known, kind, random_stream(seed, power_name(kind), moment), scenarios,
                              &tracker->powers[kind], error);
    return drawn;
}

void net_load_scenarios_free(struct net_load_scenarios *scenarios)
{
    free(scenarios->net_load_mw);
    free(scenarios->pv_mw);
    free(scenarios->outlook_mw);
    *scenarios = (struct net_load_scenarios){0};
}

double net_load_track(struct net_load_tracker *tracker, size_t step, const double mw[POWER_KINDS])
{
    double outlook_mw = 0;
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++) {
        struct persistence *power = &tracker->powers[kind];
        if (!power->steps)
            continue;
        double seen_mw =
            isnan(mw[kind]) ? persistence_predict(power, step, &power->memory) : mw[kind];
        outlook_mw += sign_of(kind) * persistence_observe(power, step, seen_mw, &power->memory);
    }
    return outlook_mw;
}

void net_load_tracker_free(struct net_load_tracker *tracker)
{
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        persistence_free(&tracker->powers[kind]);
}
