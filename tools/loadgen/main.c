/* loadgen: samples of demand from a history (Kaneda et al., section IV-B). */
#include "common/heap.h"
#include "common/memory.h"
#include "series/kde/chain.h"
#include "series/kde/generator.h"

static void draw_samples(const struct chain *chain, uint64_t seed, struct scenarios *samples)
{
    struct window whole_day = {0, chain->step_count};
    for (size_t sample = 0; sample < samples->sample_count; sample++) {
        struct random random = random_stream(seed, "load", sample);
        struct past past = chain->dawns[random_below(&random, chain->day_count)];
        for (size_t step = 0; step < samples->step_count; step += chain->step_count)
            chain_draw_day(chain, &past, whole_day, &random, scenarios_row(samples, sample) + step);
    }
}

static bool load_model(const struct power_data *data, const struct generator_options *options,
                       const void *independent, struct scenarios *samples, struct error *error)
{
    struct chain_settings settings = {.independent = *(const bool *)independent};
    struct days days;
    struct chain chain = {0};
    bool succeeded = days_cut(&days, data, options->season, 0, error) &&
                     days_join_by_level(&days, error) && chain_fit(&chain, &days, settings, error);
    if (succeeded) {
        days_report(&days, data, options->season);
        draw_samples(&chain, options->seed, samples);
    }
    chain_free(&chain);
    days_free(&days);
    return succeeded;
}

int main(int argc, char **argv)
{
    struct generator_options options;
    int day_type = DAY_WEEKDAY;
    bool independent = false;
    struct flag common[GENERATOR_FLAG_COUNT], history[MAX_HISTORY_FLAGS];
    struct flag_group common_flags = generator_flags(&options, HISTORY_LOAD, common);
    const struct flag flags[] = {
        {"day-type", DAY_TYPE_CHOICES, "fit on these days only (weekday)", .choice = &day_type},
        {"independent", NULL, "draw every step on its own, as the paper does", .on = &independent},
    };
    const struct command command = {
        .name = "loadgen",
        .operands = "[HISTORY]",
        .summary = "Draws sample days of demand from a kernel estimate of a history or a scenario "
                   "table, and writes them as a scenario table. Steps are one hour long unless "
                   "--step is given.",
        .example = "loadgen load.csv --months 6,7,8 --day-type weekend -o load-samples.csv",
        .groups = {common_flags,
                   {flags, COUNT_OF(flags)},
                   history_flags(&options.history, history)},
        .max_operands = 1,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;
    options.season.day_type = (enum day_type)day_type;

    struct error error;
    if (!history_check_flags(&options.history, &error))
        return command_misused(&command, "%s", error.text);
    heap_prefer_huge_pages();
    return command_finish(generator_run(&arguments, &options, load_model, &independent, &error),
                          &error);
}
