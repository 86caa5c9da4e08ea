/* A generator: [generator NAME]. With a ramp limit, its output is a state. */
#include "site/equipment/sizing.h"
#include "site/equipment/switching.h"

#define AT(member) offsetof(struct source, member)

static const struct key KEYS[] = {
    {"count", AT(count), DIMENSION_COUNT, .fallback = 1},
    {"cost", 0, DIMENSION_PRICE, .may_be_negative = true, .form = &PRICE_FORM},
    {"max_power", 0, DIMENSION_POWER, .form = &LIMIT_FORM},
    {"min_power", AT(min_mw), DIMENSION_POWER, .whole = AT(rated_mw)},
    {"initial_power", AT(initial_mw), DIMENSION_POWER, .whole = AT(rated_mw), .least = AT(min_mw)},
    {"ramp_up", AT(ramp_up_mw_per_hour), DIMENSION_RAMP, .fallback = INFINITY,
     .whole = AT(rated_mw)},
    {"ramp_down", AT(ramp_down_mw_per_hour), DIMENSION_RAMP, .fallback = INFINITY,
     .whole = AT(rated_mw)},
    {"running_cost", AT(running_cost), DIMENSION_HOURLY_COST, .fallback = 0},
    {"start_cost", AT(start_cost), DIMENSION_MONEY, .per = "start"},
    {"min_up_time", AT(min_up_hours), DIMENSION_DURATION, .fallback = 0},
    {"min_down_time", AT(min_down_hours), DIMENSION_DURATION, .fallback = 0},
    {"fuel_price", AT(fuel_price), DIMENSION_FUEL_PRICE, .fallback = 0},
    {"fuel_slope", AT(fuel_litres_per_mwh), DIMENSION_FUEL_SLOPE, .fallback = 0},
    {"fuel_idle", AT(fuel_litres_per_hour), DIMENSION_FUEL_RATE, .fallback = 0},
    SIZING_KEYS(AT(sizing), DIMENSION_POWER_PRICE),
};

static bool has(const struct reading *reading, const char *key)
{
    return section_find(reading->section, key) != NULL;
}

static bool forbid(const struct reading *reading, const char *key, const char *reason)
{
    return !has(reading, key) || refuse_key(reading->section, key, reading->error, "%s", reason);
}

static bool check_fuel(const struct reading *reading, struct source *source)
{
    if (!has(reading, "fuel_slope") && !has(reading, "fuel_idle") &&
        !forbid(reading, "fuel_price",
                "no fuel is burnt; add a line such as fuel_slope = 0.25 L/kWh"))
        return false;
    if (has(reading, "cost"))
        return true;
    if (!has(reading, "fuel_slope"))
        return key_require(reading, "cost");
    return key_require(reading, "fuel_price") &&
           PRICE_FORM.parse("0", &(struct quantity){DIMENSION_PRICE, .currency = ""}, source,
                            reading->error);
}

static bool check_switching(const struct reading *reading, const struct source *source)
{
    static const char ALWAYS_ON[] =
        "the generator is never switched off; add running_cost or start_cost, even as 0";
    if (!source->is_switched)
        return forbid(reading, "min_up_time", ALWAYS_ON) &&
               forbid(reading, "min_down_time", ALWAYS_ON);
    return forbid(reading, "initial_power", "a switched generator is off at the start; remove it");
}

static bool check_varying_limit(const struct reading *reading, const struct source *source)
{
    static const char VARIES[] =
        "it could not be kept when max_power changes; remove it, or make max_power constant";
    if (source->max_mw.range_count == 0 && !source->max_mw.column)
        return true;
    return (source->is_switched || forbid(reading, "min_power", VARIES)) &&
           forbid(reading, "ramp_up", VARIES) && forbid(reading, "ramp_down", VARIES) &&
           forbid(reading, "initial_power", VARIES) && forbid(reading, "min_up_time", VARIES);
}

static bool check_keys(const struct reading *reading, void *target)
{
    struct source *source = target;
    source->is_switched =
        has(reading, "running_cost") || has(reading, "start_cost") || has(reading, "fuel_idle");
    if (source->count > MAX_ASSETS)
        return refuse_key(reading->section, "count", reading->error,
                          "more than %d sets; describe them as fewer large ones", MAX_ASSETS);
    return check_fuel(reading, source) && source_check_keys(reading, source) &&
           check_switching(reading, source) && check_varying_limit(reading, source) &&
           sizing_check(reading, &source->sizing, false, true);
}

static bool add_states(struct storage_model *model, size_t index, struct error *error)
{
    const struct source *source = &model->system.sources[index];
    if ((isfinite(source->ramp_up_mw_per_hour) || isfinite(source->ramp_down_mw_per_hour)) &&
        source->rated_mw > source->min_mw && source->count > 0) {
        double initial_mw = source->is_switched ? 0 : source->count * source->initial_mw;
        size_t state = model_add_state(model, source->name, "mw", initial_mw, error);
        model->source_places[index].output_state = state;
        if (state == NOT_FOUND)
            return false;
    }
    return !source->is_switched || switching_add_states(model, index, error);
}

/* The row sign x (change of the output above the least) <= limit x sets, where the sets are those
 * after a rise and those before a fall. */
static void add_switched_ramp(const struct storage_step *step, size_t index, double sign,
                              double mw_per_hour, struct draft *draft)
{
    const struct source *source = &step->model->system.sources[index];
    const struct source_place *place = &step->model->source_places[index];
    size_t out = step->model->state_count;
    double limit_mw = lesser(step->hours * mw_per_hour, source->rated_mw);
    draft_row(draft, -INFINITY, 0, "%s.ramp_%s", source->name, sign > 0 ? "up" : "down");
    lp_add_entry(draft->lp, out + place->output_state, sign);
    lp_add_entry(draft->lp, place->output_state, -sign);
    lp_add_entry(draft->lp, out + place->sets_state,
                 -sign * source->min_mw - (sign > 0 ? limit_mw : 0));
    lp_add_entry(draft->lp, place->sets_state, sign * source->min_mw - (sign > 0 ? 0 : limit_mw));
}

static void add_ramp(const struct storage_step *step, size_t index, struct draft *draft)
{
    const struct storage_model *model = step->model;
    const struct source *source = &model->system.sources[index];
    size_t state = model->source_places[index].output_state;
    if (source->is_switched) {
        add_switched_ramp(step, index, 1, source->ramp_up_mw_per_hour, draft);
        add_switched_ramp(step, index, -1, source->ramp_down_mw_per_hour, draft);
    } else {
        double set_hours = source->count * step->hours;
        draft_row(draft, -set_hours * source->ramp_down_mw_per_hour,
                  set_hours * source->ramp_up_mw_per_hour, "%s.ramp", source->name);
        lp_add_entry(draft->lp, state, -1);
        lp_add_entry(draft->lp, model->state_count + state, 1);
    }
    if (model->source_places[index].block_count == 1)
        return;
    draft_row(draft, 0, 0, "%s.blocks", source->name);
    lp_add_entry(draft->lp, model->state_count + state, -1);
    source_add_entries(model, index, 1, draft->lp);
}

static void add_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    const struct source *source = &step->model->system.sources[index];
    size_t state = step->model->source_places[index].output_state;
    if (state != NOT_FOUND)
        draft_state(draft, step->model, state,
                    source->is_switched ? 0 : source->count * source->min_mw,
                    source->count * step->sources[index].max_mw);
    source_add_to_lp(step, index, draft);
    if (state != NOT_FOUND)
        add_ramp(step, index, draft);
    if (source->is_switched)
        switching_add_to_lp(step, index, draft);
}

/* Enough sets must stay on to carry the output that cannot be ramped away. */
static double sets_held_by_ramp(const struct source *source, const struct source_step *now,
                                double hours)
{
    if (now->sets_before == 0)
        return 0;
    double above_mw = now->mw_before -
                      now->sets_before * (source->min_mw + hours * source->ramp_down_mw_per_hour);
    return clamp(ceil(above_mw / (source->rated_mw - source->min_mw) - 1e-7), 0, now->sets_before);
}

static void begin(struct storage_step *step, size_t index, const double *incoming)
{
    const struct storage_model *model = step->model;
    const struct source *source = &model->system.sources[index];
    const struct source_place *place = &model->source_places[index];
    struct source_step *now = &step->sources[index];
    now->sets_before = now->least_sets = now->most_sets = source->count;
    if (place->output_state != NOT_FOUND)
        now->mw_before = incoming[place->output_state];
    if (source->is_switched) {
        struct set_range allowed = switching_allowed(model, index, incoming + place->sets_state);
        switching_age(model, index, step->hours, incoming + place->sets_state,
                      step->state + place->sets_state);
        now->sets_before = step->state[place->sets_state];
        now->least_sets = allowed.least;
        now->most_sets = now->max_mw < source->min_mw ? 0 : allowed.most;
        if (place->output_state != NOT_FOUND)
            now->least_sets = greater(allowed.least, sets_held_by_ramp(source, now, step->hours));
    }
    source_run(step, index, now->least_sets);
}

static void finish(struct storage_step *step, size_t index)
{
    const struct source_place *place = &step->model->source_places[index];
    struct source_step *now = &step->sources[index];
    now->starts = greater(now->sets - now->sets_before, 0);
    if (place->output_state != NOT_FOUND)
        step->state[place->output_state] = now->mw;
    if (place->sets_state != NOT_FOUND)
        switching_switch(step->model, index, step->hours, now->sets,
                         step->state + place->sets_state);
}

static void report(const struct storage_step *step, size_t index, struct row *row)
{
    const struct source *source = &step->model->system.sources[index];
    const struct source_step *now = &step->sources[index];
    source_report(step, index, row);
    if (source->is_switched) {
        if (row->of_totals)
            row_put(row, source->name, ".running_hours", TOTAL_SUM, step->hours * now->sets);
        else
            row_put(row, source->name, ".on", TOTAL_LAST, now->sets);
        row_put(row, source->name, ".starts", TOTAL_SUM, now->starts);
    }
    if (source_burns_fuel(source))
        row_put(row, source->name, ".fuel_litres", TOTAL_SUM,
                step->hours * (now->mw * source->fuel_litres_per_mwh +
                               now->sets * source->fuel_litres_per_hour));
}

const struct equipment GENERATOR = {
    .section = {"generator", false, KEYS, COUNT_OF(KEYS), check_keys},
    .add_states = add_states,
    .add_to_lp = add_to_lp,
    .begin = begin,
    .offer = source_offer,
    .finish = finish,
    .report = report,
    .bill = source_bill,
};
