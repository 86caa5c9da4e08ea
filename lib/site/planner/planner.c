#include "site/planner/planner.h"

#include "common/memory.h"
#include "site/planner/later_peaks.h"

#include <stdlib.h>

enum { LOAD_DAYS = 28 };

/* Two, four or seven days: whichever is nearest to twice the time for which the batteries could
 * carry the recent load. Few choices let systems of different sizes share their scenarios. */
static size_t horizon_steps(const struct site *site, const struct knowledge *known)
{
    double energy_mwh = 0, sum_mw = 0, count = 0;
    for (size_t store = 0; store < site->model->store_count; store++)
        energy_mwh += site->model->stores[store].rating.energy_mwh;
    int64_t first = known->now - LOAD_DAYS * known_steps_per_day(known);
    for (int64_t step = first; step < known->now; step++) {
        double mw = known_measurement(known, site->powers[POWER_LOAD], step);
        sum_mw += isnan(mw) ? 0 : fabs(mw);
        count += !isnan(mw);
    }
    double hours = sum_mw > 0 ? 2 * energy_mwh * count / sum_mw : 0;
    return (size_t)((hours < 72 ? 2 : hours < 132 ? 4 : 7) * known_steps_per_day(known));
}

/* Checks each stage's prices and limits, and finds the lowest price of power in the last day. */
static bool survey_prices(const struct site *site, int64_t now, const struct lattice *lattice,
                          double *lowest, struct error *error)
{
    const struct system *system = &site->model->system;
    struct storage_step *step = storage_step_create(site->model, error);
    bool valid = step != NULL;
    *lowest = system->lost_load_cost;
    for (size_t stage = 0; valid && stage < lattice->stage_count; stage++) {
        valid =
            site_set_step(site, now + (int64_t)stage, lattice_data(lattice, stage, 0), step, error);
        bool late = (double)(lattice->stage_count - stage) * site_step_hours(site) <= 24;
        for (size_t i = 0; late && i < system->source_count; i++)
            if (system->sources[i].kind != SOURCE_EXPORT && step->sources[i].max_mw > 0)
                *lowest = fmin(*lowest, step->sources[i].price);
    }
    storage_step_free(step);
    return valid;
}

/* The site goes on after the plan. Unless the system file says what stored energy is then worth,
 * it is worth the cheapest power that it could replace: never enough to buy for, or to dump. */
static void value_the_end(const struct storage_model *model, double lowest_price,
                          struct plan_settings *settings)
{
    settings->has_end_value = true;
    settings->end_value = INFINITY;
    for (size_t store = 0; store < model->store_count; store++) {
        const struct battery_rating *rating = &model->stores[store].rating;
        double value = (lowest_price - rating->wear_cost) * rating->discharge_efficiency;
        settings->end_value = fmin(settings->end_value, fmax(0, 0.99 * value));
        settings->has_end_value &= rating->end_value == 0;
    }
    settings->has_end_value &= model->store_count > 0;
}

static bool solve(const struct site *site, int64_t now, size_t kept_stages, struct site_plan *plan,
                  struct error *error)
{
    const struct lattice *lattice = &plan->lattice.lattice;
    size_t peak_count = site->model->peak_count;
    struct peak_outlook *peaks = allocate(peak_count, sizeof *peaks, error);
    double *later_mw = allocate(peak_count * LATER_PEAK_SAMPLES, sizeof *later_mw, error);
    double lowest_price = 0;
    bool ready = peaks && later_mw && survey_prices(site, now, lattice, &lowest_price, error);
    for (size_t peak = 0; ready && peak < peak_count; peak++) {
        double *samples_mw = later_mw + peak * LATER_PEAK_SAMPLES;
        peaks[peak].later_mw = samples_mw;
        ready = later_peaks_estimate(site, now, now + (int64_t)lattice->stage_count, peak,
                                     samples_mw, &peaks[peak].later_count, error);
    }
    struct plan_settings settings = {
        .kept_stages = kept_stages, .level_count = PLAN_LEVELS, .peaks = peaks};
    value_the_end(site->model, lowest_price, &settings);
    if (ready)
        plan->plan = plan_create(site->model, lattice, &settings, error);
    free(peaks);
    free(later_mw);
    return plan->plan != NULL;
}

bool site_plan_make(const struct site *site, struct lattice_request request,
                    const char *lattice_path, struct site_plan *plan, struct error *error)
{
    struct binned_request *wanted = &request.scenarios;
    if (lattice_path)
        return site_lattice_read(site, &wanted->known, lattice_path, &plan->lattice, error) &&
               solve(site, wanted->known.now, 0, plan, error);
    size_t horizon = horizon_steps(site, &wanted->known);
    wanted->step_count = wanted->step_count > horizon ? wanted->step_count : horizon;
    return site_lattice_build(site, &request, &plan->lattice, error) &&
           solve(site, wanted->known.now, wanted->tracked_count, plan, error);
}

void site_plan_free(struct site_plan *plan)
{
    plan_free(plan->plan);
    site_lattice_free(&plan->lattice);
    plan->plan = NULL;
}
