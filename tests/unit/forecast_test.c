/* Scenarios and estimated prices, against processes whose conditional laws are known. */
#include "tests/unit/check.h"

#include "series/forecast/net_load.h"
#include "series/forecast/prices.h"
#include "series/kde/conditional.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

enum { DAY = 24, NOW = 140 * DAY, STEPS = NOW + 3 * DAY, AHEAD = 2 * DAY, SAMPLES = 1000 };

static struct error error;

/* It starts on a Monday, and so NOW is one too. */
static struct site_table new_table(void)
{
    struct site_table table = {.file = "made up", .step_minutes = MINUTES_PER_HOUR};
    REQUIRE(
        site_table_set_span(&table, calendar_midnight((struct date){2021, 3, 1}), STEPS, &error));
    return table;
}

static double *new_column(struct site_table *table, const char *name)
{
    double *values = site_table_add_column(table, name, &error);
    REQUIRE(values);
    return values;
}

struct drawn {
    double mean[AHEAD], spread[AHEAD], p10[AHEAD], p90[AHEAD], least[AHEAD];
};

static struct drawn draw(const struct site_table *table, int64_t now)
{
    struct net_load_scenarios scenarios = {.step_count = AHEAD, .sample_count = SAMPLES};
    struct net_load_tracker tracker = {0};
    REQUIRE(net_load_draw(&(struct knowledge){table, now, STEPS}, 7, &scenarios, &tracker, &error));
    struct drawn drawn;
    for (size_t step = 0; step < AHEAD; step++) {
        double *mw = scenarios.net_load_mw + step * SAMPLES;
        gsl_sort(mw, 1, SAMPLES);
        drawn.mean[step] = gsl_stats_mean(mw, 1, SAMPLES);
        drawn.spread[step] = gsl_stats_sd(mw, 1, SAMPLES);
        drawn.least[step] = mw[0];
        drawn.p10[step] = mw[SAMPLES / 10];
        drawn.p90[step] = mw[SAMPLES - SAMPLES / 10];
    }
    net_load_scenarios_free(&scenarios);
    net_load_tracker_free(&tracker);
    return drawn;
}

static double habit_mw(size_t step)
{
    return 20 + 5 * sin(2 * M_PI * (double)(step % DAY) / DAY);
}

static double clear_sky_mw(size_t step)
{
    return fmax(0, 3 * sin(M_PI * ((double)(step % DAY) - 6) / 12) - 1e-9);
}

/* An error of 4 now is 4 x 0.8^h in h hours, and the variance grows as 1 + 0.64 + ... */
static void an_autoregression_gets_its_conditional_mean_and_spread(void)
{
    struct site_table table = new_table();
    double *load = new_column(&table, "load_mw"), deviation = 0;
    struct random random = random_stream(1, "load", 0);
    for (size_t step = 0; step < STEPS; step++) {
        deviation = step == NOW - 1 ? 4 : 0.8 * deviation + kernel_noise(&random);
        load[step] = habit_mw(step) + deviation;
    }
    struct drawn drawn = draw(&table, NOW);
    double spread = gsl_stats_mean(drawn.spread + DAY, 1, DAY);
    /* The habit itself is known to about 0.3. */
    CHECK_NEAR(drawn.mean[0], habit_mw(0) + 3.2, 0.6);
    CHECK_NEAR(drawn.mean[2], habit_mw(2) + 2.05, 0.8);
    CHECK_NEAR(gsl_stats_mean(drawn.mean + DAY, 1, DAY), 20, 0.5);
    CHECK_NEAR(drawn.spread[0], 1, 0.3);
    CHECK_NEAR(spread, 1 / sqrt(1 - 0.64), 0.3);
    site_table_free(&table);
}

static void a_weekend_is_told_from_a_working_day_across_gaps(void)
{
    struct site_table table = new_table();
    double *load = new_column(&table, "load_mw");
    for (size_t step = 0; step < STEPS; step++)
        if (step % 11 != 3 && (step / DAY < 100 || step / DAY >= 120))
            load[step] = step / DAY % 7 >= SATURDAY ? 7 : habit_mw(step);
    struct drawn drawn = draw(&table, NOW - DAY);
    CHECK_NEAR(drawn.mean[6], 7, 0.5);
    CHECK_NEAR(drawn.mean[DAY + 6], 25, 0.5);
    site_table_free(&table);
}

/* Each day's PV is a share of the clear sky's, by chance alone. The last is 0.9, and the mean 0.6.
 */
static struct site_table sunny_table(void)
{
    struct site_table table = new_table();
    double *pv = new_column(&table, "pv_mw"), share = 0;
    struct random random = random_stream(1, "sun", 0);
    for (size_t step = 0; step < STEPS; step++) {
        if (step % DAY == 0)
            share = step >= NOW ? 0.9 : random_between(&random, 0.2, 1);
        pv[step] = share * clear_sky_mw(step);
    }
    return table;
}

static void without_a_forecast_pv_has_its_usual_mean_and_range(void)
{
    struct site_table table = sunny_table();
    struct drawn drawn = draw(&table, NOW);
    CHECK_NEAR(-drawn.mean[DAY + 12], 0.6 * 3, 0.25);
    CHECK_NEAR(drawn.spread[DAY + 12], 0.8 / sqrt(12) * 3, 0.2);
    CHECK(-drawn.least[12] <= 1.1 * 3);
    CHECK(drawn.mean[2] == 0 && drawn.spread[2] == 0);
    site_table_free(&table);
}

static void a_biased_forecast_is_corrected_and_trusted(void)
{
    struct site_table table = sunny_table();
    double *forecast = new_column(&table, "pv_forecast_mw");
    for (size_t step = 0; step < STEPS; step++)
        forecast[step] = 1.6 * site_table_column(&table, "pv_mw")[step];
    struct drawn drawn = draw(&table, NOW);
    CHECK_NEAR(-drawn.mean[12], 0.9 * 3, 0.05);
    CHECK(drawn.spread[12] < 0.1);
    site_table_free(&table);
}

static void a_worthless_forecast_is_set_aside(void)
{
    struct site_table table = sunny_table();
    struct drawn without = draw(&table, NOW);
    double *forecast = new_column(&table, "pv_forecast_mw"), share = 0;
    struct random random = random_stream(1, "guess", 0);
    for (size_t step = 0; step < STEPS; step++) {
        if (step % DAY == 0)
            share = step >= NOW ? 0.1 : random_between(&random, 0, 1.5);
        forecast[step] = share * clear_sky_mw(step);
    }
    struct drawn with = draw(&table, NOW);
    CHECK_NEAR(with.mean[12], without.mean[12], 0.25);
    CHECK_NEAR(with.spread[12], without.spread[12], 0.15);
    site_table_free(&table);
}

static void a_forecast_without_a_record_is_taken_with_its_range(void)
{
    const double widths[] = {0.1, 0.5};
    for (size_t i = 0; i < 2; i++) {
        struct site_table table = sunny_table();
        double *forecast = new_column(&table, "pv_forecast_mw");
        double *p10 = new_column(&table, "pv_forecast_p10_mw");
        double *p90 = new_column(&table, "pv_forecast_p90_mw");
        for (size_t step = NOW; step < STEPS; step++) {
            forecast[step] = 0.4 * clear_sky_mw(step);
            p10[step] = (1 - widths[i]) * forecast[step];
            p90[step] = (1 + widths[i]) * forecast[step];
        }
        struct drawn drawn = draw(&table, NOW);
        double width_mw = p90[NOW + 12] - p10[NOW + 12];
        CHECK_NEAR(-drawn.mean[12], 0.4 * 3, 0.03);
        CHECK_NEAR(drawn.p90[12] - drawn.p10[12], width_mw, 0.3 * width_mw);
        site_table_free(&table);
    }
}

static void one_measured_hour_is_enough_to_draw_from(void)
{
    struct site_table table = new_table();
    new_column(&table, "load_mw")[NOW - 30] = 2.5;
    struct drawn drawn = draw(&table, NOW);
    CHECK_NEAR(drawn.mean[20], 2.5, 0.01);
    CHECK(drawn.spread[20] > 0.3 && drawn.least[20] >= 0);
    site_table_free(&table);
}

static void unpublished_prices_come_from_earlier_days(void)
{
    struct site_table table = new_table();
    double *spot = new_column(&table, "spot"), values[AHEAD];
    struct knowledge known = {&table, NOW, NOW + DAY};
    prices_ahead(&known, spot, AHEAD, values);
    CHECK(isnan(values[0]));
    spot[NOW + 5] = -12;
    prices_ahead(&known, spot, AHEAD, values);
    CHECK(values[0] == -12 && values[AHEAD - 1] == -12);
    for (size_t step = 0; step < STEPS; step++)
        spot[step] = step < NOW + DAY ? habit_mw(step) : 999;
    spot[NOW + 3] = 70;
    prices_ahead(&known, spot, AHEAD, values);
    CHECK(values[3] == 70);
    CHECK_NEAR(values[DAY + 9], habit_mw(9), 1e-9);
    CHECK(values[DAY + 3] > habit_mw(3) + 5 && values[DAY + 3] < 45);
    site_table_free(&table);
}

static void ranking_sorts_skewed_and_equal_values(void)
{
    static struct ranked items[2 * SAMPLES];
    struct random random = random_stream(1, "ranks", 0);
    for (size_t count = 0; count <= SAMPLES; count += 1 + count / 2) {
        uint64_t sum = 0;
        for (uint32_t i = 0; i < count; i++)
            items[i] = (struct ranked){round(exp(4 * kernel_noise(&random))) - 3,
                                       (uint32_t)random_below(&random, 3), i};
        ranking_sort(items, count, items + count);
        for (const struct ranked *at = items; at < items + count; at++) {
            sum += (uint64_t)(at->sample + 1) * (at->sample + 1);
            CHECK(at == items || at[-1].value < at->value ||
                  (at[-1].value == at->value &&
                   at[-1].lot * SAMPLES + at[-1].sample < at->lot * SAMPLES + at->sample));
        }
        CHECK(sum == count * (count + 1) * (2 * count + 1) / 6);
    }
}

int main(void)
{
    RUN(an_autoregression_gets_its_conditional_mean_and_spread);
    RUN(a_weekend_is_told_from_a_working_day_across_gaps);
    RUN(without_a_forecast_pv_has_its_usual_mean_and_range);
    RUN(a_biased_forecast_is_corrected_and_trusted);
    RUN(a_worthless_forecast_is_set_aside);
    RUN(a_forecast_without_a_record_is_taken_with_its_range);
    RUN(one_measured_hour_is_enough_to_draw_from);
    RUN(unpublished_prices_come_from_earlier_days);
    RUN(ranking_sorts_skewed_and_equal_values);
    return check_status();
}
