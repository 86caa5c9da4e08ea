#include "site/storage_state.h"

#include "site/equipment/switching.h"

#include <string.h>

/* A mode is a number with a digit for each switched generator, the first one's lowest. This takes
 * off that of `place`, and returns its states. */
static const double *take_digit(const struct source_place *place, size_t *mode)
{
    const double *states = place->modes + *mode % place->mode_count * switching_width(place);
    *mode /= place->mode_count;
    return states;
}

static size_t nearest_digit(const struct source_place *place, const double *states)
{
    size_t width = switching_width(place), best = 0;
    double least = INFINITY;
    for (size_t digit = 0; digit < place->mode_count && least > 0; digit++) {
        double distance = 0;
        for (size_t j = 0; j < width; j++)
            distance += fabs(place->modes[digit * width + j] - states[j]);
        if (distance < least) {
            least = distance;
            best = digit;
        }
    }
    return best;
}

size_t storage_state_mode(const struct storage_model *model, const double *state)
{
    size_t mode = 0;
    for (size_t i = model->system.source_count; i-- > 0;) {
        const struct source_place *place = &model->source_places[i];
        if (place->sets_state != NOT_FOUND)
            mode = mode * place->mode_count + nearest_digit(place, state + place->sets_state);
    }
    return mode;
}

double storage_mode_sets(const struct storage_model *model, size_t mode, size_t source)
{
    if (model->source_places[source].sets_state == NOT_FOUND)
        return model->system.sources[source].count;
    for (size_t i = 0; i < source; i++)
        if (model->source_places[i].sets_state != NOT_FOUND)
            take_digit(&model->source_places[i], &mode);
    return *take_digit(&model->source_places[source], &mode);
}

double storage_switch_cost(const struct storage_model *model, double hours, size_t from, size_t to)
{
    double cost = 0;
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source_place *place = &model->source_places[i];
        if (place->sets_state == NOT_FOUND)
            continue;
        const double *before = take_digit(place, &from), *after = take_digit(place, &to);
        struct set_range allowed = switching_allowed(model, i, before);
        double reached[MAX_MODES];
        switching_age(model, i, hours, before, reached);
        switching_switch(model, i, hours, *after, reached);
        for (size_t j = 0; j < switching_width(place); j++)
            if (reached[j] != after[j])
                return INFINITY;
        if (*after < allowed.least || *after > allowed.most)
            return INFINITY;
        cost += model->system.sources[i].start_cost * greater(*after - *before, 0);
    }
    return cost;
}

void storage_state_reset_peaks(const struct storage_model *model, double *state)
{
    for (size_t i = 0; i < model->peak_count; i++)
        state[model->peaks[i].state] = 0;
}

static double section_part(const struct battery_place *place, size_t store)
{
    bool holds = store >= place->first_store && store < place->first_store + place->store_count;
    return holds ? place->share : 0;
}

void storage_state_set_level(const struct storage_model *model, double *state,
                             const double *level_mwh)
{
    for (size_t store = 0; store < model->store_count; store++) {
        double sum_mwh = 0;
        for (size_t i = 0; i < model->system.battery_count; i++) {
            const struct battery_place *place = &model->battery_places[i];
            double share = section_part(place, store);
            if (share > 0)
                sum_mwh += isnan(level_mwh[i]) ? share * state[store]
                                               : level_mwh[i] / (double)place->store_count;
        }
        state[store] = sum_mwh;
    }
}

void storage_state_set_running(const struct storage_model *model, double *state, size_t source,
                               double sets)
{
    const struct source_place *place = &model->source_places[source];
    if (place->sets_state == NOT_FOUND || state[place->sets_state] == sets)
        return;
    memset(&state[place->sets_state], 0, switching_width(place) * sizeof *state);
    state[place->sets_state] = sets;
    if (place->output_state != NOT_FOUND)
        state[place->output_state] = sets * model->system.sources[source].min_mw;
}

void storage_state_set_peak(const struct storage_model *model, double *state, size_t source,
                            double peak_mw)
{
    for (size_t i = 0; i < model->peak_count; i++)
        if (model->peaks[i].source == source)
            state[model->peaks[i].state] = peak_mw;
}
