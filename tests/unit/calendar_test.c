#include "tests/unit/check.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/season.h"

#include <string.h>
#include <time.h>

static void every_day_agrees_with_the_c_library(void)
{
    for (int64_t day = -30000; day < 90000; day++) {
        int64_t time = day * MINUTES_PER_DAY + (day + 30000) % MINUTES_PER_DAY, read = 0;
        time_t seconds = time * 60;
        struct tm parts;
        char expected[TIME_TEXT_BYTES], text[TIME_TEXT_BYTES];
        REQUIRE(strftime(expected, sizeof expected, "%F %R", gmtime_r(&seconds, &parts)));
        calendar_format_time(text, time);
        if (!CHECK(strcmp(text, expected) == 0 && calendar_parse_time(text, &read) &&
                   read == time && calendar_weekday(time) == (parts.tm_wday + 6) % 7))
            return;
    }
}

static void iso_times_are_read_as_written(void)
{
    int64_t noon = calendar_midnight((struct date){2024, 2, 29}) + 750, time;
    const char *good[] = {"2024-02-29T12:30", "2024-02-29 12:30:59.5Z", "2024-2-29 12:30+05:30"};
    for (size_t i = 0; i < COUNT_OF(good); i++)
        CHECK(calendar_parse_time(good[i], &time) && time == noon);
    const char *bad[] = {"",
                         "2023-02-29",
                         "2100-02-29",
                         "2024-13-01",
                         "2024-02-29 24:01",
                         "2024-02-29 12:60",
                         "2024-02-29 1:30 pm",
                         "2024-02-29x",
                         "24-02-29"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK(!calendar_parse_time(bad[i], &time));
}

static void clocks_run_past_midnight(void)
{
    const struct {
        const char *text;
        int minutes;
    } good[] = {
        {"6:05", 365}, {"06:05:00", 365}, {"12:15 AM", 15}, {"12 p.m.", 720}, {"130:30", 7830}};
    int minutes;
    for (size_t i = 0; i < COUNT_OF(good); i++)
        CHECK(calendar_parse_clock(good[i].text, &minutes) && minutes == good[i].minutes);
    const char *bad[] = {"", "6", "6:5", "6:05:30", "13:00 PM", "-1:00", "6:00 x"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK(!calendar_parse_clock(bad[i], &minutes));
    char text[TIME_TEXT_BYTES];
    CHECK(calendar_format_clock(text, 7830) == text + 6 && strcmp(text, "130:30") == 0);
}

static void seasons_wrap_around_the_year(void)
{
    struct error error;
    struct season winter = {0, DAY_WEEKEND};
    unsigned listed = 0;
    CHECK(season_parse_months("11-1", &winter.months, &error) && winter.months == 0xc01);
    CHECK(season_parse_months("11, 12,1", &listed, &error) && listed == 0xc01);
    CHECK(season_contains(winter, calendar_midnight((struct date){2022, 1, 1})));
    CHECK(!season_contains(winter, calendar_midnight((struct date){2022, 1, 3})));
    CHECK(!season_contains(winter, calendar_midnight((struct date){2022, 2, 5})));
    const char *bad[] = {"", "0", "13", "1,", "1-", "1;2", "May"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK(!season_parse_months(bad[i], &listed, &error));
}

int main(void)
{
    RUN(every_day_agrees_with_the_c_library);
    RUN(iso_times_are_read_as_written);
    RUN(clocks_run_past_midnight);
    RUN(seasons_wrap_around_the_year);
    return check_status();
}
