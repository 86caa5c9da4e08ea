/* Which batteries act as one, and so share a store. */
#include "site/equipment/joint.h"

#include "common/limits.h"

#include <string.h>

/* If one is the other scaled, then by convexity nothing beats running them in proportion. */
static bool act_as_one(const struct battery_rating *a, const struct battery_rating *b)
{
    double scale = b->energy_mwh > 0 ? a->energy_mwh / b->energy_mwh : 1;
    return nearly_equal(a->charge_efficiency, b->charge_efficiency) &&
           nearly_equal(a->discharge_efficiency, b->discharge_efficiency) &&
           nearly_equal(a->self_discharge, b->self_discharge) &&
           nearly_equal(a->wear_cost, b->wear_cost) && nearly_equal(a->end_value, b->end_value) &&
           nearly_equal(a->charge_mw, scale * b->charge_mw) &&
           nearly_equal(a->discharge_mw, scale * b->discharge_mw) &&
           nearly_equal(a->min_level_mwh, scale * b->min_level_mwh) &&
           nearly_equal(a->max_level_mwh, scale * b->max_level_mwh) &&
           nearly_equal(a->reserve_mwh, scale * b->reserve_mwh) &&
           nearly_equal(a->export_above_mwh, scale * b->export_above_mwh) &&
           a->charges_from_pv == b->charges_from_pv &&
           nearly_equal(a->initial_mwh, scale * b->initial_mwh);
}

void battery_add_sizes(struct battery_rating *sum, const struct battery_rating *one, double count)
{
    sum->energy_mwh += count * one->energy_mwh;
    sum->min_level_mwh += count * one->min_level_mwh;
    sum->max_level_mwh += count * one->max_level_mwh;
    sum->reserve_mwh += count * one->reserve_mwh;
    sum->export_above_mwh += count * one->export_above_mwh;
    sum->initial_mwh += count * one->initial_mwh;
    sum->charge_mw += count * one->charge_mw;
    sum->discharge_mw += count * one->discharge_mw;
}

/* The batteries of the section that can hold anything. */
static size_t useful_count(const struct battery *battery)
{
    return battery->rating.max_level_mwh > battery->rating.min_level_mwh ? (size_t)battery->count
                                                                         : 0;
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
        battery_add_sizes(&model->stores[first].rating, &battery->rating, (double)count);
        return;
    }
    for (size_t i = 0; i < store_count; i++)
        model->stores[model->store_count++] =
            (struct store){.rating = battery->rating, .battery = index};
    if (model->pools)
        battery_add_sizes(&model->stores[first].rating, &battery->rating, (double)(count - 1));
}

bool batteries_place(struct storage_model *model, struct error *error)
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
    joint_rate(model);
    return true;
}

bool batteries_alike(const struct battery *a, const struct battery *b)
{
    return strcmp(a->name, b->name) == 0 && a->count == b->count &&
           nearly_equal(a->rating.energy_mwh, b->rating.energy_mwh) &&
           act_as_one(&a->rating, &b->rating);
}
