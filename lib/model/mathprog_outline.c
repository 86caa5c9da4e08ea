#include "model/mathprog_outline.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct statement *outline_find(const struct outline *outline, const char *name, size_t length,
                               const char *suffix)
{
    char whole[MAX_NAME_BYTES + 1];
    if (length + strlen(suffix) > MAX_NAME_BYTES)
        return NULL;
    strcpy(mempcpy(whole, name, length), suffix); // NOLINT(clang-analyzer-security.*): it fits
    size_t index = names_find(&outline->names, whole);
    return index == NOT_FOUND ? NULL : &outline->statements[outline->statement_of_name[index]];
}

bool statement_has_suffix(const struct statement *statement, const char *suffix)
{
    size_t length = strlen(statement->name), suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(statement->name + length - suffix_length, suffix) == 0;
}

/* The declaration of that kind whose name has the suffix `to` where this one has `from`. */
static const struct statement *relative(const struct outline *outline,
                                        const struct statement *statement, const char *from,
                                        const char *to, enum statement_kind kind)
{
    if (!statement_has_suffix(statement, from))
        return NULL;
    const struct statement *found =
        outline_find(outline, statement->name, strlen(statement->name) - strlen(from), to);
    return found && found->kind == kind ? found : NULL;
}

const struct statement *outline_previous(const struct outline *outline,
                                         const struct statement *variable)
{
    return relative(outline, variable, "", PREVIOUS_SUFFIX, STATEMENT_VARIABLE);
}

const struct statement *outline_current(const struct outline *outline,
                                        const struct statement *previous)
{
    return relative(outline, previous, PREVIOUS_SUFFIX, "", STATEMENT_VARIABLE);
}

const struct statement *outline_initial(const struct outline *outline,
                                        const struct statement *previous)
{
    return relative(outline, previous, PREVIOUS_SUFFIX, INITIAL_SUFFIX, STATEMENT_PARAMETER);
}

static const struct token *find_word(const struct token *from, const struct token *end,
                                     const char *word)
{
    for (const struct token *token = from; token < end; token = token_skip(token))
        if (token_is(token, word))
            return token;
    return NULL;
}

bool statement_says(const struct statement *statement, const char *word)
{
    return find_word(statement->first, statement->end, word) != NULL;
}

static const struct token *statement_end(const struct token *token)
{
    if (token_is(token, "}"))
        return token + 1;
    if (token_is(token, "for")) {
        token = token_skip(token + 1);
        token += token_is(token, ":");
        return token + token_is(token, "{");
    }
    while (token->length && !token_is(token, ";"))
        token++;
    return token_skip(token);
}

static enum statement_kind kind_of(const struct token *first)
{
    static const struct {
        const char *word;
        enum statement_kind kind;
    } keywords[] = {{"set", STATEMENT_SET},
                    {"param", STATEMENT_PARAMETER},
                    {"var", STATEMENT_VARIABLE},
                    {"minimize", STATEMENT_OBJECTIVE},
                    {"maximize", STATEMENT_OBJECTIVE},
                    {"check", STATEMENT_CONTROL},
                    {"for", STATEMENT_CONTROL},
                    {"}", STATEMENT_CONTROL},
                    {"display", STATEMENT_OUTPUT},
                    {"printf", STATEMENT_OUTPUT},
                    {"table", STATEMENT_OUTPUT}};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (token_is(first, keywords[i].word))
            return keywords[i].kind;
    return STATEMENT_CONSTRAINT;
}

static const struct token *declared_name(const struct statement *statement)
{
    const struct token *first = statement->first;
    if (statement->kind != STATEMENT_CONSTRAINT)
        return first + 1;
    if (token_is(first + 1, ".")) /* s.t. */
        return first + 4;
    return token_is(first + 1, "to") ? first + 2 : first;
}

static bool is_recursive(const struct statement *statement, const struct token *name)
{
    for (const struct token *token = name + 1; token < statement->end; token++)
        if (token_equals(token, name))
            return true;
    return false;
}

static bool declare(struct outline *outline, struct statement *statement, struct error *error)
{
    const struct token *name = declared_name(statement), *next = name + 1;
    char text[MAX_NAME_BYTES + 1];
    snprintf(text, sizeof text, "%.*s", name->length, name->text);
    if (strncmp(text, OWN_PREFIX, strlen(OWN_PREFIX)) == 0)
        return fail(error, "names that start with " OWN_PREFIX " are reserved; rename '%s'", text);
    while (*next->text == '"' || *next->text == '\'') /* an alias */
        next++;
    statement->domain = token_is(next, "{") ? next : NULL;
    if (statement->kind == STATEMENT_PARAMETER)
        statement->assignment = find_word(next, statement->end, ":");
    statement->is_recursive = is_recursive(statement, name);
    size_t index = names_add(&outline->names, text, error);
    if (index == NOT_FOUND ||
        !RESERVE(&outline->statement_of_name, &outline->name_capacity, index + 1, error))
        return false;
    outline->statement_of_name[index] = outline->count;
    statement->name = outline->names.items[index];
    return true;
}

/* The tabbing form, "param [default X] : [SET :] a b := ...", gives data to several names. */
static const struct token *shared_header(const struct statement *data)
{
    const struct token *second = data->first + 1;
    return token_is(second, ":") || token_is(second, "default") ? find_word(second, data->end, ":")
                                                                : NULL;
}

static void attach_data(const struct outline *outline, struct statement *data)
{
    const struct token *header = shared_header(data), *name = header ? header : data->first + 1;
    do {
        struct statement *declaration = outline_find(outline, name->text, (size_t)name->length, "");
        if (!declaration)
            continue;
        declaration->has_data = true;
        declaration->shares_data = header != NULL;
        data->name = header ? NULL : declaration->name;
    } while (header && ++name < data->end && !token_is(name, "="));
}

/* A table cannot be taken apart, so those names of a report that it serves stay in the model, with
 * all that their declarations need. Other data go where their declarations do. */
static void settle_reports(const struct outline *outline)
{
    for (size_t i = outline->count; i-- > 0;) {
        struct statement *statement = &outline->statements[i];
        if (!statement->after_solve || !statement->shares_data)
            continue;
        statement->after_solve = false;
        for (const struct token *token = statement->first; token < statement->end; token++) {
            struct statement *used = outline_find(outline, token->text, (size_t)token->length, "");
            if (used)
                used->shares_data = true;
        }
    }
    for (size_t i = 0; i < outline->count; i++) {
        struct statement *data = &outline->statements[i];
        if (data->kind == STATEMENT_DATA)
            data->after_solve =
                data->name &&
                outline_find(outline, data->name, strlen(data->name), "")->after_solve;
    }
}

static bool read_statements(const struct token *token, struct outline *outline, struct error *error)
{
    bool solved = false, in_data = false;
    for (; token->length && !token_is(token, "end"); token = statement_end(token)) {
        solved |= token_is(token, "solve");
        in_data |= token_is(token, "data");
        if (token_is(token, "solve") || token_is(token, "data"))
            continue;
        struct statement statement = {.kind = in_data ? STATEMENT_DATA : kind_of(token),
                                      .first = token,
                                      .end = statement_end(token),
                                      .after_solve = solved};
        if (in_data)
            attach_data(outline, &statement);
        else if (statement.kind <= STATEMENT_OBJECTIVE && !declare(outline, &statement, error))
            return fail_within(error, "%s:%zu", outline->file, token->line);
        if (!RESERVE(&outline->statements, &outline->capacity, outline->count + 1, error))
            return false;
        outline->statements[outline->count++] = statement;
    }
    settle_reports(outline);
    return true;
}

static size_t count_subscripts(const struct token *bracket)
{
    size_t count = 1;
    const struct token *end = token_skip(bracket);
    for (const struct token *token = bracket + 1; token < end; token = token_skip(token))
        count += token_is(token, ",");
    return count;
}

static void note_uses(const struct outline *outline, struct statement *user)
{
    size_t length = (size_t)(user->end - user->first);
    for (const struct token *token = user->first; token < user->end; token++) {
        struct statement *used = outline_find(outline, token->text, (size_t)token->length, "");
        if (!used || used == user)
            continue;
        used->is_used = true;
        if (used < user && used->chain_length + length > user->chain_length)
            user->chain_length = used->chain_length + length;
        if (token_is(token + 1, "["))
            used->subscript_count = count_subscripts(token + 1);
    }
}

static bool check_previous(const struct outline *outline, const struct statement *previous,
                           struct error *error)
{
    const struct statement *current = outline_current(outline, previous);
    const struct statement *initial = outline_initial(outline, previous);
    int stem = (int)(strlen(previous->name) - strlen(PREVIOUS_SUFFIX));
    if (!current)
        return fail(error, "'%s' is the previous value of nothing; declare var %.*s or rename it",
                    previous->name, stem, previous->name);
    if (!current->domain != !previous->domain ||
        (current->subscript_count && previous->subscript_count &&
         current->subscript_count != previous->subscript_count))
        return fail(error, "'%s' and '%s' are indexed differently; give them the same indices",
                    previous->name, current->name);
    if (initial && initial->after_solve)
        return fail(error, "'%s' is declared after solve; move it up", initial->name);
    return true;
}

/* A misspelt x_init would otherwise start the state at 0 unnoticed. */
static void warn_of_stray_initial(const struct outline *outline, const struct statement *parameter)
{
    if (statement_has_suffix(parameter, INITIAL_SUFFIX) && !parameter->is_used &&
        !relative(outline, parameter, INITIAL_SUFFIX, PREVIOUS_SUFFIX, STATEMENT_VARIABLE))
        notice("%s:%zu: '%s' starts no state; a state x needs var x and var x" PREVIOUS_SUFFIX,
               outline->file, parameter->first->line, parameter->name);
}

static bool check_statement(const struct outline *outline, const struct statement *statement,
                            struct error *error)
{
    if (statement->kind == STATEMENT_VARIABLE && statement_has_suffix(statement, PREVIOUS_SUFFIX))
        return check_previous(outline, statement, error);
    if (statement->kind == STATEMENT_PARAMETER)
        warn_of_stray_initial(outline, statement);
    if (statement->kind == STATEMENT_OBJECTIVE &&
        token_is(statement->first, "maximize") != outline->maximise)
        return fail(error, "the model both minimises and maximises; negate one objective");
    return outline_check_runnable(outline, statement, error);
}

bool outline_read(const struct tokens *tokens, struct outline *outline, struct error *error)
{
    outline->file = tokens->file;
    if (!read_statements(tokens->items, outline, error))
        return false;
    const struct statement *objective = NULL;
    for (size_t i = 0; i < outline->count; i++) {
        struct statement *statement = &outline->statements[i];
        if (statement->kind <= STATEMENT_CONTROL && !statement->after_solve)
            note_uses(outline, statement);
        if (!objective && statement->kind == STATEMENT_OBJECTIVE)
            objective = statement;
    }
    if (!objective)
        return fail_at(error, outline->file, tokens->items[tokens->count].line,
                       "the model has no objective; add one, as in 'minimize cost: 5 * fuel;'");
    outline->maximise = token_is(objective->first, "maximize");
    for (size_t i = 0; i < outline->count; i++)
        if (!check_statement(outline, &outline->statements[i], error))
            return fail_within(error, "%s:%zu", outline->file, outline->statements[i].first->line);
    outline_mark_abrupt(outline);
    return true;
}

void outline_free(struct outline *outline)
{
    free(outline->statements);
    free(outline->statement_of_name);
    names_free(&outline->names);
    *outline = (struct outline){0};
}
