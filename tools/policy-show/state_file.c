/* The points of --states. */
#include "points.h"

#include "common/text/format.h"
#include "site/load/state_table.h"

static bool read_labels(const struct state_table *file, const struct table_row *row,
                        struct names *labels, struct point *point, struct error *error)
{
    if (file->policy == NOT_FOUND || file->path == NOT_FOUND)
        return true;
    point->policy = names_add(labels, csv_text_unguarded(table_field(row, file->policy)), error);
    point->path = names_add(labels, csv_text_unguarded(table_field(row, file->path)), error);
    return point->policy != NOT_FOUND && point->path != NOT_FOUND;
}

static bool add_row(const struct state_table *file, const struct table_row *row,
                    const struct program *program, const struct point_request *request,
                    struct points *points, struct error *error)
{
    const struct lattice *lattice = &program->lattice;
    struct point point = {.node = request->node};
    size_t first, end;
    if (!requested_stages(request, lattice, &first, &end, error))
        return false;
    if (file->stage != NOT_FOUND) {
        size_t most = request->stage ? MAX_HISTORY_ROWS : lattice->stage_count;
        if (!cell_position(file->table, row, file->stage, "stage", most, &first, error))
            return false;
        end = request->stage && first + 1 != request->stage ? first : first + 1;
    }
    double state[MAX_STATES];
    if (first < end && (!state_table_read(file, row, state, error) ||
                        !read_labels(file, row, &points->labels, &point, error)))
        return false;
    bool has_node = request->node == NODE_DEFAULT && *table_field(row, file->node);
    for (point.stage = first; point.stage < end; point.stage++)
        if ((has_node &&
             !cell_position(file->table, row, file->node, "node",
                            lattice->stages[point.stage].node_count, &point.node, error)) ||
            !points_add(points, program, point, state, error))
            return false;
    return true;
}

static bool read_rows(struct state_table *file, const struct program *program,
                      const struct point_request *request, struct points *points,
                      struct error *error)
{
    struct table_row row;
    enum read_result result;
    while ((result = guarded_next(file->table, &file->guard, &row, error)) == READ_RECORD)
        if (!add_row(file, &row, program, request, points, error))
            return false;
    return result == READ_END &&
           (points->count > 0 ||
            fail_at(error, table_name(file->table), 0,
                    "has no row for that stage and node; check --stage and --node"));
}

bool points_from_file(const struct policy *policy, const struct point_request *request,
                      struct points *points, struct error *error)
{
    struct state_table file;
    bool read = state_table_open(&file, request->states_path, &policy->model, error) &&
                read_rows(&file, &policy->model.program, request, points, error);
    table_close(file.table);
    return read;
}
