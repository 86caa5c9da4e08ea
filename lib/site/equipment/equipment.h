/* What a kind of equipment tells the rest of the model: its keys, states, part of the stage LP,
 * offers to the bus, trajectory columns and bill. Each kind is one table of these, in one file. */
#ifndef SUNKEEP_SITE_EQUIPMENT_EQUIPMENT_H
#define SUNKEEP_SITE_EQUIPMENT_EQUIPMENT_H

#include "common/memory.h"
#include "site/merit_order.h"
#include "site/storage_columns.h"

#include <math.h>

/* A stage LP being written. Its columns up to model->shed_column exist already. */
struct draft {
    struct lp *lp;
    struct program *program; /* NULL, or where to name the first stage's columns and rows */
    bool failed;
    struct error *error;
};

/* A trajectory row being written: its values, its columns' names, or only its cost. */
struct row {
    double *values; /* where the next goes; NULL while naming */
    double cost;    /* the sum of the bill so far */
    bool of_totals, prices, failed;
    struct storage_columns *naming;
    struct error *error;
};

/* `index` is that of a source. The batteries are one piece, as they may share stores, and so is
 * the bus. A function may be NULL. */
struct equipment {
    struct section_kind section;
    bool (*add_states)(struct storage_model *model, size_t index, struct error *error);
    void (*add_to_lp)(const struct storage_step *step, size_t index, struct draft *draft);
    /* Before a decision: the range of power that the incoming state allows. */
    void (*begin)(struct storage_step *step, size_t index, const double *incoming);
    /* The prices at which it gives or takes power within that range. */
    void (*offer)(struct storage_step *step, size_t index, struct merit_order *order);
    /* After it: its part of the outgoing state. */
    void (*finish)(struct storage_step *step, size_t index);
    void (*report)(const struct storage_step *step, size_t index, struct row *row);
    void (*bill)(const struct storage_step *step, size_t index, struct row *row);
};

extern const struct equipment BUS, BATTERIES, GENERATOR, IMPORT, EXPORT;

/* Lays out the states and the LP's columns afresh. */
bool model_place_states(struct storage_model *model, double tick_hours, struct error *error);
/* Returns its index, or NOT_FOUND. */
size_t model_add_state(struct storage_model *model, const char *name, const char *ending,
                       double initial, struct error *error);

/* The arguments from `format` on are the name. */
void draft_column(struct draft *draft, size_t index, struct lp_column column, const char *format,
                  ...) __attribute__((format(printf, 4, 5)));
/* A further column, of which only rows need to know. Returns its index. */
size_t draft_add_column(struct draft *draft, struct lp_column column, const char *name,
                        const char *ending);
void draft_row(struct draft *draft, double lower, double upper, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* Bounds a state's incoming and outgoing columns. */
void draft_state(struct draft *draft, const struct storage_model *model, size_t state, double lower,
                 double upper);

void row_name(struct row *row, const char *first, const char *second, enum column_total total);

/* The column's name is `first` and `second` joined. */
static inline void row_put(struct row *row, const char *first, const char *second,
                           enum column_total total, double value)
{
    if (row->values)
        *row->values++ = value;
    else if (row->naming)
        row_name(row, first, second, total);
}

static inline void row_charge(struct row *row, const char *name, double cost)
{
    row_put(row, "cost.", name, TOTAL_SUM, cost);
    row->cost += cost;
}

/* Shared by generators, imports and exports (source.c). The forms of the price and of max_power
 * read into the whole source, in that order. */
extern const struct key_form PRICE_FORM, LIMIT_FORM;
bool source_check_keys(const struct reading *reading, void *target);
void source_add_to_lp(const struct storage_step *step, size_t index, struct draft *draft);
/* Adds its output, times `factor`, to the LP's last row. */
void source_add_entries(const struct storage_model *model, size_t index, double factor,
                        struct lp *lp);
void source_begin(struct storage_step *step, size_t index, const double *incoming);
/* Runs that many of its sets, once the step has begun or for a model without ramps. */
void source_run(struct storage_step *step, size_t index, double sets);
void source_offer(struct storage_step *step, size_t index, struct merit_order *order);
void source_report(const struct storage_step *step, size_t index, struct row *row);
void source_bill(const struct storage_step *step, size_t index, struct row *row);

/* Holds each import to the least of `peak_mw`, by peak, that the step counts for (grid.c). */
void grid_cap_imports(struct storage_step *step, const double *peak_mw);
/* The LP's choice between importing and exporting, where both at once would pay. */
void grid_add_direction(const struct storage_step *step, struct draft *draft);

/* Gathers the batteries into stores (pooling.c). */
bool batteries_place(struct storage_model *model, struct error *error);
/* Adds the energies and powers of `count` such batteries. */
void battery_add_sizes(struct battery_rating *sum, const struct battery_rating *one, double count);
bool batteries_alike(const struct battery *a, const struct battery *b);
/* The bill's last item, which has been after the bus's since the first release. */
void batteries_bill_end_value(const struct storage_step *step, struct row *row);
/* The LP's first row. */
void bus_add_balance(const struct storage_step *step, struct draft *draft);

#endif
