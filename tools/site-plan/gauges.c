#include "tools/site-plan/gauges.h"

#include "common/memory.h"

#include <string.h>

/* A column is `name`, after its section's name and a point if it has an owner. */
struct gauge_form {
    const char *name, *label;
    enum gauge_kind kind;
};

static const struct gauge_form OF_SITE[] = {
    {"load_mw", "load", GAUGE_POWER},
    {"pv_mw", "pv", GAUGE_POWER},
    {"shed_mw", "shed", GAUGE_POWER},
    {"spill_mw", "spill", GAUGE_POWER},
};

static const struct gauge_form OF_SOURCE[] = {
    {"price", "price", GAUGE_PRICE},         {"mw", "power", GAUGE_POWER},
    {"export_mw", "power", GAUGE_POWER},     {"limit_mw", "limit", GAUGE_POWER},
    {"sets_to_run", "running", GAUGE_COUNT},
};

static const struct gauge_form OF_BATTERY[] = {
    {"charge_mw", "charge", GAUGE_POWER},         {"discharge_mw", "discharge", GAUGE_POWER},
    {"stored_mwh", "level", GAUGE_ENERGY},        {"charge_to_mwh", "charge to", GAUGE_ENERGY},
    {"store_to_mwh", "store to", GAUGE_ENERGY},   {"hold_mwh", "hold", GAUGE_ENERGY},
    {"export_to_mwh", "export to", GAUGE_ENERGY},
};

/* The system file decides, and not the day's values, so that a sensor keeps its unit. */
static void set_unit(struct gauge *gauge, const struct system *system)
{
    bool in_kilo = system_is_small(system);
    const char *prefix = in_kilo ? "k" : "M";
    gauge->scale = gauge->kind == GAUGE_COUNT || !in_kilo ? 1
                   : gauge->kind == GAUGE_PRICE           ? 1e-3
                                                          : 1e3;
    if (gauge->kind == GAUGE_PRICE)
        snprintf(gauge->unit, sizeof gauge->unit, "%.32s/%sWh", system->currency, prefix);
    else if (gauge->kind != GAUGE_COUNT)
        snprintf(gauge->unit, sizeof gauge->unit, gauge->kind == GAUGE_POWER ? "%sW" : "%sWh",
                 prefix);
}

static bool add(struct gauges *gauges, struct gauge gauge, struct error *error)
{
    if (!RESERVE(&gauges->items, &gauges->capacity, gauges->count + 1, error))
        return false;
    gauges->items[gauges->count++] = gauge;
    return true;
}

/* An energy also comes as a share of `capacity_mwh`, which is what most inverters take. */
static bool add_forms(const struct plan *plan, const char *owner, const struct gauge_form *forms,
                      size_t count, double capacity_mwh, struct gauges *gauges, struct error *error)
{
    for (const struct gauge_form *form = forms; form < forms + count; form++) {
        char column[2 * MAX_NAME_BYTES];
        snprintf(column, sizeof column, "%s%s%s", owner, *owner ? "." : "", form->name);
        struct gauge gauge = {.label = form->label,
                              .kind = form->kind,
                              .column = names_find(&plan->advice.columns, column)};
        if (gauge.column == NOT_FOUND)
            continue;
        snprintf(gauge.owner, sizeof gauge.owner, "%s", owner);
        set_unit(&gauge, &plan->site.model->system);
        if (!add(gauges, gauge, error))
            return false;
        if (form->kind != GAUGE_ENERGY || capacity_mwh == 0)
            continue;
        gauge.kind = GAUGE_PERCENT;
        gauge.scale = 100 / capacity_mwh;
        strcpy(gauge.unit, "%");
        if (!add(gauges, gauge, error))
            return false;
    }
    return true;
}

bool gauges_find(const struct plan *plan, struct gauges *gauges, struct error *error)
{
    const struct system *system = &plan->site.model->system;
    bool found = add_forms(plan, "", OF_SITE, COUNT_OF(OF_SITE), 0, gauges, error);
    for (size_t i = 0; found && i < system->source_count; i++)
        found = add_forms(plan, system->sources[i].name, OF_SOURCE, COUNT_OF(OF_SOURCE), 0, gauges,
                          error);
    for (size_t i = 0; found && i < system->battery_count; i++) {
        const struct battery *battery = &system->batteries[i];
        found = add_forms(plan, battery->name, OF_BATTERY, COUNT_OF(OF_BATTERY),
                          battery->count * battery->rating.energy_mwh, gauges, error);
    }
    return found;
}
