#include "site/system.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_LOST_LOAD_COST 1000.0
#define DEFAULT_CYCLE_CHARGING_LEVEL 0.8
/* Lower ones are slips, and would make the LP's coefficients extreme. */
#define LEAST_EFFICIENCY 0.01

/* One section being read. */
struct reading {
    const struct system *system;
    const struct section *section;
    struct error *error;
};

/* Locates the error at the key. */
static bool blame(const struct reading *reading, const char *key)
{
    settings_locate(&reading->system->settings, reading->section, key, reading->error);
    return false;
}

#define refuse(reading, key, ...) (fail((reading)->error, __VA_ARGS__) || blame((reading), (key)))

static struct quantity quantity_of(const struct reading *reading, enum dimension dimension,
                                   const double *whole)
{
    return (struct quantity){
        .dimension = dimension, .whole = whole, .currency = reading->system->currency};
}

static bool require(const struct reading *reading, const char *key)
{
    return section_find(reading->section, key) ||
           refuse(reading, key, "\"%s\" has no %s; add a line %s = ...", reading->section->name,
                  key, key);
}

/* Leaves *value as it is if the key is absent. `whole`, if not NULL, is what 100% means. */
static bool read_value(const struct reading *reading, const char *key, enum dimension dimension,
                       const double *whole, double *value)
{
    const struct setting *setting = section_find(reading->section, key);
    struct quantity quantity = quantity_of(reading, dimension, whole);
    return !setting || quantity_parse(setting->value, &quantity, value, reading->error) ||
           blame(reading, key);
}

/* Reads a value from low to high. Units and percentages round, so it may be just outside. */
static bool read_within(const struct reading *reading, const char *key, enum dimension dimension,
                        double low, double high, double *value)
{
    *value = low;
    if (!read_value(reading, key, dimension, &high, value))
        return false;
    const char *unit = dimension == DIMENSION_ENERGY ? "MWh" : "MW";
    if (*value > high * (1 + 1e-12))
        return refuse(reading, key,
                      "%g %s is more than the %s of %g %s; lower it, or check its unit", *value,
                      unit, dimension == DIMENSION_ENERGY ? "energy" : "max_power", high, unit);
    if (*value < low * (1 - 1e-12))
        return refuse(reading, key, "%g %s is less than the minimum of %g %s; raise it", *value,
                      unit, low, unit);
    *value = fmin(fmax(*value, low), high);
    return true;
}

static bool read_efficiency(const struct reading *reading, const char *key, double *value)
{
    *value = 1;
    return read_value(reading, key, DIMENSION_FRACTION, NULL, value) &&
           (*value >= LEAST_EFFICIENCY ||
            refuse(reading, key, "an efficiency of %g is too low; give one from 1%% to 100%%",
                   *value));
}

static bool read_battery(const struct reading *reading, struct battery *battery)
{
    struct battery_rating *rating = &battery->rating;
    double count = 1;
    battery->name = reading->section->name;
    if (!read_value(reading, "count", DIMENSION_COUNT, NULL, &count))
        return false;
    if (count > MAX_ASSETS)
        return refuse(reading, "count", "more than %d batteries; describe them as one large one",
                      MAX_ASSETS);
    battery->count = (size_t)count;
    return read_value(reading, "energy", DIMENSION_ENERGY, NULL, &rating->energy_mwh) &&
           read_value(reading, "charge_power", DIMENSION_POWER, NULL, &rating->charge_mw) &&
           read_value(reading, "discharge_power", DIMENSION_POWER, NULL, &rating->discharge_mw) &&
           read_efficiency(reading, "charge_efficiency", &rating->charge_efficiency) &&
           read_efficiency(reading, "discharge_efficiency", &rating->discharge_efficiency) &&
           read_value(reading, "self_discharge", DIMENSION_LOSS_RATE, NULL,
                      &rating->self_discharge) &&
           read_value(reading, "wear_cost", DIMENSION_PRICE, NULL, &rating->wear_cost) &&
           read_value(reading, "end_value", DIMENSION_PRICE, NULL, &rating->end_value) &&
           require(reading, "energy") &&
           read_within(reading, "min_level", DIMENSION_ENERGY, 0, rating->energy_mwh,
                       &rating->min_level_mwh) &&
           read_within(reading, "initial", DIMENSION_ENERGY, rating->min_level_mwh,
                       rating->energy_mwh, &rating->initial_mwh) &&
           require(reading, "charge_power") && require(reading, "discharge_power");
}

/* Reads "100:150, 300:220". */
static bool parse_blocks(const struct reading *reading, const char *list,
                         const struct quantity *price_quantity, struct source *source)
{
    struct quantity power = quantity_of(reading, DIMENSION_POWER, NULL);
    struct error *error = reading->error;
    for (struct cost_block before = {0}; list; before = source->blocks[source->block_count++]) {
        char item[MAX_ITEM_BYTES];
        if (source->block_count == MAX_COST_BLOCKS)
            return fail(error, "more than %d blocks; merge some", MAX_COST_BLOCKS);
        if (!quantity_list_next(&list, item, error))
            return false;
        char *colon = strchr(item, ':');
        if (!colon)
            return fail(error,
                        "cannot read \"%s\"; blocks are UP_TO:PRICE, such as 100:150, 300:220",
                        item);
        *colon = '\0';
        struct cost_block *block = &source->blocks[source->block_count];
        double price;
        if (!quantity_parse(item, &power, &block->up_to_mw, error) ||
            !quantity_parse(colon + 1, price_quantity, &price, error))
            return false;
        if (source->block_count == 0)
            source->price.constant = price;
        block->surcharge = price - source->price.constant;
        if (source->block_count > 0 && block->up_to_mw <= before.up_to_mw)
            return fail(error,
                        "the block up to %g MW does not end above the one before; give the total "
                        "output at which each ends, rising",
                        block->up_to_mw);
        if (block->surcharge < before.surcharge)
            return fail(
                error,
                "the price falls at %g MW, and a linear program would use the cheaper block "
                "first; give rising prices, or one mean price",
                before.up_to_mw);
    }
    return true;
}

static bool read_price(const struct reading *reading, const char *key, struct source *source)
{
    if (!require(reading, key))
        return false;
    const char *text = section_find(reading->section, key)->value;
    bool has_blocks =
        source->kind != SOURCE_EXPORT && strchr(text, ':') && !schedule_has_times(text);
    /* Negative prices are judged with the other conditions of a step. */
    struct quantity price = quantity_of(reading, DIMENSION_PRICE, NULL);
    price.may_be_negative = true;
    source->blocks =
        allocate(has_blocks ? MAX_COST_BLOCKS : 1, sizeof *source->blocks, reading->error);
    if (!source->blocks)
        return false;
    if (has_blocks)
        return parse_blocks(reading, text, &price, source) || blame(reading, key);
    source->blocks[source->block_count++].up_to_mw = INFINITY;
    return schedule_parse(text, &price, &source->price, reading->error) || blame(reading, key);
}

static bool read_max_power(const struct reading *reading, struct source *source)
{
    const char *key = "max_power";
    const struct setting *setting = section_find(reading->section, key);
    double blocks_mw = source->blocks[source->block_count - 1].up_to_mw;
    if (!setting) {
        source->max_mw.constant = blocks_mw;
        return isfinite(blocks_mw) || require(reading, key);
    }
    struct quantity power = quantity_of(reading, DIMENSION_POWER, NULL);
    if (!schedule_parse(setting->value, &power, &source->max_mw, reading->error))
        return blame(reading, key);
    if (schedule_peak(&source->max_mw) > blocks_mw * (1 + 1e-12))
        return refuse(reading, key,
                      "the cost blocks end at %g MW, short of it; extend the last block",
                      blocks_mw);
    return true;
}

static bool read_generator_limits(const struct reading *reading, struct source *source)
{
    static const char *const KEYS[] = {"min_power", "ramp_up", "ramp_down", "initial_power"};
    const double *max_mw = &source->max_mw.constant;
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if ((source->max_mw.by_minute || source->max_mw.column) &&
            section_find(reading->section, KEYS[i]))
            return refuse(
                reading, KEYS[i],
                "it could not be kept when max_power changes; remove it, or make max_power "
                "constant");
    return read_within(reading, "min_power", DIMENSION_POWER, 0, *max_mw, &source->min_mw) &&
           read_within(reading, "initial_power", DIMENSION_POWER, source->min_mw, *max_mw,
                       &source->initial_mw) &&
           read_value(reading, "ramp_up", DIMENSION_RAMP, max_mw, &source->ramp_up_mw_per_hour) &&
           read_value(reading, "ramp_down", DIMENSION_RAMP, max_mw, &source->ramp_down_mw_per_hour);
}

static bool read_source(const struct reading *reading, struct source *source)
{
    enum section_kind kind = reading->section->kind;
    *source = (struct source){
        .name = reading->section->name,
        .section = reading->section,
        .kind = kind == SECTION_GENERATOR ? SOURCE_GENERATOR
                : kind == SECTION_IMPORT  ? SOURCE_IMPORT
                                          : SOURCE_EXPORT,
        .ramp_up_mw_per_hour = INFINITY,
        .ramp_down_mw_per_hour = INFINITY,
    };
    return read_price(reading, source_price_key(source), source) &&
           read_max_power(reading, source) &&
           (kind != SECTION_GENERATOR || read_generator_limits(reading, source));
}

static bool read_globals(const struct reading *reading, struct system *system)
{
    enum { LONGEST_CURRENCY = 32 };
    const struct setting *currency = section_find(reading->section, "currency");
    if (currency && (strlen(currency->value) > LONGEST_CURRENCY || strpbrk(currency->value, ",\"")))
        return refuse(reading, "currency", "expected a symbol or a code, such as $ or EUR");
    if (currency)
        system->currency = currency->value;
    return read_value(reading, "lost_load_cost", DIMENSION_PRICE, NULL, &system->lost_load_cost) &&
           read_value(reading, "cycle_charging_level", DIMENSION_FRACTION, NULL,
                      &system->cycle_charging_level);
}

/* The default must not turn an expensive source into one that is never used. */
static bool default_lost_load_cost(struct system *system, struct error *error)
{
    system->lost_load_cost = DEFAULT_LOST_LOAD_COST;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        if (source_peak_price(source) >= DEFAULT_LOST_LOAD_COST)
            return fail_at(error, system->settings.file, source->section->line,
                           "the price of \"%s\" reaches the default cost of shedding load, %g per "
                           "MWh; set lost_load_cost under [system]",
                           source->name, DEFAULT_LOST_LOAD_COST);
    }
    return true;
}

static bool read_sections(struct system *system, struct error *error)
{
    const struct settings *settings = &system->settings;
    struct reading reading = {.system = system, .error = error};
    /* [system] comes first wherever it stands, as prices may name its currency. */
    size_t globals = names_find(&settings->folded_names, "system");
    if (globals != NOT_FOUND) {
        reading.section = &settings->sections[globals];
        if (!read_globals(&reading, system))
            return false;
    }
    for (size_t i = 0; i < settings->count; i++) {
        reading.section = &settings->sections[i];
        if (i != globals &&
            !(reading.section->kind == SECTION_BATTERY
                  ? read_battery(&reading, &system->batteries[system->battery_count++])
                  : read_source(&reading, &system->sources[system->source_count++])))
            return false;
    }
    return !isnan(system->lost_load_cost) || default_lost_load_cost(system, error);
}

bool system_read(const char *text, const char *name, const char *const *overrides,
                 size_t override_count, struct system *system, struct error *error)
{
    system->currency = "";
    system->lost_load_cost = NAN;
    system->cycle_charging_level = DEFAULT_CYCLE_CHARGING_LEVEL;
    if (!settings_parse(&system->settings, text, name, error))
        return false;
    for (size_t i = 0; i < override_count; i++)
        if (!settings_override(&system->settings, overrides[i], error))
            return false;
    system->batteries = allocate(system->settings.count, sizeof *system->batteries, error);
    system->sources = allocate(system->settings.count, sizeof *system->sources, error);
    return system->batteries && system->sources && read_sections(system, error);
}

void system_free(struct system *system)
{
    for (size_t i = 0; i < system->source_count; i++) {
        schedule_free(&system->sources[i].max_mw);
        schedule_free(&system->sources[i].price);
        free(system->sources[i].blocks);
    }
    free(system->sources);
    free(system->batteries);
    settings_free(&system->settings);
}

double source_peak_price(const struct source *source)
{
    return schedule_peak(&source->price) + source->blocks[source->block_count - 1].surcharge;
}
