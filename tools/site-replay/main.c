/* site-replay: walks forward through a site's history, and writes what each policy did. */
#include "common/memory.h"
#include "common/notice.h"
#include "common/warning_list.h"
#include "policies.h"

#include <stdlib.h>
#include <string.h>

struct options {
    struct text_list overrides;
    struct period_options period;
    struct policy_list policies;
    struct planning planning;
    const char *cache_folder;
    int level_minutes; /* 0 unless levels are followed */
};

/* "15m" or "2h", into minutes. */
static bool parse_interval(const char *text, void *target, struct error *error)
{
    char *unit;
    long count = strtol(text, &unit, 10);
    long factor =
        !strcmp(unit, "h") ? MINUTES_PER_HOUR : !strcmp(unit, "m") || !strcmp(unit, "min");
    if (factor == 0 || count < 1 || count > MINUTES_PER_DAY || MINUTES_PER_DAY % (count * factor))
        return fail(error, "'%s' is not a whole part of a day; write 15m, 30m or 1h, for instance",
                    text);
    *(int *)target = (int)(count * factor);
    return true;
}

static bool read_sites(const struct arguments *arguments, const struct options *options,
                       struct site *site, struct site *coarse, struct error *error)
{
    if (!site_read(site, operand(arguments, 0), &options->overrides, operand(arguments, 1), error))
        return false;
    warnings_show(&site->warnings, site->table.file);
    return options->level_minutes == 0 || site_coarsen(site, options->level_minutes, coarse, error);
}

static bool run(const struct arguments *arguments, const struct options *options,
                struct error *error)
{
    struct site site = {0}, coarse = {0};
    struct period period = {0};
    struct output output = {0};
    struct binned_cache cache = {0};
    struct replay replay = {&site, &period, .output = &output};
    struct planning planning = options->planning;
    planning.site = options->level_minutes ? &coarse : &site;
    planning.cache = options->cache_folder ? &cache : NULL;
    bool succeeded =
        read_sites(arguments, options, &site, &coarse, error) &&
        period_choose(&site, &options->period, &period, error) &&
        (!options->cache_folder ||
         binned_cache_open(&cache, options->cache_folder, &planning.site->table, error)) &&
        output_open(&output, arguments->output, OUTPUT_TEXT, error) && replay_open(&replay, error);
    for (size_t i = 0; succeeded && i < options->policies.count; i++)
        succeeded = policy_replay(options->policies.items[i], &replay, &planning, error);
    notice_progress_clear();
    replay_free(&replay);
    period_free(&period);
    site_free(&coarse);
    site_free(&site);
    return output_close(&output, succeeded, error);
}

int main(int argc, char **argv)
{
    static struct options options = {.policies = {2, {POLICY_SDDP, POLICY_GREEDY}}};
    const struct flag flags[] = {
        {"from", "DATE", "the first day replayed (after two weeks of history)",
         .parse = period_parse_time, .target = &options.period.from},
        {"to", "DATE", "the last day replayed (that of the last measured load)",
         .parse = period_parse_time, .target = &options.period.to},
        {"policies", "LIST",
         "of sddp, mpc, greedy, cycle-charging, peak-shaving, no-battery and foresight "
         "(sddp,greedy)",
         .parse = policies_parse, .target = &options.policies},
        {"set", "NAME.KEY=VALUE", "override a key of the system file", .list = &options.overrides},
        {"plan-every", "STEP", "also plan at this interval, such as 1h (twice a day)",
         .parse = parse_interval, .target = &options.planning.every_minutes},
        {"follow-levels", "STEP",
         "plan in steps of this length, such as 1h, and follow their levels as an inverter would",
         .parse = parse_interval, .target = &options.level_minutes},
        {"cache", "DIR", "share scenarios with other runs through this folder",
         .text = &options.cache_folder},
        flag_seed(&options.planning.seed),
        flag_threads(&options.planning.threads),
    };
    const struct command command = {
        .name = "site-replay",
        .operands = "SYSTEM [SITE]",
        .summary = "Walks forward through a site table, planning again from what was known at each "
                   "moment, and writes the trajectories of that policy and its rivals.",
        .example = "site-replay system.ini site.csv --policies sddp,greedy,foresight | summarize",
        .groups = {{flags, COUNT_OF(flags)}},
        .min_operands = 1,
        .max_operands = 2,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;
    struct error error;
    return command_finish(run(&arguments, &options, &error), &error);
}
