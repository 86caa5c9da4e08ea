#include "tests/unit/check.h"

#include "common/memory.h"
#include "series/site_table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct error error;

static const char AUTUMN[] = "time,load_mw,spot\n"
                             "2024-10-27 01:00+02:00,0.0011,80\n"
                             "2024-10-27 02:00+02:00,0.0012,\n"
                             "2024-10-27 02:00+01:00,,-12.5\n"
                             "2024-10-27 03:00+01:00,0.0014,70\n";

static bool read_text(struct site_table *table, const char *text)
{
    static char path[32];
    int descriptor = memfd_create("site", 0);
    REQUIRE(write(descriptor, text, strlen(text)) == (ssize_t)strlen(text));
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    bool succeeded = site_table_read(table, path, &error);
    close(descriptor);
    return succeeded;
}

static bool writes(const struct site_table *table, const char *expected)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    site_table_write(table, stream);
    fclose(stream);
    bool same = strcmp(text, expected) == 0;
    free(text);
    return same;
}

static int64_t step_of(const struct site_table *table, const char *text)
{
    struct written_time time;
    int64_t step;
    REQUIRE(written_time_parse(text, &time));
    return site_table_find_step(table, time, &step, &error) ? step : INT64_MIN;
}

static void offsets_are_read_in_every_iso_form(void)
{
    const char *same[] = {"2024-06-01 12:00+02:00",  "2024-06-01T10:00Z",
                          "2024-06-01 10:00:00 UTC", "2024-06-01T12:00:00.0000000+0200",
                          "2024-06-01 06:30 -03:30", "2024-06-01 12:00+02"};
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        struct written_time time;
        CHECK(written_time_parse(same[i], &time) && time.has_offset);
        CHECK(written_time_instant(time) * 60 == 1717236000);
    }
}

static void a_day_of_25_hours_has_even_steps(void)
{
    struct site_table table;
    REQUIRE(read_text(&table, AUTUMN));
    CHECK(table.step_minutes == 60 && table.step_count == 4 && table.has_offsets);
    CHECK(site_table_local_time(&table, 1) == site_table_local_time(&table, 2));
    CHECK(site_table_column(&table, "Spot")[2] == -12.5 && isnan(table.columns[0][2]));
    CHECK(step_of(&table, "2024-10-27 02:10") == 1);
    CHECK(step_of(&table, "2024-10-27 02:10+01:00") == 2);
    CHECK(step_of(&table, "2024-10-27") == -1 && step_of(&table, "2024-10-28") == 24);
    CHECK(writes(&table, AUTUMN));
    CHECK(!site_table_need(&table, "pv_mw", &error) && strstr(error.text, "time, load_mw, spot"));
    CHECK(site_table_set_zone(&table, "Europe/Paris", &error) && writes(&table, AUTUMN));
    CHECK(step_of(&table, "2025-03-30 03:00") == step_of(&table, "2025-03-30 01:00") + 1);
    site_table_free(&table);
}

static void missing_rows_are_unknown_steps(void)
{
    struct site_table table;
    REQUIRE(read_text(&table, "load_mw;time\n0,5;2024-06-01 12:00\nNA;2024-06-01 12:45\n"
                              "0,7;2024-06-01 13:00\n"));
    CHECK(step_of(&table, "2024-06-01 12:00Z") == INT64_MIN);
    CHECK(site_table_set_span(&table, table.start + 15, 5, &error));
    CHECK(writes(&table, "time,load_mw\n2024-06-01 12:15,\n2024-06-01 12:30,\n2024-06-01 12:45,\n"
                         "2024-06-01 13:00,0.7\n2024-06-01 13:15,\n"));
    site_table_free(&table);
}

static void what_could_be_misread_is_refused(void)
{
    const char *cases[][2] = {
        {"time,a\n", "no rows"},
        {"time,a,A\n", "two columns are called 'A'"},
        {"time,a\n01/06/2024 12:00,1\n", ":2: the time is '01/06/2024 12:00'"},
        {"time,a\n2024-06-01 12:00,x\n", ":2: a is 'x'"},
        {"time,a\n2024-06-01 12:00,1,5\n", "3 cells and the header 2"},
        {"time,a,b\n2024-06-01 12:00,1", "cut off"},
        {"time,a\n2024-06-01 12:00Z,1\n2024-06-01 13:00,1\n", "has no UTC offset"},
        {"time,a\n2024-10-27 02:00,1\n2024-10-27 02:00,1\n", "summer time"},
        {"time,a\n2024-06-01 12:00,1\n2024-06-01 12:07,1\n", "7 minutes apart"},
        {"time,a\n0001-01-01 00:00,1\n0001-01-01 00:15,1\n9999-01-01 00:00,1\n", "dates wrong"},
        {"time,a\n2024-06-01 01:00,1\n2024-06-01 02:00,1\n2024-06-01 03:00,1\n2024-06-01 04:00,1\n"
         "2024-06-01 05:00,1\n2024-06-01 06:00,1\n2024-06-01 07:00,1\n2024-06-01 07:15,1\n",
         "60 minutes apart here, but 15 at line 9"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct site_table table;
        CHECK(!read_text(&table, cases[i][0]) && strstr(error.text, cases[i][1]));
    }
}

int main(void)
{
    RUN(offsets_are_read_in_every_iso_form);
    RUN(a_day_of_25_hours_has_even_steps);
    RUN(missing_rows_are_unknown_steps);
    RUN(what_could_be_misread_is_refused);
    return check_status();
}
