// Seeds: tests/fuzz/seeds/site_table/*
/* Whatever the reader accepts is on even steps, and each step is found again by its time. */
#include "tests/fuzz/fuzz.h"

#include "series/site_table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct site_table table;
    if (!site_table_read(&table, fuzz_file(data, size), &error))
        return 0;
    FUZZ_ASSERT(table.step_count > 0 && MINUTES_PER_HOUR % table.step_minutes == 0);
    for (int64_t step = 0, found; step < (int64_t)table.step_count && step < 100; step++) {
        char text[TIME_TEXT_BYTES];
        struct written_time time;
        site_table_format_time(text, &table, step);
        if (written_time_parse(text, &time)) /* unless it is past the year 9999 */
            FUZZ_ASSERT(site_table_find_step(&table, time, &found, &error) && found == step);
    }
    site_table_free(&table);
    return 0;
}
