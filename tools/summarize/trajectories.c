#include "trajectories.h"

#include "common/memory.h"

#include <stdlib.h>

static bool unite_layouts(struct trajectories *input, enum detail detail, struct error *error)
{
    struct schema *schema = &input->schema;
    schema->exact = input->sources[0].layout.probability != NOT_FOUND;
    schema->marks_end = true;
    for (size_t i = 0; i < input->count; i++) {
        struct layout *layout = &input->sources[i].layout;
        if ((layout->probability != NOT_FOUND) != schema->exact)
            return fail_at(error, table_name(input->sources[i].table), 0,
                           "does not pair up with %s: only one of them has a column "
                           "'probability'; simulate both with --exact, or neither",
                           table_name(input->sources[0].table));
        schema->marks_end &= layout->final != NOT_FOUND;
        if (!layout_map_costs(layout, &schema->measures, error) ||
            (detail == DETAIL_ALL_VALUES && !layout_map_values(layout, &schema->columns, error)))
            return false;
    }
    schema->first_energy = schema->measures.count;
    for (size_t i = 0; i < input->count; i++)
        if (!layout_map_energies(&input->sources[i].layout, &schema->measures, error))
            return false;
    schema->first_count = schema->measures.count;
    for (size_t i = 0; i < input->count; i++)
        if (!layout_map_counts(&input->sources[i].layout, detail == DETAIL_ALL_SOURCES,
                               &schema->measures, error))
            return false;
    schema->first_peak = schema->measures.count;
    for (size_t i = 0; i < input->count; i++)
        if (!layout_map_peaks(&input->sources[i].layout, detail == DETAIL_ALL_SOURCES,
                              &schema->measures, error))
            return false;
    return true;
}

static bool advance(struct trajectories *input, size_t source, struct error *error)
{
    enum read_result result = source_next(&input->sources[source], &input->schema, error);
    input->ended[source] = result == READ_END;
    return result != READ_FAILED;
}

bool trajectories_open(struct trajectories *input, char *const *paths, size_t count,
                       enum detail detail, struct error *error)
{
    size_t source_count = count ? count : 1;
    *input = (struct trajectories){
        .sources = allocate(source_count, sizeof *input->sources, error),
        .ended = allocate(source_count, sizeof *input->ended, error),
        .current = NOT_FOUND,
    };
    if (!input->sources || !input->ended)
        return false;
    input->count = source_count;
    for (size_t i = 0; i < input->count; i++)
        if (!source_open(&input->sources[i], count ? paths[i] : NULL, error))
            return false;
    if (!unite_layouts(input, detail, error))
        return false;
    for (size_t i = 0; i < input->count; i++)
        if (!source_prepare(&input->sources[i], &input->schema, error) || !advance(input, i, error))
            return false;
    return true;
}

enum read_result trajectories_next(struct trajectories *input, const struct trajectory_row **row,
                                   struct error *error)
{
    if (input->current != NOT_FOUND && !advance(input, input->current, error))
        return READ_FAILED;
    *row = NULL;
    input->current = NOT_FOUND;
    for (size_t i = 0; i < input->count; i++) {
        const struct trajectory_row *next = &input->sources[i].row;
        if (!input->ended[i] && (!*row || next->path_number < (*row)->path_number)) {
            *row = next;
            input->current = i;
        }
    }
    return *row ? READ_RECORD : READ_END;
}

void trajectories_close(struct trajectories *input)
{
    for (size_t i = 0; i < input->count; i++)
        source_close(&input->sources[i]);
    free(input->sources);
    free(input->ended);
    names_free(&input->schema.policies);
    names_free(&input->schema.measures);
    names_free(&input->schema.columns);
    *input = (struct trajectories){0};
}
