/* The grid: [import NAME] and [export NAME]. Each range of an import's peak_cost has a state,
 * the month's highest import within it so far. */
#include "site/equipment/battery_limits.h"

#define AT(member) offsetof(struct source, member)

static const struct key IMPORT_KEYS[] = {
    {"cost", 0, DIMENSION_PRICE, .required = true, .may_be_negative = true, .form = &PRICE_FORM},
    {"max_power", 0, DIMENSION_POWER, .form = &LIMIT_FORM},
    {"peak_cost", AT(peak_cost), DIMENSION_POWER_PRICE, .per = "month", .form = &SCHEDULE_FORM},
};

static const struct key EXPORT_KEYS[] = {
    {"price", 0, DIMENSION_PRICE, .required = true, .may_be_negative = true, .form = &PRICE_FORM},
    {"max_power", 0, DIMENSION_POWER, .form = &LIMIT_FORM},
};

static bool check_import(const struct reading *reading, void *target)
{
    const struct source *source = target;
    if (source->peak_cost.column)
        return refuse_key(reading->section, "peak_cost", reading->error,
                          "it cannot be a column; give a price or a schedule");
    return source_check_keys(reading, target);
}

static bool add_peaks(struct storage_model *model, size_t index, struct error *error)
{
    const struct source *source = &model->system.sources[index];
    const struct schedule *costs = &source->peak_cost;
    for (size_t range = 0; range <= costs->range_count; range++) {
        double cost = schedule_range_value(costs, range);
        if (!(cost > 0))
            continue;
        if (model->peak_count == MAX_PEAKS)
            return refuse_key(source->section, "peak_cost", error,
                              "the system has more than %d peaks; merge some ranges", MAX_PEAKS);
        char ending[32] = "peak_mw";
        if (range < costs->range_count)
            snprintf(ending, sizeof ending, "peak%zu_mw", range + 1);
        size_t state = model_add_state(model, source->name, ending, 0, error);
        if (state == NOT_FOUND)
            return false;
        model->peaks[model->peak_count++] =
            (struct peak){index, range, state, cost, source->rated_mw};
    }
    return true;
}

static void add_peak_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    const struct storage_model *model = step->model;
    const struct peak *peak = &model->peaks[index];
    const char *name = model->state_names.items[peak->state];
    size_t after = model->state_count + peak->state;
    double kept = step->new_month ? 0 : 1;
    struct lp *lp = draft->lp;
    draft_state(draft, model, peak->state, 0, peak->highest_mw);
    /* To pay early for a peak that will come costs the LP nothing, but a meter cannot do it. */
    lp->columns[after].leans_down = true;
    /* A column for the rise keeps the stage's cost from ever seeming negative. */
    size_t rise = draft_add_column(
        draft, (struct lp_column){.upper = peak->highest_mw, .cost = peak->cost_per_mw}, name,
        ".rise");
    draft_row(draft, 0, 0, "%s.balance", name);
    lp_add_entry(lp, after, -1);
    lp_add_entry(lp, peak->state, kept);
    lp_add_entry(lp, rise, 1);
    draft_row(draft, 0, INFINITY, "%s.covers", name);
    lp_add_entry(lp, after, 1);
    source_add_entries(model, peak->source, step->counts_peak[index] ? -1 : 0, lp);
}

static void add_import_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    source_add_to_lp(step, index, draft);
    for (size_t i = 0; i < step->model->peak_count; i++)
        if (step->model->peaks[i].source == index)
            add_peak_to_lp(step, i, draft);
}

/* The most that the site could import, or else export. */
static double most_trade_mw(const struct storage_step *step, enum source_kind kind)
{
    const struct storage_model *model = step->model;
    bool imports = kind == SOURCE_IMPORT;
    double limit_mw = 0,
           use_mw = imports ? step->net_load_mw + step->pv_mw : greater(-step->net_load_mw, 0);
    for (size_t i = 0; i < model->store_count; i++) {
        struct range flows = store_flow_limits(step, i);
        use_mw += imports ? flows.high : -flows.low;
    }
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        if (source->kind == kind)
            limit_mw += step->sources[i].max_mw;
        else if (source->kind == SOURCE_GENERATOR && !imports)
            use_mw += source->count * step->sources[i].max_mw;
    }
    return lesser(limit_mw, use_mw);
}

static void add_trade(const struct storage_step *step, enum source_kind kind, struct lp *lp)
{
    for (size_t i = 0; i < step->model->system.source_count; i++)
        if (step->model->system.sources[i].kind == kind)
            source_add_entries(step->model, i, 1, lp);
}

void grid_add_direction(const struct storage_step *step, struct draft *draft)
{
    if (!step->trade_pays && !step->model->trade_pays)
        return;
    size_t importing =
        draft_add_column(draft, (struct lp_column){.upper = 1, .integer = true}, "importing", "");
    double export_mw = most_trade_mw(step, SOURCE_EXPORT);
    draft_row(draft, -INFINITY, 0, "only_importing");
    add_trade(step, SOURCE_IMPORT, draft->lp);
    lp_add_entry(draft->lp, importing, -most_trade_mw(step, SOURCE_IMPORT));
    draft_row(draft, -INFINITY, export_mw, "only_exporting");
    add_trade(step, SOURCE_EXPORT, draft->lp);
    lp_add_entry(draft->lp, importing, export_mw);
}

static void begin_import(struct storage_step *step, size_t index, const double *incoming)
{
    source_run(step, index, 1);
    for (size_t i = 0; i < step->model->peak_count; i++) {
        const struct peak *peak = &step->model->peaks[i];
        if (peak->source == index)
            step->state[peak->state] = step->new_month ? 0 : incoming[peak->state];
    }
}

void grid_cap_imports(struct storage_step *step, const double *peak_mw)
{
    for (size_t i = 0; peak_mw && i < step->model->peak_count; i++) {
        struct source_step *now = &step->sources[step->model->peaks[i].source];
        if (step->counts_peak[i])
            now->most_mw = clamp(peak_mw[i], 0, now->most_mw);
    }
}

static void finish_import(struct storage_step *step, size_t index)
{
    struct source_step *now = &step->sources[index];
    now->peak_cost = 0;
    for (size_t i = 0; i < step->model->peak_count; i++) {
        const struct peak *peak = &step->model->peaks[i];
        double *peak_mw = &step->state[peak->state];
        if (peak->source != index || !step->counts_peak[i] || now->mw <= *peak_mw + step->noise_mw)
            continue;
        now->peak_cost += peak->cost_per_mw * (now->mw - *peak_mw);
        *peak_mw = now->mw;
    }
}

static bool has_peak(const struct storage_model *model, size_t index)
{
    bool found = false;
    for (size_t i = 0; i < model->peak_count; i++)
        found |= model->peaks[i].source == index;
    return found;
}

static void report_import(const struct storage_step *step, size_t index, struct row *row)
{
    source_report(step, index, row);
    if (row->of_totals && has_peak(step->model, index))
        row_put(row, step->model->system.sources[index].name, ".peak_mw", TOTAL_HIGHEST,
                step->sources[index].mw);
}

static void bill_import(const struct storage_step *step, size_t index, struct row *row)
{
    source_bill(step, index, row);
    if (!has_peak(step->model, index))
        return;
    char name[MAX_NAME_BYTES + 1];
    if (row->naming)
        snprintf(name, sizeof name, "%s.peak", step->model->system.sources[index].name);
    row_charge(row, row->naming ? name : "", step->sources[index].peak_cost);
}

const struct equipment IMPORT = {
    .section = {"import", false, IMPORT_KEYS, COUNT_OF(IMPORT_KEYS), check_import},
    .add_states = add_peaks,
    .add_to_lp = add_import_to_lp,
    .begin = begin_import,
    .offer = source_offer,
    .finish = finish_import,
    .report = report_import,
    .bill = bill_import,
};

const struct equipment EXPORT = {
    .section = {"export", false, EXPORT_KEYS, COUNT_OF(EXPORT_KEYS), source_check_keys},
    .add_to_lp = source_add_to_lp,
    .begin = source_begin,
    .offer = source_offer,
    .report = source_report,
    .bill = source_bill,
};
