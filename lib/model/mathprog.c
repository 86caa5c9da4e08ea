/* From a stage model's text and its lattice to a program. */
#include "model/mathprog.h"

#include "model/mathprog_translator.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Tries the translation in a process of its own. Its other failures are left for the real one. */
static bool translation_crashes(struct translator *translator)
{
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        signal(SIGSEGV, SIG_DFL);
        translate_nodes(translator);
        _exit(0);
    }
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFSIGNALED(status);
}

/* GLPK follows definitions until its stack overflows, and offers no way to stop it. */
static bool check_recursion(struct translator *translator)
{
    const struct outline *outline = &translator->outline;
    for (size_t i = 0; i < outline->count; i++) {
        const struct statement *statement = &outline->statements[i];
        if (statement->after_solve ||
            (!statement->is_recursive && statement->chain_length <= MAX_MATHPROG_STATEMENT))
            continue;
        if (!translation_crashes(translator))
            return true;
        if (statement->is_recursive)
            return fail_at(translator->error, outline->file, statement->first->line,
                           "'%s' is defined by itself, and that or a later recursion is endless or "
                           "too deep; use another name, or a closed formula",
                           statement->name);
        return fail_at(translator->error, outline->file, statement->first->line,
                       "here and further on, definitions rest on each other too deeply for GLPK; "
                       "use sums or closed formulas");
    }
    return true;
}

static bool link_states(struct translator *translator)
{
    struct program *program = translator->program;
    for (size_t state = 0; state < program->states.count; state++) {
        struct state_link *link = &translator->links[state];
        const char *previous = program->variables.items[link->incoming];
        link->outgoing = names_find(&program->variables, program->states.items[state]);
        if (link->outgoing == NOT_FOUND)
            return fail(translator->error, "there is '%s' but no '%s'; give them the same indices",
                        previous, program->states.items[state]) ||
                   translator_locate(translator, previous);
        if (!isnan(translator->initial_state[state]))
            program->initial_state[state] = translator->initial_state[state];
    }
    return true;
}

static bool build(struct translator *translator, const char *text, const char *name,
                  const struct text_list *overrides)
{
    struct program *program = translator->program;
    struct error *error = translator->error;
    if (!tokens_scan(text, name, &translator->tokens, error) ||
        !script_open(&translator->script, error) || !translator_check_syntax(translator) ||
        !outline_read(&translator->tokens, &translator->outline, error))
        return false;
    program->maximise = translator->outline.maximise;
    for (size_t state = 0; state < MAX_STATES; state++)
        translator->initial_state[state] = NAN;
    return bindings_find(&translator->outline, &program->lattice, overrides, &translator->bindings,
                         error) &&
           drafts_allocate(&translator->drafts, &program->lattice, error) &&
           check_recursion(translator) && translate_nodes(translator) &&
           program_allocate(program, error) && link_states(translator) &&
           (drafts_assemble(&translator->drafts, program, error) || fail_within(error, "%s", name));
}

bool mathprog_build(const char *text, const char *name, const struct text_list *overrides,
                    struct program *program, struct error *error)
{
    struct translator translator = {.program = program, .error = error};
    bool built = build(&translator, text, name, overrides);
    tokens_free(&translator.tokens);
    outline_free(&translator.outline);
    bindings_free(&translator.bindings);
    script_close(&translator.script);
    drafts_free(&translator.drafts);
    free(translator.indices);
    free(translator.values);
    return built;
}
