#include "model/mathprog_translator.h"

#include "common/memory.h"
#include "model/mathprog_rewrite.h"
#include "solve/lp/glpk_session.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* The declaration of a column or row such as "level[north]". */
static const struct statement *declaration_of(const struct translator *translator,
                                              const char *member)
{
    return outline_find(&translator->outline, member, strcspn(member, "["), "");
}

bool translator_locate(const struct translator *translator, const char *member)
{
    return fail_within(translator->error, "%s:%zu", translator->outline.file,
                       declaration_of(translator, member)->first->line);
}

static size_t add_name(const struct translator *translator, struct names *names, const char *member)
{
    /* GLPK cuts off longer names, and two could then be the same. */
    if (strlen(member) < MAX_NAME_BYTES)
        return names_add(names, member, translator->error);
    error_format(translator->error, NULL, 0, "the name '%.40s...' reaches %d bytes; shorten it",
                 member, MAX_NAME_BYTES);
    return NOT_FOUND;
}

/* Makes a state of x[i] if the variable is x_prev[i]. */
static bool note_state(struct translator *translator, size_t variable)
{
    struct program *program = translator->program;
    const char *member = program->variables.items[variable];
    const struct statement *current =
        outline_current(&translator->outline, declaration_of(translator, member));
    if (!current)
        return true;
    if (program->states.count == MAX_STATES)
        return fail(translator->error, "there are more than %d states; use fewer", MAX_STATES);
    char name[MAX_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%s%s", current->name, strchrnul(member, '['));
    translator->links[program->states.count].incoming = variable;
    return names_add(&program->states, name, translator->error) != NOT_FOUND;
}

static bool take_column(struct translator *translator, int j)
{
    glp_prob *problem = translator->problem;
    const char *name = glp_get_col_name(problem, j);
    size_t known = translator->program->variables.count;
    size_t variable = add_name(translator, &translator->program->variables, name);
    if (variable == NOT_FOUND || (variable == known && !note_state(translator, variable)))
        return false;
    translator->draft->variable_of_column[j - 1] = variable;
    lp_copy_column(
        &translator->draft->lp,
        (struct lp_column){glp_get_col_lb(problem, j), glp_get_col_ub(problem, j),
                           program_sign(translator->program) * glp_get_obj_coef(problem, j),
                           .integer = glp_get_col_kind(problem, j) != GLP_CV});
    return true;
}

static bool take_constraint(struct translator *translator, int i, const char *name)
{
    struct lp *lp = &translator->draft->lp;
    size_t constraint = add_name(translator, &translator->program->constraints, name);
    translator->draft->constraint_of_row[lp->row_count] = constraint;
    lp_add_row(lp, glp_get_row_lb(translator->problem, i), glp_get_row_ub(translator->problem, i));
    for (int k = glp_get_mat_row(translator->problem, i, translator->indices, translator->values);
         k > 0; k--)
        lp_add_entry(lp, (size_t)translator->indices[k] - 1, translator->values[k]);
    return constraint != NOT_FOUND;
}

static bool take_initial_value(struct translator *translator, int i)
{
    glp_get_mat_row(translator->problem, i, translator->indices, translator->values);
    size_t variable = translator->draft->variable_of_column[translator->indices[1] - 1], state = 0;
    while (translator->links[state].incoming != variable)
        state++;
    const char *name = translator->program->states.items[state];
    double value = glp_get_row_lb(translator->problem, i);
    if (!isnan(translator->initial_state[state]) && translator->initial_state[state] != value)
        return fail(translator->error,
                    "the first value of '%s' differs between the nodes of stage 1; give it one",
                    name) ||
               translator_locate(translator, name);
    translator->initial_state[state] = value;
    return true;
}

static bool take_row(struct translator *translator, int i)
{
    const char *name = glp_get_row_name(translator->problem, i);
    const struct statement *declaration = declaration_of(translator, name);
    if (!declaration)
        return strncmp(name, INITIAL_ROW, strlen(INITIAL_ROW)) != 0 ||
               take_initial_value(translator, i);
    if (declaration->kind == STATEMENT_CONSTRAINT)
        return take_constraint(translator, i, name) || translator_locate(translator, name);
    const char *objective = glp_get_obj_name(translator->problem);
    return strcmp(name, objective) == 0 ||
           fail_at(translator->error, translator->outline.file, declaration->first->line,
                   "'%s' is a second objective beside '%s'; add them up or remove one", name,
                   objective);
}

/* Names show 15 digits of a subscript, so members that differ further on would become one. */
static bool check_distinct(struct translator *translator, const char *(*name_of)(glp_prob *, int),
                           int (*find)(glp_prob *, const char *), int count)
{
    for (int i = 1; i <= count; i++) {
        const char *name = name_of(translator->problem, i);
        if (strchr(name, '[') && find(translator->problem, name) != i &&
            declaration_of(translator, name))
            return fail(translator->error,
                        "two members are called '%s'; use subscripts that differ more", name) ||
                   translator_locate(translator, name);
    }
    return true;
}

static bool take_problem(struct translator *translator)
{
    struct error *error = translator->error;
    int column_count = glp_get_num_cols(translator->problem);
    int row_count = glp_get_num_rows(translator->problem);
    size_t room = (size_t)column_count + 1;
    if (!draft_begin(translator->draft, (size_t)column_count, (size_t)row_count, error) ||
        !RESERVE(&translator->indices, &translator->index_capacity, room, error) ||
        !RESERVE(&translator->values, &translator->value_capacity, room, error))
        return false;
    translator->draft->links = translator->links;
    translator->draft->lp.constant =
        program_sign(translator->program) * glp_get_obj_coef(translator->problem, 0);
    for (int j = 1; j <= column_count; j++)
        if (!take_column(translator, j))
            return translator_locate(translator, glp_get_col_name(translator->problem, j));
    for (int i = 1; i <= row_count; i++)
        if (!take_row(translator, i))
            return false;
    glp_create_index(translator->problem);
    return check_distinct(translator, glp_get_col_name, glp_find_col, column_count) &&
           check_distinct(translator, glp_get_row_name, glp_find_row, row_count);
}

static void explain(const struct translator *translator)
{
    const struct token *origin = script_explain(&translator->script, translator->error);
    if (translator->draft)
        error_prefix(translator->error, "stage %zu, node %zu", translator->stage + 1,
                     translator->node + 1);
    error_prefix(translator->error, "%s:%zu", translator->tokens.file, origin->line);
}

/* Parses the script and, if there is a draft to fill, runs its statements. */
static void translate(void *context)
{
    struct translator *translator = context;
    glp_mem_limit(MAX_MATHPROG_MEGABYTES);
    glp_tran *workspace = glp_mpl_alloc_wksp();
    translator->succeeded = glp_mpl_read_model(workspace, translator->script.path, 0) == 0 &&
                            (!translator->draft || glp_mpl_generate(workspace, NULL) == 0);
    if (!translator->succeeded) {
        explain(translator);
    } else if (translator->draft) {
        translator->problem = glp_create_prob();
        glp_mpl_build_prob(workspace, translator->problem);
        translator->succeeded = take_problem(translator);
        glp_delete_prob(translator->problem);
    }
    glp_mpl_free_wksp(workspace);
    glp_mem_limit(SIZE_MAX >> 20 < INT_MAX ? (int)(SIZE_MAX >> 20) : INT_MAX); /* none */
}

static bool run_script(struct translator *translator)
{
    if (!script_finish(&translator->script, translator->error))
        return fail_within(translator->error, "%s", translator->tokens.file);
    if (glpk_guarded(translate, translator, translator->error))
        return translator->succeeded;
    if (strstr(glpk_messages(), "limit exceeded"))
        error_format(translator->error, NULL, 0,
                     "one stage takes more than the limit of %d MB to translate; use smaller sets",
                     MAX_MATHPROG_MEGABYTES);
    return fail_within(translator->error, "%s", translator->tokens.file);
}

bool translator_check_syntax(struct translator *translator)
{
    const struct tokens *tokens = &translator->tokens;
    if (tokens->count == 0)
        return fail_at(translator->error, tokens->file, 1,
                       "the model is empty; see sunkeep-model(5)");
    script_copy(&translator->script, tokens->items, tokens->items + tokens->count);
    return run_script(translator);
}

bool translator_run(struct translator *translator, const double *values, struct draft *draft)
{
    struct script *script = &translator->script;
    bool is_first = translator->stage == 0;
    if (translator->script_holds != (is_first ? HOLDS_FIRST_STAGE : HOLDS_LATER_STAGE)) {
        script_rewind(script, (struct script_mark){0});
        mathprog_rewrite(&translator->outline, &translator->bindings.overridden, is_first, script);
        translator->node_data = script_mark(script);
        translator->script_holds = is_first ? HOLDS_FIRST_STAGE : HOLDS_LATER_STAGE;
    }
    script_rewind(script, translator->node_data);
    bindings_write(&translator->bindings, values, script);
    fputs("end;", script->stream);
    translator->draft = draft;
    return run_script(translator);
}
