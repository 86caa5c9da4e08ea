#include "tools/model-export/labels.h"

#include "common/limits.h"

#include <string.h>

/* Adds stem and suffix as a new name, or where that is taken or too long, `kind` and a number. */
static bool add_label(struct names *labels, const char *stem, const char *suffix, const char *kind,
                      struct error *error)
{
    char name[MAX_NAME_BYTES + 1];
    bool fits = stem && snprintf(name, sizeof name, "%s%s", stem, suffix) <= MAX_NAME_BYTES;
    for (size_t number = labels->count + 1; !fits || names_find(labels, name) != NOT_FOUND;
         number++)
        fits = snprintf(name, sizeof name, "%s%zu", kind, number) > 0;
    return names_add(labels, name, error) != NOT_FOUND;
}

bool labels_make(const struct program *program, size_t stage, struct labels *labels,
                 struct error *error)
{
    const struct program_stage *named = &program->stages[stage];
    size_t state_count = program->states.count;
    bool ok = true;
    for (size_t j = 0; ok && j < named->nodes[0].column_count; j++) {
        const char *stem = NULL, *suffix = "";
        if (named->variable_of_column[j] != NOT_FOUND) {
            stem = program->variables.items[named->variable_of_column[j]];
        } else if (j < 2 * state_count) {
            stem = program->states.items[j < state_count ? j : j - state_count];
            suffix = j < state_count ? "_in" : "_out";
        }
        ok = add_label(&labels->columns, stem, suffix, "column", error);
    }
    for (size_t i = 0; ok && i < named->nodes[0].row_count; i++) {
        size_t name = named->constraint_of_row[i];
        ok = add_label(&labels->rows, name == NOT_FOUND ? NULL : program->constraints.items[name],
                       "", "row", error);
    }
    return ok;
}

bool labels_add_noise(struct labels *labels, struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < labels->rows.count; i++)
        ok = add_label(&labels->columns, labels->rows.items[i], "_noise", "noise", error);
    return ok;
}

void labels_free(struct labels *labels)
{
    names_free(&labels->columns);
    names_free(&labels->rows);
}
