#include "site/storage_columns.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/format.h"

#include <math.h>
#include <stdlib.h>

/* One walk over a step gives either the columns' names or their values, so the two cannot part. */
struct walk {
    double *values; /* where the next goes; NULL while naming */
    struct storage_columns *naming;
    bool totals, failed;
    struct error *error;
};

static void add_name(struct walk *walk, const char *first, const char *second,
                     enum column_total total)
{
    char name[MAX_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%s%s%s", first, second,
             walk->totals && total == TOTAL_ENERGY ? "h" : "");
    size_t index = names_add(&walk->naming->names, name, walk->error);
    if (index == NOT_FOUND)
        walk->failed = true;
    else
        walk->naming->totals[index] = total;
}

/* The column's name is `first` and `second` joined. */
static inline void put(struct walk *walk, const char *first, const char *second,
                       enum column_total total, double value)
{
    if (walk->values)
        *walk->values++ = value;
    else if (walk->naming)
        add_name(walk, first, second, total);
}

static double source_cost(const struct storage_step *step, size_t index)
{
    const struct source *source = &step->model->system.sources[index];
    const struct source_step *now = &step->sources[index];
    double per_hour = now->price * now->mw;
    for (size_t b = 1; b < source->block_count; b++)
        per_hour += source->blocks[b].surcharge * source_block_mw(source, b, now->mw);
    return source_sign(source) * step->hours * per_hour;
}

static void walk_flows(struct walk *walk, const struct storage_step *step, bool prices)
{
    const struct system *system = &step->model->system;
    put(walk, "hours", "", TOTAL_SUM, step->hours);
    put(walk, "net_load_mw", "", TOTAL_ENERGY, step->net_load_mw);
    for (size_t i = 0; i < system->source_count; i++)
        put(walk, system->sources[i].name,
            system->sources[i].kind == SOURCE_EXPORT ? ".export_mw" : ".mw", TOTAL_ENERGY,
            step->sources[i].mw);
    for (size_t i = 0; i < system->battery_count; i++) {
        const char *name = system->batteries[i].name;
        struct section_step section = step->sections[i];
        put(walk, name, ".charge_mw", TOTAL_ENERGY, section.charge_mw);
        put(walk, name, ".discharge_mw", TOTAL_ENERGY, section.discharge_mw);
        put(walk, name, ".stored_mwh", TOTAL_LAST, section.stored_mwh);
        if (prices)
            put(walk, name, ".stored_value", TOTAL_LAST, section.stored_value);
    }
    put(walk, "shed_mw", "", TOTAL_ENERGY, step->shed_mw);
    put(walk, "spill_mw", "", TOTAL_ENERGY, step->spill_mw);
    if (prices)
        put(walk, "marginal_price", "", TOTAL_LAST, step->marginal_price);
}

/* Returns the cost, for the sum. */
static double put_cost(struct walk *walk, const char *name, double cost)
{
    put(walk, "cost.", name, TOTAL_SUM, cost);
    return cost;
}

static void walk_costs(struct walk *walk, const struct storage_step *step)
{
    const struct storage_model *model = step->model;
    const struct system *system = &model->system;
    double cost = 0, end_cost = 0;
    for (size_t i = 0; i < system->source_count; i++)
        cost += put_cost(walk, system->sources[i].name, source_cost(step, i));
    bool has_end_value = false;
    for (size_t i = 0; i < system->battery_count; i++) {
        const struct battery *battery = &system->batteries[i];
        has_end_value |= battery->rating.end_value > 0;
        if (battery->rating.wear_cost > 0)
            cost +=
                put_cost(walk, battery->name,
                         step->hours * battery->rating.wear_cost * step->sections[i].discharge_mw);
    }
    cost += put_cost(walk, "shed", step->hours * system->lost_load_cost * step->shed_mw);
    for (size_t i = 0; step->last && i < model->store_count; i++)
        end_cost += model->stores[i].rating.end_value * (model->initial_state[i] - step->state[i]);
    if (has_end_value)
        cost += put_cost(walk, "end_value", end_cost);
    put(walk, "cost", "", TOTAL_SUM, cost);
}

bool storage_columns_create(struct storage_columns *columns, const struct storage_model *model,
                            bool totals, bool prices, struct error *error)
{
    enum { OF_THE_SYSTEM = 8, MOST_PER_SECTION = 5 };
    *columns = (struct storage_columns){.prices = prices};
    columns->totals = allocate(OF_THE_SYSTEM + MOST_PER_SECTION * model->system.settings.count,
                               sizeof *columns->totals, error);
    struct storage_step *idle = columns->totals ? storage_step_create(model, error) : NULL;
    if (!idle)
        return false;
    struct walk walk = {.naming = columns, .totals = totals, .error = error};
    walk_flows(&walk, idle, prices);
    walk_costs(&walk, idle);
    storage_step_free(idle);
    return !walk.failed;
}

void storage_columns_free(struct storage_columns *columns)
{
    names_free(&columns->names);
    free(columns->totals);
    columns->totals = NULL;
}

void storage_columns_write_header(const struct storage_columns *columns, FILE *stream)
{
    for (size_t i = 0; i < columns->names.count; i++) {
        putc(',', stream);
        write_csv_text(stream, columns->names.items[i]);
    }
}

void storage_columns_fill(const struct storage_columns *columns, const struct storage_step *step,
                          double *values)
{
    struct walk walk = {.values = values};
    walk_flows(&walk, step, columns->prices);
    walk_costs(&walk, step);
}

void storage_columns_add(const struct storage_columns *columns, const double *values,
                         double *totals)
{
    double hours = values[0];
    for (size_t i = 0; i < columns->names.count; i++)
        switch (columns->totals[i]) {
        case TOTAL_SUM:
            totals[i] += values[i];
            break;
        case TOTAL_ENERGY:
            totals[i] += hours * values[i];
            break;
        case TOTAL_LAST:
            totals[i] = values[i];
            break;
        }
}

char *storage_columns_format(const struct storage_columns *columns, const double *values,
                             char *text)
{
    for (size_t i = 0; i < columns->names.count; i++) {
        *text++ = ',';
        text = format_number(text, values[i], DIGITS_PLAIN);
    }
    return text;
}
