/* Generators. */
#include "site/equipment/equipment.h"

#define AT(member) offsetof(struct source, member)

static const struct key KEYS[] = {
    {"cost", 0, DIMENSION_PRICE, .required = true, .may_be_negative = true, .form = &PRICE_FORM},
    {"max_power", AT(max_mw), DIMENSION_POWER, .form = &SCHEDULE_FORM},
    {"min_power", AT(min_mw), DIMENSION_POWER, .whole = AT(max_mw.usual)},
    {"initial_power", AT(initial_mw), DIMENSION_POWER, .whole = AT(max_mw.usual),
     .least = AT(min_mw)},
    {"ramp_up", AT(ramp_up_mw_per_hour), DIMENSION_RAMP, .fallback = INFINITY,
     .whole = AT(max_mw.usual)},
    {"ramp_down", AT(ramp_down_mw_per_hour), DIMENSION_RAMP, .fallback = INFINITY,
     .whole = AT(max_mw.usual)},
};

static bool check_keys(const struct reading *reading, void *target)
{
    const struct source *source = target;
    bool varies = source->max_mw.range_count > 0 || source->max_mw.column;
    for (size_t i = 0; varies && i < COUNT_OF(KEYS); i++)
        if (KEYS[i].whole && section_find(reading->section, KEYS[i].name))
            return refuse_key(reading->section, KEYS[i].name, reading->error,
                              "it could not be kept when max_power changes; remove it, or make "
                              "max_power constant");
    return source_check_keys(reading, target);
}

const struct section_kind GENERATOR_SECTION = {"generator", false, KEYS, COUNT_OF(KEYS),
                                               check_keys};
