#include "series/kde/generator.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/notice.h"
#include "common/output.h"
#include "common/text/input.h"

#include <string.h>

enum { MAX_DAYS = 3660 };

struct flag_group generator_flags(struct generator_options *options, enum history_kind kind,
                                  struct flag flags[GENERATOR_FLAG_COUNT])
{
    *options = (struct generator_options){
        .samples = 1000,
        .days = 1,
        .scale = 1,
        .season = {ALL_MONTHS, DAY_ALL},
        .history = {.kind = kind, .step_minutes = MINUTES_PER_HOUR},
    };
    const struct flag table[GENERATOR_FLAG_COUNT] = {
        {"samples", "N", "samples to draw (1000)", .count = &options->samples, .min = 1,
         .max = MAX_SAMPLES},
        {"days", "N", "consecutive days in each sample (1)", .count = &options->days, .min = 1,
         .max = MAX_DAYS},
        {"months", "LIST", "fit on these months only, such as 11,12,1 (all)",
         .parse = season_parse_months, .target = &options->season.months},
        {"scale", "X", "multiply the samples by X (1)", .number = &options->scale, .min = 0,
         .max = 1e12},
        flag_seed(&options->seed),
    };
    memcpy(flags, table, sizeof table);
    return (struct flag_group){flags, GENERATOR_FLAG_COUNT};
}

static bool draw_samples(const char *path, const struct generator_options *options,
                         generator_model *model, const void *context, struct scenarios *samples,
                         struct error *error)
{
    struct power_data data;
    if (!power_data_read(path, &options->history, &data, error))
        return false;
    if (!data.is_history &&
        (options->season.months != ALL_MONTHS || options->season.day_type == DAY_WEEKEND))
        notice("%s: a scenario table has no dates, so all its rows are used", input_name(path));
    bool succeeded = model(&data, options, context, samples, error) ||
                     fail_within(error, "%s", input_name(path));
    power_data_free(&data);
    scenarios_scale(samples, options->scale);
    return succeeded;
}

bool generator_run(const struct arguments *arguments, const struct generator_options *options,
                   generator_model *model, const void *context, struct error *error)
{
    int step_minutes = options->history.step_minutes;
    struct scenarios samples = {
        .sample_count = options->samples,
        .step_count = options->days * (size_t)(MINUTES_PER_DAY / step_minutes),
        .step_minutes = step_minutes,
    };
    struct output output = {0};
    bool succeeded =
        scenarios_allocate(&samples, error) &&
        draw_samples(operand(arguments, 0), options, model, context, &samples, error) &&
        output_open(&output, arguments->output, OUTPUT_TEXT, error);
    if (succeeded)
        scenarios_write(&samples, output.stream);
    scenarios_free(&samples);
    return output_close(&output, succeeded, error);
}
