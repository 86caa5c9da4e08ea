#include "solve/recursion/convex_bound.h"

#include "common/limits.h"
#include "common/memory.h"
#include "solve/recursion/slice.h"

#include <stdlib.h>

struct node_room {
    struct moves moves, above;
    struct slice capped;
};

struct cap_room {
    struct kinks kinks;
    struct piecewise thinned;
};

struct work {
    const struct convex_bound *problem;
    double price;
    size_t stage, width;
    struct slice *futures, *values; /* [node][cap] */
    struct value_function *along;   /* the values as functions of the level alone */
    struct node_room *nodes;
    struct cap_room *caps;
};

static bool value_under_cap(const struct work *work, const struct mode_step *step, size_t node,
                            size_t k, struct slice *value, struct error *error)
{
    struct peak_axis axis = work->problem->caps;
    struct node_room *room = &work->nodes[node];
    double caps[MAX_PEAK_AXES] = {0}, rise = 1e-7 * axis.caps[axis.count - 1];
    caps[work->problem->axis] = axis.caps[k];
    step->moves(step->context, 0, caps, &room->moves);
    caps[work->problem->axis] += rise;
    step->moves(step->context, 0, caps, &room->above);
    return moves_check(&room->moves, error) && moves_check(&room->above, error) &&
           slice_convolve(&room->moves, &room->above, rise, &work->futures[node * axis.count + k],
                          value, error);
}

/* The charge for the peak so far, plus the value from a peak of 0. */
static bool close_period(const struct work *work, struct slice *values, struct error *error)
{
    for (size_t k = work->problem->caps.count; k-- > 0;) {
        if (!RESERVE(&values[k].planes, &values[k].capacity, values->count, error))
            return false;
        values[k].count = values->count;
        for (size_t i = 0; i < values->count; i++) {
            values[k].planes[i] = values->planes[i];
            values[k].planes[i].intercept += work->price * work->problem->caps.caps[k];
            values[k].planes[i].peak_slope = work->price;
        }
    }
    return true;
}

static bool trace(const struct slice *slice, struct piecewise *function, struct error *error)
{
    if (!RESERVE(&function->pieces, &function->capacity, slice->count, error))
        return false;
    piecewise_restart(function, slice->levels);
    for (const struct plane *plane = slice->planes; function->count < slice->count; plane++)
        function->pieces[function->count++] = (struct piece){
            plane->from, plane->intercept + plane->slope * plane->from, plane->slope};
    return true;
}

static bool find_values(void *context, size_t node, struct error *error)
{
    const struct work *work = context;
    const struct mode_model *model = work->problem->model;
    struct peak_axis axis = work->problem->caps;
    struct mode_step step = model->step(model->context, work->stage, node);
    struct slice *values = &work->values[node * axis.count], *capped = &work->nodes[node].capped;
    size_t top = axis.count - 1;
    bool found = value_under_cap(work, &step, node, top, &values[top], error);
    for (size_t i = 0; i < values[top].count; i++) /* no higher cap is of any use */
        values[top].planes[i].peak_slope = greater_of(values[top].planes[i].peak_slope, 0);
    for (size_t k = top; found && k-- > 0;)
        found =
            value_under_cap(work, &step, node, k, capped, error) &&
            slice_raise(capped, &values[k + 1], axis.caps[k + 1] - axis.caps[k], &values[k], error);
    found = found && (!step.starts_period || close_period(work, values, error));
    for (size_t k = 0; found && k < axis.count; k++)
        found = trace(&values[k], &work->along[node * axis.count + k].lower, error);
    return found;
}

/* Adds to each future of the stage before the mean of the values' planes at that level. */
static bool add_planes(const struct work *work, size_t k, double level, size_t *cursors,
                       struct error *error)
{
    const struct lattice *lattice = work->problem->model->lattice;
    size_t node_count = lattice->stages[work->stage].node_count,
           cap_count = work->problem->caps.count;
    struct plane touching[MAX_NODES];
    for (size_t j = 0; j < node_count; j++) {
        const struct slice *value = &work->values[j * cap_count + k];
        while (cursors[j] + 1 < value->count && value->planes[cursors[j] + 1].from <= level)
            cursors[j]++;
        touching[j] = value->planes[cursors[j]];
    }
    for (size_t node = 0; node < lattice_origins(lattice, work->stage); node++) {
        const double *weights = lattice_arrival(lattice, work->stage, node);
        struct plane mean = {0};
        for (size_t j = 0; j < node_count; j++) {
            mean.intercept += weights[j] * touching[j].intercept;
            mean.slope += weights[j] * touching[j].slope;
            mean.peak_slope += weights[j] * touching[j].peak_slope;
        }
        if (!slice_add(&work->futures[node * cap_count + k], mean, error))
            return false;
    }
    return true;
}

/* Any levels give a valid bound. These are as many as the nodes' plain mean needs. */
static bool find_futures(void *context, size_t k, struct error *error)
{
    const struct work *work = context;
    const struct lattice *lattice = work->problem->model->lattice;
    struct value_list list = {&work->along[k], lattice->stages[work->stage].node_count,
                              work->problem->caps.count};
    struct cap_room *room = &work->caps[k];
    double even[MAX_NODES], shortfall;
    size_t cursors[MAX_NODES];
    for (size_t j = 0; j < list.count; j++) {
        even[j] = 1 / (double)list.count;
        cursors[j] = 0;
    }
    for (size_t node = 0; node < work->width; node++)
        work->futures[node * list.stride + k].count = 0;
    bool found = kinks_merge(&room->kinks, list, false, error) &&
                 thin_expectation(&room->kinks, even,
                                  (struct thinning){.tolerance = work->problem->tolerance},
                                  &room->thinned, &shortfall, error);
    for (size_t i = 0; found && i < room->thinned.count; i++)
        found =
            add_planes(work, k, (room->thinned.pieces[i].x + piecewise_end(&room->thinned, i)) / 2,
                       cursors, error);
    return found;
}

static bool start(struct work *work, struct error *error)
{
    struct peak_axis axis = work->problem->caps;
    struct range levels = work->problem->model->space.levels;
    size_t count = work->width * axis.count;
    work->futures = allocate(count, sizeof *work->futures, error);
    work->values = allocate(count, sizeof *work->values, error);
    work->along = allocate(count, sizeof *work->along, error);
    work->nodes = allocate(work->width, sizeof *work->nodes, error);
    work->caps = allocate(axis.count, sizeof *work->caps, error);
    bool started = work->futures && work->values && work->along && work->nodes && work->caps;
    for (size_t i = 0; started && i < count; i++) {
        work->futures[i].levels = work->values[i].levels =
            work->nodes[i / axis.count].capped.levels = levels;
        started = slice_add(
            &work->futures[i],
            (struct plane){work->price * axis.caps[i % axis.count], .peak_slope = work->price},
            error);
    }
    return started;
}

static void release(struct work *work)
{
    size_t cap_count = work->problem->caps.count;
    for (size_t i = 0; work->futures && work->values && work->along && i < work->width * cap_count;
         i++) {
        free(work->futures[i].planes);
        free(work->values[i].planes);
        piecewise_free(&work->along[i].lower);
    }
    for (size_t node = 0; work->nodes && node < work->width; node++) {
        moves_free(&work->nodes[node].moves);
        moves_free(&work->nodes[node].above);
        free(work->nodes[node].capped.planes);
    }
    for (size_t k = 0; work->caps && k < cap_count; k++) {
        kinks_free(&work->caps[k].kinks);
        piecewise_free(&work->caps[k].thinned);
    }
    free(work->futures);
    free(work->values);
    free(work->along);
    free(work->nodes);
    free(work->caps);
}

bool convex_bound_find(const struct convex_bound *problem, double level, double *bound,
                       struct error *error)
{
    const struct lattice *lattice = problem->model->lattice;
    struct work work = {problem, problem->model->space.peak_prices[problem->axis],
                        lattice->stage_count, .width = lattice_width(lattice)};
    bool found = start(&work, error);
    while (found && work.stage-- > 0)
        found = team_for(problem->team, TEAM_ANYWHERE, lattice->stages[work.stage].node_count,
                         find_values, &work, error) &&
                (work.stage == 0 || team_for(problem->team, TEAM_ANYWHERE, problem->caps.count,
                                             find_futures, &work, error));
    *bound = 0;
    for (size_t node = 0; found && node < lattice->stages[0].node_count; node++) {
        const struct piecewise *value = &work.along[node * problem->caps.count].lower;
        *bound += lattice_arrival(lattice, 0, 0)[node] *
                  piece_at(value->pieces[piecewise_find(value, level)], level);
    }
    release(&work);
    return found;
}
