/* Which stores and states a system has, and where they lie in the LP. */
#include "site/storage_model.h"

#include "site/equipment/equipment.h"

#include <stdlib.h>
#include <string.h>

static bool list_parts(struct storage_model *model, struct error *error)
{
    static const struct equipment *const SOURCES[] = {
        [SOURCE_GENERATOR] = &GENERATOR, [SOURCE_IMPORT] = &IMPORT, [SOURCE_EXPORT] = &EXPORT};
    const struct system *system = &model->system;
    struct part *part = model->parts = allocate(system->source_count + 3, sizeof *part, error);
    model->source_places = allocate(system->source_count, sizeof *model->source_places, error);
    if (!part || !model->source_places)
        return false;
    (part++)->kind = &BATTERIES;
    for (size_t i = 0; i < system->source_count; i++)
        *part++ = (struct part){SOURCES[system->sources[i].kind], i};
    part->kind = &BUS;
    return true;
}

size_t model_add_state(struct storage_model *model, const char *name, const char *ending,
                       double initial, struct error *error)
{
    char full[2 * MAX_NAME_BYTES];
    snprintf(full, sizeof full, "%s.%s", name, ending);
    if (!RESERVE(&model->initial_state, &model->state_capacity, model->state_count + 1, error) ||
        names_add(&model->state_names, full, error) == NOT_FOUND)
        return NOT_FOUND;
    model->initial_state[model->state_count] = initial;
    return model->state_count++;
}

static size_t usable_blocks(const struct source *source)
{
    size_t count = source->block_count;
    while (count > 0 && source_block_mw(source, count - 1, 1, source->rated_mw) <= 0)
        count--;
    return count;
}

static void place_columns(struct storage_model *model)
{
    const struct system *system = &model->system;
    size_t column = store_charge_column(model, model->store_count);
    for (size_t i = 0; i < system->source_count; i++) {
        struct source_place *place = &model->source_places[i];
        place->block_count = usable_blocks(&system->sources[i]);
        if (place->output_state != NOT_FOUND && place->block_count == 1) {
            place->first_column = model->state_count + place->output_state;
        } else {
            place->first_column = column;
            column += place->block_count;
        }
    }
    model->shed_column = column;
}

bool model_place_states(struct storage_model *model, double tick_hours, struct error *error)
{
    names_free(&model->state_names);
    model->state_names = (struct names){0};
    model->state_count = model->peak_count = 0;
    model->mode_count = 1;
    model->tick_hours = tick_hours;
    for (size_t i = 0; i < model->system.source_count; i++) {
        free(model->source_places[i].modes);
        model->source_places[i] =
            (struct source_place){.output_state = NOT_FOUND, .sets_state = NOT_FOUND};
    }
    bool placed = RESERVE(&model->initial_state, &model->state_capacity, 1, error);
    for (const struct part *part = model->parts; placed && part->kind; part++)
        placed = !part->kind->add_states || part->kind->add_states(model, part->index, error);
    place_columns(model);
    model->convex = !model->has_choices;
    return placed;
}

static bool list_column(struct storage_model *model, const struct schedule *schedule, bool is_price,
                        struct error *error)
{
    if (!schedule->column)
        return true;
    size_t index = names_add(&model->columns, schedule->column, error);
    if (index != NOT_FOUND)
        model->column_is_price[index] |= is_price;
    return index != NOT_FOUND;
}

static bool list_columns(struct storage_model *model, struct error *error)
{
    const struct system *system = &model->system;
    bool listed =
        (model->column_is_price = allocate(2 * system->source_count, sizeof(bool), error));
    for (size_t i = 0; listed && i < system->source_count; i++)
        listed = list_column(model, &system->sources[i].max_mw, false, error) &&
                 list_column(model, &system->sources[i].price, true, error);
    return listed;
}

/* Until the steps are known there are no timers, as if each step were endless. */
struct storage_model *storage_model_create(const char *text, const char *name,
                                           const char *const *overrides, size_t override_count,
                                           bool pool, struct error *error)
{
    struct storage_model *model = allocate(1, sizeof *model, error);
    if (!model)
        return NULL;
    model->pools = pool;
    if (system_read(text, name, overrides, override_count, &model->system, error) &&
        batteries_place(model, error) && list_parts(model, error) && list_columns(model, error) &&
        model_place_states(model, INFINITY, error))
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
    for (size_t i = 0; model->source_places && i < model->system.source_count; i++)
        free(model->source_places[i].modes);
    system_free(&model->system);
    names_free(&model->columns);
    free(model->column_is_price);
    free(model->text);
    free(model->parts);
    names_free(&model->state_names);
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

static bool sources_alike(const struct storage_model *one, const struct storage_model *other,
                          size_t i)
{
    const struct source *a = &one->system.sources[i], *b = &other->system.sources[i];
    size_t state = one->source_places[i].output_state;
    return strcmp(a->name, b->name) == 0 && a->kind == b->kind && a->count == b->count &&
           source_burns_fuel(a) == source_burns_fuel(b) &&
           state == other->source_places[i].output_state &&
           (state == NOT_FOUND ||
            (nearly_equal(a->min_mw, b->min_mw) && nearly_equal(a->max_mw.usual, b->max_mw.usual)));
}

bool storage_model_alike(const struct storage_model *a, const struct storage_model *b)
{
    const struct system *one = &a->system, *other = &b->system;
    bool alike = a->store_count == b->store_count && one->battery_count == other->battery_count &&
                 one->source_count == other->source_count;
    alike &= a->state_count == b->state_count;
    for (size_t i = 0; alike && i < a->state_count; i++)
        alike = strcmp(a->state_names.items[i], b->state_names.items[i]) == 0;
    for (size_t i = 0; alike && i < one->battery_count; i++)
        alike = batteries_alike(&one->batteries[i], &other->batteries[i]);
    for (size_t i = 0; alike && i < one->source_count; i++)
        alike = sources_alike(a, b, i);
    return alike;
}
