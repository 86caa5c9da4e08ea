/* netload-lattice: a Markov lattice of net load (Kaneda et al., section IV-C). */
#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/output.h"
#include "common/season.h"
#include "forecast_lattice.h"
#include "table_lattice.h"

#include <string.h>

enum { PAPER_NODES = 10, NODES_PER_FORECAST = 3 };

static bool parse_start(const char *text, void *target, struct error *error)
{
    int *minute = target;
    if (strcmp(text, "sunrise") == 0)
        *minute = START_AT_SUNRISE;
    else if (!calendar_parse_clock(text, minute) || *minute >= MINUTES_PER_DAY)
        return fail(error, "'%s' is not a time of day; give 00:00 to 23:59, or sunrise", text);
    return true;
}

/* What is wrong with the flags taken together, or NULL. */
static const char *conflict(const struct lattice_settings *settings, bool has_history_flag)
{
    if (settings->netload && (settings->load || settings->pv))
        return "--netload stands in place of PV and --load; give one or the other";
    if (!settings->netload && !settings->load)
        return "there is no load; give --load FILE, or --netload FILE in place of PV and load";
    if (has_history_flag && settings->forecasts == 0)
        return "--months and --drift apply to histories, with --forecasts; for scenario tables "
               "give --months to pvgen and loadgen";
    return NULL;
}

static bool run(const struct lattice_settings *settings, const char *path, struct error *error)
{
    struct sources sources;
    struct lattice lattice = {0};
    struct output output = {0};
    bool succeeded =
        sources_read(settings, &sources, error) &&
        (settings->forecasts > 0 ? forecast_lattice_build(&sources, settings, &lattice, error)
                                 : table_lattice_build(&sources, settings, &lattice, error)) &&
        output_open(&output, path, OUTPUT_TEXT, error);
    if (succeeded)
        lattice_write(&lattice, output.stream);
    lattice_free(&lattice);
    sources_free(&sources);
    return output_close(&output, succeeded, error);
}

int main(int argc, char **argv)
{
    struct lattice_settings settings = {
        .days = 4, .start_minute = START_AT_SUNRISE, .months = ALL_MONTHS, .drift_percent = 20};
    bool has_history_flag = false;
    const struct flag flags[] = {
        {"load", "FILE", "the load's scenario table", .text = &settings.load},
        {"netload", "FILE", "net load, in place of PV and load", .text = &settings.netload},
        {"days", "N", "length of the horizon (4)", .count = &settings.days, .min = 1,
         .max = MAX_STAGES},
        {"nodes", "K", "nodes in a stage (10), or for each class of --forecasts (3)",
         .count = &settings.nodes, .min = 1, .max = MAX_NODES},
        {"start", "HH:MM|sunrise", "time of day of the first stage (sunrise)", .parse = parse_start,
         .target = &settings.start_minute},
        {"forecasts", "N",
         "read histories, and bin first on a forecast of the next 24 hours, in N "
         "classes such as 8",
         .count = &settings.forecasts, .min = 1, .max = MAX_NODES},
        {"months", "LIST", "with --forecasts: fit on these months, such as 11,12,1 (all)",
         .parse = season_parse_months, .target = &settings.months, .given = &has_history_flag},
        {"drift", "PERCENT",
         "with --forecasts: allow for this much more or less PV, and half as "
         "much for load (20)",
         .number = &settings.drift_percent, .min = 0, .max = 100, .given = &has_history_flag},
        flag_seed(&settings.seed),
    };
    const struct command command = {
        .name = "netload-lattice",
        .operands = "[PV]",
        .summary = "Builds a Markov lattice of net load (load minus PV) from scenario tables: bins "
                   "of equal count, their means, and the counted moves between them.",
        .example = "pvgen pv.csv | netload-lattice --load <(loadgen load.csv) -o lattice.csv",
        .groups = {{flags, COUNT_OF(flags)}},
        .max_operands = 1,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;
    settings.pv = operand(&arguments, 0);
    if (settings.nodes == 0)
        settings.nodes = settings.forecasts > 0 ? NODES_PER_FORECAST : PAPER_NODES;
    const char *problem = conflict(&settings, has_history_flag);
    if (problem)
        return command_misused(&command, "%s", problem);
    if (settings.forecasts * settings.nodes > MAX_NODES)
        return command_misused(&command,
                               "--forecasts times --nodes is past the limit of %d nodes "
                               "in a stage",
                               MAX_NODES);

    struct error error;
    return command_finish(run(&settings, arguments.output, &error), &error);
}
