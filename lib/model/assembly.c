/* The LPs of a stage get the union of its drafts' columns and rows, behind two slots for each
 * state. A state's variable simply is its slot where it can be. Otherwise it is an ordinary column
 * that a row ties to the slot: when the nodes disagree about it, when it holds two states, or when
 * it is incoming and has bounds that could bind, for a solver ignores those of a slot. */
#include "model/draft.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The places that names have in one stage. */
struct placement {
    size_t count;
    size_t *place_of_name; /* NOT_FOUND where it has none */
    size_t *name_at;
    size_t *source; /* by place: the column or row of the draft at hand, or NOT_FOUND */
};

struct range {
    double lower, upper;
    bool whole; /* it holds only whole numbers */
};

struct assembly {
    struct program *program;
    size_t state_count;
    struct placement columns, rows;
    struct range *arriving; /* by state: what the stage before can hand over */
    size_t item_count;
    /* The stage at hand. */
    struct draft *drafts;
    size_t node_count, unnamed_row_count;
};

static bool placement_allocate(struct placement *placement, size_t name_count, size_t slot_count,
                               struct error *error)
{
    placement->place_of_name = allocate(name_count, sizeof(size_t), error);
    placement->name_at = allocate(slot_count + name_count, sizeof(size_t), error);
    placement->source = allocate(slot_count + name_count, sizeof(size_t), error);
    if (!placement->place_of_name || !placement->name_at || !placement->source)
        return false;
    for (size_t name = 0; name < name_count; name++)
        placement->place_of_name[name] = NOT_FOUND;
    return true;
}

static void placement_free(struct placement *placement)
{
    free(placement->place_of_name);
    free(placement->name_at);
    free(placement->source);
}

/* NOT_FOUND adds a place without a name. */
static void place(struct placement *placement, size_t name)
{
    if (name != NOT_FOUND)
        placement->place_of_name[name] = placement->count;
    placement->name_at[placement->count++] = name;
}

static void vacate(struct placement *placement, size_t at)
{
    if (placement->name_at[at] != NOT_FOUND)
        placement->place_of_name[placement->name_at[at]] = NOT_FOUND;
    placement->name_at[at] = NOT_FOUND;
}

static void placement_clear(struct placement *placement)
{
    while (placement->count > 0)
        vacate(placement, --placement->count);
}

static void place_new(struct placement *placement, const size_t *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (names[i] != NOT_FOUND && placement->place_of_name[names[i]] == NOT_FOUND)
            place(placement, names[i]);
}

static void find_sources(struct placement *placement, const size_t *names, size_t count)
{
    for (size_t at = 0; at < placement->count; at++)
        placement->source[at] = NOT_FOUND;
    for (size_t i = 0; i < count; i++)
        if (names[i] != NOT_FOUND)
            placement->source[placement->place_of_name[names[i]]] = i;
}

static size_t linked_variable(const struct draft *draft, size_t slot, size_t state_count)
{
    if (!draft->links)
        return NOT_FOUND;
    return slot < state_count ? draft->links[slot].incoming
                              : draft->links[slot - state_count].outgoing;
}

/* The variable that every node links to the slot, if it has no place yet. */
static size_t agreed_variable(const struct assembly *assembly, size_t slot)
{
    size_t agreed = NOT_FOUND;
    for (size_t node = 0; node < assembly->node_count; node++) {
        size_t variable = linked_variable(&assembly->drafts[node], slot, assembly->state_count);
        if (variable == NOT_FOUND)
            continue;
        if (assembly->columns.place_of_name[variable] != NOT_FOUND ||
            (agreed != NOT_FOUND && agreed != variable))
            return NOT_FOUND;
        agreed = variable;
    }
    return agreed;
}

static bool restricts(const struct lp_column *column, struct range range)
{
    return column->lower > range.lower || column->upper < range.upper ||
           (column->integer && !range.whole);
}

static void evict_bounded_incoming(struct assembly *assembly, const struct draft *draft)
{
    for (size_t j = 0; j < draft->lp.column_count; j++) {
        size_t at = assembly->columns.place_of_name[draft->variable_of_column[j]];
        if (at < assembly->state_count && restricts(&draft->lp.columns[j], assembly->arriving[at]))
            vacate(&assembly->columns, at);
    }
}

static size_t count_unnamed_rows(const struct draft *draft)
{
    size_t count = 0;
    for (size_t i = 0; i < draft->lp.row_count; i++)
        count += draft->constraint_of_row[i] == NOT_FOUND;
    return count;
}

static void lay_out_stage(struct assembly *assembly)
{
    placement_clear(&assembly->columns);
    placement_clear(&assembly->rows);
    assembly->unnamed_row_count = 0;
    for (size_t slot = 0; slot < 2 * assembly->state_count; slot++)
        place(&assembly->columns, agreed_variable(assembly, slot));
    for (size_t node = 0; node < assembly->node_count; node++)
        evict_bounded_incoming(assembly, &assembly->drafts[node]);
    for (size_t node = 0; node < assembly->node_count; node++) {
        const struct draft *draft = &assembly->drafts[node];
        size_t unnamed = count_unnamed_rows(draft);
        place_new(&assembly->columns, draft->variable_of_column, draft->lp.column_count);
        place_new(&assembly->rows, draft->constraint_of_row, draft->lp.row_count);
        if (unnamed > assembly->unnamed_row_count)
            assembly->unnamed_row_count = unnamed;
    }
}

/* Where the variable that this draft links to the slot stands, if the draft has it. */
static size_t linked_place(const struct assembly *assembly, const struct draft *draft, size_t slot)
{
    size_t variable = linked_variable(draft, slot, assembly->state_count);
    size_t at = variable == NOT_FOUND ? NOT_FOUND : assembly->columns.place_of_name[variable];
    return at != NOT_FOUND && assembly->columns.source[at] != NOT_FOUND ? at : NOT_FOUND;
}

static void add_columns(const struct assembly *assembly, const struct draft *draft, struct lp *lp)
{
    const struct placement *columns = &assembly->columns;
    for (size_t at = 0; at < columns->count; at++) {
        size_t source = columns->source[at];
        struct lp_column column = {0};
        if (source != NOT_FOUND) {
            column = draft->lp.columns[source];
        } else if (at < 2 * assembly->state_count) {
            size_t tied = linked_place(assembly, draft, at);
            if (tied != NOT_FOUND)
                column = draft->lp.columns[columns->source[tied]];
            column.cost = 0;
        }
        if (at < assembly->state_count)
            lp_add_column(lp, -INFINITY, INFINITY, column.cost);
        else
            lp_copy_column(lp, column);
    }
}

/* With NOT_FOUND, a row that says nothing. */
static void copy_row(const struct assembly *assembly, const struct draft *draft, size_t source,
                     struct lp *lp)
{
    struct lp_row row = {.lower = -INFINITY, .upper = INFINITY};
    if (source != NOT_FOUND)
        row = draft->lp.rows[source];
    lp_add_row(lp, row.lower, row.upper);
    for (size_t k = row.first; k < row.first + row.count; k++) {
        size_t variable = draft->variable_of_column[draft->lp.entries[k].column];
        lp_add_entry(lp, assembly->columns.place_of_name[variable], draft->lp.entries[k].value);
    }
}

static void add_rows(const struct assembly *assembly, const struct draft *draft, struct lp *lp)
{
    for (size_t at = 0; at < assembly->rows.count; at++)
        copy_row(assembly, draft, assembly->rows.source[at], lp);
    for (size_t i = 0; i < draft->lp.row_count; i++)
        if (draft->constraint_of_row[i] == NOT_FOUND)
            copy_row(assembly, draft, i, lp);
    for (size_t i = count_unnamed_rows(draft); i < assembly->unnamed_row_count; i++)
        copy_row(assembly, draft, NOT_FOUND, lp);
}

static void add_ties(const struct assembly *assembly, const struct draft *draft, struct lp *lp)
{
    for (size_t slot = 0; slot < 2 * assembly->state_count; slot++) {
        if (assembly->columns.name_at[slot] != NOT_FOUND)
            continue;
        size_t tied = linked_place(assembly, draft, slot);
        if (tied == NOT_FOUND) {
            lp_add_row(lp, -INFINITY, INFINITY);
        } else {
            lp_add_row(lp, 0, 0);
            lp_add_entry(lp, slot, 1);
            lp_add_entry(lp, tied, -1);
        }
    }
}

static bool build_node(struct assembly *assembly, const struct draft *draft, struct lp *lp,
                       struct error *error)
{
    find_sources(&assembly->columns, draft->variable_of_column, draft->lp.column_count);
    find_sources(&assembly->rows, draft->constraint_of_row, draft->lp.row_count);
    lp->constant = draft->lp.constant;
    add_columns(assembly, draft, lp);
    add_rows(assembly, draft, lp);
    add_ties(assembly, draft, lp);
    return lp_check(lp, error) &&
           draft_count_items(&assembly->item_count,
                             lp->column_count + lp->row_count + lp->entry_count, error);
}

static void note_departures(struct assembly *assembly, const struct lp *nodes)
{
    for (size_t state = 0; state < assembly->state_count; state++) {
        struct range range = {INFINITY, -INFINITY, true};
        for (size_t node = 0; node < assembly->node_count; node++) {
            const struct lp_column *outgoing = &nodes[node].columns[assembly->state_count + state];
            range.lower = fmin(range.lower, outgoing->lower);
            range.upper = fmax(range.upper, outgoing->upper);
            range.whole &= outgoing->integer;
        }
        assembly->arriving[state] = range;
    }
}

static bool build_stage(struct assembly *assembly, size_t stage, struct error *error)
{
    struct program_stage *built = &assembly->program->stages[stage];
    const struct lattice *lattice = &assembly->program->lattice;
    /* What a cycle hands back is not known yet. */
    if (lattice_next_stage(lattice, lattice->stage_count - 1) == stage)
        for (size_t state = 0; state < assembly->state_count; state++)
            assembly->arriving[state] = (struct range){-INFINITY, INFINITY, false};
    lay_out_stage(assembly);
    for (size_t node = 0; node < assembly->node_count; node++) {
        if (!build_node(assembly, &assembly->drafts[node], &built->nodes[node], error))
            return false;
        program_share_node(assembly->program, stage, node);
    }
    for (size_t node = 0; node < assembly->node_count; node++)
        draft_free(&assembly->drafts[node]);
    note_departures(assembly, built->nodes);
    if (!program_allocate_names(assembly->program, stage, error))
        return false;
    memcpy(built->variable_of_column, assembly->columns.name_at,
           assembly->columns.count * sizeof(size_t));
    memcpy(built->constraint_of_row, assembly->rows.name_at, assembly->rows.count * sizeof(size_t));
    return true;
}

bool drafts_assemble(struct drafts *drafts, struct program *program, struct error *error)
{
    size_t state_count = program->states.count;
    struct assembly assembly = {
        .program = program, .state_count = state_count, .drafts = drafts->nodes};
    assembly.arriving = allocate(state_count, sizeof *assembly.arriving, error);
    bool ok =
        assembly.arriving &&
        placement_allocate(&assembly.columns, program->variables.count, 2 * state_count, error) &&
        placement_allocate(&assembly.rows, program->constraints.count, 0, error);
    for (size_t state = 0; ok && state < state_count; state++) {
        double first = program->initial_state[state];
        assembly.arriving[state] = (struct range){first, first, first == floor(first)};
    }
    for (size_t stage = 0; ok && stage < program->lattice.stage_count; stage++) {
        assembly.node_count = program->lattice.stages[stage].node_count;
        ok = build_stage(&assembly, stage, error);
        assembly.drafts += assembly.node_count;
    }
    placement_free(&assembly.columns);
    placement_free(&assembly.rows);
    free(assembly.arriving);
    return ok;
}
