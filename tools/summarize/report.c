#include "report.h"

#include "common/memory.h"
#include "overview.h"

#include <math.h>
#include <string.h>

static const char *const GAIN_NAMES[GAIN_COUNT] = {
    "saving",
    "saving_percent",
    "captured_percent",
    "value_of_perfect_information",
    "value_of_stochastic_solution",
};

/* What the rows of one policy's metrics start with. */
struct metric_rows {
    struct sheet *sheet;
    const char *month; /* or NULL */
    const char *policy;
};

static void add_metric(struct metric_rows rows, const char *prefix, const char *name,
                       struct estimate estimate)
{
    if (isnan(estimate.mean))
        return;
    if (rows.month)
        sheet_add_text(rows.sheet, rows.month);
    sheet_add_text(rows.sheet, rows.policy);
    sheet_add(rows.sheet, CELL_TEXT, prefix, name);
    sheet_add_number(rows.sheet, estimate.mean);
    sheet_add_number(rows.sheet, estimate.mean - estimate.halfwidth);
    sheet_add_number(rows.sheet, estimate.mean + estimate.halfwidth);
}

static void add_metrics(const struct comparison *comparison, const char *month, struct sheet *sheet)
{
    const struct schema *schema = comparison->schema;
    char *const *measures = schema->measures.items;
    for (size_t policy = 0; policy < comparison->policy_count; policy++) {
        struct metric_rows rows = {sheet, month, schema->policies.items[policy]};
        for (size_t i = COST; i < schema->first_energy; i++)
            add_metric(rows, "", measures[i], comparison_total(comparison, policy, i));
        for (size_t i = COST + 1; i < schema->first_energy; i++)
            add_metric(rows, "share_percent.", measures[i] + strlen(COST_PREFIX),
                       comparison_share(comparison, policy, i));
        for (enum gain gain = 0; gain < GAIN_COUNT; gain++)
            add_metric(rows, "", GAIN_NAMES[gain], comparison_gain(comparison, policy, gain));
        for (size_t i = schema->first_energy; i < schema->measures.count; i++)
            add_metric(rows, "", measures[i], comparison_total(comparison, policy, i));
    }
}

static void tabulate_metrics(const struct tally *tally, struct sheet *sheet)
{
    static const char *const header[] = {"month", "policy", "metric", "mean", "ci_low", "ci_high"};
    bool by_month = tally->request.by == BY_MONTH;
    for (size_t i = by_month ? 0 : 1; i < COUNT_OF(header); i++)
        sheet_add_text(sheet, header[i]);
    sheet_end_row(sheet);
    if (!by_month)
        add_metrics(&tally->comparison, NULL, sheet);
    for (size_t i = 0; i < tally->months.count; i++)
        add_metrics(&tally->months.items[i].comparison, tally->months.items[i].name, sheet);
}

static bool tabulate_paths(const struct tally *tally, struct sheet *sheet, struct error *error)
{
    const struct schema *schema = &tally->input.schema;
    sheet_add_text(sheet, "path");
    sheet_add_text(sheet, "policy");
    if (schema->exact)
        sheet_add_text(sheet, "probability");
    for (size_t i = 0; i < schema->measures.count; i++)
        sheet_add_text(sheet, schema->measures.items[i]);
    sheet_add_text(sheet, GAIN_NAMES[GAIN_SAVING]);
    sheet_end_row(sheet);
    for (size_t index = 0; index < tally->ledger.paths.count; index++) {
        struct paired_path path;
        if (!ledger_pair(&tally->ledger, index, &path, error))
            return false;
        for (size_t policy = 0; policy < schema->policies.count; policy++) {
            sheet_add_text(sheet, path.name);
            sheet_add_text(sheet, schema->policies.items[policy]);
            if (schema->exact)
                sheet_add_number(sheet, path.probability);
            for (size_t i = 0; i < schema->measures.count; i++)
                sheet_add_number(sheet, path.amounts[policy][i]);
            sheet_add_number(sheet,
                             advantage(schema, &path, policy, tally->comparison.roles.baseline));
        }
    }
    return true;
}

static bool tabulate(struct tally *tally, struct sheet *sheet, struct error *error)
{
    enum breakdown by = tally->request.by;
    if (by == BY_STAGE)
        return bands_tabulate(&tally->bands, &tally->input.schema, sheet, error);
    if (by == BY_PATH)
        return tabulate_paths(tally, sheet, error);
    if (!sheet_is_for_people(sheet))
        tabulate_metrics(tally, sheet);
    else if (by == BY_MONTH)
        overview_of_months(&tally->months, &tally->comparison, sheet);
    else
        overview_of_policies(&tally->comparison, sheet);
    return true;
}

static void write_caption(const struct tally *tally, FILE *stream)
{
    char count[NUMBER_BYTES];
    format_readable(count, (double)tally->comparison.path_count);
    if (tally->comparison.path_count == 1)
        fputs("One path", stream);
    else
        fprintf(stream, "%s %s paths",
                tally->input.schema.exact ? "Exact expectation over all" : "Mean of", count);
    if (tally->stage_count > 0)
        fprintf(stream, " of %s stage%s", format_readable(count, (double)tally->stage_count),
                tally->stage_count == 1 ? "" : "s");
    fputs("\n\n", stream);
}

static void write_json_start(const struct tally *tally, FILE *stream)
{
    const struct schema *schema = &tally->input.schema;
    size_t baseline = tally->comparison.roles.baseline;
    fprintf(stream,
            "{\n  \"paths\": %zu,\n  \"exact\": %s,\n  \"sense\": \"%s\",\n  \"baseline\": ",
            tally->comparison.path_count, schema->exact ? "true" : "false",
            schema->maximise ? "max" : "min");
    if (baseline == NOT_FOUND)
        fputs("null", stream);
    else
        write_json_text(stream, schema->policies.items[baseline]);
    fputs(",\n  \"rows\": ", stream);
}

bool report_write(struct tally *tally, enum sheet_format format, FILE *stream, struct error *error)
{
    struct sheet sheet = {.format = format};
    bool written = tabulate(tally, &sheet, error) &&
                   (!sheet.out_of_memory || fail(error, "out of memory; summarize fewer paths"));
    if (written && format == FORMAT_JSON)
        write_json_start(tally, stream);
    if (written && sheet_is_for_people(&sheet) && tally->request.by <= BY_MONTH)
        write_caption(tally, stream);
    written = written && sheet_write(&sheet, stream, error);
    if (written && format == FORMAT_JSON)
        fputs("\n}\n", stream);
    sheet_free(&sheet);
    return written;
}
