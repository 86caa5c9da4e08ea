/* The peak that the rest of a month needs, on days whose lowest peak can be worked out by hand. */
#include "tests/unit/check.h"

#include "site/planner/later_peaks.h"

#include <stdlib.h>
#include <unistd.h>

enum { DAY = 24, NOW = 63 * DAY }; /* 5 March */

static const char SYSTEM[] = "[battery b]\nenergy = 12\ncharge_power = 7\ndischarge_power = 7\n"
                             "discharge_efficiency = 0.8\n"
                             "[import grid]\nmax_power = 50\ncost = 100\npeak_cost = 9000\n";

static FILE *new_file(char *path)
{
    int descriptor = mkstemp(path);
    REQUIRE(descriptor >= 0);
    return fdopen(descriptor, "w");
}

/* The load is 3, but for four hours a day 11, or on each seventh day 14. */
static struct site read_site(const char *override)
{
    char system_path[] = "/tmp/later-peaks-XXXXXX", table_path[] = "/tmp/later-peaks-XXXXXX";
    FILE *system = new_file(system_path), *table = new_file(table_path);
    fputs(SYSTEM, system);
    fputs("time,load_mw,spot\n", table);
    for (int hour = 0; hour < NOW; hour++) {
        char time[TIME_TEXT_BYTES];
        calendar_format_time(time,
                             calendar_midnight((struct date){2023, 1, 1}) + hour * INT64_C(60));
        int busy_mw = hour / DAY % 7 == 3 ? 14 : 11;
        fprintf(table, "%s,%d,\n", time, hour % DAY >= 9 && hour % DAY < 13 ? busy_mw : 3);
    }
    fclose(system);
    fclose(table);
    static struct text_list overrides = {.count = 1};
    overrides.items[0] = override;
    struct site site = {0};
    struct error error;
    bool read = site_read(&site, system_path, &overrides, table_path, &error);
    unlink(system_path);
    unlink(table_path);
    REQUIRE(read);
    return site;
}

/* Returns the number of samples, for a plan that ends so many days before the month does. */
static size_t estimate(const char *override, int days_left, double *samples_mw)
{
    struct site site = read_site(override);
    struct error error;
    size_t count = 0;
    REQUIRE(later_peaks_estimate(&site, NOW, (90 - days_left) * (int64_t)DAY, 0, samples_mw, &count,
                                 &error));
    site_free(&site);
    return count;
}

/* The battery gives 12 x 0.8 over four hours, which is 2.4 MW. */
static void many_days_need_the_hard_days_peak_and_few_the_usual(void)
{
    double mw[LATER_PEAK_SAMPLES];
    CHECK(estimate("b.energy=12", 25, mw) == LATER_PEAK_SAMPLES);
    CHECK_NEAR(mw[4], 11.6, 0.01);
    CHECK_NEAR(mw[15], 11.6, 0.01);
    CHECK(estimate("b.energy=12", 2, mw) == LATER_PEAK_SAMPLES);
    CHECK_NEAR(mw[12], 8.6, 0.01);
    CHECK_NEAR(mw[15], 11.6, 0.01);
    CHECK(estimate("b.energy=12", 0, mw) == 0);
}

static void past_prices_are_not_needed(void)
{
    double mw[LATER_PEAK_SAMPLES];
    CHECK(estimate("grid.cost=column spot", 2, mw) == LATER_PEAK_SAMPLES);
    CHECK_NEAR(mw[0], 8.6, 0.01);
}

static void power_and_the_charged_hours_limit_it_too(void)
{
    double mw[LATER_PEAK_SAMPLES];
    estimate("b.discharge_power=1.5", 2, mw);
    CHECK_NEAR(mw[0], 9.5, 0.01);
    /* Two of the busy hours count, so the battery gives 4.8 MW in them. */
    estimate("grid.peak_cost=0, 11:00-18:00 9000", 2, mw);
    CHECK_NEAR(mw[0], 6.2, 0.01);
}

int main(void)
{
    RUN(many_days_need_the_hard_days_peak_and_few_the_usual);
    RUN(past_prices_are_not_needed);
    RUN(power_and_the_charged_hours_limit_it_too);
    return check_status();
}
