/* Which stores and states a system has, and where they lie in the LP. */
#include "site/storage_model.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Sizes that were typed in different units differ by rounding. */
static bool same(double a, double b)
{
    return fabs(a - b) <= 1e-12 * fmax(fabs(a), fabs(b));
}

/* If one is the other scaled, then by convexity nothing beats running them in proportion. */
static bool act_as_one(const struct battery_rating *a, const struct battery_rating *b)
{
    double scale = b->energy_mwh > 0 ? a->energy_mwh / b->energy_mwh : 1;
    return same(a->charge_efficiency, b->charge_efficiency) &&
           same(a->discharge_efficiency, b->discharge_efficiency) &&
           same(a->self_discharge, b->self_discharge) && same(a->wear_cost, b->wear_cost) &&
           same(a->end_value, b->end_value) && same(a->charge_mw, scale * b->charge_mw) &&
           same(a->discharge_mw, scale * b->discharge_mw) &&
           same(a->min_level_mwh, scale * b->min_level_mwh) &&
           same(a->initial_mwh, scale * b->initial_mwh);
}

static void add_sizes(struct battery_rating *sum, const struct battery_rating *one, double count)
{
    sum->energy_mwh += count * one->energy_mwh;
    sum->min_level_mwh += count * one->min_level_mwh;
    sum->initial_mwh += count * one->initial_mwh;
    sum->charge_mw += count * one->charge_mw;
    sum->discharge_mw += count * one->discharge_mw;
}

/* The batteries of the section that can hold anything. */
static size_t useful_count(const struct battery *battery)
{
    return battery->rating.energy_mwh > battery->rating.min_level_mwh ? (size_t)battery->count : 0;
}

static void place_battery(struct storage_model *model, size_t index)
{
    const struct battery *battery = &model->system.batteries[index];
    size_t count = useful_count(battery), first = model->pools ? 0 : model->store_count;
    if (count == 0)
        return;
    while (first < model->store_count &&
           !act_as_one(&model->stores[first].rating, &battery->rating))
        first++;
    size_t store_count = model->pools ? 1 : count;
    model->battery_places[index] = (struct battery_place){first, store_count, 1};
    if (first < model->store_count) {
        add_sizes(&model->stores[first].rating, &battery->rating, (double)count);
        return;
    }
    for (size_t i = 0; i < store_count; i++)
        model->stores[model->store_count++] = (struct store){battery->rating, index};
    if (model->pools)
        add_sizes(&model->stores[first].rating, &battery->rating, (double)(count - 1));
}

static bool place_batteries(struct storage_model *model, struct error *error)
{
    const struct system *system = &model->system;
    size_t most = 0;
    for (size_t i = 0; i < system->battery_count; i++)
        most += model->pools ? 1 : useful_count(&system->batteries[i]);
    if (most > MAX_ASSETS)
        return fail_at(error, system->settings.file, 0,
                       "%zu separate batteries, and the limit is %d; let them be pooled", most,
                       MAX_ASSETS);
    model->stores = allocate(most, sizeof *model->stores, error);
    model->battery_places = allocate(system->battery_count, sizeof *model->battery_places, error);
    if (!model->stores || !model->battery_places)
        return false;
    for (size_t i = 0; i < system->battery_count; i++)
        place_battery(model, i);
    for (size_t i = 0; model->pools && i < system->battery_count; i++) {
        const struct battery *battery = &system->batteries[i];
        struct battery_place *place = &model->battery_places[i];
        if (place->store_count > 0)
            place->share = battery->count * battery->rating.energy_mwh /
                           model->stores[place->first_store].rating.energy_mwh;
    }
    return true;
}

static bool has_ramp_state(const struct source *source)
{
    return (isfinite(source->ramp_up_mw_per_hour) || isfinite(source->ramp_down_mw_per_hour)) &&
           source->max_mw.usual > source->min_mw;
}

static size_t usable_blocks(const struct source *source)
{
    double max_mw = source->max_mw.column ? INFINITY : schedule_highest(&source->max_mw);
    size_t count = source->block_count;
    while (count > 0 && source_block_mw(source, count - 1, max_mw) <= 0)
        count--;
    return count;
}

static bool place_sources(struct storage_model *model, struct error *error)
{
    const struct system *system = &model->system;
    model->source_places = allocate(system->source_count, sizeof *model->source_places, error);
    if (!model->source_places)
        return false;
    model->state_count = model->store_count;
    for (size_t i = 0; i < system->source_count; i++)
        model->source_places[i].state =
            has_ramp_state(&system->sources[i]) ? model->state_count++ : NOT_FOUND;
    size_t column = store_charge_column(model, model->store_count);
    for (size_t i = 0; i < system->source_count; i++) {
        struct source_place *place = &model->source_places[i];
        place->block_count = usable_blocks(&system->sources[i]);
        if (place->state != NOT_FOUND && place->block_count == 1) {
            place->first_column = model->state_count + place->state;
        } else {
            place->first_column = column;
            column += place->block_count;
        }
    }
    model->shed_column = column;
    return true;
}

static bool set_initial_state(struct storage_model *model, struct error *error)
{
    model->initial_state = allocate(model->state_count, sizeof(double), error);
    if (!model->initial_state)
        return false;
    for (size_t i = 0; i < model->store_count; i++)
        model->initial_state[i] = model->stores[i].rating.initial_mwh;
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->source_places[i].state != NOT_FOUND)
            model->initial_state[model->source_places[i].state] =
                model->system.sources[i].initial_mw;
    return true;
}

struct storage_model *storage_model_create(const char *text, const char *name,
                                           const char *const *overrides, size_t override_count,
                                           bool pool, struct error *error)
{
    struct storage_model *model = allocate(1, sizeof *model, error);
    if (!model)
        return NULL;
    model->pools = pool;
    if (system_read(text, name, overrides, override_count, &model->system, error) &&
        place_batteries(model, error) && place_sources(model, error) &&
        set_initial_state(model, error))
        model->text = settings_format(&model->system.settings, error);
    if (model->text)
        return model;
    storage_model_free(model);
    return NULL;
}

void storage_model_free(struct storage_model *model)
{
    if (!model)
        return;
    system_free(&model->system);
    free(model->text);
    free(model->stores);
    free(model->battery_places);
    free(model->source_places);
    free(model->initial_state);
    free(model);
}

const char *storage_model_text(const struct storage_model *model)
{
    return model->text;
}

bool storage_model_pools(const struct storage_model *model)
{
    return model->pools;
}

static bool batteries_alike(const struct battery *a, const struct battery *b)
{
    return strcmp(a->name, b->name) == 0 && a->count == b->count &&
           same(a->rating.energy_mwh, b->rating.energy_mwh) && act_as_one(&a->rating, &b->rating);
}

static bool sources_alike(const struct source *a, const struct source *b)
{
    return strcmp(a->name, b->name) == 0 && a->kind == b->kind &&
           has_ramp_state(a) == has_ramp_state(b) &&
           (!has_ramp_state(a) ||
            (same(a->min_mw, b->min_mw) && same(a->max_mw.usual, b->max_mw.usual)));
}

bool storage_model_alike(const struct storage_model *a, const struct storage_model *b)
{
    const struct system *one = &a->system, *other = &b->system;
    bool alike = a->store_count == b->store_count && one->battery_count == other->battery_count &&
                 one->source_count == other->source_count;
    for (size_t i = 0; alike && i < one->battery_count; i++)
        alike = batteries_alike(&one->batteries[i], &other->batteries[i]);
    for (size_t i = 0; alike && i < one->source_count; i++)
        alike = sources_alike(&one->sources[i], &other->sources[i]);
    return alike;
}
