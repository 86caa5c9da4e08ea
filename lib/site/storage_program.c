/* A storage model on a lattice: an LP for every node, and the names of its parts. */
#include "site/storage_model.h"

#include "site/equipment/equipment.h"

#include <stdarg.h>
#include <string.h>

static void add_name(struct draft *draft, struct names *names, size_t *index, const char *format,
                     va_list arguments)
{
    char name[2 * MAX_NAME_BYTES];
    vsnprintf(name, sizeof name, format, arguments);
    *index = names_add(names, name, draft->error);
    draft->failed |= *index == NOT_FOUND;
}

void draft_column(struct draft *draft, size_t index, struct lp_column column, const char *format,
                  ...)
{
    struct program *program = draft->program;
    draft->lp->columns[index] = column;
    va_list arguments;
    va_start(arguments, format);
    if (program)
        add_name(draft, &program->variables, &program->stages->variable_of_column[index], format,
                 arguments);
    va_end(arguments);
}

size_t draft_add_column(struct draft *draft, struct lp_column column, const char *name,
                        const char *ending)
{
    size_t index = lp_add_column(draft->lp, 0, 0, 0);
    if (!draft->lp->out_of_memory)
        draft_column(draft, index, column, "%s%s", name, ending);
    return index;
}

void draft_row(struct draft *draft, double lower, double upper, const char *format, ...)
{
    struct program *program = draft->program;
    size_t index = lp_add_row(draft->lp, lower, upper);
    va_list arguments;
    va_start(arguments, format);
    if (program)
        add_name(draft, &program->constraints, &program->stages->constraint_of_row[index], format,
                 arguments);
    va_end(arguments);
}

void draft_state(struct draft *draft, const struct storage_model *model, size_t state, double lower,
                 double upper)
{
    draft->lp->columns[state] = (struct lp_column){.lower = lower, .upper = upper};
    draft_column(draft, model->state_count + state, draft->lp->columns[state], "%s",
                 model->state_names.items[state]);
}

static void write_draft(const struct storage_step *step, struct draft *draft)
{
    struct lp *lp = draft->lp;
    lp_clear(lp);
    while (lp->column_count <= step->model->shed_column && !lp->out_of_memory)
        lp_add_column(lp, 0, 0, 0);
    if (lp->out_of_memory)
        return;
    bus_add_balance(step, draft);
    for (const struct part *part = step->model->parts; part->kind; part++)
        part->kind->add_to_lp(step, part->index, draft);
    grid_add_direction(step, draft);
}

void storage_step_lp(const struct storage_step *step, struct lp *lp)
{
    write_draft(step, &(struct draft){.lp = lp});
}

static bool name_states(const struct storage_model *model, struct program *program,
                        struct error *error)
{
    for (size_t i = 0; i < model->state_count; i++)
        if (names_add(&program->states, model->state_names.items[i], error) == NOT_FOUND ||
            names_add(&program->variables, model->state_names.items[i], error) == NOT_FOUND)
            return false;
    return true;
}

/* The step is that of the stage's last node, whose LP is written again for the names. */
static bool name_stage(const struct storage_step *step, struct program *program, size_t stage,
                       struct error *error)
{
    if (!program_allocate_names(program, stage, error))
        return false;
    struct program_stage *own = &program->stages[stage];
    const struct program_stage *first = &program->stages[0];
    if (stage == 0) {
        struct draft draft = {&own->nodes[program->lattice.stages->node_count - 1], program,
                              .error = error};
        write_draft(step, &draft);
        return !draft.failed;
    }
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
        struct lp *lp = &program->stages[stage].nodes[node];
        storage_step_lp(step, lp);
        if (!lp_check(lp, error))
            return false;
    }
    return name_stage(step, program, stage, error);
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
                 name_states(model, program, error) && program_allocate(program, error);
    if (built)
        memcpy(program->initial_state, model->initial_state, model->state_count * sizeof(double));
    for (size_t t = 0; built && t < program->lattice.stage_count; t++)
        built = build_stage(step, program, t, error);
    storage_step_free(step);
    return built;
}
