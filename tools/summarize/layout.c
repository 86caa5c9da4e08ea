#include "layout.h"

#include "common/memory.h"
#include "common/text/format.h"

#include <stdlib.h>
#include <string.h>

/* Starts the stand-in name of a column without one, such as the row numbers of R and pandas.
 * Fields are trimmed, so no real name starts with it. */
enum { UNNAMED = ' ' };

enum column_kind { KIND_KEY, KIND_COST, KIND_POWER, KIND_ENERGY, KIND_OTHER };

static bool ends_with(const char *name, const char *ending)
{
    size_t length = strlen(name), tail = strlen(ending);
    return length > tail && strcasecmp(name + length - tail, ending) == 0;
}

static enum column_kind kind_of(const struct layout *layout, size_t column)
{
    const size_t keys[] = {layout->policy, layout->path,  layout->stage,       layout->time,
                           layout->node,   layout->sense, layout->probability, layout->final};
    const char *name = layout->names.items[column];
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (column == keys[i] || *name == UNNAMED)
            return KIND_KEY;
    if (strcmp(name, "cost") == 0 || strncasecmp(name, COST_PREFIX, strlen(COST_PREFIX)) == 0)
        return KIND_COST;
    if (layout->hours != NOT_FOUND && (ends_with(name, "_mw") || ends_with(name, ".mw")))
        return KIND_POWER;
    /* A battery's level is in MWh too, but it is no flow. */
    if (layout->has_energies && (ends_with(name, "_mwh") || ends_with(name, ".mwh")) &&
        !ends_with(name, ".stored_mwh"))
        return KIND_ENERGY;
    return KIND_OTHER;
}

/* A variable of a general model may differ from a fixed column in case alone, so case is given
 * up only in a header that has evidently lost it, such as "Policy,Path". */
static bool has_lost_case(const struct table_row *header)
{
    static const char *const fixed[] = {"policy", "path", "stage", "cost", "shed_mw", "shed_mwh"};
    for (size_t i = 0; i < COUNT_OF(fixed); i++) {
        size_t column = 0;
        while (column < header->count && strcmp(header->fields[column], fixed[i]) != 0)
            column++;
        if (column == header->count && table_column(header, fixed[i]) != NOT_FOUND)
            return true;
    }
    return false;
}

static bool add_name(struct names *names, const char *field, bool fold, struct error *error)
{
    char stand_in[NUMBER_BYTES + 1] = {UNNAMED};
    format_count(stand_in + 1, names->count);
    char *name = duplicate_text(*field ? csv_text_unguarded(field) : stand_in, error);
    if (!name)
        return false;
    for (char *at = name; fold && *field && *at; at++)
        *at = name_letter(*at);
    bool added = names_find(names, name) == NOT_FOUND
                     ? names_add(names, name, error) != NOT_FOUND
                     : fail(error, "there are two columns called '%s'; rename or remove one", name);
    free(name);
    return added;
}

static bool find_columns(const struct table_row *header, struct layout *layout, struct error *error)
{
    struct names *names = &layout->names;
    bool fold = has_lost_case(header);
    for (size_t column = 0; column < header->count; column++)
        if (!add_name(names, header->fields[column], fold, error))
            return false;
    layout->policy = names_find(names, "policy");
    layout->path = names_find(names, "path");
    layout->stage = names_find(names, "stage");
    layout->time = names_find(names, "time");
    layout->hours = names_find(names, "hours");
    layout->probability = names_find(names, "probability");
    layout->sense = names_find(names, "sense");
    layout->final = names_find(names, "final");
    layout->node = names_find(names, "node");
    bool totals = layout->stage == NOT_FOUND;
    layout->net_load = names_find(names, totals ? "net_load_mwh" : "net_load_mw");
    /* Without hours that is a general model's variable, which each policy may set as it likes. */
    if (layout->hours == NOT_FOUND && layout->node != NOT_FOUND &&
        names_find(names, "shed_mw") == NOT_FOUND)
        layout->net_load = NOT_FOUND;
    layout->has_energies =
        totals && (layout->hours != NOT_FOUND || names_find(names, "shed_mwh") != NOT_FOUND);
    if (layout->path == NOT_FOUND || names_find(names, "cost") == NOT_FOUND)
        return fail(error, "there is no column '%s'; trajectories have policy,path,stage,cost",
                    layout->path == NOT_FOUND ? "path" : "cost");
    return true;
}

bool layout_read(struct table *table, struct layout *layout, struct error *error)
{
    struct table_row header;
    return table_find_header(table, "policy", &header, error) &&
           (find_columns(&header, layout, error) ||
            fail_within(error, "%s:%zu", table_name(table), header.line));
}

static bool add_term(struct layout *layout, size_t column, enum column_kind kind,
                     struct names *measures, struct error *error)
{
    const char *name = layout->names.items[column];
    size_t size = strlen(name) + sizeof "h";
    char *measure = allocate(size, 1, error);
    if (!measure)
        return false;
    snprintf(measure, size, "%s%s", name, kind == KIND_POWER ? "h" : "");
    size_t index = names_add(measures, measure, error);
    free(measure);
    layout->has_powers |= kind == KIND_POWER;
    layout->terms[layout->term_count++] = (struct term){column, index, kind == KIND_POWER};
    return index != NOT_FOUND;
}

bool layout_map_costs(struct layout *layout, struct names *measures, struct error *error)
{
    layout->terms = allocate(layout->names.count, sizeof *layout->terms, error);
    bool mapped = layout->terms && names_add(measures, "cost", error) == COST;
    for (size_t column = 0; mapped && column < layout->names.count; column++)
        if (kind_of(layout, column) == KIND_COST)
            mapped = add_term(layout, column, KIND_COST, measures, error);
    return mapped;
}

bool layout_map_energies(struct layout *layout, struct names *measures, struct error *error)
{
    for (size_t column = 0; column < layout->names.count; column++) {
        enum column_kind kind = kind_of(layout, column);
        if ((kind == KIND_POWER || kind == KIND_ENERGY) &&
            !add_term(layout, column, kind, measures, error))
            return false;
    }
    return true;
}

bool layout_map_values(struct layout *layout, struct names *columns, struct error *error)
{
    layout->values = allocate(layout->names.count, sizeof *layout->values, error);
    for (size_t column = 0; layout->values && column < layout->names.count; column++) {
        if (kind_of(layout, column) == KIND_KEY)
            continue;
        size_t index = names_add(columns, layout->names.items[column], error);
        if (index == NOT_FOUND)
            return false;
        layout->values[layout->value_count++] = (struct term){column, index, false};
    }
    return layout->values != NULL;
}

bool layout_repeats(const struct layout *layout, const struct table_row *row)
{
    for (size_t column = 0; column < row->count; column++)
        if (column >= layout->names.count ||
            (*row->fields[column] &&
             strcasecmp(csv_text_unguarded(row->fields[column]), layout->names.items[column]) != 0))
            return false;
    return row->count == layout->names.count;
}

void layout_free(struct layout *layout)
{
    names_free(&layout->names);
    free(layout->terms);
    free(layout->values);
}
