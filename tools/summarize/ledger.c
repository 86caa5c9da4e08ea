#include "ledger.h"

#include "common/memory.h"
#include "common/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const size_t MAX_LEDGER_BYTES = (size_t)2 << 30;
/* Another program may have written fewer digits. */
static const double ROUNDING = 2e-6;

#define UNPAIRED "the trajectories do not pair up: "
#define SAME_PATHS "simulate all policies on the same lattice or data, with the same seed"

static uint64_t stage_mark(size_t stage)
{
    struct random random = {stage};
    return random_bits(&random);
}

size_t ledger_bytes(const struct ledger *ledger)
{
    return ledger->run_count *
           (sizeof(struct run) + ledger->schema->measures.count * sizeof(double));
}

static bool find_path(struct ledger *ledger, const char *name, struct error *error)
{
    size_t known = ledger->paths.count;
    if (known && strcmp(ledger->paths.items[ledger->latest_path], name) == 0)
        return true;
    if (!RESERVE(&ledger->first_runs, &ledger->path_capacity, known + 1, error))
        return false;
    ledger->first_runs[known] = NOT_FOUND;
    ledger->latest_path = names_add(&ledger->paths, name, error);
    return ledger->latest_path != NOT_FOUND;
}

/* The run that the row belongs to, which may be new; NOT_FOUND on failure. */
static size_t find_run(struct ledger *ledger, const struct trajectory_row *row, struct error *error)
{
    if (!find_path(ledger, row->path, error))
        return NOT_FOUND;
    size_t *first = &ledger->first_runs[ledger->latest_path];
    for (size_t run = *first; run != NOT_FOUND; run = ledger->runs[run].next)
        if (ledger->runs[run].policy == row->policy)
            return run;

    size_t run = ledger->run_count, width = ledger->schema->measures.count;
    if (ledger_bytes(ledger) > MAX_LEDGER_BYTES) {
        error_format(error, row->file, row->line,
                     "the paths held in memory pass the limit of 2 GiB; use fewer, or sort the "
                     "rows by path and leave out --by");
        return NOT_FOUND;
    }
    if (!RESERVE(&ledger->runs, &ledger->run_capacity, run + 1, error) ||
        !RESERVE(&ledger->amounts, &ledger->amount_capacity, (run + 1) * width, error))
        return NOT_FOUND;
    memset(ledger->amounts + run * width, 0, width * sizeof(double));
    ledger->runs[run] = (struct run){.policy = row->policy,
                                     .next = *first,
                                     .first_stage = row->stage,
                                     .last_stage = row->stage,
                                     .probability = row->probability};
    *first = ledger->run_count++;
    return run;
}

static void checksum_add(struct checksum *checksum, double term)
{
    checksum->sum += term;
    checksum->size += fabs(term);
}

/* NaN, which is unknown, differs from nothing. */
static bool checksums_differ(struct checksum a, struct checksum b)
{
    return fabs(a.sum - b.sum) > ROUNDING * fmax(a.size, b.size);
}

static bool probabilities_differ(double a, double b)
{
    return fabs(a - b) > ROUNDING * a;
}

static bool repeated(const struct ledger *ledger, const struct run *run, const char *path,
                     struct error *error)
{
    return fail_at(error, run->file, run->line,
                   "policy '%s' has repeated rows on path %s; give each policy once, and rename "
                   "one if two have the same name",
                   ledger->schema->policies.items[run->policy], path);
}

bool ledger_add(struct ledger *ledger, const struct trajectory_row *row, struct error *error)
{
    size_t index = find_run(ledger, row, error), width = ledger->schema->measures.count;
    if (index == NOT_FOUND)
        return false;
    struct run *run = &ledger->runs[index];
    run->file = row->file;
    run->line = row->line;
    if (run->row_count++ > 0 && (row->stage == NOT_FOUND || run->last_stage == NOT_FOUND))
        return repeated(ledger, run, row->path, error);
    if (probabilities_differ(run->probability, row->probability))
        return fail_at(error, row->file, row->line,
                       "the probability changes along path %s; give the whole path's in each row",
                       row->path);
    if (row->stage < run->first_stage)
        run->first_stage = row->stage;
    if (row->stage > run->last_stage)
        run->last_stage = row->stage;

    /* Uneven weights, so that outcomes which trade places do not cancel. They are whole numbers,
     * so that the sum of the nodes is exact in any order. */
    uint64_t mark = stage_mark(row->stage);
    double weight = (double)(mark >> 52 | 1 << 11);
    run->stage_marks += mark;
    run->nodes += weight * row->outcome.node;
    checksum_add(&run->net_load, weight * row->outcome.net_load_mw);
    checksum_add(&run->net_load_mwh, row->outcome.net_load_mwh);
    double *amounts = ledger->amounts + index * width;
    for (size_t i = 0; i < ledger->schema->first_peak; i++)
        amounts[i] += row->amounts[i];
    for (size_t i = ledger->schema->first_peak; i < width; i++)
        amounts[i] = row->amounts[i] < amounts[i] ? amounts[i] : row->amounts[i];
    return true;
}

static bool check_stages(const struct ledger *ledger, const struct run *run, const char *path,
                         struct error *error)
{
    size_t span = run->last_stage - run->first_stage + 1;
    if (run->row_count > span)
        return repeated(ledger, run, path, error);
    uint64_t marks = 0;
    for (size_t i = 0; i < run->row_count; i++)
        marks += stage_mark(run->first_stage + i);
    return (run->row_count == span && marks == run->stage_marks) ||
           fail_at(error, run->file, run->line,
                   "policy '%s' lacks a stage between %zu and %zu on path %s; simulate again",
                   ledger->schema->policies.items[run->policy], run->first_stage, run->last_stage,
                   path);
}

static bool check_pair(const struct ledger *ledger, const struct run *run, const struct run *other,
                       const char *path, struct error *error)
{
    char *const *names = ledger->schema->policies.items;
    bool staged = run->last_stage != NOT_FOUND && other->last_stage != NOT_FOUND;
    if (staged && (run->first_stage != other->first_stage || run->last_stage != other->last_stage))
        return fail_at(error, run->file, run->line,
                       UNPAIRED "on path %s policy '%s' has stages %zu to %zu, but '%s' has %zu to "
                                "%zu; they are cut off or of different horizons",
                       path, names[run->policy], run->first_stage, run->last_stage,
                       names[other->policy], other->first_stage, other->last_stage);
    const char *difference = NULL;
    if (checksums_differ(run->net_load, other->net_load) ||
        checksums_differ(run->net_load_mwh, other->net_load_mwh))
        difference = "net load";
    else if (staged && fabs(run->nodes - other->nodes) > 0.5)
        difference = "nodes";
    else if (probabilities_differ(run->probability, other->probability))
        difference = "probability";
    return !difference ||
           fail_at(error, run->file, run->line,
                   UNPAIRED "policies '%s' and '%s' differ in the %s of path %s; " SAME_PATHS,
                   names[other->policy], names[run->policy], difference, path);
}

bool ledger_pair(const struct ledger *ledger, size_t path, struct paired_path *paired,
                 struct error *error)
{
    const struct schema *schema = ledger->schema;
    const struct run *first = &ledger->runs[ledger->first_runs[path]];
    paired->name = ledger->paths.items[path];
    paired->probability = first->probability;
    paired->staged = NULL;
    for (size_t policy = 0; policy < schema->policies.count; policy++)
        paired->amounts[policy] = NULL;
    for (size_t run = ledger->first_runs[path]; run != NOT_FOUND; run = ledger->runs[run].next)
        if (!check_stages(ledger, &ledger->runs[run], paired->name, error))
            return false;
    for (size_t index = ledger->first_runs[path]; index != NOT_FOUND;) {
        const struct run *run = &ledger->runs[index];
        /* With every other, since one that lacks a column cannot vouch for the rest. */
        for (size_t other = run->next; other != NOT_FOUND; other = ledger->runs[other].next)
            if (!check_pair(ledger, run, &ledger->runs[other], paired->name, error))
                return false;
        if (run->last_stage != NOT_FOUND)
            paired->staged = run;
        paired->amounts[run->policy] = ledger->amounts + index * schema->measures.count;
        index = run->next;
    }
    for (size_t policy = 0; policy < schema->policies.count; policy++)
        if (!paired->amounts[policy])
            return fail_at(error, first->file, first->line,
                           UNPAIRED "path %s has policy '%s' but not '%s'; they are cut off, or "
                                    "the policies did not run on the same paths",
                           paired->name, schema->policies.items[first->policy],
                           schema->policies.items[policy]);
    return true;
}

void ledger_clear(struct ledger *ledger)
{
    names_free(&ledger->paths);
    ledger->run_count = 0;
}

void ledger_free(struct ledger *ledger)
{
    names_free(&ledger->paths);
    free(ledger->first_runs);
    free(ledger->runs);
    free(ledger->amounts);
}
