#include "site/system.h"

#include "common/calendar.h"
#include "site/equipment/equipment.h"
#include "site/equipment/sizing.h"

#include <stdlib.h>

#define DEFAULT_LOST_LOAD_COST 1000.0
enum { DEFAULT_DAY_AHEAD_MINUTE = 13 * MINUTES_PER_HOUR };

static const struct section_kind *const KINDS[] = {
    &BUS.section,    &BATTERIES.section, &GENERATOR.section, &IMPORT.section,
    &EXPORT.section, &PV_SECTION,        &WIND_SECTION,      NULL};

/* A price at which shedding cannot pay as a way around the source's peak charge, even in steps of a
 * minute, nor around a start, unless for a ten-thousandth of what a set makes in an hour. */
static double deterrent_price(const struct source *source)
{
    double price = 0;
    for (size_t i = 0; i <= source->peak_cost.range_count; i++)
        price += 100 * fmax(schedule_range_value(&source->peak_cost, i), 0);
    if (!source->is_switched || source->rated_mw == 0)
        return price;
    double hourly =
        source_running_cost(source) + source->min_mw * fmax(source_highest_price(source), 0);
    double size_mw = isfinite(source->rated_mw) ? source->rated_mw : fmax(source->min_mw, 1e-3);
    return 1e4 * (source->start_cost + hourly * fmax(source->min_up_hours, 1)) / size_mw;
}

/* The default must not turn an expensive source into one that is never used. */
static bool default_lost_load_cost(struct system *system, struct error *error)
{
    system->lost_load_cost = DEFAULT_LOST_LOAD_COST;
    for (size_t i = 0; i < system->source_count; i++)
        while (system->lost_load_cost <
               fmin(deterrent_price(&system->sources[i]), LARGEST_QUANTITY))
            system->lost_load_cost *= 10;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        if (source_highest_price(source) >= system->lost_load_cost)
            return fail_at(error, system->settings.file, source->section->line,
                           "the price of \"%s\" reaches the default cost of shedding load, %g per "
                           "MWh; set lost_load_cost under [system]",
                           source->name, system->lost_load_cost);
    }
    return true;
}

static bool read_equipment(struct system *system, const struct reading *reading)
{
    const struct section *section = reading->section;
    if (section->kind == &PV_SECTION || section->kind == &WIND_SECTION) {
        struct plant *plant = section->kind == &PV_SECTION ? &system->pv : &system->wind;
        plant->section = section;
        return keys_read(reading, plant);
    }
    if (section->kind == &BATTERIES.section) {
        struct battery *battery = &system->batteries[system->battery_count++];
        *battery = (struct battery){.name = section->name, .section = section};
        return keys_read(reading, battery);
    }
    struct source *source = &system->sources[system->source_count++];
    *source = (struct source){.name = section->name,
                              .section = section,
                              .kind = section->kind == &GENERATOR.section ? SOURCE_GENERATOR
                                      : section->kind == &IMPORT.section  ? SOURCE_IMPORT
                                                                          : SOURCE_EXPORT,
                              .count = 1,
                              .ramp_up_mw_per_hour = INFINITY,
                              .ramp_down_mw_per_hour = INFINITY};
    return keys_read(reading, source);
}

static bool read_sections(struct system *system, struct error *error)
{
    const struct settings *settings = &system->settings;
    /* [system] comes first wherever it stands, as prices may name its currency. */
    size_t own = names_find(&settings->folded_names, "system");
    system->defaults = (struct section){&BUS.section, "system", .file = settings->file};
    system->section = own == NOT_FOUND ? &system->defaults : &settings->sections[own];
    struct reading reading = {system->section, &system->currency, error};
    bool read = keys_read(&reading, system);
    for (size_t i = 0; read && i < settings->count; i++) {
        reading.section = &settings->sections[i];
        read = i == own || read_equipment(system, &reading);
    }
    return read && (!isnan(system->lost_load_cost) || default_lost_load_cost(system, error));
}

bool system_read(const char *text, const char *name, const char *const *overrides,
                 size_t override_count, struct system *system, struct error *error)
{
    system->currency = "";
    system->day_ahead_minute = DEFAULT_DAY_AHEAD_MINUTE;
    system->pv = system->wind =
        (struct plant){.factor = 1, .capacity_mw = NAN, .sizing = NO_SIZING};
    system->settings.kinds = KINDS;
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
        schedule_free(&system->sources[i].peak_cost);
        free(system->sources[i].blocks);
    }
    free(system->sources);
    free(system->batteries);
    settings_free(&system->settings);
}

/* A grid connection may be far larger than the site, so it counts only if there is nothing else. */
bool system_is_small(const struct system *system)
{
    enum { SMALL_SITE_MW = 10 };
    double own_mw = 0, grid_mw = 0;
    for (size_t i = 0; i < system->battery_count; i++)
        own_mw = greater(own_mw, lesser(system->batteries[i].rating.discharge_mw,
                                        system->batteries[i].rating.energy_mwh));
    for (size_t i = 0; i < system->source_count; i++) {
        double *size_mw = system->sources[i].kind == SOURCE_GENERATOR ? &own_mw : &grid_mw;
        *size_mw = greater(*size_mw, schedule_highest(&system->sources[i].max_mw));
    }
    return (own_mw > 0 ? own_mw : grid_mw) < SMALL_SITE_MW;
}

const void *system_values(const struct system *system, const struct section *section)
{
    for (size_t i = 0; i < system->battery_count; i++)
        if (system->batteries[i].section == section)
            return &system->batteries[i];
    for (size_t i = 0; i < system->source_count; i++)
        if (system->sources[i].section == section)
            return &system->sources[i];
    if (section == system->pv.section)
        return &system->pv;
    return section == system->wind.section ? (const void *)&system->wind : system;
}
