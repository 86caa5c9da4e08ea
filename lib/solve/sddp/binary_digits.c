#include "solve/sddp/binary_digits.h"

#include "common/limits.h"
#include "common/memory.h"
#include "solve/sddp/state_ranges.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With more, a digit that is whole within a solver's tolerance could hide a unit of the state. */
enum { MOST_DIGITS = 12 };

/* The state that is a digit of another, or NOT_FOUND. */
static size_t find_digit(const struct program *program, size_t state, size_t digit)
{
    char name[MAX_NAME_BYTES + 32];
    snprintf(name, sizeof name, "%.*s#%zu", MAX_NAME_BYTES, program->states.items[state], digit);
    return names_find(&program->states, name);
}

bool state_has_digits(const struct program *program, size_t state)
{
    return find_digit(program, state, 0) != NOT_FOUND;
}

size_t own_state_count(const struct program *program)
{
    for (size_t k = 0; k < program->states.count; k++)
        if (state_has_digits(program, k) && states_are_discrete(program))
            return find_digit(program, k, 0);
    return program->states.count;
}

void set_binary_digits(const struct program *program, double *state)
{
    for (size_t k = 0, own = own_state_count(program); own < program->states.count && k < own;
         k++) {
        /* The lowest digit takes up what is not whole or out of range. */
        double rest = state[k] - state_range(program, k).lower;
        for (size_t digit = MOST_DIGITS; digit-- > 0;) {
            size_t at = find_digit(program, k, digit);
            if (at == NOT_FOUND)
                continue;
            state[at] = digit ? rest > ldexp(1, (int)digit) - 0.5 : rest;
            rest -= ldexp(state[at], (int)digit);
        }
    }
}

struct expansion {
    size_t own, added;
    size_t digits[MAX_STATES]; /* by own state */
    double least[MAX_STATES];
};

static size_t moved_column(const struct expansion *expansion, size_t column)
{
    return column + expansion->added * (column < expansion->own       ? 0
                                        : column < 2 * expansion->own ? 1
                                                                      : 2);
}

/* For the incoming or the outgoing states, which begin at column `first`. */
static void add_links(struct lp *lp, const struct expansion *expansion, size_t first)
{
    for (size_t k = 0, column = first + expansion->own; k < expansion->own; k++) {
        if (!expansion->digits[k])
            continue;
        lp_add_row(lp, expansion->least[k], expansion->least[k]);
        lp_add_entry(lp, first + k, 1);
        for (size_t digit = 0; digit < expansion->digits[k]; digit++)
            lp_add_entry(lp, column++, -ldexp(1, (int)digit));
    }
}

static struct lp expand_lp(const struct lp *old, const struct expansion *expansion, bool has_future)
{
    struct lp lp = {.constant = old->constant};
    for (size_t j = 0; j < old->column_count; j++) {
        lp_copy_column(&lp, old->columns[j]);
        bool ends_states = j + 1 == expansion->own || j + 1 == 2 * expansion->own;
        for (size_t digit = 0; ends_states && digit < expansion->added; digit++)
            lp_copy_column(&lp, (struct lp_column){.upper = has_future || j < expansion->own,
                                                   .integer = j >= expansion->own});
    }
    for (size_t i = 0; i < old->row_count; i++) {
        const struct lp_row *row = &old->rows[i];
        lp_add_row(&lp, row->lower, row->upper);
        for (size_t k = row->first; k < row->first + row->count; k++)
            lp_add_entry(&lp, moved_column(expansion, old->entries[k].column),
                         old->entries[k].value);
    }
    add_links(&lp, expansion, 0);
    if (has_future)
        add_links(&lp, expansion, expansion->own + expansion->added);
    return lp;
}

static bool expand_stage(struct program *program, size_t t, const struct expansion *expansion,
                         struct error *error)
{
    struct program_stage *stage = &program->stages[t], old = *stage;
    size_t columns = old.nodes->column_count, rows = old.nodes->row_count;
    /* Backwards, because nodes may share the first one's data. */
    for (size_t node = program->lattice.stages[t].node_count; node-- > 0;) {
        struct lp lp = expand_lp(&stage->nodes[node], expansion,
                                 lattice_next_stage(&program->lattice, t) != NOT_FOUND);
        lp_free(&stage->nodes[node]);
        stage->nodes[node] = lp;
    }
    stage->variable_of_column = stage->constraint_of_row = NULL;
    bool named = program_allocate_names(program, t, error);
    const struct program_stage *expanded = &program->stages[t];
    for (size_t j = 0; named && j < columns; j++)
        expanded->variable_of_column[moved_column(expansion, j)] = old.variable_of_column[j];
    for (size_t i = 0; named && i < rows; i++)
        expanded->constraint_of_row[i] = old.constraint_of_row[i];
    free(old.variable_of_column);
    free(old.constraint_of_row);
    return named;
}

/* False if the program needs no digits, or cannot have them. */
static bool plan_expansion(const struct program *program, struct expansion *expansion)
{
    *expansion = (struct expansion){.own = program->states.count};
    for (size_t k = 0; k < expansion->own; k++) {
        struct lp_column range = state_range(program, k);
        const char *name = program->states.items[k];
        if (!range.integer || !(range.upper - range.lower < ldexp(1, MOST_DIGITS)) ||
            strchr(name, '#') || strlen(name) > MAX_NAME_BYTES - 3)
            return false;
        while (!is_binary(range) &&
               ldexp(1, (int)expansion->digits[k]) <= fmax(1, range.upper - range.lower))
            expansion->digits[k]++;
        expansion->least[k] = range.lower;
        expansion->added += expansion->digits[k];
    }
    return expansion->added > 0 && expansion->own + expansion->added <= MAX_STATES;
}

bool add_binary_digits(struct program *program, struct error *error)
{
    struct expansion expansion;
    if (!plan_expansion(program, &expansion))
        return true;
    size_t capacity = expansion.own;
    if (!RESERVE(&program->initial_state, &capacity, expansion.own + expansion.added, error))
        return false;
    for (size_t k = 0; k < expansion.own; k++) {
        for (size_t digit = 0; digit < expansion.digits[k]; digit++) {
            char name[MAX_NAME_BYTES + 32];
            snprintf(name, sizeof name, "%s#%zu", program->states.items[k], digit);
            if (names_add(&program->states, name, error) == NOT_FOUND)
                return false;
        }
    }
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        if (!expand_stage(program, t, &expansion, error))
            return false;
    set_binary_digits(program, program->initial_state);
    return program_check(program, error);
}
