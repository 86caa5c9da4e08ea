#include "solve/program.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool program_allocate(struct program *program, struct error *error)
{
    if (program->states.count > MAX_STATES)
        return fail(error, "the model has %zu state variables; the limit is %d",
                    program->states.count, MAX_STATES);
    program->initial_state = allocate(program->states.count, sizeof(double), error);
    program->stages = allocate(program->lattice.stage_count, sizeof *program->stages, error);
    if (!program->initial_state || !program->stages)
        return false;
    for (size_t t = 0; t < program->lattice.stage_count; t++) {
        program->stages[t].nodes =
            allocate(program->lattice.stages[t].node_count, sizeof(struct lp), error);
        if (!program->stages[t].nodes)
            return false;
    }
    return true;
}

static size_t *allocate_unnamed(size_t count, struct error *error)
{
    size_t *map = allocate(count, sizeof *map, error);
    for (size_t i = 0; map && i < count; i++)
        map[i] = NOT_FOUND;
    return map;
}

bool program_allocate_names(struct program *program, size_t stage, struct error *error)
{
    struct program_stage *named = &program->stages[stage];
    if (named->nodes[0].out_of_memory)
        return lp_check(&named->nodes[0], error);
    named->variable_of_column = allocate_unnamed(named->nodes[0].column_count, error);
    named->constraint_of_row = allocate_unnamed(named->nodes[0].row_count, error);
    return named->variable_of_column && named->constraint_of_row;
}

void program_share_node(struct program *program, size_t stage, size_t node)
{
    struct lp *nodes = program->stages[stage].nodes;
    if (node > 0)
        lp_share(&nodes[node], &nodes[0]);
}

void program_share_data(struct program *program)
{
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++)
            program_share_node(program, t, node);
}

static bool check_node(const struct program *program, size_t stage, size_t node,
                       struct error *error)
{
    const struct lp *first = program->stages[stage].nodes, *lp = first + node;
    if (!lp_check(lp, error))
        return false;
    if (lp->column_count < 2 * program->states.count)
        return fail(error, "the LP lacks columns for the states");
    if (lp->column_count != first->column_count || lp->row_count != first->row_count)
        return fail(error, "the LP differs in size from the stage's first");
    return true;
}

bool program_check(const struct program *program, struct error *error)
{
    for (size_t k = 0; k < program->states.count; k++)
        if (!isfinite(program->initial_state[k]))
            return fail(error, "the first value of %s is not a finite number",
                        program->states.items[k]);
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++)
            if (!check_node(program, t, node, error))
                return fail_within(error, "stage %zu, node %zu", t + 1, node + 1);
    return true;
}

void program_free(struct program *program)
{
    for (size_t t = 0; program->stages && t < program->lattice.stage_count; t++) {
        struct program_stage *stage = &program->stages[t];
        for (size_t node = 0; stage->nodes && node < program->lattice.stages[t].node_count; node++)
            lp_free(&stage->nodes[node]);
        free(stage->nodes);
        free(stage->variable_of_column);
        free(stage->constraint_of_row);
    }
    free(program->stages);
    free(program->initial_state);
    names_free(&program->states);
    names_free(&program->variables);
    names_free(&program->constraints);
    lattice_free(&program->lattice);
    *program = (struct program){0};
}

static void describe_state(const struct program *program, const double *state, char *text,
                           size_t size)
{
    enum { MOST_SHOWN = 12 };
    text[0] = '\0';
    for (size_t k = 0; k < program->states.count && k <= MOST_SHOWN; k++) {
        size_t used = strlen(text);
        if (k == MOST_SHOWN)
            snprintf(text + used, size - used, ", ...");
        else
            snprintf(text + used, size - used, "%s %.40s = %.10g", k ? "," : " with incoming state",
                     program->states.items[k], state[k] + 0.0);
    }
}

void program_explain(const struct program *program, size_t stage, size_t node,
                     const double *incoming, enum lp_status status, struct error *error)
{
    char state[1024];
    describe_state(program, incoming, state, sizeof state);
    if (status == LP_INFEASIBLE)
        error_format(error, NULL, 0,
                     "stage %zu, node %zu is infeasible%s; every stage needs recourse, so add a "
                     "slack variable with a "
                     "penalty, or tighten the states' bounds",
                     stage + 1, node + 1, state);
    else
        error_format(error, NULL, 0,
                     "stage %zu, node %zu is unbounded%s; the objective improves without limit, so "
                     "bound the variables involved, and check the sign of the cost of any recourse",
                     stage + 1, node + 1, state);
}
