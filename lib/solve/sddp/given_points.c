#include "solve/sddp/given_points.h"

#include "common/memory.h"
#include "site/load/state_table.h"

#include <stdlib.h>

enum { MOST_POINTS_A_STAGE = 100000 };

struct stage_points {
    size_t count, capacity;
    double *states;
};

static bool read_points(struct state_table *file, const struct program *program,
                        struct stage_points *stages, struct error *error)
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
        struct stage_points *points = &stages[t];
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

bool cut_at_given_points(struct backward_pass *pass, const char *path, struct error *error)
{
    const struct policy *policy = pass->nodes->run->policy;
    size_t stage_count = policy->model.program.lattice.stage_count;
    struct stage_points *stages = allocate(stage_count, sizeof *stages, error);
    if (!stages)
        return false;
    struct state_table file;
    bool made = state_table_open(&file, path, &policy->model, error) &&
                read_points(&file, &policy->model.program, stages, error);
    table_close(file.table);
    for (size_t t = stage_count; t-- > 0;) {
        if (made && t + 1 < stage_count && stages[t].count)
            made = backward_step(pass, t, stages[t].states, stages[t].count, error);
        free(stages[t].states);
    }
    free(stages);
    return made;
}
