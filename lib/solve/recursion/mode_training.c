#include "solve/recursion/mode_training.h"

#include "common/memory.h"
#include "solve/recursion/convex_bound.h"
#include "solve/recursion/peak_refinement.h"

#include <stdlib.h>

enum {
    MOST_PIECES = 3000000, /* 72 MB, and as much again while they are written */
    MOST_FUNCTIONS = 1000000,
    FIRST_CELLS = 9,
    SLICES_PER_CELL = 3, /* where it is in use */
    MOST_IDLE_ITERATIONS = 4,
};

/* The first iteration only has to find the size of the optimum. */
static const struct tolerance FIRST_TOLERANCE = {.relative = 2e-3};

/* How to close a gap, by what is most in the way. */
struct approach {
    double grid_share; /* of the gap; the rest is left to thinning */
    double narrowing;  /* the most by which an iteration divides the gap, as it learns as it goes */
    double grading;    /* see peak_grid_refine */
};

static const struct approach WITHOUT_PEAKS = {0, 1e5, 0};
/* This bound would only flee to a wide cell next door, so widths must grow slowly. */
static const struct approach BY_LOWER_CAPS = {0.6, 8, 0.2};
static const struct approach BY_PLANES = {0.15, 1000, 1};
/* Where the load forces the peak up, the policy pays for part of a cell that it does not need. */
static const struct approach BY_PLANES_AND_CAPS = {0.7, 6, 0.5};

struct training {
    struct run *run;
    const struct mode_model *model;
    const struct mode_state *initial;
    const struct future_kind *kind;
    struct peak_grid grid;
    const struct approach *approach;
    bool has_planes;
    size_t rising_peaks;
    size_t convex_axis; /* the one peak of a convex model */
    struct tolerance tolerance;
    struct peak_slack slack;
    size_t piece_count;
    double thinning; /* the part of the gap that is due to it */
};

struct pass {
    bool is_bound; /* each cell pays for the caps below its own */
    struct futures futures;
    bool is_whole;                      /* rather than cut short by the time limit */
    size_t piece_count, counted_before; /* the latter at the stage before */
    double loosening;                   /* of the tolerance, to keep within the limit on pieces */
    double value, shortfall;
};

static bool make_first_grid(struct training *training, struct error *error)
{
    const struct mode_model *model = training->model;
    double highest[MAX_PEAK_AXES];
    size_t rising = mode_model_highest_peaks(model, 0, highest, error);
    if (rising == NOT_FOUND)
        return false;
    training->rising_peaks = rising;
    size_t count = (size_t)ceil(pow(FIRST_CELLS, 1 / fmax((double)rising, 1)));
    training->has_planes =
        model->is_convex && rising == 1 && model->space.levels.low < model->space.levels.high;
    training->approach = rising ? &BY_LOWER_CAPS : &WITHOUT_PEAKS;
    for (size_t w = 0; w < model->space.peak_count; w++) {
        if (!peak_grid_add_even(&training->grid, 0, highest[w], count, error))
            return false;
        if (highest[w] > 0)
            training->convex_axis = w;
    }
    return true;
}

static bool check_size(const struct training *training, struct error *error)
{
    const struct futures *futures = &training->run->policy->futures;
    size_t modes = training->model->space.mode_count, cells = peak_grid_cells(&training->grid),
           count = 0;
    for (size_t t = 0; t < futures->stage_count; t++)
        count += futures->stages[t].count;
    return count * modes * cells <= MOST_FUNCTIONS ||
           fail(error,
                "%zu future costs, each in %zu modes and for %zu sets of peaks, are more than the "
                "limit of %d; "
                "use fewer stages or nodes, shorter least times, or fewer peak charges",
                count, modes, cells, MOST_FUNCTIONS);
}

static double *list_charges(const struct training *training, bool is_bound, struct error *error)
{
    const struct peak_grid *grid = &training->grid;
    double *charges = allocate(peak_grid_cells(grid), sizeof *charges, error);
    for (size_t cell = 0; charges && cell < peak_grid_cells(grid); cell++)
        for (size_t w = 0; w < grid->axis_count; w++) {
            size_t k = peak_grid_index(grid, cell, w);
            charges[cell] +=
                training->model->space.peak_prices[w] * grid->axes[w].caps[k - (is_bound && k)];
        }
    return charges;
}

static bool decide_first_stage(const struct training *training, struct pass *pass,
                               struct error *error)
{
    const struct mode_model *model = training->model;
    const double *arrival = lattice_arrival(model->lattice, 0, 0);
    struct moves moves = {0};
    bool decided = true;
    for (size_t node = 0; decided && node < model->lattice->stages[0].node_count; node++) {
        struct mode_prospect prospect = {&model->space, &training->grid, .term_count = 1};
        prospect.terms[0] = (struct mode_term){
            futures_at(&pass->futures, 0, pass->futures.stages[0].of_node[node]), 1};
        struct mode_step step = model->step(model->context, 0, node);
        struct mode_decision decision;
        decided = mode_decide(&prospect, &step, training->initial, &moves, &decision, error);
        pass->value += arrival[node] * decision.move.cost;
    }
    moves_free(&moves);
    return decided;
}

static bool step_back(struct mode_recursion *modes, struct pass *pass, struct error *error)
{
    if (!mode_recursion_step_back(modes, error))
        return false;
    double most = 0;
    for (size_t node = 0; node < modes->model->lattice->stages[modes->recursion.stage].node_count;
         node++)
        most = fmax(most, recursion_shortfall(&modes->recursion, node));
    pass->shortfall += most;
    return mode_futures_keep(&pass->futures, modes, &pass->piece_count, error);
}

/* Pieces can grow faster than foreseen. If the stages that are left would pass the limit at the
 * present rate, they are thinned more. */
static void keep_within_limit(struct tolerance *tolerance, struct tolerance wanted,
                              size_t stages_left, struct pass *pass)
{
    size_t added = pass->piece_count - pass->counted_before;
    double factor = pass->piece_count + added * stages_left > MOST_PIECES ? 1.2 : 1 / 1.2;
    pass->counted_before = pass->piece_count;
    pass->loosening = fmin(fmax(factor * pass->loosening, 1), 10);
    *tolerance =
        (struct tolerance){pass->loosening * wanted.absolute, pass->loosening * wanted.relative};
}

static bool make_pass(const struct training *training, struct pass *pass, struct error *error)
{
    struct run *run = training->run;
    double *charges = list_charges(training, pass->is_bound, error);
    struct mode_recursion modes = {
        training->model, &training->grid, charges, !pass->is_bound,
        .recursion = {.team = run->team, .thinning.tolerance = training->tolerance}};
    bool made = charges && futures_allocate(&pass->futures, training->kind, run->program, error) &&
                mode_recursion_start(&modes, (struct mode_ending){0}, error) &&
                mode_futures_keep(&pass->futures, &modes, &pass->piece_count, error);
    while (made && modes.recursion.stage > 0 && !(run->iteration && run_is_out_of_time(run))) {
        made = step_back(&modes, pass, error);
        keep_within_limit(&modes.recursion.thinning.tolerance, training->tolerance,
                          modes.recursion.stage, pass);
    }
    pass->is_whole = made && modes.recursion.stage == 0;
    mode_recursion_free(&modes);
    free(charges);
    return made && (!pass->is_whole || decide_first_stage(training, pass, error));
}

/* How much the first future varies over the range of the level. */
static double spread(const struct futures *futures)
{
    const struct piecewise *function =
        ((const struct mode_future *)futures_at(futures, 0, 0))->functions;
    return fabs(function->pieces->value -
                piece_at(function->pieces[function->count - 1], function->domain.high));
}

static void adopt(struct training *training, struct pass *policy, double bound)
{
    struct run *run = training->run;
    struct futures earlier = run->policy->futures;
    run->policy->futures = policy->futures;
    policy->futures = earlier;
    /* The file keeps nothing after the last stage, so neither does the policy. */
    training->kind->free(
        futures_at(&run->policy->futures, run->program->lattice.stage_count - 1, 0));
    training->piece_count = policy->piece_count;
    training->thinning = policy->shortfall;
    run->bound = run->iteration ? fmax(run->bound, bound) : bound;
    double gap = fmax(0, policy->value + training->thinning - run->bound);
    run->estimate = (struct policy_cost){run->bound + gap / 2, gap / 2, true};
    run->cost_scale = spread(&run->policy->futures);
    run->iteration++;
    if (training->has_planes)
        training->approach = training->thinning > gap / 2 ? &BY_PLANES : &BY_PLANES_AND_CAPS;
}

static bool bound_by_planes(const struct training *training, double *bound, struct error *error)
{
    /* The bound may come to rest on cells that the policy never uses, so they shrink in time too.
     */
    double grading = fmax(BY_PLANES.grading / pow(3, (double)training->run->iteration), 0.01);
    struct peak_grid fine = {0};
    bool found = peak_grid_refine(&fine, &training->grid, &training->slack,
                                  training->slack.total / SLICES_PER_CELL, grading, error);
    struct convex_bound problem = {training->model, training->convex_axis,
                                   fine.axes[training->convex_axis], training->tolerance,
                                   training->run->team};
    found = found && convex_bound_find(&problem, training->initial->level, bound, error);
    peak_grid_free(&fine);
    return found;
}

static bool measure_slack(struct training *training, const struct pass *pass, struct error *error)
{
    const struct run *run = training->run;
    return !pass->is_whole ||
           peak_slack_measure(&training->slack, training->model, &pass->futures, training->initial,
                              run->settings->seed + run->iteration, error);
}

/* Changes nothing of the run if its time runs out. */
static bool iterate(struct training *training, struct error *error)
{
    bool has_planes = training->has_planes;
    bool has_own_pass = !has_planes && training->approach == &BY_LOWER_CAPS;
    struct pass bound = {.is_bound = true}, policy = {0};
    bool made = !has_own_pass ||
                (make_pass(training, &bound, error) && measure_slack(training, &bound, error));
    futures_free(&bound.futures);
    made = made && ((has_own_pass && !bound.is_whole) || make_pass(training, &policy, error));
    if (made && policy.is_whole && has_planes)
        made = measure_slack(training, &policy, error) &&
               bound_by_planes(training, &bound.value, error);
    if (made && policy.is_whole)
        adopt(training, &policy, has_planes || has_own_pass ? bound.value : policy.value);
    futures_free(&policy.futures);
    return made;
}

/* What the grid may give away if the gap is to fall to `aim`. */
static double slack_for(const struct training *training, double aim)
{
    double gap = 2 * training->run->estimate.halfwidth, slack = training->slack.total;
    aim *= training->approach->grid_share;
    /* The bound may give away far more than the gap, in cells that the policy has no use for. */
    if (!training->has_planes)
        return aim * fmax(slack / gap, 1);
    double excess = fmax(gap - training->thinning, 0) / aim;
    return slack / fmax(training->approach == &BY_PLANES ? fmin(sqrt(excess), 4) : excess, 1.3);
}

/* Aims the next iteration at a gap, or as near to it as the pieces allow; *can is false if that is
 * no nearer than now. Pieces grow with the cells, and with the inverse root of the tolerance. */
static bool aim_at(struct training *training, double aim, bool *can, struct error *error)
{
    double gap = 2 * training->run->estimate.halfwidth,
           cells = (double)peak_grid_cells(&training->grid);
    double stages = (double)(training->model->lattice->stage_count - 1);
    *can = false;
    while (!*can && aim < 0.95 * gap) {
        struct peak_grid finer = {0};
        double thinning = (1 - training->approach->grid_share) * aim;
        bool refined =
            peak_grid_refine(&finer, &training->grid, &training->slack, slack_for(training, aim),
                             training->approach->grading, error);
        double growth =
            (double)peak_grid_cells(&finer) / cells * sqrt(fmax(training->thinning / thinning, 1));
        *can = refined && peak_grid_cells(&finer) <= MAX_PEAK_CELLS &&
               growth * (double)training->piece_count <= MOST_PIECES;
        refined = refined && (!*can || peak_grid_copy(&training->grid, &finer, error));
        peak_grid_free(&finer);
        if (!refined)
            return false;
        training->tolerance = (struct tolerance){.absolute = thinning / stages};
        aim *= 1.2;
    }
    return true;
}

static double next_aim(const struct training *training, double allowance)
{
    const struct run *run = training->run;
    double gap = 2 * run->estimate.halfwidth, aim = 0.97 * allowance;
    /* Below zero the allowance shrinks as the bound rises. */
    if (run->bound < 0)
        aim *= fmax((run->bound + gap) / run->bound, 0);
    /* While the gap dwarfs the bound, the optimum's size and so the allowance are unknown. */
    double share = fmax(aim / gap, gap < fabs(run->bound) ? 1e-12 : 0.01);
    double iterations = fmax(1, ceil(-log(share) / log(training->approach->narrowing)));
    return gap * fmin(pow(share, 1 / iterations), 0.8);
}

/* What is not due to thinning shrinks only in proportion to the distance between caps. */
static bool caps_would_be_too_many(const struct training *training, double allowance)
{
    enum { GAIN_BY_PLACING = 4 }; /* the caps where they matter */
    double narrowing = (2 * training->run->estimate.halfwidth - training->thinning) / allowance;
    return training->approach != &BY_PLANES && narrowing > GAIN_BY_PLACING &&
           pow(narrowing / GAIN_BY_PLACING, (double)training->rising_peaks) *
                   (double)training->piece_count >
               MOST_PIECES;
}

static bool begin_again(struct run *run, struct error *error)
{
    run->earlier_iterations += run->iteration;
    run->iteration = 0;
    run->bound = NAN;
    run->estimate = NO_ESTIMATE;
    return policy_allocate_futures(run->policy, &CUT_FUTURE, error);
}

static bool close_gap(struct training *training, bool *applies, struct error *error)
{
    struct run *run = training->run;
    double least_gap = INFINITY;
    for (size_t idle = 0; !run->stop_reason;) {
        if (!iterate(training, error))
            return false;
        double gap = 2 * run->estimate.halfwidth,
               allowance = run_allowance(run, run->settings->gap_percent);
        bool closed = gap <= allowance, can_go_on = true;
        idle = closed || gap < 0.97 * least_gap ? 0 : idle + 1;
        least_gap = fmin(least_gap, gap);
        run->stop_reason =
            closed && run_may_stop(run) ? run_gap_reason(run, gap) : run_limit_reached(run);
        if (!run->stop_reason && !closed &&
            !aim_at(training, next_aim(training, allowance), &can_go_on, error))
            return false;
        bool is_stuck = !can_go_on || idle > MOST_IDLE_ITERATIONS;
        *applies = run->stop_reason || !training->model->is_convex ||
                   run->settings->method == METHOD_SWEEP ||
                   !(is_stuck || caps_would_be_too_many(training, allowance));
        if (*applies && !run->stop_reason && is_stuck)
            run->stop_reason = "cut limit";
        if (!run_record(run, error))
            return false;
        if (!*applies)
            return begin_again(run, error);
    }
    return true;
}

bool train_modes(struct run *run, const struct mode_model *model, const struct mode_state *initial,
                 const struct future_kind *kind, bool *applies, struct error *error)
{
    struct training training = {run, model, initial, kind, .tolerance = FIRST_TOLERANCE};
    bool trained = make_first_grid(&training, error) && check_size(&training, error) &&
                   close_gap(&training, applies, error);
    peak_grid_free(&training.grid);
    peak_grid_free(&training.slack.by_cap);
    return trained;
}
