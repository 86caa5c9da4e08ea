/* Each stage of the history reader by itself, on readings made by hand. */
#include "common/memory.h"
#include "common/notice.h"
#include "series/history/check.h"
#include "series/history/grid.h"
#include "series/history/layout.h"
#include "series/history/quantity.h"
#include "series/history/times.h"
#include "tests/unit/check.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HOUR = SECONDS_PER_HOUR, QUARTER = HOUR / 4 };

static const struct date autumn_change = {2021, 10, 31};
static struct history_options options;
static struct error error;
static struct source source;
static struct channel channel;

static void start(const char *unit)
{
    static const char *const path = "test";
    channel_free(&channel);
    names_free(&source.labels);
    options = (struct history_options){.has_flags = true};
    source = (struct source){&options, &error, &path, 1, .name = path, .sensor_cell = NOT_FOUND};
    channel = (struct channel){&source, .unit = unit ? unit_named(unit) : NULL,
                               .form = {.has_dates = true, .has_clock = true}};
}

/* After the times' stage, `second` is a reading's time, and the date means nothing. */
static void add(int second, int length, double value)
{
    struct stamp stamp = {{DATE_PLAIN, autumn_change}, second, .length = length};
    REQUIRE(channel_add(&channel, &stamp, (struct reading){.value = value}, NULL));
}

static void layout_gives_readings_as_written(void)
{
    const char text[] = "Site;Shed\nFrom;To;Gas;Use (Wh)\n02.03.2021 10:00;02.03.2021 10:14;7;1,5\n"
                        "02.03.2021 10:15;02.03.2021 10:29;8;-\nTotal;;15;1,5\n";
    char path[32];
    int file = memfd_create("history", 0);
    REQUIRE(write(file, text, strlen(text)) > 0);
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    start(NULL);
    struct table *table = table_open(path, &error);
    REQUIRE(table && layout_read_table(table, &channel, 1) && channel.count == 2);
    CHECK(strcmp(channel.caption, "Use (Wh)") == 0 && channel.unit == unit_named("Wh"));
    CHECK(channel.form.marks == MARKS_START && channel.runs[0].date.form == DATE_DOTTED);
    CHECK(channel.readings[0].value == 1.5 && isnan(channel.readings[1].value));
    CHECK(channel.readings[1].time == 10 * HOUR + QUARTER &&
          channel.readings[1].seconds == QUARTER);
    table_close(table);
    close(file);
}

static void times_run_evenly_through_a_repeated_hour(void)
{
    const int newest_first[] = {3, 2, 2, 1};
    start("kW");
    for (int i = 0; i < 4; i++)
        add(newest_first[i] * HOUR, 0, 40 - 10 * i);
    REQUIRE(times_arrange(&channel) && times_measure(&channel) && channel.count == 4);
    int64_t midnight = calendar_midnight(autumn_change) * SECONDS_PER_MINUTE;
    for (int i = 0; i < 4; i++) {
        CHECK(channel.readings[i].time == midnight + (int64_t)(i + 1) * HOUR);
        CHECK(channel.readings[i].seconds == HOUR && channel.readings[i].value == 10 + 10 * i);
    }
}

static void times_turn_ends_into_starts_at_each_step(void)
{
    const int ends[] = {40, 44, 48, 49, 50, 51, 52, 53};
    start("kW");
    channel.form.marks = MARKS_END;
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        add(ends[i] * QUARTER, 0, 5);
    REQUIRE(times_arrange(&channel) && times_measure(&channel));
    CHECK(channel.step_seconds == QUARTER);
    CHECK(channel.readings[0].time % SECONDS_PER_DAY == (int64_t)9 * HOUR);
    for (size_t i = 0; i < channel.count; i++)
        CHECK(channel.readings[i].seconds == (i < 3 ? HOUR : QUARTER));
}

static void quantity_is_mean_power(void)
{
    start("kWh");
    add(0, QUARTER, 3);
    add(QUARTER, HOUR, 3);
    REQUIRE(quantity_check_form(&channel) && quantity_convert(&channel));
    CHECK_NEAR(channel.readings[0].value, 0.012, 1e-15);
    CHECK_NEAR(channel.readings[1].value, 0.003, 1e-15);
}

static void quantity_conserves_a_counter(void)
{
    const double levels[] = {700, 703, 0, 708, 707.9, 712, 713, 715, 718, 719, 721, 724};
    start("MWh");
    for (size_t i = 0; i < COUNT_OF(levels); i++)
        add((int)i * QUARTER, 0, levels[i]);
    CHECK(!quantity_check_form(&channel) && strstr(error.text, "--cumulative"));
    channel.values = VALUES_COUNTER;
    REQUIRE(quantity_check_form(&channel) && quantity_convert(&channel));
    double mwh = 0;
    for (size_t i = 0; i < channel.count; i++)
        mwh += channel.readings[i].value * channel.readings[i].seconds / HOUR;
    CHECK_NEAR(mwh, 724 - 700, 1e-9);
}

static void grid_fills_power_and_never_a_price(void)
{
    for (int is_price = 0; is_price < 2; is_price++) {
        struct series series = {.mw = NULL};
        size_t filled;
        start("MW");
        channel.is_price = is_price;
        channel.step_seconds = HOUR;
        add(0, QUARTER, 8);
        add(QUARTER, 3 * QUARTER, 4);
        add(2 * HOUR, HOUR, 9);
        REQUIRE(grid_lay(&channel, 1, &series, &filled) && series.count == 3);
        CHECK(series.mw[0] == 5 && series.mw[2] == 9 && filled == !is_price);
        CHECK(is_price ? isnan(series.mw[1]) : series.mw[1] == 7);
        series_free(&series);
    }
}

static bool check_warns(const struct series *series, const char *warning)
{
    char text[2000] = "";
    int saved = dup(STDERR_FILENO), file = memfd_create("notices", 0);
    dup2(file, STDERR_FILENO);
    notice_setup("test", false);
    check_and_report(&channel, 1, series, 0);
    notice_setup("test", true);
    dup2(saved, STDERR_FILENO);
    REQUIRE(pread(file, text, sizeof text - 1, 0) > 0);
    close(saved);
    close(file);
    return strstr(text, warning);
}

static void check_doubts_what_is_hard_to_believe(void)
{
    double mw[48];
    struct series series = {0, MINUTES_PER_HOUR, COUNT_OF(mw), .mw = mw};
    start("MW");
    add(0, HOUR, 1);
    options.kind = HISTORY_LOAD;
    for (size_t i = 0; i < series.count; i++)
        mw[i] = 3 + (double)(i % 5);
    CHECK(!check_warns(&series, "warning"));
    for (size_t i = 0; i < series.count; i++)
        mw[i] = -mw[i];
    CHECK(check_warns(&series, "the mean is negative"));
    for (size_t i = 0; i < series.count; i++)
        mw[i] = 900 + (double)i;
    CHECK(check_warns(&series, "never falls"));
    for (size_t i = 1; i + 1 < series.count; i++)
        mw[i] = NAN;
    CHECK(check_warns(&series, "steps are unknown"));
}

int main(void)
{
    notice_setup("test", true);
    RUN(layout_gives_readings_as_written);
    RUN(times_run_evenly_through_a_repeated_hour);
    RUN(times_turn_ends_into_starts_at_each_step);
    RUN(quantity_is_mean_power);
    RUN(quantity_conserves_a_counter);
    RUN(grid_fills_power_and_never_a_price);
    RUN(check_doubts_what_is_hard_to_believe);
    start(NULL);
    return check_status();
}
