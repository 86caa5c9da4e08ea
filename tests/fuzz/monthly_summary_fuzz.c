// Seeds: tests/fuzz/seeds/monthly_summary/*
#include "tests/fuzz/fuzz.h"

#include "tools/lifecycle-cost/tables.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = fuzz_file(data, size);
    struct error error;
    struct monthly_summary summary = {0};
    if (monthly_summary_read(path, &summary, &error)) {
        for (size_t metric = 0; metric < summary.metrics.count; metric++)
            yearly_figure(&summary, 0, summary.metrics.items[metric]);
        warn_of_missing_seasons(&summary);
    }
    monthly_summary_free(&summary);
    free(read_baseline(path, 2, &error));
    return 0;
}
