/* The expected course comes from paths through the plan's lattice, all moved on a stage at a time.
 */
#include "site/planner/advice.h"

#include "common/memory.h"
#include "series/statistics/ranking.h"
#include "site/planner/levels.h"
#include "site/planner/planner.h"
#include "site/planner/site_columns.h"
#include "site/planner/warnings.h"

#include <stdlib.h>
#include <string.h>

/* Two Fibonacci numbers, whose multiples spread most evenly. */
enum { PATH_COUNT = 55, STRATUM_STRIDE = 34 };
enum { P10_RANK = PATH_COUNT / 10, MEDIAN_RANK = PATH_COUNT / 2, P90_RANK = PATH_COUNT * 9 / 10 };

static const char *const BATTERY_COLUMNS[] = {"stored_p10_mwh", "stored_p90_mwh", "charge_to_mwh",
                                              "store_to_mwh",   "hold_mwh",       "export_to_mwh"};

struct adviser {
    const struct site *site;
    const struct advice_request *request;
    struct site_plan plan;
    struct site_columns columns;
    struct storage_step *step;
    struct levels levels;
    struct random random;
    size_t nodes[PATH_COUNT];
    double *states;            /* a row per path */
    double *values;            /* of one step */
    double chances[MAX_NODES]; /* of the present stage's nodes */
};

static double *state_of(const struct adviser *adviser, size_t path)
{
    return adviser->states + path * adviser->site->model->state_count;
}

static bool name_columns(struct site_columns *columns, const struct storage_model *model,
                         struct error *error)
{
    const struct system *system = &model->system;
    bool named = site_columns_create(columns, model, error);
    for (size_t battery = 0; battery < system->battery_count; battery++)
        for (size_t i = 0; named && i < COUNT_OF(BATTERY_COLUMNS); i++)
            named = site_columns_add(columns, system->batteries[battery].name, BATTERY_COLUMNS[i],
                                     error);
    for (size_t i = 0; named && i < system->source_count; i++)
        if (system->sources[i].is_switched)
            named = site_columns_add(columns, system->sources[i].name, "sets_to_run", error);
        else if (source_has_peak_charge(model, i))
            named = site_columns_add(columns, system->sources[i].name, "limit_mw", error);
    for (size_t i = 0; named && i < model->peak_count; i++)
        named =
            site_columns_add(columns, NULL, model->state_names.items[model->peaks[i].state], error);
    return named;
}

/* Orders the paths by what `count` stores from the first hold. */
static void rank_paths(const struct adviser *adviser, size_t first, size_t count,
                       struct ranked ranks[2 * PATH_COUNT])
{
    for (uint32_t path = 0; path < PATH_COUNT; path++) {
        ranks[path] = (struct ranked){.sample = path};
        for (size_t store = first; store < first + count; store++)
            ranks[path].value += state_of(adviser, path)[store];
    }
    ranking_sort(ranks, PATH_COUNT, ranks + PATH_COUNT);
}

/* The levels suit the stage's mean conditions, and the path whose batteries are in the middle. */
static bool find_levels(struct adviser *adviser, size_t stage, struct error *error)
{
    const struct lattice *lattice = &adviser->plan.lattice.lattice;
    double before[MAX_NODES];
    memcpy(before, adviser->chances, lattice_origins(lattice, stage) * sizeof *before);
    lattice_propagate(lattice, stage, before, adviser->chances);
    struct ranked ranks[2 * PATH_COUNT];
    rank_paths(adviser, 0, adviser->site->model->store_count, ranks);
    return levels_find(&adviser->levels,
                       (struct coming_stage){&adviser->plan, stage, adviser->chances},
                       state_of(adviser, ranks[MEDIAN_RANK].sample), adviser->step, error);
}

/* Each path gets its own stratum of the range of chance, and paths that stand alike get strata far
 * apart, so that few paths give steady means (L'Ecuyer's array-RQMC). */
static void draw_nodes(struct adviser *adviser, size_t stage)
{
    const struct lattice *lattice = &adviser->plan.lattice.lattice;
    struct ranked ranks[2 * PATH_COUNT];
    rank_paths(adviser, 0, adviser->site->model->store_count, ranks);
    for (uint32_t rank = 0; stage > 0 && rank < PATH_COUNT; rank++) {
        size_t path = ranks[rank].sample;
        ranks[rank].value = (double)lattice_markov_node(lattice, stage - 1, adviser->nodes[path]);
        ranks[rank].lot = rank;
    }
    ranking_sort(ranks, PATH_COUNT, ranks + PATH_COUNT);
    size_t shift = random_below(&adviser->random, PATH_COUNT);
    for (size_t rank = 0; rank < PATH_COUNT; rank++) {
        size_t *at = &adviser->nodes[ranks[rank].sample];
        const double *chances = lattice_arrival(lattice, stage, *at);
        double left = ((double)((shift + rank * STRATUM_STRIDE) % PATH_COUNT) + 0.5) / PATH_COUNT;
        for (size_t node = 0; node < lattice->stages[stage].node_count && left > 0; node++) {
            *at = chances[node] > 0 ? node : *at;
            left -= chances[node];
        }
    }
}

static bool advance_paths(struct adviser *adviser, size_t stage, double *means, struct error *error)
{
    const struct site *site = adviser->site;
    draw_nodes(adviser, stage);
    for (size_t path = 0; path < PATH_COUNT; path++) {
        struct node_weight node = {adviser->nodes[path], 1};
        const double *row = lattice_data(&adviser->plan.lattice.lattice, stage, node.node);
        double *state = state_of(adviser, path);
        if (!site_set_step(site, adviser->request->at + (int64_t)stage, row, adviser->step,
                           error) ||
            !plan_decide(adviser->plan.plan, (struct place){stage, 1, &node, false}, state,
                         adviser->step, error))
            return false;
        memcpy(state, adviser->step->state, site->model->state_count * sizeof *state);
        site_columns_fill(&adviser->columns, adviser->step, adviser->values);
        /* A running mean leaves equal values exactly as they are. */
        for (size_t column = 0; column < adviser->columns.count; column++)
            means[column] += (adviser->values[column] - means[column]) / (double)(path + 1);
    }
    return true;
}

/* Fills in BATTERY_COLUMNS for each section, and then the orders for generators and imports. */
static void describe_policy(const struct adviser *adviser, double *values)
{
    const struct storage_model *model = adviser->site->model;
    for (size_t battery = 0; battery < model->system.battery_count; battery++) {
        struct battery_place place = model->battery_places[battery];
        struct ranked ranks[2 * PATH_COUNT];
        rank_paths(adviser, place.first_store, place.store_count, ranks);
        *values++ = place.share * ranks[P10_RANK].value;
        *values++ = place.share * ranks[P90_RANK].value;
        for (enum level_kind kind = 0; kind < LEVEL_KINDS; kind++, values++)
            for (size_t i = 0; i < place.store_count; i++)
                *values += place.share * adviser->levels.stores[place.first_store + i].mwh[kind];
    }
    for (size_t i = 0; i < model->system.source_count; i++)
        if (model->system.sources[i].is_switched)
            *values++ = adviser->levels.state[model->source_places[i].sets_state];
        else if (source_has_peak_charge(model, i))
            *values++ = adviser->levels.limit_mw[i];
    for (size_t i = 0; i < model->peak_count; i++)
        *values++ = adviser->levels.state[model->peaks[i].state];
}

static bool fill_rows(struct adviser *adviser, struct advice *advice, struct error *error)
{
    const struct storage_model *model = adviser->site->model;
    size_t width = adviser->columns.names.count;
    advice->values = allocate(advice->step_count * width, sizeof(double), error);
    adviser->states = allocate(PATH_COUNT * model->state_count, sizeof(double), error);
    adviser->values = allocate(width, sizeof(double), error);
    if (!advice->values || !adviser->states || !adviser->values)
        return false;
    for (size_t path = 0; path < PATH_COUNT; path++)
        memcpy(state_of(adviser, path), adviser->request->state,
               model->state_count * sizeof(double));
    for (size_t stage = 0; stage < advice->step_count; stage++) {
        double *row = advice->values + stage * width;
        if (!find_levels(adviser, stage, error) || !advance_paths(adviser, stage, row, error))
            return false;
        describe_policy(adviser, row + adviser->columns.count);
    }
    return true;
}

static bool make_plan(struct adviser *adviser, struct advice *advice, struct error *error)
{
    const struct site *site = adviser->site;
    const struct advice_request *request = adviser->request;
    struct knowledge known = {&site->table, request->at, (int64_t)site->table.step_count};
    struct lattice_request wanted = {
        .scenarios = {known, request->step_count, request->step_count, request->seed}};
    /* A forecast that covers the published days is whole. */
    int64_t end = request->at + (int64_t)request->step_count;
    int64_t due = site_knowledge(site, request->at).published_end;
    if ((!request->lattice_path &&
         !site_check_powers(&known, due < end ? due : end, &advice->warnings, error)) ||
        !site_plan_make(site, wanted, request->lattice_path, &adviser->plan, error))
        return false;
    size_t stages = adviser->plan.lattice.lattice.stage_count;
    advice->step_count = request->step_count < stages ? request->step_count : stages;
    end = request->at + (int64_t)advice->step_count;
    /* In Britain, Ireland and Portugal the market's day ends at 23:00. */
    bool is_cut = request->overdue_only && due <= end;
    site_check_prices(site, &known, is_cut ? due : end,
                      is_cut ? MINUTES_PER_HOUR / site->table.step_minutes : 0,
                      adviser->plan.lattice.given, &advice->warnings);
    return true;
}

bool advice_make(const struct site *site, const struct advice_request *request,
                 struct advice *advice, struct error *error)
{
    struct adviser adviser = {site, request, .random = random_stream(request->seed, "advice", 0),
                              .chances = {1}};
    bool made = make_plan(&adviser, advice, error) &&
                name_columns(&adviser.columns, site->model, error) &&
                levels_allocate(&adviser.levels, site->model, error) &&
                (adviser.step = storage_step_create(site->model, error)) &&
                fill_rows(&adviser, advice, error);
    advice->columns = adviser.columns.names;
    advice->lattice = adviser.plan.lattice.lattice;
    adviser.columns.names = (struct names){0};
    adviser.plan.lattice.lattice = (struct lattice){0};
    site_plan_free(&adviser.plan);
    site_columns_free(&adviser.columns);
    storage_step_free(adviser.step);
    levels_free(&adviser.levels);
    free(adviser.states);
    free(adviser.values);
    return made;
}

void advice_free(struct advice *advice)
{
    names_free(&advice->columns);
    names_free(&advice->warnings);
    free(advice->values);
    lattice_free(&advice->lattice);
    *advice = (struct advice){0};
}
