/* Batteries. */
#include "site/equipment/equipment.h"

#include "common/limits.h"

/* Lower ones are slips, and would make the LP's coefficients extreme. */
#define LEAST_EFFICIENCY 0.01

#define AT(member) offsetof(struct battery, member)

static const struct key KEYS[] = {
    {"count", AT(count), DIMENSION_COUNT, .fallback = 1},
    {"energy", AT(rating.energy_mwh), DIMENSION_ENERGY, .required = true},
    {"charge_power", AT(rating.charge_mw), DIMENSION_POWER, .required = true},
    {"discharge_power", AT(rating.discharge_mw), DIMENSION_POWER, .required = true},
    {"charge_efficiency", AT(rating.charge_efficiency), DIMENSION_FRACTION, .fallback = 1},
    {"discharge_efficiency", AT(rating.discharge_efficiency), DIMENSION_FRACTION, .fallback = 1},
    {"min_level", AT(rating.min_level_mwh), DIMENSION_ENERGY, .whole = AT(rating.energy_mwh)},
    {"initial", AT(rating.initial_mwh), DIMENSION_ENERGY, .whole = AT(rating.energy_mwh),
     .least = AT(rating.min_level_mwh)},
    {"self_discharge", AT(rating.self_discharge), DIMENSION_LOSS_RATE, .fallback = 0},
    {"wear_cost", AT(rating.wear_cost), DIMENSION_PRICE, .fallback = 0},
    {"end_value", AT(rating.end_value), DIMENSION_PRICE, .fallback = 0},
};

static bool check_efficiency(const struct reading *reading, const char *key, double efficiency)
{
    return efficiency >= LEAST_EFFICIENCY ||
           refuse_key(reading->section, key, reading->error,
                      "an efficiency of %g is too low; give one from 1%% to 100%%", efficiency);
}

static bool check_keys(const struct reading *reading, void *target)
{
    const struct battery *battery = target;
    if (battery->count > MAX_ASSETS)
        return refuse_key(reading->section, "count", reading->error,
                          "more than %d batteries; describe them as one large one", MAX_ASSETS);
    return check_efficiency(reading, "charge_efficiency", battery->rating.charge_efficiency) &&
           check_efficiency(reading, "discharge_efficiency", battery->rating.discharge_efficiency);
}

const struct section_kind BATTERY_SECTION = {"battery", false, KEYS, COUNT_OF(KEYS), check_keys};
