#include "site/equipment/switching.h"

#include <string.h>

/* A set that is switched at the start of a step is held for one tick more than it has timers. */
static double timers_for(double hours, double tick_hours)
{
    return greater(ceil(hours / tick_hours - 1e-9) - 1, 0);
}

static size_t ticks_in(const struct storage_model *model, double hours)
{
    return (size_t)clamp(round(hours / model->tick_hours), 1, MAX_MODES);
}

/* A timer counts no more sets than the one before it, and the first no more than are on, or off. */
static double state_limit(const struct source_place *place, double count, const double *states,
                          size_t j)
{
    return j == 0 ? count : j == 1 + place->up_timers ? count - states[0] : states[j - 1];
}

static bool next_mode(const struct source_place *place, double count, double *states)
{
    for (size_t j = switching_width(place); j-- > 0;) {
        if (states[j] < state_limit(place, count, states, j)) {
            states[j]++;
            return true;
        }
        states[j] = 0;
    }
    return false;
}

static bool refuse_modes(const struct storage_model *model, const struct source *source,
                         struct error *error)
{
    char steps[64] = "";
    if (isfinite(model->tick_hours))
        snprintf(steps, sizeof steps, " at steps of %g minutes", 60 * model->tick_hours);
    return fail_at(
        error, source->section->file, source->section->line,
        "with \"%s\", the switched generators can stand in more than %d ways%s; use fewer "
        "and larger sets, one section with a count for sets that are alike, a shorter "
        "min_up_time and min_down_time, or longer steps",
        source->name, MAX_MODES, steps);
}

static bool list_modes(struct storage_model *model, size_t index, struct error *error)
{
    const struct source *source = &model->system.sources[index];
    struct source_place *place = &model->source_places[index];
    size_t width = switching_width(place), capacity = 0;
    double states[MAX_MODES] = {0};
    do {
        if (model->mode_count * (place->mode_count + 1) > MAX_MODES)
            return refuse_modes(model, source, error);
        if (!RESERVE(&place->modes, &capacity, (place->mode_count + 1) * width, error))
            return false;
        memcpy(place->modes + place->mode_count++ * width, states, width * sizeof *states);
    } while (next_mode(place, source->count, states));
    model->mode_count *= place->mode_count;
    return true;
}

bool switching_add_states(struct storage_model *model, size_t index, struct error *error)
{
    const struct source *source = &model->system.sources[index];
    struct source_place *place = &model->source_places[index];
    double up = timers_for(source->min_up_hours, model->tick_hours);
    double down = timers_for(source->min_down_hours, model->tick_hours);
    if (up + down >= MAX_MODES)
        return refuse_modes(model, source, error);
    place->up_timers = (size_t)up;
    place->down_timers = (size_t)down;
    model->has_choices = true;
    place->sets_state = model_add_state(model, source->name, "on", 0, error);
    bool added = place->sets_state != NOT_FOUND;
    for (size_t j = 1; added && j < switching_width(place); j++) {
        char ending[32];
        bool is_up = j <= place->up_timers;
        snprintf(ending, sizeof ending, "held_%s%zu", is_up ? "on" : "off",
                 is_up ? j : j - place->up_timers);
        added = model_add_state(model, source->name, ending, 0, error) != NOT_FOUND;
    }
    return added && list_modes(model, index, error);
}

struct set_range switching_allowed(const struct storage_model *model, size_t index,
                                   const double *states)
{
    const struct source_place *place = &model->source_places[index];
    double held_off = place->down_timers ? round(states[1 + place->up_timers]) : 0;
    return (struct set_range){place->up_timers ? round(states[1]) : 0,
                              model->system.sources[index].count - held_off};
}

static void age_timers(const double *before, size_t count, size_t ticks, double *after)
{
    for (size_t j = 0; j < count; j++)
        after[j] = j + ticks < count ? round(before[j + ticks]) : 0;
}

void switching_age(const struct storage_model *model, size_t index, double hours,
                   const double *before, double *after)
{
    const struct source_place *place = &model->source_places[index];
    size_t ticks = ticks_in(model, hours), down = 1 + place->up_timers;
    after[0] = round(before[0]);
    age_timers(before + 1, place->up_timers, ticks, after + 1);
    age_timers(before + down, place->down_timers, ticks, after + down);
}

void switching_switch(const struct storage_model *model, size_t index, double hours, double sets,
                      double *states)
{
    const struct source_place *place = &model->source_places[index];
    bool starts = sets > states[0];
    double *timers = states + 1 + (starts ? 0 : place->up_timers);
    size_t count = starts ? place->up_timers : place->down_timers, ticks = ticks_in(model, hours);
    for (size_t j = 0; j + ticks <= count; j++)
        timers[j] += fabs(sets - states[0]);
    states[0] = sets;
}

/* The rows of the up timers, or with `down` of the others. Stops are starts less the rise in sets.
 * The sets that are held and those that switch now must be different ones,
 * so that even a relaxed solution leaves a state from which the next step is feasible. */
static void add_timers(const struct storage_step *step, size_t index, size_t starts, bool down,
                       struct draft *draft)
{
    const struct storage_model *model = step->model;
    const struct source *source = &model->system.sources[index];
    const struct source_place *place = &model->source_places[index];
    size_t count = down ? place->down_timers : place->up_timers,
           ticks = ticks_in(model, step->hours);
    size_t first = place->sets_state + 1 + (down ? place->up_timers : 0), out = model->state_count;
    struct lp *lp = draft->lp;
    if (count == 0)
        return;
    draft_row(draft, -INFINITY, down ? source->count : 0, "%s.min_%s_time", source->name,
              down ? "down" : "up");
    lp_add_entry(lp, first, 1);
    lp_add_entry(lp, starts, 1);
    lp_add_entry(lp, place->sets_state + (down ? 0 : out), down ? 1 : -1);
    for (size_t j = 0; j < count; j++) {
        double fresh = j + ticks <= count;
        draft_state(draft, model, first + j, 0, source->count);
        draft_row(draft, 0, 0, "%s.ageing", model->state_names.items[first + j]);
        lp_add_entry(lp, out + first + j, -1);
        if (j + ticks < count)
            lp_add_entry(lp, first + j + ticks, 1);
        lp_add_entry(lp, starts, fresh);
        lp_add_entry(lp, place->sets_state, down ? fresh : 0);
        lp_add_entry(lp, out + place->sets_state, down ? -fresh : 0);
    }
}

void switching_add_to_lp(const struct storage_step *step, size_t index, struct draft *draft)
{
    const struct storage_model *model = step->model;
    const struct source *source = &model->system.sources[index];
    const struct source_place *place = &model->source_places[index];
    size_t sets = model->state_count + place->sets_state;
    struct lp *lp = draft->lp;
    draft_state(draft, model, place->sets_state, 0, source->count);
    lp->columns[sets].cost = step->hours * source_running_cost(source);
    lp->columns[sets].integer = true;
    size_t starts = draft_add_column(
        draft, (struct lp_column){.upper = source->count, .cost = source->start_cost}, source->name,
        ".starts");
    draft_row(draft, 0, INFINITY, "%s.starting", source->name);
    lp_add_entry(lp, starts, 1);
    lp_add_entry(lp, sets, -1);
    lp_add_entry(lp, place->sets_state, 1);
    draft_row(draft, 0, INFINITY, "%s.min_power", source->name);
    source_add_entries(model, index, 1, lp);
    lp_add_entry(lp, sets, -source->min_mw);
    for (size_t b = 0; b < place->block_count; b++) {
        draft_row(draft, -INFINITY, 0, "%s.max_power%zu", source->name, b + 1);
        lp_add_entry(lp, place->first_column + b, 1);
        lp_add_entry(lp, sets, -source_block_mw(source, b, 1, step->sources[index].max_mw));
    }
    add_timers(step, index, starts, false, draft);
    add_timers(step, index, starts, true, draft);
}
