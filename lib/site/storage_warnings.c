/* What a system file may say, but seldom means to. */
#include "site/storage_model.h"

#include "common/notice.h"

#include <math.h>
#include <string.h>

/* Half way, on a log scale, from a fitting size to one that is out by a thousand. */
#define SUSPICIOUS_FACTOR 30.0

static double peak_net_load_mw(const struct storage_model *model, const struct lattice *lattice)
{
    double peak_mw = 0;
    for (size_t t = 0; t < lattice->stage_count; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            peak_mw = fmax(peak_mw, fabs(lattice_data(lattice, t, node)[model->net_load_column]));
    return peak_mw;
}

static void warn_of_size(const struct system *system, const char *what, double system_mw,
                         double peak_mw)
{
    notice("%s: warning: %s %.4g MW but the net load peaks at %.4g MW; check the units: a bare "
           "number is MW or MWh, so write kW or kWh after it, or give the history's --unit",
           system->settings.file, what, system_mw, peak_mw);
}

/* A strong grid connection is common, so an import can only be too small. */
static void check_sizes(const struct storage_model *model, double peak_mw)
{
    const struct system *system = &model->system;
    double battery_mw = 0, battery_mwh = 0, generator_mw = 0, import_mw = 0;
    for (size_t i = 0; i < model->store_count; i++) {
        battery_mw += model->stores[i].rating.discharge_mw;
        battery_mwh += model->stores[i].rating.energy_mwh;
    }
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        if (source->kind == SOURCE_GENERATOR)
            generator_mw += source->count * schedule_highest(&source->max_mw);
        if (source->kind != SOURCE_EXPORT)
            import_mw += source->max_mw.column ? INFINITY
                                               : source->count * schedule_highest(&source->max_mw);
    }
    double supply_mw = battery_mw + import_mw, limit_mw = SUSPICIOUS_FACTOR * peak_mw;
    if (supply_mw > 0 && supply_mw < peak_mw / SUSPICIOUS_FACTOR)
        warn_of_size(system, "the whole system supplies", supply_mw, peak_mw);
    else if (battery_mw > limit_mw)
        warn_of_size(system, "the batteries supply", battery_mw, peak_mw);
    else if (generator_mw > limit_mw)
        warn_of_size(system, "the generators supply", generator_mw, peak_mw);
    else if (battery_mwh > 10 * limit_mw)
        warn_of_size(system, "for a whole hour the batteries could supply", battery_mwh, peak_mw);
}

/* Its highest price, with what the lattice's column adds. */
static double highest_price(const struct source *source, const struct lattice *lattice)
{
    double added = source->price.column ? -INFINITY : 0;
    for (size_t t = 0; source->price.column && t < lattice->stage_count; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            added = fmax(added, source->price.factor *
                                    lattice_data(lattice, t, node)[source->price.column_index]);
    return source_highest_price(source) + added;
}

static void check_prices(const struct system *system, const struct lattice *lattice)
{
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        double price = highest_price(source, lattice);
        if (source->kind != SOURCE_EXPORT && price > system->lost_load_cost)
            notice(
                "%s:%zu: warning: \"%s\" costs up to %g per MWh, more than the lost_load_cost of "
                "%g, so load will be shed instead; a bare price is per MWh",
                system->settings.file, source->section->line, source->name, price,
                system->lost_load_cost);
    }
}

static bool is_level(const struct section *section, const char *name)
{
    const struct key *key = section->kind->keys;
    while (strcmp(key->name, name) != 0)
        key++;
    return key->dimension == DIMENSION_ENERGY && key->whole;
}

/* "min_level = 0.2" is 0.2 MWh, and "10.000" is ten. */
static void check_numbers(const struct system *system, const struct section *section,
                          double peak_mw)
{
    for (size_t i = 0; i < section->count; i++) {
        const struct setting *setting = &section->settings[i];
        const char *text = setting->value;
        size_t whole = strspn(text, "0123456789");
        if (is_level(section, setting->key) && peak_mw > 1 && text[0] == '0' &&
            strpbrk(text, "123456789") && !text[strspn(text, "0123456789.,")])
            notice(
                "%s: warning: %s = %s of \"%s\" is read as MWh; for a share of its energy, write "
                "a percentage",
                system->settings.file, setting->key, text, section->name);
        if (whole >= 1 && whole <= 3 && text[0] != '0' && text[whole] == '.' &&
            strspn(text + whole + 1, "0123456789") == 3 &&
            strncmp(text + whole + 2, "00", 2) == 0 && !strpbrk(text + whole + 1, ".,") &&
            !strstr(setting->key, "efficiency"))
            notice("%s: warning: the point in %s = %s of \"%s\" is read as a decimal point; if it "
                   "marks thousands, leave it out",
                   system->settings.file, setting->key, text, section->name);
    }
}

static void check_peaks_and_starts(const struct storage_model *model)
{
    const struct system *system = &model->system;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        const struct setting *peak = section_find(source->section, "peak_cost");
        double peak_cost = schedule_highest(&source->peak_cost);
        if (peak_cost > 0 && peak_cost < source_highest_price(source) &&
            !strpbrk(peak->value, "Ww"))
            notice("%s: warning: peak_cost = %s of \"%s\" is read as per MW; for a price per kW, "
                   "write /kW after it",
                   system->settings.file, peak->value, source->name);
        /* A peak charge is for one step's power, and a start is taken over an hour at full output.
         */
        double price = peak_cost / model->tick_hours;
        if (source->is_switched && source->rated_mw > 0)
            price = (source->start_cost + source_running_cost(source)) / source->rated_mw;
        if (price > system->lost_load_cost)
            notice(
                "%s:%zu: warning: at a lost_load_cost of %g per MWh, shedding load is a cheap way "
                "to avoid %s of \"%s\"; raise it well above %.3g unless that is meant",
                system->settings.file, source->section->line, system->lost_load_cost,
                source->is_switched ? "a start" : "the peak charge", source->name, price);
    }
}

void storage_model_warn(const struct storage_model *model, const struct lattice *lattice)
{
    const struct system *system = &model->system;
    double peak_mw = peak_net_load_mw(model, lattice);
    if (peak_mw > 0)
        check_sizes(model, peak_mw);
    check_prices(system, lattice);
    check_peaks_and_starts(model);
    for (size_t i = 0; i < system->settings.count; i++)
        check_numbers(system, &system->settings.sections[i], peak_mw);
}
