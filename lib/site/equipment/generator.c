/* A generator: [generator NAME]. With a ramp limit, its output is a state. */
#include "site/equipment/equipment.h"

#define AT(member) offsetof(struct source, member)

static const struct key KEYS[] = {
    {"cost", 0, DIMENSION_PRICE, .required = true, .may_be_negative = true, .form = &PRICE_FORM},
    {"max_power", AT(max_mw), DIMENSION_POWER, .form = &SCHEDULE_FORM},
    {"min_power", AT(min_mw), DIMENSION_POWER, .whole = AT(max_mw.usual)},
    {"initial_power", AT(initial_mw), DIMENSION_POWER, .whole = AT(max_mw.usual),
     .least = AT(min_mw)},
    {"ramp_up", AT(ramp_up_mw_per_hour), DIMENSION_RAMP, .fallback = INFINITY,
     .whole = AT(max_mw.usual)},
    {"ramp_down", AT(ramp_down_mw_per_hour), DIMENSION_RAMP, .fallback = INFINITY,
     .whole = AT(max_mw.usual)},
};

static bool check_keys(const struct reading *reading, void *target)
{
    const struct source *source = target;
    bool varies = source->max_mw.range_count > 0 || source->max_mw.column;
    for (size_t i = 0; varies && i < COUNT_OF(KEYS); i++)
        if (KEYS[i].whole && section_find(reading->section, KEYS[i].name))
            return refuse_key(reading->section, KEYS[i].name, reading->error,
                              "it could not be kept when max_power changes; remove it, or make "
                              "max_power constant");
    return source_check_keys(reading, target);
}

static bool add_states(struct storage_model *model, size_t index, struct error *error)
{
    const struct source *source = &model->system.sources[index];
    size_t *state = &model->source_places[index].output_state;
    if ((isinf(source->ramp_up_mw_per_hour) && isinf(source->ramp_down_mw_per_hour)) ||
        source->max_mw.usual <= source->min_mw)
        return true;
    *state = model_add_state(model, source->name, "mw", source->initial_mw, error);
    return *state != NOT_FOUND;
}

static void add_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    const struct storage_model *model = step->model;
    const struct source *source = &model->system.sources[index];
    const struct source_place *place = &model->source_places[index];
    size_t state = place->output_state;
    if (state != NOT_FOUND)
        draft_state(draft, model, state, source->min_mw, step->sources[index].max_mw);
    source_add_to_lp(step, index, draft);
    if (state == NOT_FOUND)
        return;
    draft_row(draft, -step->hours * source->ramp_down_mw_per_hour,
              step->hours * source->ramp_up_mw_per_hour, "%s.ramp", source->name);
    lp_add_entry(draft->lp, state, -1);
    lp_add_entry(draft->lp, model->state_count + state, 1);
    if (place->block_count == 1)
        return;
    draft_row(draft, 0, 0, "%s.blocks", source->name);
    lp_add_entry(draft->lp, model->state_count + state, -1);
    source_add_entries(model, index, 1, draft->lp);
}

static void begin(struct storage_step *step, size_t index, const double *incoming)
{
    const struct source *source = &step->model->system.sources[index];
    struct source_step *now = &step->sources[index];
    size_t state = step->model->source_places[index].output_state;
    source_begin(step, index, incoming);
    if (state == NOT_FOUND)
        return;
    now->least_mw = clamp(incoming[state] - step->hours * source->ramp_down_mw_per_hour,
                          source->min_mw, now->max_mw);
    now->most_mw = clamp(incoming[state] + step->hours * source->ramp_up_mw_per_hour,
                         source->min_mw, now->max_mw);
}

static void finish(struct storage_step *step, size_t index)
{
    size_t state = step->model->source_places[index].output_state;
    if (state != NOT_FOUND)
        step->state[state] = step->sources[index].mw;
}

const struct equipment GENERATOR = {
    .section = {"generator", false, KEYS, COUNT_OF(KEYS), check_keys},
    .add_states = add_states,
    .add_to_lp = add_to_lp,
    .begin = begin,
    .offer = source_offer,
    .finish = finish,
    .report = source_report,
    .bill = source_bill,
};
