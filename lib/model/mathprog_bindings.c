#include "model/mathprog_bindings.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"
#include "model/mathprog_members.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The first five are the parameters of these names. */
enum source {
    FROM_STAGE,
    FROM_STAGES,
    FROM_NODE,
    FROM_HOURS,
    FROM_TIME,
    FROM_COLUMN,
    FROM_NUMBER,
    FROM_TEXT
};
static const char *const SOURCE_NAMES[] = {"stage", "stages", "node", "hours", "time"};

struct binding {
    const struct statement *parameter;
    enum source source;
    size_t column;
    double number;
    const char *text;
};

static bool add(struct bindings *bindings, struct binding binding, struct error *error)
{
    if (!RESERVE(&bindings->items, &bindings->capacity, bindings->count + 1, error))
        return false;
    bindings->items[bindings->count++] = binding;
    return true;
}

static bool refuse_unknown(const struct outline *outline, const char *setting, size_t length,
                           struct error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, setting);
    for (size_t i = 0; i < outline->count; i++) {
        const struct statement *other = &outline->statements[i];
        if (other->kind == STATEMENT_PARAMETER && !other->domain && !other->after_solve &&
            closest_name(name, &other->name, 1))
            return fail(error, "%s has no scalar parameter '%s'; did you mean '%s'?", outline->file,
                        name, other->name);
    }
    return fail(error, "%s has no scalar parameter '%s'; only those can be set", outline->file,
                name);
}

static bool bind_override(struct bindings *bindings, const struct outline *outline,
                          const char *setting, struct error *error)
{
    size_t length = strcspn(setting, "=");
    if (!setting[length])
        return fail(error, "the value is missing; write PARAM=VALUE");
    const char *value = setting + length + 1;
    while (length > 0 && setting[length - 1] == ' ')
        length--;
    const struct statement *parameter = outline_find(outline, setting, length, "");
    if (!parameter || parameter->kind != STATEMENT_PARAMETER || parameter->domain ||
        parameter->after_solve)
        return refuse_unknown(outline, setting, length, error);
    if (names_find(&bindings->overridden, parameter->name) != NOT_FOUND)
        return true;
    char *end;
    struct binding binding = {parameter, FROM_NUMBER, .number = strtod(value, &end), .text = value};
    if (end == value || *end || !isfinite(binding.number)) {
        if (!statement_says(parameter, "symbolic"))
            return fail(error, "'%s' is not a number; write one such as 2.5", value);
        binding.source = FROM_TEXT;
    }
    return names_add(&bindings->overridden, parameter->name, error) != NOT_FOUND &&
           add(bindings, binding, error);
}

static bool has_own_value(const struct statement *parameter)
{
    return parameter->assignment || parameter->has_data;
}

static void warn_of_ignored_column(const struct outline *outline, const struct statement *parameter)
{
    notice("%s:%zu: '%s' has a value in the model, so the lattice's is not used", outline->file,
           parameter->first->line, parameter->name);
}

/* Columns match in any case, unless the model has another name that is spelt just like them. */
static bool belongs_to_other(const struct outline *outline, const char *column,
                             const struct statement *parameter)
{
    const struct statement *owner = outline_find(outline, column, strcspn(column, "["), "");
    return owner && owner != parameter && owner->kind == STATEMENT_PARAMETER;
}

/* An indexed parameter takes the columns that are called like its members: load[north]. */
static bool bind_members(struct bindings *bindings, const struct outline *outline,
                         const struct symbols *symbols, const struct statement *parameter,
                         struct error *error)
{
    const struct names *columns = &bindings->lattice->columns;
    size_t length = strlen(parameter->name);
    for (size_t column = 0; column < columns->count; column++) {
        const char *name = columns->items[column];
        if (strncasecmp(name, parameter->name, length) != 0 ||
            belongs_to_other(outline, name, parameter) || name[length] != '[' ||
            strcspn(name, "]*#;\n") != strlen(name) - 1)
            continue;
        if (has_own_value(parameter)) {
            warn_of_ignored_column(outline, parameter);
            return true;
        }
        char subscripts[MAX_NAME_BYTES + 1];
        snprintf(subscripts, sizeof subscripts, "%s", name + length);
        symbols_respell(symbols, subscripts);
        size_t index = names_add(&bindings->subscripts, subscripts, error);
        if (index == NOT_FOUND || !add(bindings,
                                       (struct binding){parameter, FROM_COLUMN, column,
                                                        .text = bindings->subscripts.items[index]},
                                       error))
            return false;
    }
    return true;
}

/* Refuses a parameter that nothing gives a value, unless it has a default. */
static bool check_unbound(const struct outline *outline, const struct lattice *lattice,
                          const struct statement *parameter, struct error *error)
{
    const char *name = parameter->name;
    const char *closest =
        closest_name(name, (const char *const *)lattice->columns.items, lattice->columns.count);
    if (closest && belongs_to_other(outline, closest, parameter))
        closest = NULL;
    if (statement_says(parameter, "default")) {
        if (closest)
            notice("%s:%zu: '%s' takes its default, not the lattice's column '%s'", outline->file,
                   parameter->first->line, name, closest);
        return true;
    }
    if (statement_has_suffix(parameter, PREVIOUS_SUFFIX))
        return fail(error, "'%s' has no value; declare a state's previous value with var", name);
    if (closest)
        return fail(error, "'%s' has no value, and the lattice no such column; did you mean '%s'?",
                    name, closest);
    return fail(error,
                "'%s' has no value, and the lattice no such column; add one, or use --set %s=VALUE",
                name, name);
}

static bool has_times(const struct lattice *lattice)
{
    for (size_t stage = 0; stage < lattice->stage_count; stage++)
        if (lattice->stages[stage].minute == NO_TIME)
            return false;
    return true;
}

static bool bind_scalar(struct bindings *bindings, const struct outline *outline,
                        const struct statement *parameter, struct error *error)
{
    struct binding binding = {parameter, FROM_COLUMN,
                              .column = lattice_column(bindings->lattice, parameter->name)};
    if (binding.column != NOT_FOUND &&
        belongs_to_other(outline, bindings->lattice->columns.items[binding.column], parameter))
        binding.column = NOT_FOUND;
    if (has_own_value(parameter)) {
        if (binding.column != NOT_FOUND)
            warn_of_ignored_column(outline, parameter);
        return true;
    }
    if (binding.column != NOT_FOUND)
        return add(bindings, binding, error);
    for (binding.source = FROM_STAGE; binding.source < FROM_COLUMN; binding.source++)
        if (strcmp(parameter->name, SOURCE_NAMES[binding.source]) == 0 &&
            (binding.source != FROM_TIME || has_times(bindings->lattice)))
            return add(bindings, binding, error);
    return !parameter->is_used || check_unbound(outline, bindings->lattice, parameter, error);
}

bool bindings_find(const struct outline *outline, const struct lattice *lattice,
                   const struct text_list *overrides, struct bindings *bindings,
                   struct error *error)
{
    bindings->lattice = lattice;
    /* Backwards, so that the last setting of a parameter counts. */
    for (size_t i = overrides->count; i-- > 0;)
        if (!bind_override(bindings, outline, overrides->items[i], error))
            return fail_within(error, "--set %s", overrides->items[i]);
    struct symbols symbols = {0};
    bool ok = symbols_collect(outline, &symbols, error);
    for (size_t i = 0; ok && i < outline->count; i++) {
        const struct statement *parameter = &outline->statements[i];
        if (parameter->kind != STATEMENT_PARAMETER || parameter->after_solve ||
            names_find(&bindings->overridden, parameter->name) != NOT_FOUND)
            continue;
        ok = (parameter->domain ? bind_members(bindings, outline, &symbols, parameter, error)
                                : bind_scalar(bindings, outline, parameter, error)) ||
             fail_within(error, "%s:%zu", outline->file, parameter->first->line);
    }
    symbols_free(&symbols);
    return ok;
}

void bindings_free(struct bindings *bindings)
{
    free(bindings->items);
    names_free(&bindings->overridden);
    names_free(&bindings->subscripts);
    *bindings = (struct bindings){0};
}

static double value_of(const struct binding *binding, const struct lattice *lattice, size_t stage,
                       size_t node)
{
    switch (binding->source) {
    case FROM_STAGE:
        return (double)stage + 1;
    case FROM_STAGES:
        return (double)lattice->stage_count;
    case FROM_NODE:
        return (double)node + 1;
    case FROM_HOURS:
        return lattice->stages[stage].hours;
    case FROM_TIME:
        return lattice->stages[stage].minute / 60.0;
    case FROM_COLUMN:
        return lattice_data(lattice, stage, node)[binding->column];
    default:
        return binding->number;
    }
}

void bindings_values(const struct bindings *bindings, size_t stage, size_t node, double *values)
{
    for (size_t i = 0; i < bindings->count; i++)
        values[i] = value_of(&bindings->items[i], bindings->lattice, stage, node);
}

enum effect bindings_effect(const struct bindings *bindings, size_t binding)
{
    const struct statement *parameter = bindings->items[binding].parameter;
    enum source source = bindings->items[binding].source;
    if (source > FROM_COLUMN || (!parameter->is_used && !parameter->acts_abruptly))
        return EFFECT_NONE;
    /* A stage's own numbers, such as its hours, tend to multiply the nodes' data. */
    if (parameter->acts_abruptly || source != FROM_COLUMN)
        return EFFECT_ABRUPT;
    return parameter->has_limits ? EFFECT_SMOOTH_WITHIN_LIMITS : EFFECT_SMOOTH;
}

static void write_quoted(const char *text, FILE *stream)
{
    fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '\'')
            fputc('\'', stream);
        fputc(*text == '\n' ? ' ' : *text, stream);
    }
    fputc('\'', stream);
}

void bindings_write(const struct bindings *bindings, const double *values, struct script *script)
{
    for (size_t i = 0; i < bindings->count; i++) {
        const struct binding *binding = &bindings->items[i];
        const struct statement *parameter = binding->parameter;
        if (i == 0 || binding[-1].parameter != parameter)
            script_line(script, parameter->first, "param %s := ", parameter->name);
        if (binding->source == FROM_TEXT)
            write_quoted(binding->text, script->stream);
        else
            fprintf(script->stream, "%s %.17g", parameter->domain ? binding->text : "", values[i]);
        if (i + 1 == bindings->count || binding[1].parameter != parameter)
            fputc(';', script->stream);
    }
}
