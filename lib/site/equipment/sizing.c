#include "site/equipment/sizing.h"

#include "common/memory.h"
#include "common/text/format.h"
#include "common/text/number.h"

#include <string.h>

static double *life_in(struct life *life, const char *unit)
{
    if (!strcasecmp(unit, "years") || !strcasecmp(unit, "year"))
        return &life->years;
    if (!strcasecmp(unit, "cycles"))
        return &life->cycles;
    return !strcasecmp(unit, "hours") || !strcasecmp(unit, "h") ? &life->hours : NULL;
}

static bool parse_life(const char *list, const struct quantity *quantity, void *value,
                       struct error *error)
{
    (void)quantity;
    *(struct life *)value = NO_SIZING.life;
    while (list) {
        char item[MAX_ITEM_BYTES];
        const char *unit;
        double number;
        if (!quantity_list_next(&list, item, error) || !number_read(item, &number, &unit, error))
            return false;
        double *limit = life_in(value, unit);
        if (!limit || isfinite(*limit) || !(number > 0 && number <= LARGEST_QUANTITY))
            return fail(error,
                        "cannot read \"%s\"; expected a life above 0, in each unit once, such as "
                        "15 years, 3000 cycles or 20000 hours",
                        item);
        *limit = number;
    }
    return true;
}

static void write_life(const void *value, enum dimension dimension, enum unit_style style,
                       FILE *stream)
{
    (void)dimension, (void)style;
    static const char *const UNITS[] = {"years", "cycles", "hours"};
    struct life life = *(const struct life *)value;
    const char *comma = "";
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        double limit = *life_in(&life, UNITS[i]);
        if (isinf(limit))
            continue;
        fputs(comma, stream);
        write_number(stream, limit, DIGITS_PRECISE);
        fprintf(stream, " %s", UNITS[i]);
        comma = ", ";
    }
}

const struct key_form LIFE_FORM = {parse_life, write_life};

bool sizing_check(const struct reading *reading, struct sizing *sizing, bool has_cycles,
                  bool has_hours)
{
    if (!section_find(reading->section, "life"))
        sizing->life = NO_SIZING.life;
    if ((isfinite(sizing->life.cycles) && !has_cycles) ||
        (isfinite(sizing->life.hours) && !has_hours))
        return refuse_key(
            reading->section, "life", reading->error,
            "only a battery's life may be in cycles, and only a generator's in hours; give years");
    return true;
}

#define AT(member) offsetof(struct plant, member)

static const struct key PLANT_KEYS[] = {
    {"capacity", AT(stated_mw), DIMENSION_POWER, .fallback = NAN,
     .replaced_as = "measured_capacity"},
    {"measured_capacity", AT(measured_mw), DIMENSION_POWER, .fallback = NAN},
    {"scale", AT(scale), DIMENSION_FACTOR, .fallback = 1},
    SIZING_KEYS(AT(sizing), DIMENSION_POWER_PRICE),
};

static bool check_plant(const struct reading *reading, void *target)
{
    struct plant *plant = target;
    const struct section *section = reading->section;
    const struct setting *capacity = section_find(section, "capacity");
    if (capacity && capacity->line == 0 && isnan(plant->measured_mw))
        return refuse_key(
            section, "capacity", reading->error,
            "the file does not say what capacity is behind the site table's column, so "
            "it cannot be resized; give capacity under [%s], or --set %s.measured_capacity",
            section->name, section->name);
    if (isnan(plant->measured_mw))
        plant->measured_mw = plant->stated_mw;
    if (!capacity)
        plant->stated_mw = plant->measured_mw;
    if (plant->measured_mw == 0 && plant->stated_mw > 0)
        return refuse_key(section, "measured_capacity", reading->error,
                          "a column of no capacity cannot be resized; give the capacity behind it");
    plant->factor =
        plant->scale * (plant->measured_mw > 0 ? plant->stated_mw / plant->measured_mw : 1);
    plant->capacity_mw = plant->scale * plant->stated_mw;
    if (isnan(plant->capacity_mw) && plant->sizing.capital_cost + plant->sizing.yearly_cost > 0)
        return key_require(reading, "capacity");
    return sizing_check(reading, &plant->sizing, false, false);
}

const struct section_kind PV_SECTION = {"pv", true, PLANT_KEYS, COUNT_OF(PLANT_KEYS), check_plant};
const struct section_kind WIND_SECTION = {"wind", true, PLANT_KEYS, COUNT_OF(PLANT_KEYS),
                                          check_plant};
