/* The states of trajectories that the user knows to be good. */
#include "starting_point.h"

#include "common/memory.h"
#include "site/load/state_table.h"

#include <stdlib.h>

enum { MOST_POINTS_A_STAGE = 100000 };

static bool read_points(struct state_table *file, const struct program *program,
                        struct trial_points *stages, struct error *error)
{
    const char *name = table_name(file->table);
    if (file->stage == NOT_FOUND)
        return fail_at(error, name, 0, "has no column 'stage'; give trajectories without --totals");
    struct table_row row;
    enum read_result result;
    size_t rows = 0, t;
    for (; (result = guarded_next(file->table, &file->guard, &row, error)) == READ_RECORD; rows++) {
        if (!cell_position(file->table, &row, file->stage, "stage", program->lattice.stage_count,
                           &t, error))
            return false;
        struct trial_points *points = &stages[t];
        size_t used = points->count++ * program->states.count;
        if (points->count > MOST_POINTS_A_STAGE)
            return fail_at(error, name, row.line,
                           "more than %d trial points in a stage; give fewer paths",
                           MOST_POINTS_A_STAGE);
        if (!RESERVE(&points->states, &points->capacity, used + program->states.count + 1, error) ||
            !state_table_read(file, &row, points->states + used, error))
            return false;
    }
    return result == READ_END &&
           (rows || fail_at(error, name, 0, "has no rows; give at least one path"));
}

struct trial_points *read_trial_points(const char *path, const struct model *model,
                                       struct error *error)
{
    struct trial_points *stages =
        allocate(model->program.lattice.stage_count, sizeof *stages, error);
    if (!stages)
        return NULL;
    struct state_table file;
    bool read = state_table_open(&file, path, model, error) &&
                read_points(&file, &model->program, stages, error);
    table_close(file.table);
    if (!read)
        trial_points_free(stages, model);
    return read ? stages : NULL;
}

void trial_points_free(struct trial_points *stages, const struct model *model)
{
    for (size_t t = 0; stages && t < model->program.lattice.stage_count; t++)
        free(stages[t].states);
    free(stages);
}
