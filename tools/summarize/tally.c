#include "tally.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

/* Paths are held up to this size even when they seem to come in order, so that a small file may
 * change its order midway. */
enum { LEDGER_WINDOW_BYTES = 2 << 20 };
static const double PROBABILITY_TOLERANCE = 1e-5;

static bool check_horizon(struct tally *tally, const struct paired_path *path, struct error *error)
{
    const struct run *run = path->staged;
    if (run && tally->stage_count == 0) {
        tally->first_stage = run->first_stage;
        tally->stage_count = run->row_count;
    }
    return !run ||
           (run->first_stage == tally->first_stage && run->row_count == tally->stage_count) ||
           fail_at(error, run->file, run->line,
                   "path %s has stages %zu to %zu, but the first path has %zu to %zu; the "
                   "trajectories are cut off or of different horizons",
                   path->name, run->first_stage, run->last_stage, tally->first_stage,
                   tally->first_stage + tally->stage_count - 1);
}

static bool compare_held_paths(struct tally *tally, struct error *error)
{
    const struct schema *schema = &tally->input.schema;
    struct roles roles;
    if (tally->comparison.path_count == 0 &&
        (!roles_assign(&schema->policies, tally->request.baseline, &roles, error) ||
         !comparison_start(&tally->comparison, schema, roles, error)))
        return false;
    for (size_t path = 0; path < tally->ledger.paths.count; path++) {
        struct paired_path paired;
        if (!ledger_pair(&tally->ledger, path, &paired, error) ||
            !check_horizon(tally, &paired, error))
            return false;
        comparison_add(&tally->comparison, &paired);
        tally->probability += paired.probability;
    }
    return true;
}

/* Whether the held paths look complete. One policy alone may just as well be the first of several
 * that follow each other, unless the file is marked as policy-sim's, which goes path by path. */
static bool looks_complete(const struct tally *tally)
{
    const struct schema *schema = &tally->input.schema;
    struct roles roles;
    struct error ignored;
    return (schema->policies.count > 1 || schema->marks_end) &&
           tally->ledger.run_count == tally->ledger.paths.count * schema->policies.count &&
           roles_assign(&schema->policies, tally->request.baseline, &roles, &ignored);
}

/* Keeps memory constant for rows that come in path order. */
static bool forget_old_paths(struct tally *tally, const struct trajectory_row *row,
                             struct error *error)
{
    if (!tally->may_forget)
        return true;
    bool in_order = row->path_number != NOT_FOUND && row->path_number >= tally->highest_path;
    if (tally->comparison.path_count > 0 &&
        (!in_order || row->policy >= tally->comparison.policy_count)) {
        tally->forgot_too_soon = true;
        return fail_at(error, row->file, row->line,
                       "the trajectories do not pair up: policy '%s' on path %s comes long after "
                       "the rest of that path; sort the rows by path, or give them as a file "
                       "rather than a pipe",
                       tally->input.schema.policies.items[row->policy], row->path);
    }
    tally->may_forget = in_order;
    if (!in_order || row->path_number == tally->highest_path)
        return true;
    tally->highest_path = row->path_number;
    if (ledger_bytes(&tally->ledger) < LEDGER_WINDOW_BYTES || !looks_complete(tally))
        return true;
    bool compared = compare_held_paths(tally, error);
    ledger_clear(&tally->ledger);
    return compared;
}

static bool add_row(struct tally *tally, const struct trajectory_row *row, struct error *error)
{
    const struct schema *schema = &tally->input.schema;
    enum breakdown by = tally->request.by;
    return forget_old_paths(tally, row, error) && ledger_add(&tally->ledger, row, error) &&
           (by != BY_POLICY || resampling_add(&tally->resampling, schema, row, error)) &&
           (by != BY_MONTH || months_add(&tally->months, schema, row, error)) &&
           (by != BY_STAGE || bands_add(&tally->bands, schema, row, error));
}

static bool finish(struct tally *tally, struct error *error)
{
    if (!compare_held_paths(tally, error))
        return false;
    if (tally->input.schema.exact && fabs(tally->probability - 1) > PROBABILITY_TOLERANCE)
        return fail_at(error, tally->input.sources[0].row.file, 0,
                       "the probabilities of the paths sum to %.7g, not 1; the trajectories are "
                       "cut off, or paths were left out",
                       tally->probability);
    comparison_finish(&tally->comparison);
    if (tally->request.by == BY_POLICY)
        return resampling_finish(&tally->resampling, &tally->comparison, error);
    return tally->request.by != BY_MONTH ||
           months_compare(&tally->months, tally->comparison.roles, error);
}

static bool read_once(struct tally *tally, struct tally_request request, bool may_forget,
                      struct error *error)
{
    *tally = (struct tally){
        .request = request, .ledger = {.schema = &tally->input.schema}, .may_forget = may_forget};
    enum detail detail = request.by == BY_STAGE   ? DETAIL_ALL_VALUES
                         : request.by == BY_MONTH ? DETAIL_ALL_SOURCES
                                                  : DETAIL_USUAL;
    if (!trajectories_open(&tally->input, request.paths, request.path_count, detail, error))
        return false;
    const struct trajectory_row *row;
    enum read_result result;
    while ((result = trajectories_next(&tally->input, &row, error)) == READ_RECORD)
        if (!add_row(tally, row, error))
            return false;
    return result == READ_END && finish(tally, error);
}

static bool can_be_read_again(struct tally_request request)
{
    for (size_t i = 0; i < request.path_count; i++) {
        struct stat status;
        if (strcmp(request.paths[i], "-") == 0 || stat(request.paths[i], &status) != 0 ||
            !S_ISREG(status.st_mode))
            return false;
    }
    return request.path_count > 0;
}

bool tally_read(struct tally *tally, struct tally_request request, struct error *error)
{
    if (read_once(tally, request, request.by == BY_POLICY, error))
        return true;
    if (!tally->forgot_too_soon || !can_be_read_again(request))
        return false;
    tally_free(tally);
    return read_once(tally, request, false, error);
}

void tally_free(struct tally *tally)
{
    bands_free(&tally->bands);
    resampling_free(&tally->resampling);
    months_free(&tally->months);
    comparison_free(&tally->comparison);
    ledger_free(&tally->ledger);
    trajectories_close(&tally->input);
}
