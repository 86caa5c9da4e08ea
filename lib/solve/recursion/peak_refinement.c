#include "solve/recursion/peak_refinement.h"

#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

/* Short lattices get more paths, so that their rare nodes are met. */
enum { STEPS_TO_FOLLOW = 10000, FEWEST_PATHS = 50, MOST_PATHS = 1000 };

struct walk {
    const struct mode_model *model;
    const struct futures *futures;
    struct peak_slack *slack;
    double weight; /* of a path */
    struct moves moves;
};

static void end_period(struct walk *walk, const struct peak_grid *grid, const double *caps)
{
    for (size_t w = 0; w < grid->axis_count; w++) {
        size_t k = peak_axis_find(grid->axes[w], caps[w]);
        k += k == 0 && grid->axes[w].count > 1; /* a small peak may be better than none */
        double width = k ? grid->axes[w].caps[k] - grid->axes[w].caps[k - 1] : 0;
        double given = walk->weight * walk->model->space.peak_prices[w] * width;
        walk->slack->by_cap.axes[w].caps[k] += given;
        walk->slack->total += given;
    }
}

static bool follow_path(struct walk *walk, const size_t *nodes, struct mode_state state,
                        struct error *error)
{
    const struct mode_model *model = walk->model;
    struct mode_prospect prospect = {&model->space, .term_count = 1};
    for (size_t t = 0; t < model->lattice->stage_count; t++) {
        const struct mode_future *future =
            futures_at(walk->futures, t, walk->futures->stages[t].of_node[nodes[t]]);
        prospect.terms[0] = (struct mode_term){future, 1};
        prospect.grid = &future->grid;
        struct mode_step step = model->step(model->context, t, nodes[t]);
        struct mode_decision decision;
        if (step.starts_period)
            end_period(walk, &future->grid, state.peaks);
        if (!mode_decide(&prospect, &step, &state, &walk->moves, &decision, error))
            return false;
        state = (struct mode_state){decision.move.level, decision.mode, {0}};
        memcpy(state.peaks, decision.caps, sizeof state.peaks);
        if (t + 1 == model->lattice->stage_count)
            end_period(walk, &future->grid, state.peaks);
    }
    return true;
}

bool peak_slack_measure(struct peak_slack *slack, const struct mode_model *model,
                        const struct futures *futures, const struct mode_state *initial,
                        uint64_t seed, struct error *error)
{
    const struct mode_future *first = futures_at(futures, 0, 0);
    if (!peak_grid_copy(&slack->by_cap, &first->grid, error))
        return false;
    slack->total = 0;
    for (size_t w = 0; w < first->grid.axis_count; w++)
        memset(slack->by_cap.axes[w].caps, 0, first->grid.axes[w].count * sizeof(double));
    size_t paths = STEPS_TO_FOLLOW / model->lattice->stage_count;
    paths = paths < FEWEST_PATHS ? FEWEST_PATHS : paths > MOST_PATHS ? MOST_PATHS : paths;
    struct walk walk = {model, futures, slack, .weight = 1 / (double)paths};
    size_t *nodes = allocate(model->lattice->stage_count, sizeof *nodes, error);
    bool followed = nodes != NULL;
    for (size_t path = 0; followed && path < paths; path++) {
        struct random random = random_stream(seed, "peaks", path);
        lattice_sample_path(model->lattice, &random, nodes);
        followed = follow_path(&walk, nodes, *initial, error);
    }
    moves_free(&walk.moves);
    free(nodes);
    return followed;
}

/* The fewest parts for a given total are in proportion to the root of what each cell gives away:
 * `fineness` times that. */
static double width_at(struct peak_axis axis, const double *given, double fineness, double grading,
                       double cap)
{
    double width = INFINITY;
    for (size_t k = 1; k < axis.count; k++) {
        double distance = greater_of(greater_of(axis.caps[k - 1] - cap, cap - axis.caps[k]), 0);
        if (given[k] > 0)
            width =
                lesser_of(width, (axis.caps[k] - axis.caps[k - 1]) / (fineness * sqrt(given[k])) +
                                     grading * distance);
    }
    return greater_of(width, 1e-10 * axis.caps[axis.count - 1]);
}

static bool refine_axis(struct peak_grid *finer, struct peak_axis axis, const double *given,
                        double fineness, double grading, struct error *error)
{
    double *caps = NULL;
    size_t count = 0, capacity = 0;
    bool refined = true;
    for (size_t k = 0; refined && k < axis.count;) {
        double width = count ? width_at(axis, given, fineness, grading, caps[count - 1]) : INFINITY;
        double left = count ? axis.caps[k] - caps[count - 1] : 0, parts = ceil(left / width - 0.2);
        if ((refined = RESERVE(&caps, &capacity, count + 1, error))) {
            caps[count] = parts > 1 ? caps[count - 1] + left / parts : axis.caps[k++];
            count++;
        }
    }
    refined = refined && peak_grid_add(finer, caps, count, error);
    free(caps);
    return refined;
}

bool peak_grid_refine(struct peak_grid *finer, const struct peak_grid *grid,
                      const struct peak_slack *slack, double aim, double grading,
                      struct error *error)
{
    double roots = 0;
    for (size_t w = 0; w < grid->axis_count; w++)
        for (size_t k = 0; k < grid->axes[w].count; k++)
            roots += sqrt(slack->by_cap.axes[w].caps[k]);
    for (size_t w = 0; w < grid->axis_count; w++)
        if (!refine_axis(finer, grid->axes[w], slack->by_cap.axes[w].caps, roots / aim, grading,
                         error))
            return false;
    return true;
}
