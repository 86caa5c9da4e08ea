#include "overview.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/format.h"

#include <math.h>
#include <string.h>

enum { SHOWN_DIGITS = 5, MAX_DECIMALS = 9, LABEL_BYTES = MAX_NAME_BYTES + 32 };
static const double KILO_BELOW_MEGA = 10;

/* Figures that are read together share a unit and a number of decimals. */
struct scale {
    double factor;
    int decimals;
};

static struct scale scale_for(double largest, double factor)
{
    double digits = largest > 0 ? floor(log10(largest * factor)) + 1 : SHOWN_DIGITS;
    int decimals = (int)fmin(fmax(SHOWN_DIGITS - digits, 0), MAX_DECIMALS);
    /* Never three decimals, which many read as thousands. */
    return (struct scale){factor, decimals <= 3 ? decimals / 2 * 2 : decimals};
}

static double largest_total(const struct comparison *comparison, size_t first, size_t end)
{
    double largest = 0;
    for (size_t policy = 0; policy < comparison->policy_count; policy++)
        for (size_t measure = first; measure < end; measure++)
            largest = fmax(largest, fabs(comparison_total(comparison, policy, measure).mean));
    return largest;
}

static void add_figure(struct sheet *sheet, const char *prefix, double value, struct scale scale)
{
    char text[2 * NUMBER_BYTES] = "";
    double unit = pow(10, scale.decimals), units = rint(fabs(value) * scale.factor * unit);
    if (units < 1e15) {
        char whole[NUMBER_BYTES];
        int length = snprintf(text, sizeof text, "%s%s", value < 0 && units > 0 ? "-" : "",
                              format_readable(whole, floor(units / unit)));
        if (scale.decimals > 0)
            snprintf(text + length, sizeof text - (size_t)length, ".%0*.0f", scale.decimals,
                     fmod(units, unit));
    } else {
        format_readable(text, value * scale.factor);
    }
    sheet_add(sheet, CELL_NUMBER, *text ? prefix : "", text);
}

static void add_percent(struct sheet *sheet, const char *prefix, double value)
{
    char text[NUMBER_BYTES] = "";
    if (!isnan(value))
        snprintf(text, sizeof text, fabs(value) < 1e9 ? "%.1f %%" : "%.3g %%",
                 fabs(value) < 0.05 ? 0 : value);
    sheet_add(sheet, CELL_NUMBER, *text ? prefix : "", text);
}

static bool has_intervals(const struct comparison *comparison)
{
    return comparison->spread > 0;
}

/* From "bank.charge_mwh" to "bank charged". */
static void add_label(const char *name, struct sheet *sheet)
{
    static const char *const wordings[][2] = {
        {"net_load_mwh", "net load"}, {"shed_mwh", "load shed"},
        {"spill_mwh", "spilled"},     {".discharge_mwh", " discharged"},
        {".starts", " starts"},       {".running_hours", " running hours"},
        {".fuel_litres", " litres"},  {".peak_mw", ""},
        {".peak", " peak charge"},    {".charge_mwh", " charged"},
        {".export_mwh", " exported"},
    };
    size_t length = strlen(name), stem = length - strlen("_mwh");
    const char *wording = "";
    for (size_t i = 0; i < COUNT_OF(wordings); i++) {
        size_t tail = strlen(wordings[i][0]);
        bool fits = wordings[i][0][0] == '.' ? length > tail : length == tail;
        if (fits && strcmp(name + length - tail, wordings[i][0]) == 0) {
            stem = length - tail;
            wording = wordings[i][1];
        }
    }
    char label[LABEL_BYTES];
    snprintf(label, sizeof label, "%.*s", (int)stem, name);
    sheet_add(sheet, CELL_DETAIL, label, wording);
}

/* Where earnings offset costs, the parts' shares of the total run to thousands of percent. */
static bool earnings_dwarf_total(const struct comparison *comparison)
{
    for (size_t policy = 0; policy < comparison->policy_count; policy++)
        for (size_t measure = COST + 1; measure < comparison->schema->first_energy; measure++)
            if (comparison_share(comparison, policy, measure).mean < -100)
                return true;
    return false;
}

static void add_costs(const struct comparison *comparison, struct scale money, struct sheet *sheet)
{
    const struct schema *schema = comparison->schema;
    sheet_add(sheet, CELL_HEADLINE, schema->maximise ? "Objective" : "Total cost", "");
    for (size_t policy = 0; policy < comparison->policy_count; policy++) {
        add_figure(sheet, "", comparison_total(comparison, policy, COST).mean, money);
        add_percent(sheet, "", NAN);
    }
    if (has_intervals(comparison)) {
        sheet_add(sheet, CELL_DETAIL, "95 % interval", "");
        for (size_t policy = 0; policy < comparison->policy_count; policy++) {
            add_figure(sheet, "± ", comparison_total(comparison, policy, COST).halfwidth, money);
            add_percent(sheet, "", NAN);
        }
    }
    bool with_shares = !earnings_dwarf_total(comparison);
    for (size_t measure = COST + 1; measure < schema->first_energy; measure++) {
        const char *name = schema->measures.items[measure] + strlen(COST_PREFIX);
        if (is_peak_charge(schema->measures.items[measure]))
            add_label(name, sheet);
        else
            sheet_add(sheet, CELL_DETAIL, strcmp(name, "shed") == 0 ? "load " : "", name);
        for (size_t policy = 0; policy < comparison->policy_count; policy++) {
            add_figure(sheet, "", comparison_total(comparison, policy, measure).mean, money);
            add_percent(sheet, "",
                        with_shares ? comparison_share(comparison, policy, measure).mean : NAN);
        }
    }
}

/* A row of the table that compares policies. GAIN_COUNT leaves a column empty. */
struct gain_row {
    enum cell_kind kind;
    const char *label;
    enum gain amount, percent;
};

static struct estimate shown_gain(const struct comparison *comparison, size_t policy,
                                  enum gain gain)
{
    bool is_trivial = policy == comparison->roles.baseline && gain <= GAIN_CAPTURED_PERCENT;
    return gain == GAIN_COUNT || is_trivial ? (struct estimate){NAN, NAN}
                                            : comparison_gain(comparison, policy, gain);
}

static void add_gain(const struct comparison *comparison, struct gain_row row, struct scale money,
                     struct sheet *sheet)
{
    bool applies = false;
    for (size_t policy = 0; policy < comparison->policy_count; policy++)
        applies |= !isnan(shown_gain(comparison, policy, row.amount).mean) ||
                   !isnan(shown_gain(comparison, policy, row.percent).mean);
    if (!applies)
        return;
    sheet_add(sheet, row.kind, row.label, "");
    for (size_t policy = 0; policy < comparison->policy_count; policy++) {
        add_figure(sheet, "", shown_gain(comparison, policy, row.amount).mean, money);
        add_percent(sheet, "", shown_gain(comparison, policy, row.percent).mean);
    }
    bool is_resampled = comparison->margins && row.amount == GAIN_SAVING;
    if (!(has_intervals(comparison) || is_resampled) || row.kind == CELL_DETAIL)
        return;
    sheet_add(sheet, CELL_DETAIL, "95 % interval", "");
    for (size_t policy = 0; policy < comparison->policy_count; policy++) {
        add_figure(sheet, "± ", shown_gain(comparison, policy, row.amount).halfwidth, money);
        add_percent(sheet, "± ", shown_gain(comparison, policy, row.percent).halfwidth);
    }
}

static void add_gains(const struct comparison *comparison, struct scale money, struct sheet *sheet)
{
    const struct schema *schema = comparison->schema;
    char saving[LABEL_BYTES] = "";
    if (comparison->roles.baseline != NOT_FOUND)
        snprintf(saving, sizeof saving, "%s %s", schema->maximise ? "Gain over" : "Saving against",
                 schema->policies.items[comparison->roles.baseline]);
    const struct gain_row rows[] = {
        {CELL_HEADLINE, saving, GAIN_SAVING, GAIN_SAVING_PERCENT},
        {CELL_DETAIL, "share of the possible", GAIN_COUNT, GAIN_CAPTURED_PERCENT},
        {CELL_HEADLINE, "Value of perfect information", GAIN_PERFECT_INFORMATION, GAIN_COUNT},
        {CELL_HEADLINE, "Value of the stochastic solution", GAIN_STOCHASTIC_SOLUTION, GAIN_COUNT},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        add_gain(comparison, rows[i], money, sheet);
}

static void add_measure(const struct comparison *comparison, size_t measure, struct scale scale,
                        struct sheet *sheet)
{
    add_label(comparison->schema->measures.items[measure], sheet);
    for (size_t policy = 0; policy < comparison->policy_count; policy++) {
        add_figure(sheet, "", comparison_total(comparison, policy, measure).mean, scale);
        add_percent(sheet, "", NAN);
    }
}

/* Energies or peaks, from measure `first` to before `end`, in the unit that suits the largest. */
static void add_group(const struct comparison *comparison, size_t first, size_t end,
                      const char *title, const char *unit, struct sheet *sheet)
{
    if (first == end)
        return;
    double largest = largest_total(comparison, first, end);
    bool in_kilo = largest > 0 && largest < KILO_BELOW_MEGA;
    char heading[LABEL_BYTES];
    snprintf(heading, sizeof heading, " (%s%s)", in_kilo ? "k" : "M", unit);
    sheet_add(sheet, CELL_HEADLINE, title, heading);
    sheet_end_row(sheet);
    for (size_t measure = first; measure < end; measure++)
        add_measure(comparison, measure, scale_for(largest, in_kilo ? 1000 : 1), sheet);
}

static void add_counts(const struct comparison *comparison, struct sheet *sheet)
{
    const struct schema *schema = comparison->schema;
    if (schema->first_count == schema->first_peak)
        return;
    sheet_add(sheet, CELL_HEADLINE, "Generators", "");
    sheet_end_row(sheet);
    for (size_t measure = schema->first_count; measure < schema->first_peak; measure++) {
        bool is_small = largest_total(comparison, measure, measure + 1) < 100;
        add_measure(comparison, measure, (struct scale){1, is_small ? 1 : 0}, sheet);
    }
}

void overview_of_policies(const struct comparison *comparison, struct sheet *sheet)
{
    const struct schema *schema = comparison->schema;
    sheet_add_text(sheet, "");
    for (size_t policy = 0; policy < comparison->policy_count; policy++) {
        sheet_add_text(sheet, schema->policies.items[policy]);
        sheet_add_text(sheet, "");
    }
    sheet_end_row(sheet);
    struct scale money = scale_for(largest_total(comparison, COST, schema->first_energy), 1);
    add_costs(comparison, money, sheet);
    add_gains(comparison, money, sheet);
    add_group(comparison, schema->first_energy, schema->first_count, "Energy", "Wh", sheet);
    add_counts(comparison, sheet);
    add_group(comparison, schema->first_peak, schema->measures.count, "Peak", "W", sheet);
}

static bool saves(const struct comparison *comparison, size_t policy)
{
    return comparison->roles.baseline != NOT_FOUND && policy != comparison->roles.baseline;
}

static void add_period(const struct comparison *comparison, struct scale money, struct sheet *sheet)
{
    for (size_t policy = 0; policy < comparison->policy_count; policy++) {
        add_figure(sheet, "", comparison_total(comparison, policy, COST).mean, money);
        if (saves(comparison, policy))
            add_percent(sheet, "", comparison_gain(comparison, policy, GAIN_SAVING_PERCENT).mean);
    }
}

void overview_of_months(const struct months *months, const struct comparison *whole,
                        struct sheet *sheet)
{
    sheet_add_text(sheet, "Cost");
    for (size_t policy = 0; policy < whole->policy_count; policy++) {
        sheet_add_text(sheet, whole->schema->policies.items[policy]);
        if (saves(whole, policy))
            sheet_add_text(sheet, "saving");
    }
    sheet_end_row(sheet);
    struct scale money = scale_for(largest_total(whole, COST, COST + 1), 1);
    for (size_t i = 0; i < months->count; i++) {
        sheet_add_text(sheet, months->items[i].name);
        add_period(&months->items[i].comparison, money, sheet);
    }
    sheet_add(sheet, CELL_HEADLINE, "Total", "");
    add_period(whole, money, sheet);
}
