#include "site/system.h"

#include "site/equipment/equipment.h"

#include <stdlib.h>

#define DEFAULT_LOST_LOAD_COST 1000.0

static const struct section_kind *const KINDS[] = {
    &BUS.section, &BATTERIES.section, &GENERATOR.section, &IMPORT.section, &EXPORT.section, NULL};

/* The default must not turn an expensive source into one that is never used. */
static bool default_lost_load_cost(struct system *system, struct error *error)
{
    system->lost_load_cost = DEFAULT_LOST_LOAD_COST;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        if (source_highest_price(source) >= DEFAULT_LOST_LOAD_COST)
            return fail_at(error, system->settings.file, source->section->line,
                           "the price of \"%s\" reaches the default cost of shedding load, %g per "
                           "MWh; set lost_load_cost under [system]",
                           source->name, DEFAULT_LOST_LOAD_COST);
    }
    return true;
}

static bool read_equipment(struct system *system, const struct reading *reading)
{
    const struct section *section = reading->section;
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
        free(system->sources[i].blocks);
    }
    free(system->sources);
    free(system->batteries);
    settings_free(&system->settings);
}

const void *system_values(const struct system *system, const struct section *section)
{
    for (size_t i = 0; i < system->battery_count; i++)
        if (system->batteries[i].section == section)
            return &system->batteries[i];
    for (size_t i = 0; i < system->source_count; i++)
        if (system->sources[i].section == section)
            return &system->sources[i];
    return system;
}
