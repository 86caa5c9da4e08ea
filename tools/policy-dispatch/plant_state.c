#include "tools/policy-dispatch/plant_state.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool plant_state_create(struct plant_state *plant, const struct storage_model *model,
                        struct error *error)
{
    size_t count = model->system.battery_count;
    plant->model = model;
    plant->state = duplicate(model->initial_state, model->state_count, sizeof(double), error);
    plant->section_mwh = allocate(count, sizeof(double), error);
    for (size_t i = 0; plant->section_mwh && i < count; i++)
        plant->section_mwh[i] = NAN;
    return plant->state && plant->section_mwh;
}

void plant_state_free(struct plant_state *plant)
{
    free(plant->state);
    free(plant->section_mwh);
}

static bool is_in_store(const struct storage_model *model, size_t section, size_t store)
{
    const struct battery_place *place = &model->battery_places[section];
    return place->store_count > 0 && place->first_store == store;
}

/* Spreads the difference from a section's own total over its stores, by the room each has. */
static void measure_stores(struct plant_state *plant, size_t section, double measured_mwh)
{
    const struct battery_place *place = &plant->model->battery_places[section];
    const struct battery_rating *rating = &plant->model->stores[place->first_store].rating;
    double *state = &plant->state[place->first_store], count = (double)place->store_count;
    double own_mwh = 0, each_mwh = clamp(measured_mwh / count, 0, rating->energy_mwh);
    bool is_outside = each_mwh < rating->min_level_mwh || each_mwh > rating->max_level_mwh;
    for (size_t i = 0; i < place->store_count; i++) {
        state[i] =
            is_outside ? each_mwh : clamp(state[i], rating->min_level_mwh, rating->max_level_mwh);
        own_mwh += state[i];
    }
    if (is_outside)
        return;
    double bound_mwh = measured_mwh > own_mwh ? rating->max_level_mwh : rating->min_level_mwh;
    double room_mwh = count * bound_mwh - own_mwh;
    for (size_t i = 0; room_mwh != 0 && i < place->store_count; i++)
        state[i] += (bound_mwh - state[i]) * clamp((measured_mwh - own_mwh) / room_mwh, 0, 1);
}

/* Gives each section of the pool a level of its own, if it has none yet. */
static void measure_in_pool(struct plant_state *plant, size_t section, double measured_mwh)
{
    const struct storage_model *model = plant->model;
    const struct battery_place *place = &model->battery_places[section];
    const struct battery_rating *pool = &model->stores[place->first_store].rating;
    double *state = &plant->state[place->first_store], *own_mwh = plant->section_mwh, sum_mwh = 0;
    own_mwh[section] = clamp(measured_mwh, 0, place->share * pool->energy_mwh);
    for (size_t i = 0; i < model->system.battery_count; i++) {
        if (!is_in_store(model, i, place->first_store))
            continue;
        if (isnan(own_mwh[i]))
            own_mwh[i] = model->battery_places[i].share * *state;
        /* What one section lacks of its minimum takes nothing from the others. */
        double share = model->battery_places[i].share;
        sum_mwh += clamp(own_mwh[i], share * pool->min_level_mwh, share * pool->max_level_mwh);
    }
    *state = sum_mwh;
}

/* What a section with its own level can do, as its share of a pool that is as full. */
static struct store_reach section_reach(const struct plant_state *plant,
                                        const struct storage_step *step, size_t section)
{
    const struct battery_place *place = &plant->model->battery_places[section];
    const struct battery_rating *pool = &plant->model->stores[place->first_store].rating;
    struct store_step rated = {pool->charge_mw, pool->discharge_mw,
                               .kept_share = step->stores[place->first_store].kept_share};
    struct store_reach reach =
        store_reach(pool, &rated, step->hours, plant->section_mwh[section] / place->share);
    return (struct store_reach){place->share * reach.idle_mwh, place->share * reach.least_mw,
                                place->share * reach.most_mw};
}

void plant_state_prepare(struct plant_state *plant, const double *measured_mwh,
                         struct storage_step *step)
{
    const struct storage_model *model = plant->model;
    size_t count = model->system.battery_count;
    for (size_t i = 0; i < count; i++) {
        double level_mwh = isnan(measured_mwh[i]) ? plant->section_mwh[i] : measured_mwh[i];
        if (isnan(level_mwh) || model->battery_places[i].store_count == 0)
            continue;
        if (battery_shares_store(&model->battery_places[i]))
            measure_in_pool(plant, i, level_mwh);
        else
            measure_stores(plant, i, level_mwh);
    }
    for (size_t i = 0; i < count; i++) {
        if (isnan(plant->section_mwh[i]))
            continue;
        struct store_step *store = &step->stores[model->battery_places[i].first_store];
        if (model->stores[model->battery_places[i].first_store].battery == i)
            store->max_charge_mw = store->max_discharge_mw = 0;
        struct store_reach reach = section_reach(plant, step, i);
        store->max_charge_mw += reach.most_mw;
        store->max_discharge_mw -= reach.least_mw;
    }
}

void plant_state_advance(struct plant_state *plant, struct storage_step *step)
{
    const struct storage_model *model = plant->model;
    memcpy(plant->state, step->state, model->state_count * sizeof(double));
    for (size_t i = 0; i < model->system.battery_count; i++) {
        if (isnan(plant->section_mwh[i]))
            continue;
        const struct store_step *store = &step->stores[model->battery_places[i].first_store];
        struct store_reach reach = section_reach(plant, step, i);
        double mw = 0;
        if (store->mw != 0)
            mw = store->mw * (store->mw > 0 ? reach.most_mw / store->max_charge_mw
                                            : -reach.least_mw / store->max_discharge_mw);
        double gain_mwh = battery_gain_mwh(&model->system.batteries[i].rating, mw, step->hours);
        struct section_step *section = &step->sections[i];
        section->charge_mw = fmax(mw, 0);
        section->discharge_mw = fmax(-mw, 0);
        section->stored_mwh = plant->section_mwh[i] = fmax(reach.idle_mwh + gain_mwh, 0);
    }
}
