#include "appraisal.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdio.h>

struct replayed {
    const struct monthly_summary *summary;
    size_t policy;
};

/* A section's metric, such as cost.NAME.peak or NAME.mwh. */
struct metric_name {
    char text[MAX_NAME_BYTES + 32];
};

static struct metric_name metric(const char *before, const char *name, const char *after)
{
    struct metric_name metric;
    snprintf(metric.text, sizeof metric.text, "%s%s%s", before, name, after);
    return metric;
}

static double yearly(struct replayed replayed, struct metric_name metric)
{
    return yearly_figure(replayed.summary, replayed.policy, metric.text);
}

static bool need(struct replayed replayed, struct metric_name metric, struct error *error)
{
    return names_find(&replayed.summary->metrics, metric.text) != NOT_FOUND ||
           fail(error, "the summary has no %s; is it from site-replay with this same system?",
                metric.text);
}

/* `wear` is the share of its life in cycles or hours that a year uses up. */
static bool add_equipment(struct cash_flow *flow, const char *name, const struct sizing *sizing,
                          double size, double wear, struct error *error)
{
    if (sizing->capital_cost == 0 && sizing->yearly_cost == 0)
        return true;
    if (!isfinite(size))
        return fail(error, "%s has a cost per kW but no fixed size; give max_power as a number",
                    name);
    const struct life *life = &sizing->life;
    bool has_life = isfinite(life->years) || isfinite(life->cycles) || isfinite(life->hours);
    struct asset asset = {name, size * sizing->capital_cost, size * sizing->yearly_cost,
                          has_life ? fmin(life->years, 1 / wear) : (double)flow->years};
    return cash_flow_add_asset(flow, asset, error);
}

/* A battery that is replaced by its cycles pays for its wear that way, and not twice. */
static bool add_battery(struct appraisal *appraisal, const struct battery *battery,
                        struct replayed replayed, struct error *error)
{
    const char *name = battery->name;
    const struct sizing *sizing = &battery->sizing;
    double size_mwh = battery->count * battery->rating.energy_mwh;
    if (size_mwh == 0)
        return true;
    double moved_mwh = yearly(replayed, metric("", name, ".charge_mwh")) +
                       yearly(replayed, metric("", name, ".discharge_mwh"));
    double wear = moved_mwh / (2 * size_mwh) / sizing->life.cycles;
    bool wear_is_replacement = sizing->capital_cost > 0 && isfinite(sizing->life.cycles);
    double wear_cost = wear_is_replacement ? 0 : yearly(replayed, metric("cost.", name, ""));
    return need(replayed, metric("", name, ".charge_mwh"), error) &&
           add_equipment(&appraisal->flow, name, sizing, size_mwh, wear, error) &&
           cash_flow_add_yearly(&appraisal->flow, OPERATION, name, wear_cost, error);
}

static bool add_source(struct appraisal *appraisal, const struct source *source,
                       struct replayed replayed, struct error *error)
{
    const char *name = source->name;
    bool sells = source->kind == SOURCE_EXPORT;
    struct metric_name energy = metric("", name, sells ? ".export_mwh" : ".mwh");
    *(sells ? &appraisal->exported_mwh : &appraisal->bought_mwh) += yearly(replayed, energy);
    appraisal->fuel_litres += yearly(replayed, metric("", name, ".fuel_litres"));
    double bill = yearly(replayed, metric("cost.", name, "")) +
                  yearly(replayed, metric("cost.", name, ".peak"));
    if (!need(replayed, energy, error) ||
        !cash_flow_add_yearly(&appraisal->flow, OPERATION, name, bill, error))
        return false;
    if (source->kind != SOURCE_GENERATOR || source->count == 0)
        return true;
    double hours_a_set = yearly(replayed, metric("", name, ".running_hours")) / source->count;
    return add_equipment(&appraisal->flow, name, &source->sizing, source->count * source->rated_mw,
                         hours_a_set / source->sizing.life.hours, error);
}

bool appraise(const struct system *system, const struct monthly_summary *summary, size_t policy,
              double extra_cost, struct appraisal *appraisal, struct error *error)
{
    struct replayed replayed = {summary, policy};
    *appraisal = (struct appraisal){
        .flow = {.years = (size_t)system->project_years, .discount_rate = system->discount_rate},
        .load_mwh = yearly_figure(summary, policy, "load_mwh"),
        .unserved_mwh = yearly_figure(summary, policy, "shed_mwh")};
    struct cash_flow *flow = &appraisal->flow;
    bool ok = need(replayed, metric("", "load_mwh", ""), error) &&
              add_equipment(flow, "pv", &system->pv.sizing, system->pv.capacity_mw, 0, error) &&
              add_equipment(flow, "wind", &system->wind.sizing, system->wind.capacity_mw, 0, error);
    for (size_t i = 0; ok && i < system->battery_count; i++)
        ok = add_battery(appraisal, &system->batteries[i], replayed, error);
    for (size_t i = 0; ok && i < system->source_count; i++)
        ok = add_source(appraisal, &system->sources[i], replayed, error);
    static const char *const other_costs[] = {"shed", "end_value"};
    for (size_t i = 0; ok && i < COUNT_OF(other_costs); i++)
        ok = cash_flow_add_yearly(flow, OPERATION, other_costs[i],
                                  yearly(replayed, metric("cost.", other_costs[i], "")), error);
    return ok && cash_flow_add_yearly(flow, UPKEEP, "extra_cost", extra_cost, error);
}
