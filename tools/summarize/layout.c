#include "layout.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/format.h"

#include <stdlib.h>
#include <string.h>

/* Starts the stand-in name of a column without one, such as the row numbers of R and pandas.
 * Fields are trimmed, so no real name starts with it. */
enum { UNNAMED = ' ' };

enum column_kind {
    KIND_KEY,
    KIND_COST,
    KIND_POWER,
    KIND_ENERGY,
    KIND_SETS_RUNNING,
    KIND_COUNT,
    KIND_PEAK,
    KIND_OTHER
};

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
    /* What a plan foresaw, such as net_load_p10_mw, did not flow. */
    if (strncasecmp(name, "net_load_", strlen("net_load_")) == 0 &&
        ends_with(name + strlen("net_load_"), "_mw") && !strchr(name, '.'))
        return KIND_OTHER;
    if (layout->hours != NOT_FOUND) {
        if (ends_with(name, ".on"))
            return KIND_SETS_RUNNING;
        if (ends_with(name, ".starts") || ends_with(name, ".fuel_litres") ||
            ends_with(name, ".running_hours"))
            return KIND_COUNT;
        if (ends_with(name, ".peak_mw"))
            return KIND_PEAK;
    }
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

/* The measure is named as the column, with `ending` in place of `dropped`. */
static bool add_term(struct layout *layout, struct term term, const char *dropped,
                     const char *ending, struct names *measures, struct error *error)
{
    const char *name = layout->names.items[term.column];
    char *measure;
    if (asprintf(&measure, "%.*s%s", (int)(strlen(name) - strlen(dropped)), name, ending) < 0)
        return fail(error, "out of memory");
    term.index = names_add(measures, measure, error);
    free(measure);
    layout->needs_hours |= term.weighting != AS_IT_IS;
    layout->terms[layout->term_count++] = term;
    return term.index != NOT_FOUND;
}

static bool add_plain_term(struct layout *layout, size_t column, struct names *measures,
                           struct error *error)
{
    return add_term(layout, (struct term){.column = column}, "", "", measures, error);
}

bool layout_map_costs(struct layout *layout, struct names *measures, struct error *error)
{
    /* A source's power gives its energy, its running hours and its peak. */
    layout->terms = allocate(layout->names.count, 3 * sizeof *layout->terms, error);
    bool mapped = layout->terms && names_add(measures, "cost", error) == COST;
    for (size_t column = 0; mapped && column < layout->names.count; column++)
        if (kind_of(layout, column) == KIND_COST)
            mapped = add_plain_term(layout, column, measures, error);
    return mapped;
}

bool layout_map_energies(struct layout *layout, struct names *measures, struct error *error)
{
    bool mapped = true;
    for (size_t column = 0; mapped && column < layout->names.count; column++) {
        enum column_kind kind = kind_of(layout, column);
        if (kind == KIND_POWER)
            mapped = add_term(layout, (struct term){.column = column, .weighting = TIMES_HOURS}, "",
                              "h", measures, error);
        else if (kind == KIND_ENERGY)
            mapped = add_plain_term(layout, column, measures, error);
    }
    return mapped;
}

static bool is_source(const struct layout *layout, size_t column)
{
    return kind_of(layout, column) == KIND_POWER && ends_with(layout->names.items[column], ".mw");
}

/* Whether the source whose power is in `column` also has the column PREFIX NAME ENDING. */
static bool source_has(const struct layout *layout, size_t column, const char *prefix,
                       const char *ending)
{
    const char *power = layout->names.items[column];
    char name[2 * MAX_NAME_BYTES];
    snprintf(name, sizeof name, "%s%.*s%s", prefix, (int)(strlen(power) - strlen(".mw")), power,
             ending);
    return names_find(&layout->names, name) != NOT_FOUND;
}

bool layout_map_counts(struct layout *layout, bool of_all_sources, struct names *measures,
                       struct error *error)
{
    bool mapped = true;
    for (size_t column = 0; mapped && column < layout->names.count; column++) {
        enum column_kind kind = kind_of(layout, column);
        if (kind == KIND_COUNT || (of_all_sources && column == layout->hours))
            mapped = add_plain_term(layout, column, measures, error);
        else if (kind == KIND_SETS_RUNNING)
            mapped = add_term(layout, (struct term){.column = column, .weighting = TIMES_HOURS},
                              ".on", ".running_hours", measures, error);
        else if (of_all_sources && is_source(layout, column) &&
                 !source_has(layout, column, "", ".on"))
            mapped =
                add_term(layout, (struct term){.column = column, .weighting = HOURS_IF_POSITIVE},
                         ".mw", ".running_hours", measures, error);
    }
    return mapped;
}

bool layout_map_peaks(struct layout *layout, bool of_all_sources, struct names *measures,
                      struct error *error)
{
    bool mapped = true;
    for (size_t column = 0; mapped && column < layout->names.count; column++)
        if (kind_of(layout, column) == KIND_PEAK)
            mapped = add_plain_term(layout, column, measures, error);
        else if (is_source(layout, column) &&
                 (of_all_sources || source_has(layout, column, COST_PREFIX, ".peak")))
            mapped = add_term(layout, (struct term){.column = column}, ".mw", ".peak_mw", measures,
                              error);
    return mapped;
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
        layout->values[layout->value_count++] = (struct term){column, index, AS_IT_IS};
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
