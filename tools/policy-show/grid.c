/* A state that is given a range is an axis of its own. The states that are given nothing move
 * together from their lower to their upper bounds, as batteries that are equally full. */
#include "points.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/number.h"
#include "solve/policy/bytes.h"
#include "solve/sddp/binary_digits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_GRID_POINTS = 10000000 };

enum course { COURSE_FIXED, COURSE_OWN_AXIS, COURSE_WITH_OTHERS };

struct range {
    enum course course;
    double low, high;
};

static bool find_state(const struct names *states, const char *name, size_t *state,
                       struct error *error)
{
    *state = names_find(states, name);
    if (*state != NOT_FOUND)
        return true;
    const char *meant = closest_name(name, (const char *const *)states->items, states->count);
    return meant ? fail(error, "there is no state '%s'; did you mean '%s'?", name, meant)
                 : fail(error, "there is no state '%s'; policy-show POLICY lists them", name);
}

static bool parse_range(const char *text, struct range *range, struct error *error)
{
    const char *rest;
    if (!number_read(text, &range->low, &rest, error))
        return false;
    range->course = *rest ? COURSE_OWN_AXIS : COURSE_FIXED;
    range->high = range->low;
    if (*rest && (*rest != ':' || !number_read(rest + 1, &range->high, NULL, error)))
        return fail(error, "'%s' is neither a number nor LOW:HIGH", text);
    return (is_safe_number(range->low) && is_safe_number(range->high)) ||
           fail(error, "'%s' is too large", text);
}

static bool apply_setting(const char *setting, const struct names *states, bool has_grid,
                          struct range *ranges, struct error *error)
{
    char *name = duplicate_text(setting, error);
    if (!name)
        return false;
    char *value = strrchr(name, '=');
    if (value)
        *value++ = '\0';
    size_t state;
    bool applied =
        (value || fail(error, "write NAME=VALUE")) && find_state(states, name, &state, error) &&
        parse_range(value, &ranges[state], error) &&
        (has_grid || ranges[state].course == COURSE_FIXED || fail(error, "a range needs --grid N"));
    free(name);
    return applied || fail_within(error, "--state %s", setting);
}

static bool set_ranges(const struct policy *policy, const struct point_request *request,
                       struct range *ranges, struct error *error)
{
    const struct program *program = &policy->model.program;
    /* A generator's output is a state too, but no part of how full the batteries are. */
    size_t moving = model_storage(&policy->model) ? model_storage(&policy->model)->store_count
                                                  : own_state_count(program);
    for (size_t i = 0; i < program->states.count; i++)
        ranges[i] = (struct range){request->grid && i < moving ? COURSE_WITH_OTHERS : COURSE_FIXED,
                                   program->initial_state[i], program->initial_state[i]};
    for (size_t i = 0; i < request->states.count; i++)
        if (!apply_setting(request->states.items[i], &program->states, request->grid > 0, ranges,
                           error))
            return false;
    return true;
}

/* The widest bounds that the stage's nodes put on the outgoing state. */
static bool take_bounds(const struct program *program, size_t stage, size_t state,
                        struct range *range, struct error *error)
{
    range->low = INFINITY;
    range->high = -INFINITY;
    for (size_t node = 0; node < program->lattice.stages[stage].node_count; node++) {
        const struct lp_column *column =
            &program->stages[stage].nodes[node].columns[program->states.count + state];
        range->low = fmin(range->low, column->lower);
        range->high = fmax(range->high, column->upper);
    }
    const char *name = program->states.items[state];
    return (is_safe_number(range->low) && is_safe_number(range->high)) ||
           fail(error, "the state '%s' has no bounds to span; give --state '%s=LOW:HIGH'", name,
                name);
}

static bool count_points(const struct range *ranges, size_t state_count, size_t steps,
                         size_t *count, struct error *error)
{
    bool others_counted = false;
    *count = 1;
    for (size_t i = 0; i < state_count; i++) {
        bool with_others = ranges[i].course == COURSE_WITH_OTHERS;
        if (ranges[i].course == COURSE_FIXED || (with_others && others_counted))
            continue;
        others_counted |= with_others;
        if (*count > MAX_GRID_POINTS / steps)
            return fail(error, "the grid has more than %d points; use a smaller --grid",
                        MAX_GRID_POINTS);
        *count *= steps;
    }
    return true;
}

/* The digits of `index`, in base `steps`, are the positions along the axes. */
static void locate(const struct range *ranges, size_t state_count, size_t steps, size_t index,
                   double *state)
{
    size_t shared = NOT_FOUND;
    for (size_t i = state_count; i-- > 0;) {
        state[i] = ranges[i].low;
        if (ranges[i].course == COURSE_FIXED)
            continue;
        size_t position = shared;
        if (ranges[i].course == COURSE_OWN_AXIS || shared == NOT_FOUND) {
            position = index % steps;
            index /= steps;
        }
        if (ranges[i].course == COURSE_WITH_OTHERS)
            shared = position;
        state[i] += (ranges[i].high - ranges[i].low) * (double)position / (double)(steps - 1);
    }
}

bool points_on_grid(const struct policy *policy, const struct point_request *request,
                    struct points *points, struct error *error)
{
    const struct program *program = &policy->model.program;
    struct range ranges[MAX_STATES];
    double state[MAX_STATES];
    size_t first, end, count, state_count = program->states.count;
    size_t steps = request->grid > 2 ? request->grid : 2;
    if (!requested_stages(request, &program->lattice, &first, &end, error) ||
        !set_ranges(policy, request, ranges, error) ||
        !count_points(ranges, state_count, steps, &count, error))
        return false;
    for (size_t stage = first; stage < end; stage++) {
        for (size_t i = 0; i < state_count; i++)
            if (ranges[i].course == COURSE_WITH_OTHERS &&
                !take_bounds(program, stage, i, &ranges[i], error))
                return false;
        for (size_t index = 0; index < count; index++) {
            locate(ranges, state_count, steps, index, state);
            set_binary_digits(program, state);
            struct point point = {.stage = stage, .node = request->node};
            if (!points_add(points, program, point, state, error))
                return false;
        }
    }
    return points->count > 0 ||
           fail(error, "there is no node %zu there; policy-show --lattice shows the nodes",
                request->node + 1);
}
