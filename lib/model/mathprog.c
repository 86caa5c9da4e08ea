/* GLPK translates the model once for each node, with that node's values as data. */
#include "model/mathprog.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"
#include "model/draft.h"
#include "model/mathprog_bindings.h"
#include "model/mathprog_rewrite.h"
#include "solve/lp/glpk_session.h"

#include <glpk.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

struct reader {
    struct program *program;
    struct error *error;
    struct tokens tokens;
    struct outline outline;
    struct bindings bindings;
    struct script script;
    struct drafts drafts;
    struct state_link links[MAX_STATES];
    double initial_state[MAX_STATES];
    /* The node at hand. */
    size_t stage, node;
    struct draft *draft;
    glp_prob *problem;
    int *indices; /* room for one of GLPK's rows */
    double *values;
    size_t index_capacity, value_capacity;
    bool succeeded;
};

/* The declaration of a column or row such as "level[north]". */
static const struct statement *declaration_of(const struct reader *reader, const char *member)
{
    return outline_find(&reader->outline, member, strcspn(member, "["), "");
}

static bool locate(const struct reader *reader, const char *member)
{
    return fail_within(reader->error, "%s:%zu", reader->outline.file,
                       declaration_of(reader, member)->first->line);
}

static size_t add_name(const struct reader *reader, struct names *names, const char *member)
{
    /* GLPK cuts off longer names, and two could then be the same. */
    if (strlen(member) < MAX_NAME_BYTES)
        return names_add(names, member, reader->error);
    error_format(reader->error, NULL, 0, "the name '%.40s...' reaches %d bytes; shorten it", member,
                 MAX_NAME_BYTES);
    return NOT_FOUND;
}

/* Makes a state of x[i] if the variable is x_prev[i]. */
static bool note_state(struct reader *reader, size_t variable)
{
    struct program *program = reader->program;
    const char *member = program->variables.items[variable];
    const struct statement *current =
        outline_current(&reader->outline, declaration_of(reader, member));
    if (!current)
        return true;
    if (program->states.count == MAX_STATES)
        return fail(reader->error, "there are more than %d states; use fewer", MAX_STATES);
    char name[MAX_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%s%s", current->name, strchrnul(member, '['));
    reader->links[program->states.count].incoming = variable;
    return names_add(&program->states, name, reader->error) != NOT_FOUND;
}

static bool take_column(struct reader *reader, int j)
{
    glp_prob *problem = reader->problem;
    const char *name = glp_get_col_name(problem, j);
    size_t known = reader->program->variables.count;
    size_t variable = add_name(reader, &reader->program->variables, name);
    if (variable == NOT_FOUND || (variable == known && !note_state(reader, variable)))
        return false;
    reader->draft->variable_of_column[j - 1] = variable;
    lp_copy_column(&reader->draft->lp,
                   (struct lp_column){glp_get_col_lb(problem, j), glp_get_col_ub(problem, j),
                                      program_sign(reader->program) * glp_get_obj_coef(problem, j),
                                      .integer = glp_get_col_kind(problem, j) != GLP_CV});
    return true;
}

static bool take_constraint(struct reader *reader, int i, const char *name)
{
    struct lp *lp = &reader->draft->lp;
    size_t constraint = add_name(reader, &reader->program->constraints, name);
    reader->draft->constraint_of_row[lp->row_count] = constraint;
    lp_add_row(lp, glp_get_row_lb(reader->problem, i), glp_get_row_ub(reader->problem, i));
    for (int k = glp_get_mat_row(reader->problem, i, reader->indices, reader->values); k > 0; k--)
        lp_add_entry(lp, (size_t)reader->indices[k] - 1, reader->values[k]);
    return constraint != NOT_FOUND;
}

static bool take_initial_value(struct reader *reader, int i)
{
    glp_get_mat_row(reader->problem, i, reader->indices, reader->values);
    size_t variable = reader->draft->variable_of_column[reader->indices[1] - 1], state = 0;
    while (reader->links[state].incoming != variable)
        state++;
    const char *name = reader->program->states.items[state];
    double value = glp_get_row_lb(reader->problem, i);
    if (!isnan(reader->initial_state[state]) && reader->initial_state[state] != value)
        return fail(reader->error,
                    "the first value of '%s' differs between the nodes of stage 1; give it one",
                    name) ||
               locate(reader, name);
    reader->initial_state[state] = value;
    return true;
}

static bool take_row(struct reader *reader, int i)
{
    const char *name = glp_get_row_name(reader->problem, i);
    const struct statement *declaration = declaration_of(reader, name);
    if (!declaration)
        return strncmp(name, INITIAL_ROW, strlen(INITIAL_ROW)) != 0 ||
               take_initial_value(reader, i);
    if (declaration->kind == STATEMENT_CONSTRAINT)
        return take_constraint(reader, i, name) || locate(reader, name);
    const char *objective = glp_get_obj_name(reader->problem);
    return strcmp(name, objective) == 0 ||
           fail_at(reader->error, reader->outline.file, declaration->first->line,
                   "'%s' is a second objective beside '%s'; add them up or remove one", name,
                   objective);
}

/* Names show 15 digits of a subscript, so members that differ further on would become one. */
static bool check_distinct(struct reader *reader, const char *(*name_of)(glp_prob *, int),
                           int (*find)(glp_prob *, const char *), int count)
{
    for (int i = 1; i <= count; i++) {
        const char *name = name_of(reader->problem, i);
        if (strchr(name, '[') && find(reader->problem, name) != i && declaration_of(reader, name))
            return fail(reader->error,
                        "two members are called '%s'; use subscripts that differ more", name) ||
                   locate(reader, name);
    }
    return true;
}

static bool take_problem(struct reader *reader)
{
    struct error *error = reader->error;
    int column_count = glp_get_num_cols(reader->problem);
    int row_count = glp_get_num_rows(reader->problem);
    size_t room = (size_t)column_count + 1;
    if (!draft_begin(reader->draft, (size_t)column_count, (size_t)row_count, error) ||
        !RESERVE(&reader->indices, &reader->index_capacity, room, error) ||
        !RESERVE(&reader->values, &reader->value_capacity, room, error))
        return false;
    reader->draft->links = reader->links;
    reader->draft->lp.constant =
        program_sign(reader->program) * glp_get_obj_coef(reader->problem, 0);
    for (int j = 1; j <= column_count; j++)
        if (!take_column(reader, j))
            return locate(reader, glp_get_col_name(reader->problem, j));
    for (int i = 1; i <= row_count; i++)
        if (!take_row(reader, i))
            return false;
    glp_create_index(reader->problem);
    return check_distinct(reader, glp_get_col_name, glp_find_col, column_count) &&
           check_distinct(reader, glp_get_row_name, glp_find_row, row_count) &&
           (draft_finish(&reader->drafts, reader->draft, reader->program, error) ||
            fail_within(error, "%s: stage %zu, node %zu", reader->outline.file, reader->stage + 1,
                        reader->node + 1));
}

static void explain(const struct reader *reader)
{
    const struct token *origin = script_explain(&reader->script, reader->error);
    if (reader->draft)
        error_prefix(reader->error, "stage %zu, node %zu", reader->stage + 1, reader->node + 1);
    error_prefix(reader->error, "%s:%zu", reader->tokens.file, origin->line);
}

/* Parses the script and, once there is a node at hand, makes that node's draft of it. Only the
 * second step runs statements. */
static void translate(void *context)
{
    struct reader *reader = context;
    glp_tran *translator = glp_mpl_alloc_wksp();
    reader->succeeded = glp_mpl_read_model(translator, reader->script.path, 0) == 0 &&
                        (!reader->draft || glp_mpl_generate(translator, NULL) == 0);
    if (!reader->succeeded) {
        explain(reader);
    } else if (reader->draft) {
        reader->problem = glp_create_prob();
        glp_mpl_build_prob(translator, reader->problem);
        reader->succeeded = take_problem(reader);
        glp_delete_prob(reader->problem);
    }
    glp_mpl_free_wksp(translator);
}

static bool run_script(struct reader *reader)
{
    if (!script_finish(&reader->script, reader->error) ||
        !glpk_guarded(translate, reader, reader->error))
        return fail_within(reader->error, "%s", reader->tokens.file);
    return reader->succeeded;
}

/* The whole file as it stands, so that no mistake can hide in a part that we leave out. */
static bool check_syntax(struct reader *reader)
{
    const struct tokens *tokens = &reader->tokens;
    if (tokens->count == 0)
        return fail_at(reader->error, tokens->file, 1, "the model is empty; see sunkeep-model(5)");
    script_copy(&reader->script, tokens->items, tokens->items + tokens->count);
    return run_script(reader);
}

static bool translate_nodes(struct reader *reader)
{
    const struct lattice *lattice = &reader->program->lattice;
    struct script *script = &reader->script;
    struct script_mark node_data = {0};
    reader->draft = reader->drafts.nodes;
    for (reader->stage = 0; reader->stage < lattice->stage_count; reader->stage++) {
        notice_progress("translating stage %zu of %zu", reader->stage + 1, lattice->stage_count);
        if (reader->stage <= 1) {
            script_rewind(script, (struct script_mark){0});
            mathprog_rewrite(&reader->outline, &reader->bindings.overridden, reader->stage == 0,
                             script);
            node_data = script_mark(script);
        }
        size_t node_count = lattice->stages[reader->stage].node_count;
        for (reader->node = 0; reader->node < node_count; reader->node++, reader->draft++) {
            script_rewind(script, node_data);
            bindings_write(&reader->bindings, reader->stage, reader->node, script);
            fputs("end;", script->stream);
            if (!run_script(reader))
                return false;
        }
    }
    return true;
}

/* Tries the translation in a process of its own. Its other failures are left for the real one. */
static bool translation_crashes(struct reader *reader)
{
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        signal(SIGSEGV, SIG_DFL);
        translate_nodes(reader);
        _exit(0);
    }
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFSIGNALED(status);
}

/* GLPK follows a recursive definition until its stack overflows, and offers no way to stop it. */
static bool check_recursion(struct reader *reader)
{
    const struct outline *outline = &reader->outline;
    for (size_t i = 0; i < outline->count; i++) {
        const struct statement *statement = &outline->statements[i];
        if (statement->is_recursive && !statement->after_solve)
            return !translation_crashes(reader) ||
                   fail_at(reader->error, outline->file, statement->first->line,
                           "'%s' is defined by itself, and that or a later recursion is endless or "
                           "too deep; use another name, or a closed formula",
                           statement->name);
    }
    return true;
}

static bool link_states(struct reader *reader)
{
    struct program *program = reader->program;
    for (size_t state = 0; state < program->states.count; state++) {
        struct state_link *link = &reader->links[state];
        const char *previous = program->variables.items[link->incoming];
        link->outgoing = names_find(&program->variables, program->states.items[state]);
        if (link->outgoing == NOT_FOUND)
            return fail(reader->error, "there is '%s' but no '%s'; give them the same indices",
                        previous, program->states.items[state]) ||
                   locate(reader, previous);
        if (!isnan(reader->initial_state[state]))
            program->initial_state[state] = reader->initial_state[state];
    }
    return true;
}

static bool build(struct reader *reader, const char *text, const char *name,
                  const struct text_list *overrides)
{
    struct program *program = reader->program;
    struct error *error = reader->error;
    if (!tokens_scan(text, name, &reader->tokens, error) || !script_open(&reader->script, error) ||
        !check_syntax(reader) || !outline_read(&reader->tokens, &reader->outline, error))
        return false;
    program->maximise = reader->outline.maximise;
    for (size_t state = 0; state < MAX_STATES; state++)
        reader->initial_state[state] = NAN;
    return bindings_find(&reader->outline, &program->lattice, overrides, &reader->bindings,
                         error) &&
           drafts_allocate(&reader->drafts, &program->lattice, error) && check_recursion(reader) &&
           translate_nodes(reader) && program_allocate(program, error) && link_states(reader) &&
           (drafts_assemble(&reader->drafts, program, error) || fail_within(error, "%s", name));
}

bool mathprog_build(const char *text, const char *name, const struct text_list *overrides,
                    struct program *program, struct error *error)
{
    struct reader reader = {.program = program, .error = error};
    bool built = build(&reader, text, name, overrides);
    tokens_free(&reader.tokens);
    outline_free(&reader.outline);
    bindings_free(&reader.bindings);
    script_close(&reader.script);
    drafts_free(&reader.drafts);
    free(reader.indices);
    free(reader.values);
    return built;
}
