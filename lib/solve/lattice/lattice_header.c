#include "solve/lattice/lattice_header.h"

#include "common/memory.h"
#include "common/text/format.h"
#include "solve/lattice/lattice.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* J of a column called "pJ", else 0. */
static size_t destination_of(const char *name)
{
    if (tolower((unsigned char)name[0]) != 'p' || !isdigit((unsigned char)name[1]))
        return 0;
    char *end;
    size_t destination = strtoul(name + 1, &end, 10);
    return *end ? 0 : destination;
}

/* Where the position of a column with a fixed meaning belongs; NULL for a data column. */
static size_t *fixed_column(struct lattice_header *header, const char *name)
{
    size_t destination = destination_of(name);
    if (destination > 0) {
        if (destination > header->width)
            header->width = destination;
        return &header->probability[destination - 1];
    }
    const struct {
        const char *name;
        size_t *position;
    } named[] = {{"stage", &header->stage},
                 {"node", &header->node},
                 {"time", &header->time},
                 {"hours", &header->hours},
                 {"markov.node", &header->markov_node},
                 {"noise.probability", &header->noise_probability},
                 {"cycle.to", &header->cycle_to},
                 {"cycle.discount", &header->cycle_discount}};
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (strcasecmp(name, named[i].name) == 0)
            return named[i].position;
    return NULL;
}

static bool add_column(struct lattice_header *header, struct names *columns, const char *name,
                       size_t field, struct error *error)
{
    if (destination_of(name) > MAX_NODES)
        return fail(error, "column %.20s is past the limit of %d nodes in a stage; use fewer", name,
                    MAX_NODES);
    if (strlen(name) > MAX_NAME_BYTES)
        return fail(error, "the name of column %zu is longer than %d bytes; shorten it", field + 1,
                    MAX_NAME_BYTES);
    size_t *next_data = &header->data[columns->count], *position = fixed_column(header, name);
    if (position ? *position != NOT_FOUND : names_find(columns, name) != NOT_FOUND)
        return fail(error, "there are two columns called '%s'; rename or remove one", name);
    *(position ? position : next_data) = field;
    return position || names_add(columns, name, error) != NOT_FOUND;
}

/* A column without a name holds the row numbers that R and pandas add. */
static bool is_ignored(const char *name)
{
    static const char *const ignored[] = {"",         "remark", "remarks", "comment",
                                          "comments", "note",   "notes"};
    for (size_t i = 0; i < COUNT_OF(ignored); i++)
        if (strcasecmp(name, ignored[i]) == 0)
            return true;
    return false;
}

bool lattice_name_is_reserved(const char *name)
{
    struct lattice_header unused = {.width = 0};
    return is_ignored(name) || destination_of(name) > 0 || fixed_column(&unused, name);
}

static bool add_columns(const struct table_row *row, struct lattice_header *header,
                        struct names *columns, struct error *error)
{
    for (size_t field = 0; field < row->count; field++)
        if (!is_ignored(row->fields[field]) &&
            !add_column(header, columns, csv_text_unguarded(row->fields[field]), field, error))
            return false;
    if (header->stage == NOT_FOUND || header->node == NOT_FOUND)
        return fail(error, "there is no column 'node'; a lattice's header is "
                           "stage,node,DATA...,p1,p2,...");
    if (header->markov_node != NOT_FOUND && header->noise_probability == NOT_FOUND)
        return fail(error, "there is a column markov.node but no noise.probability; add it, with "
                           "each node's probability within its Markov node");
    for (size_t node = 0; node < header->width; node++)
        if (header->probability[node] == NOT_FOUND)
            return fail(error, "there is a column p%zu but no p%zu; add it", header->width,
                        node + 1);
    return true;
}

bool lattice_header_read(struct table *table, struct lattice_header *header, struct names *columns,
                         struct error *error)
{
    struct table_row row;
    if (!table_find_header(table, "stage", &row, error))
        return false;
    header->field_count = row.count;
    header->width = 0;
    header->stage = header->node = header->time = header->hours = NOT_FOUND;
    header->markov_node = header->noise_probability = NOT_FOUND;
    header->cycle_to = header->cycle_discount = NOT_FOUND;
    for (size_t node = 0; node < MAX_NODES; node++)
        header->probability[node] = NOT_FOUND;
    header->data = allocate(row.count, sizeof *header->data, error);
    if (!header->data)
        return false;
    return add_columns(&row, header, columns, error) ||
           fail_within(error, "%s:%zu", table_name(table), row.line);
}
