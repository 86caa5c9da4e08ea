/* A storage model on a lattice: an LP for every node, and the names of its parts. */
#include "site/storage_model.h"

#include "common/limits.h"
#include "site/storage_step.h"

#include <stdarg.h>
#include <string.h>

static bool bind_schedule(const struct source *source, const char *key, struct schedule *schedule,
                          const struct lattice *lattice, struct error *error)
{
    bool bound = true;
    if (schedule->column) {
        schedule->column_index = lattice_column(lattice, schedule->column);
        if (schedule->column_index == NOT_FOUND)
            bound = fail(error, "the lattice has no column \"%.200s\"; add it to every node",
                         schedule->column);
    }
    for (size_t t = 0; bound && schedule->range_count && t < lattice->stage_count; t++)
        if (lattice->stages[t].minute == NO_TIME)
            bound = fail(error,
                         "it depends on the time of day, but stage %zu of the lattice has no time; "
                         "give the lattice a time column",
                         t + 1);
    if (!bound)
        section_locate(source->section, key, error);
    return bound;
}

bool storage_model_bind(struct storage_model *model, const struct lattice *lattice,
                        struct error *error)
{
    struct system *system = &model->system;
    model->net_load_column = lattice_column(lattice, "net_load_mw");
    if (model->net_load_column == NOT_FOUND)
        return fail(error,
                    "the lattice has no column net_load_mw, which the system in %s needs; make the "
                    "lattice with netload-lattice, or name the column so",
                    system->settings.file);
    for (size_t i = 0; i < system->source_count; i++) {
        struct source *source = &system->sources[i];
        if (!bind_schedule(source, "max_power", &source->max_mw, lattice, error) ||
            !bind_schedule(source, source_price_key(source), &source->price, lattice, error))
            return false;
    }
    return true;
}

/* Adds a name, and stores its index unless `index` is NULL. */
__attribute__((format(printf, 4, 5))) static bool
add_name(struct names *names, size_t *index, struct error *error, const char *format, ...)
{
    char name[2 * MAX_NAME_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    size_t added = names_add(names, name, error);
    if (index)
        *index = added;
    return added != NOT_FOUND;
}

/* "bank", "bank[2]" for one of a section, or "pool[bank]" for several sections. */
static void store_label(const struct storage_model *model, size_t store,
                        char label[MAX_NAME_BYTES + 1])
{
    size_t battery = model->stores[store].battery;
    const struct battery_place *place = &model->battery_places[battery];
    const char *name = model->system.batteries[battery].name;
    if (place->store_count > 1)
        snprintf(label, MAX_NAME_BYTES + 1, "%s[%zu]", name, store - place->first_store + 1);
    else
        snprintf(label, MAX_NAME_BYTES + 1, battery_shares_store(place) ? "pool[%s]" : "%s", name);
}

static bool name_states(const struct storage_model *model, struct names *states,
                        struct error *error)
{
    for (size_t i = 0; i < model->store_count; i++) {
        char label[MAX_NAME_BYTES + 1];
        store_label(model, i, label);
        if (!add_name(states, NULL, error, "%s.stored_mwh", label))
            return false;
    }
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->source_places[i].state != NOT_FOUND &&
            !add_name(states, NULL, error, "%s.mw", model->system.sources[i].name))
            return false;
    return true;
}

static bool name_columns(const struct storage_model *model, struct program *program, size_t *index,
                         struct error *error)
{
    struct names *names = &program->variables;
    bool named = true;
    for (size_t i = 0; named && i < model->state_count; i++)
        named =
            add_name(names, &index[model->state_count + i], error, "%s", program->states.items[i]);
    for (size_t i = 0; named && i < model->store_count; i++) {
        char label[MAX_NAME_BYTES + 1];
        store_label(model, i, label);
        size_t *charge = &index[store_charge_column(model, i)];
        named = add_name(names, charge, error, "%s.charge_mw", label) &&
                add_name(names, charge + 1, error, "%s.discharge_mw", label);
    }
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        const struct source_place *place = &model->source_places[i];
        size_t *first = &index[place->first_column];
        for (size_t b = 0; named && b < place->block_count; b++)
            named = place->block_count > 1
                        ? add_name(names, first + b, error, "%s.block%zu_mw", source->name, b + 1)
                        : add_name(names, first, error, "%s.%s", source->name,
                                   source->kind == SOURCE_EXPORT ? "export_mw" : "mw");
    }
    return named && add_name(names, &index[model->shed_column], error, "shed_mw");
}

static bool name_rows(const struct storage_model *model, struct names *names, size_t *index,
                      struct error *error)
{
    bool named = add_name(names, index++, error, "power_balance");
    for (size_t i = 0; named && i < model->store_count; i++) {
        char label[MAX_NAME_BYTES + 1];
        store_label(model, i, label);
        named = add_name(names, index++, error, "%s.balance", label);
    }
    for (size_t i = 0; named && i < model->system.source_count; i++) {
        const struct source_place *place = &model->source_places[i];
        const char *name = model->system.sources[i].name;
        if (place->state != NOT_FOUND)
            named = add_name(names, index++, error, "%s.ramp", name) &&
                    (place->block_count == 1 || add_name(names, index++, error, "%s.blocks", name));
    }
    return named;
}

static bool name_stage(const struct storage_model *model, struct program *program, size_t stage,
                       struct error *error)
{
    if (!program_allocate_names(program, stage, error))
        return false;
    struct program_stage *own = &program->stages[stage];
    const struct program_stage *first = &program->stages[0];
    if (stage == 0)
        return name_columns(model, program, own->variable_of_column, error) &&
               name_rows(model, &program->constraints, own->constraint_of_row, error);
    memcpy(own->variable_of_column, first->variable_of_column,
           first->nodes->column_count * sizeof(size_t));
    memcpy(own->constraint_of_row, first->constraint_of_row,
           first->nodes->row_count * sizeof(size_t));
    return true;
}

static bool build_stage(struct storage_step *step, struct program *program, size_t stage,
                        struct error *error)
{
    const struct lattice_stage *nodes = &program->lattice.stages[stage];
    for (size_t node = 0; node < nodes->node_count; node++) {
        storage_step_set_node(step, &program->lattice, stage, node);
        if (!storage_step_check(step, error)) {
            size_t used = strlen(error->text);
            snprintf(error->text + used, sizeof error->text - used,
                     " (first at stage %zu, node %zu of the lattice)", stage + 1, node + 1);
            return false;
        }
        struct lp *lp = &program->stages[stage].nodes[node];
        storage_step_lp(step, lp);
        if (!lp_check(lp, error))
            return false;
    }
    return name_stage(step->model, program, stage, error);
}

/* Every node's LP is as large as the first, so one tells the whole before it is allocated. */
static bool check_size(struct storage_step *step, const struct lattice *lattice,
                       struct error *error)
{
    struct lp lp = {0};
    storage_step_set_node(step, lattice, 0, 0);
    storage_step_lp(step, &lp);
    size_t items = lp.column_count + lp.row_count + lp.entry_count, nodes = 0;
    lp_free(&lp);
    for (size_t t = 0; t < lattice->stage_count; t++)
        nodes += lattice->stages[t].node_count;
    return (uint64_t)items * nodes <= MAX_PROGRAM_ITEMS ||
           fail_at(error, step->model->system.settings.file, 0,
                   "on %zu nodes the system has more than %d variables, constraints and "
                   "coefficients; use fewer stages, nodes or separate assets",
                   nodes, MAX_PROGRAM_ITEMS);
}

bool storage_model_build(struct storage_model *model, struct program *program, struct error *error)
{
    if (!storage_model_bind(model, &program->lattice, error))
        return false;
    struct storage_step *step = storage_step_create(model, error);
    bool built = step && check_size(step, &program->lattice, error) &&
                 name_states(model, &program->states, error) && program_allocate(program, error);
    if (built)
        memcpy(program->initial_state, model->initial_state, model->state_count * sizeof(double));
    for (size_t t = 0; built && t < program->lattice.stage_count; t++)
        built = build_stage(step, program, t, error);
    storage_step_free(step);
    return built;
}
