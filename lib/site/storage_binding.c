/* Fits a storage model to the columns, steps and prices that it will run on. */
#include "site/storage_model.h"

#include "common/calendar.h"
#include "site/equipment/equipment.h"

#include <stdlib.h>
#include <string.h>

static bool bind_schedule(const struct source *source, const char *key, struct schedule *schedule,
                          const struct names *columns, const char *owner, struct error *error)
{
    if (!schedule->column)
        return true;
    schedule->column_index =
        lattice_column(&(struct lattice){.columns = *columns}, schedule->column);
    if (schedule->column_index != NOT_FOUND)
        return true;
    char list[512] = "none";
    for (size_t i = 0, used = 0; i < columns->count && used < sizeof list; i++)
        used +=
            (size_t)snprintf(list + used, sizeof list - used, i ? ", %s" : "%s", columns->items[i]);
    return refuse_key(source->section, key, error,
                      "the %s has no column \"%.200s\"; add it, or name one that it has: %s", owner,
                      schedule->column, list);
}

static bool bind_steps(struct storage_model *model, const struct names *columns, const char *owner,
                       double tick_hours, struct error *error)
{
    for (size_t i = 0; i < model->system.source_count; i++) {
        struct source *source = &model->system.sources[i];
        if (!bind_schedule(source, "max_power", &source->max_mw, columns, owner, error) ||
            !bind_schedule(source, source_price_key(source), &source->price, columns, owner, error))
            return false;
    }
    const struct lattice named = {.columns = *columns};
    model->net_load_column = lattice_column(&named, "net_load_mw");
    model->pv_column = lattice_column(&named, "pv_mw");
    model->undated_midnight = days_example(model->system.lattice_days);
    model->waste_pays = model->trade_pays = false;
    return tick_hours == model->tick_hours || model_place_states(model, tick_hours, error);
}

static void judge_convexity(struct storage_model *model, bool waste_pays, bool trade_pays)
{
    model->waste_pays |= waste_pays;
    model->trade_pays |= trade_pays;
    model->convex = !model->has_choices && !model->waste_pays && !model->trade_pays;
}

bool storage_model_bind_columns(struct storage_model *model, const struct names *columns,
                                int step_minutes, struct error *error)
{
    if (!bind_steps(model, columns, "table", (double)step_minutes / MINUTES_PER_HOUR, error))
        return false;
    double cheapest = INFINITY, cheapest_import = INFINITY, best_paid = -INFINITY;
    for (size_t i = 0; i < model->system.source_count; i++) {
        const struct source *source = &model->system.sources[i];
        double lowest = source->price.column ? -INFINITY : schedule_lowest(&source->price);
        if (source->kind == SOURCE_EXPORT)
            best_paid = greater(best_paid,
                                source->price.column ? INFINITY : schedule_highest(&source->price));
        else
            cheapest = lesser(cheapest, lowest);
        if (source->kind == SOURCE_IMPORT)
            cheapest_import = lesser(cheapest_import, lowest);
    }
    judge_convexity(model, cheapest<0, best_paid> cheapest_import);
    return true;
}

static bool check_clock(const struct system *system, const struct source *source, const char *key,
                        const struct schedule *schedule, const struct lattice *lattice,
                        struct error *error)
{
    for (size_t t = 0; schedule->range_count && t < lattice->stage_count; t++)
        if (lattice->stages[t].minute == NO_TIME)
            return refuse_key(
                source->section, key, error,
                "it depends on the time of day, but stage %zu of the lattice has no time; "
                "give the lattice a time column",
                t + 1);
    for (size_t i = 0; !lattice->stages->dated && i < schedule->range_count; i++) {
        struct days days = schedule->ranges[i].days;
        if (days_overlap(system->lattice_days, days) && !days_within(system->lattice_days, days))
            return refuse_key(
                source->section, key, error,
                "it depends on the %s, but the lattice has no dates; give its times "
                "dates, or say which days it stands for with sddp-train's --months and "
                "--day-type, or as in --set 'system.lattice_days=jun mon-fri'",
                days_within(system->lattice_days, (struct days){.months = days.months})
                    ? "day of the week"
                    : "month");
    }
    return true;
}

/* The longest time, in whole seconds, of which every stage is a multiple. */
static double common_tick_hours(const struct lattice *lattice)
{
    double tick = 0;
    for (size_t t = 0; t < lattice->stage_count; t++)
        for (double seconds = greater(round(3600 * lattice->stages[t].hours), 1); seconds > 0;) {
            double rest = fmod(tick, seconds);
            tick = seconds;
            seconds = rest;
        }
    return tick / 3600;
}

static bool judge_nodes(struct storage_model *model, struct storage_step *step,
                        const struct lattice *lattice, struct error *error)
{
    for (size_t t = 0; t < lattice->stage_count; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            storage_step_set_node(step, lattice, t, node);
            if (!storage_step_check(step, error)) {
                size_t used = strlen(error->text);
                snprintf(error->text + used, sizeof error->text - used,
                         " (first at stage %zu, node %zu of the lattice)", t + 1, node + 1);
                return false;
            }
            judge_convexity(model, step->waste_pays, step->trade_pays);
        }
    return true;
}

bool storage_model_bind(struct storage_model *model, const struct lattice *lattice,
                        struct error *error)
{
    const struct system *system = &model->system;
    if (lattice_column(lattice, "net_load_mw") == NOT_FOUND)
        return fail(error,
                    "the lattice has no column net_load_mw, which the system in %s needs; make the "
                    "lattice with netload-lattice, or name the column so",
                    system->settings.file);
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        if (!check_clock(system, source, "max_power", &source->max_mw, lattice, error) ||
            !check_clock(system, source, source_price_key(source), &source->price, lattice,
                         error) ||
            !check_clock(system, source, "peak_cost", &source->peak_cost, lattice, error))
            return false;
    }
    if (!bind_steps(model, &lattice->columns, "lattice", common_tick_hours(lattice), error))
        return false;
    struct storage_step *step = storage_step_create(model, error);
    bool bound = step && judge_nodes(model, step, lattice, error);
    storage_step_free(step);
    return bound;
}

static bool names_days(const struct system *system)
{
    bool named = false;
    for (size_t i = 0; i < system->source_count; i++) {
        const struct source *source = &system->sources[i];
        named |=
            source->max_mw.names_days || source->price.names_days || source->peak_cost.names_days;
    }
    return named;
}

/* The days go into the system's text, and so into a policy's copy of it. */
bool storage_model_set_season(struct storage_model *model, struct season season,
                              struct error *error)
{
    struct days days = days_of_season(season);
    if (!days_are_named(days) || days_are_named(model->system.lattice_days) ||
        !names_days(&model->system))
        return true;
    char override[128] = "";
    FILE *stream = fmemopen(override, sizeof override, "w");
    if (!stream)
        return fail(error, "out of memory; allow more");
    fputs("system.lattice_days=", stream);
    days_write(days, stream);
    fclose(stream);
    const char *const overrides[] = {override};
    struct storage_model *told = storage_model_create(model->text, model->system.settings.file,
                                                      overrides, 1, model->pools, error);
    if (!told)
        return false;
    char *text = model->text;
    model->text = told->text;
    told->text = text;
    model->system.lattice_days = days;
    storage_model_free(told);
    return true;
}
