/* site-plan: what a site should do from now on. */
#include "common/memory.h"
#include "common/output.h"
#include "common/warning_list.h"
#include "tools/site-plan/plan.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum plan_format { FORMAT_CSV, FORMAT_JSON, FORMAT_TABLE, FORMAT_MQTT };
enum { MAX_HOURS = 24 * 14, MAX_TOPIC_BYTES = 100 };

struct plan_options {
    struct written_time at;
    bool has_at, overdue_only;
    size_t hours;
    int format; /* an enum plan_format */
    const char *zone, *lattice_in, *lattice_out;
    struct plant_report report;
    struct text_list overrides, warnings;
    struct mqtt_options mqtt;
    uint64_t seed;
};

static bool parse_topic(const char *text, void *topic, struct error *error)
{
    size_t length =
        strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-/");
    *(const char **)topic = text;
    return (length && !text[length] && length <= MAX_TOPIC_BYTES) ||
           fail(error, "'%s' is not a topic of up to %d letters, digits and _-/", text,
                MAX_TOPIC_BYTES);
}

static bool read_site(const struct arguments *arguments, const struct plan_options *options,
                      struct plan *plan, struct error *error)
{
    struct site *site = &plan->site;
    if (!site_read(site, arguments->operands[0], &options->overrides, operand(arguments, 1),
                   error) ||
        (options->zone && !site_table_set_zone(&site->table, options->zone, error)))
        return false;
    plan->at = site_present_step(site);
    return !options->has_at || site_table_find_step(&site->table, options->at, &plan->at, error) ||
           fail_within(error, "--at");
}

static bool advise(const struct plan_options *options, struct plan *plan, struct error *error)
{
    const struct storage_model *model = plan->site.model;
    double *state = duplicate(model->initial_state, model->state_count, sizeof *state, error);
    const struct advice_request request = {.at = plan->at,
                                           .step_count = options->hours * MINUTES_PER_HOUR /
                                                         (size_t)plan->site.table.step_minutes,
                                           .state = state,
                                           .lattice_path = options->lattice_in,
                                           .overdue_only = options->overdue_only,
                                           .seed = options->seed};
    for (size_t i = 0; i < options->warnings.count; i++)
        warning_add(&plan->advice.warnings, "%s", options->warnings.items[i]);
    warnings_append(&plan->advice.warnings, &plan->site.warnings);
    bool made = state && plan_find_start(plan, &options->report, state, error) &&
                plan_set_timers(plan, &options->report, state, error) &&
                advice_make(&plan->site, &request, &plan->advice, error);
    free(state);
    return made;
}

static bool write_lattice(const struct plan *plan, const char *path, struct error *error)
{
    struct output output;
    if (!output_open(&output, path, OUTPUT_TEXT, error))
        return false;
    lattice_write(&plan->advice.lattice, output.stream);
    return output_close(&output, true, error);
}

static bool write_plan(const struct plan *plan, const struct plan_options *options, FILE *stream,
                       struct error *error)
{
    switch (options->format) {
    case FORMAT_JSON:
        return plan_write_json(plan, stream, error);
    case FORMAT_TABLE:
        return plan_write_table(plan, stream, error);
    case FORMAT_MQTT:
        return plan_write_mqtt(plan, &options->mqtt, stream, error);
    default:
        plan_write_csv(plan, stream);
        return true;
    }
}

/* A sixth of so short a run would go on faults of fresh pages. So it keeps the memory that it
 * frees, and asks for huge pages; where there are none, nothing is lost. */
static void prepare_heap(void)
{
#if defined M_TRIM_THRESHOLD && defined MADV_HUGEPAGE
    enum { HUGE_PAGE_BYTES = 2 << 20, HEAP_BYTES = 24 << 20 };
    mallopt(M_MMAP_THRESHOLD, HEAP_BYTES + 2 * HUGE_PAGE_BYTES);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    void *heap = aligned_alloc(HUGE_PAGE_BYTES, HEAP_BYTES);
    if (heap)
        madvise(heap, HEAP_BYTES, MADV_HUGEPAGE);
    free(heap);
#endif
}

static bool run(const struct arguments *arguments, const struct plan_options *options,
                struct error *error)
{
    struct plan plan = {.at = 0};
    struct output output = {.stream = NULL};
    bool succeeded = read_site(arguments, options, &plan, error) && advise(options, &plan, error) &&
                     output_open(&output, arguments->output, OUTPUT_TEXT, error) &&
                     (!options->lattice_out || write_lattice(&plan, options->lattice_out, error)) &&
                     write_plan(&plan, options, output.stream, error);
    succeeded = output_close(&output, succeeded, error);
    if (succeeded)
        warnings_show(&plan.advice.warnings, NULL);
    advice_free(&plan.advice);
    site_free(&plan.site);
    return succeeded;
}

int main(int argc, char **argv)
{
    static struct plan_options options = {.hours = 48, .mqtt = {"sunkeep", 1200}};
    const struct flag flags[] = {
        {"at", "TIME", "start with the step that holds TIME (the one after the last measured load)",
         .parse = written_time_parse_flag, .target = &options.at, .given = &options.has_at},
        {"hours", "N", "how far ahead to show (48)", .count = &options.hours, .min = 1,
         .max = MAX_HOURS},
        {"level", "NAME=ENERGY|PERCENT", "a battery's level, as 6.5kWh or 65%; may be repeated",
         .list = &options.report.levels},
        {"running", "NAME=N", "how many sets of a switched generator run; may be repeated",
         .list = &options.report.running},
        {"started", "NAME=TIME", "when one of them was started, for min_up_time; may be repeated",
         .list = &options.report.starts},
        {"stopped", "NAME=TIME", "when one was stopped, for min_down_time; may be repeated",
         .list = &options.report.stops},
        {"peak", "NAME=POWER", "an import's highest step so far this month; may be repeated",
         .list = &options.report.peaks},
        {"fallback", "PLAN",
         "for a level, count or peak that is absent or impossible, take what this plan expected",
         .text = &options.report.fallback},
        {"zone", "ZONE", "the site's clock, for a change of it past the table's end",
         .text = &options.zone},
        {"set", "NAME.KEY=VALUE", "override a key of the system file; may be repeated",
         .list = &options.overrides},
        {"format", "csv|json|table|mqtt", "table is for a person, and mqtt is the first step (csv)",
         .choice = &options.format},
        {"topic", "TOPIC", "under mqtt, the device's name and the start of its topic (sunkeep)",
         .parse = parse_topic, .target = &options.mqtt.topic},
        {"expire-after", "SECONDS", "under mqtt, how long a sensor's value lasts (1200)",
         .count = &options.mqtt.expire_seconds, .min = 1, .max = 86400},
        {"warning", "TEXT", "add a warning to the plan's own; may be repeated",
         .list = &options.warnings},
        {"overdue-only", NULL, "do not warn of prices that are not yet due, by day_ahead_at",
         .on = &options.overdue_only},
        {"lattice-out", "FILE", "also write the lattice that was planned on",
         .text = &options.lattice_out},
        {"lattice", "FILE", "plan on this lattice instead", .text = &options.lattice_in},
        flag_seed(&options.seed),
    };
    const struct command command = {
        .name = "site-plan",
        .operands = "SYSTEM [SITE]",
        .summary = "Plans a site's coming hours from its site table: the expected course of each "
                   "battery and source, and levels that an inverter can follow.",
        .example = "site-plan system.ini site.csv --level bank=65% --format table",
        .groups = {{flags, COUNT_OF(flags)}},
        .min_operands = 1,
        .max_operands = 2,
    };
    struct arguments arguments;
    struct error error;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;
    if (options.zone && !zone_check_name(options.zone, &error))
        return command_misused(&command, "--zone: %s", error.text);
    prepare_heap();
    return command_finish(run(&arguments, &options, &error), &error);
}
