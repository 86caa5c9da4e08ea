#include "starting_point.h"

#include "common/text/input.h"
#include "solve/policy/cuts_csv.h"
#include "solve/sddp/binary_digits.h"

#include <math.h>
#include <string.h>

/* A lattice that went through a file again may differ in its last digits. */
static bool same(double a, double b)
{
    return a == b || fabs(a - b) <= 1e-10 * fmin(fabs(a), fabs(b));
}

static bool same_lp(const struct lp *a, const struct lp *b)
{
    bool equal = a->column_count == b->column_count && a->row_count == b->row_count &&
                 a->entry_count == b->entry_count && same(a->constant, b->constant);
    for (size_t j = 0; equal && j < a->column_count; j++)
        equal = same(a->columns[j].lower, b->columns[j].lower) &&
                same(a->columns[j].upper, b->columns[j].upper) &&
                same(a->columns[j].cost, b->columns[j].cost) &&
                a->columns[j].integer == b->columns[j].integer;
    for (size_t i = 0; equal && i < a->row_count; i++)
        equal = a->rows[i].count == b->rows[i].count && same(a->rows[i].lower, b->rows[i].lower) &&
                same(a->rows[i].upper, b->rows[i].upper);
    for (size_t k = 0; equal && k < a->entry_count; k++)
        equal = a->entries[k].column == b->entries[k].column &&
                same(a->entries[k].value, b->entries[k].value);
    return equal;
}

static bool same_stage(const struct program *a, const struct program *b, size_t t)
{
    size_t next = lattice_next_stage(&a->lattice, t);
    bool equal = true;
    for (size_t node = 0; equal && node < a->lattice.stages[t].node_count; node++) {
        equal = same_lp(&a->stages[t].nodes[node], &b->stages[t].nodes[node]);
        for (size_t k = 0; equal && next != NOT_FOUND && k < a->lattice.stages[next].node_count;
             k++)
            equal = same(lattice_departure(&a->lattice, t, node)[k],
                         lattice_departure(&b->lattice, t, node)[k]);
    }
    return equal;
}

/* Cuts do not depend on the initial state or the first probabilities, so those may differ. */
static bool same_problem(const struct program *a, const struct program *b)
{
    bool equal = a->maximise == b->maximise && a->states.count == b->states.count &&
                 a->lattice.stage_count == b->lattice.stage_count &&
                 a->lattice.cycle.to == b->lattice.cycle.to &&
                 same(a->lattice.cycle.discount, b->lattice.cycle.discount);
    for (size_t t = 0; equal && t < a->lattice.stage_count; t++)
        equal = a->lattice.stages[t].node_count == b->lattice.stages[t].node_count;
    for (size_t t = 0; equal && t < a->lattice.stage_count; t++)
        equal = same_stage(a, b, t);
    return equal;
}

static bool read_model(const struct training_request *request, struct model *model,
                       struct error *error)
{
    return model_read(request->model_path, request->lattice_path, &request->model, model, error) &&
           (model->source || add_binary_digits(&model->program, error));
}

static bool resume(const struct training_request *request, struct policy *policy,
                   struct error *error)
{
    if (!policy_load(request->resume_path, policy, error))
        return false;
    if (!request->model_path)
        return true;
    struct model given = {0};
    bool fits =
        read_model(request, &given, error) &&
        (same_problem(&given.program, &policy->model.program) ||
         fail_at(error, input_name(request->resume_path), 0,
                 "was trained on another model or lattice, so its cuts do not hold here; give the "
                 "same inputs and flags, or train afresh"));
    if (fits) {
        struct model stored = policy->model;
        policy->model = given;
        given = stored;
    }
    model_free(&given);
    return fits;
}

bool read_starting_point(const struct training_request *request, struct policy *policy,
                         struct error *error)
{
    bool read = request->resume_path ? resume(request, policy, error)
                                     : read_model(request, &policy->model, error) &&
                                           policy_allocate_futures(policy, &CUT_FUTURE, error);
    return read && (!request->cuts_path || cuts_csv_read(request->cuts_path, policy, error));
}
