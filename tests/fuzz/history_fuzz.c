// Seeds: tests/histories/* tests/downloads/* data/pv.csv data/village/load.csv
#include "tests/fuzz/fuzz.h"

#include "common/calendar.h"
#include "series/history/history.h"

#include <math.h>

/* The size picks the flags, which leaves the seeds valid files. */
static struct history_options options_for(size_t size)
{
    struct history_options options = {.kind = (enum history_kind)(size / 8 % 6),
                                      .wants_true_days = true};
    int64_t march = calendar_midnight((struct date){2021, 3, 14});
    switch (size % 8) {
    case 0:
        options.start_date = (struct optional_time){true, march};
        break;
    case 1:
        options.cumulative = true;
        options.from = (struct optional_time){true, march};
        break;
    case 2:
        options.from_zone = size / 48 % 2 ? "Europe/Paris" : NULL;
        options.to_zone = "+05:30";
        break;
    case 3:
        options.columns = (struct selections){{size / 48 % 2 ? "mw" : "2"}, 1};
        options.interval_end = true;
        options.step_minutes = 30;
        break;
    case 4:
        options.sum = true;
        *(size / 48 % 2 ? &options.columns : &options.wheres) =
            size / 48 % 2 ? (struct selections){{"2", "3"}, 2}
                          : (struct selections){{"E1", "B1"}, 2};
        break;
    case 5:
        options.hold = size / 48 % 2;
        options.wants_utc = options.keep_gaps = true;
        break;
    default:
        break;
    }
    return options;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct series series;
    struct history_options options = options_for(size);
    const char *path = fuzz_file(data, size), *const paths[] = {path, path};
    if (history_load(paths, size % 8 == 6 ? 2 : 1, &options, &series, &error)) {
        FUZZ_ASSERT(series.count > 0 && MINUTES_PER_HOUR % series.step_minutes == 0);
        FUZZ_ASSERT(series.offset_minutes || series.start % series.step_minutes == 0);
        FUZZ_ASSERT(!isnan(series.mw[0]) && !isnan(series.mw[series.count - 1]));
        for (size_t i = 0; i < series.count; i++)
            FUZZ_ASSERT(!isinf(series.mw[i]));
        series_free(&series);
    }
    return 0;
}
