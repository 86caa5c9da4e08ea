/* A solar-plus-battery system (Kaneda et al., equations 6 to 10) as a program; see docs/model.md.
 * The states are the stores' levels, then those of each source: a generator's ramp-limited output,
 * its running sets and their timers, and an import's peaks. */
#ifndef SUNKEEP_SITE_STORAGE_MODEL_H
#define SUNKEEP_SITE_STORAGE_MODEL_H

#include "common/limits.h"
#include "site/system.h"
#include "solve/program.h"

/* What the LP sees as one battery: a pool, or a single one. Store i is state i. */
struct store {
    struct battery_rating rating;
    size_t battery; /* its first section */
    char label[MAX_NAME_BYTES + 1];
};

/* Where a [battery] section's energy is: `share` of each of `store_count` stores in a row. A
 * section without room for energy has none. */
struct battery_place {
    size_t first_store, store_count;
    double share;
};

static inline bool battery_shares_store(const struct battery_place *place)
{
    return place->share < 1 - 1e-12;
}

/* Where a source is in the stage LP: its first `block_count` blocks have a column each, in a row.
 * A ramp-limited one also has a state, whose outgoing column is its block if it has just one. */
struct source_place {
    size_t first_column, block_count;
    size_t output_state; /* or NOT_FOUND */
    /* A switched generator's sets that run, or NOT_FOUND. Its timers are the next states: how many
     * sets must stay on for at least 1, 2, ... more ticks, and then how many must stay off. */
    size_t sets_state, up_timers, down_timers;
    /* The values that those states can take together, a row for each. */
    size_t mode_count;
    double *modes;
};

/* The highest import so far, within one range of its peak_cost. */
struct peak {
    size_t source, range, state;
    double cost_per_mw;
    double highest_mw; /* INFINITY if the import's limit is a column */
};

enum { MAX_MODES = 256, MAX_PEAKS = 64 };

/* A piece of equipment; see equipment/equipment.h. */
struct part {
    const struct equipment *kind;
    size_t index;
};

/* Read-only outside this folder. */
struct storage_model {
    struct system system;
    char *text;
    bool pools;
    struct part *parts; /* the batteries, each source and the bus, up to one without a kind */
    size_t store_count, state_count;
    struct names state_names;
    struct store *stores;
    struct battery_rating joint;          /* of them all; see equipment/joint.h */
    struct battery_place *battery_places; /* by battery section */
    struct source_place *source_places;   /* by source */
    double *initial_state;
    size_t state_capacity;
    size_t shed_column; /* the last that every LP has; any others belong to its rows */
    double tick_hours;  /* every step is a whole number of these */
    size_t mode_count, peak_count;
    struct peak peaks[MAX_PEAKS];
    struct names columns;              /* that the system reads */
    bool *column_is_price;             /* or else a limit */
    size_t net_load_column, pv_column; /* of the lattice; the latter may be NOT_FOUND */
    int64_t undated_midnight;       /* a day like those that a lattice without dates stands for */
    bool has_floors, has_pv_stores; /* see equipment/battery_limits.h */
    /* What breaks convexity. Prices are judged on the whole lattice, or by what they could be. */
    bool has_choices; /* a switched generator, or a level that changes what a battery may do */
    bool waste_pays;  /* power is bought at a negative price */
    bool trade_pays;  /* an export pays more than an import costs */
    bool convex;      /* none of these */
};

/* The LP's first rows are the power balance and the stores' balances. After the states' columns
 * come each store's charge and discharge. */
enum { POWER_BALANCE_ROW = 0, FIRST_STORE_ROW = 1 };

static inline size_t store_charge_column(const struct storage_model *model, size_t store)
{
    return 2 * (model->state_count + store);
}

/* Reads a system file's text; `name` is for messages, and overrides are "NAME.KEY=VALUE". With
 * `pool`, batteries that act as one share a state. */
struct storage_model *storage_model_create(const char *text, const char *name,
                                           const char *const *overrides, size_t override_count,
                                           bool pool, struct error *error);
void storage_model_free(struct storage_model *model);

/* The system as a file's text, overrides applied, and whether it pools: a policy stores these
 * two, and they give the same states in the same order in every later release. */
const char *storage_model_text(const struct storage_model *model);
bool storage_model_pools(const struct storage_model *model);

/* Whether they differ at most in prices and in limits that bind no state, so that they have the
 * same states and trajectory columns. */
bool storage_model_alike(const struct storage_model *a, const struct storage_model *b);

/* Says which days a lattice without dates stands for, unless the system file does. */
bool storage_model_set_season(struct storage_model *model, struct season season,
                              struct error *error);

/* Binding finds the columns that the model reads, and fits its timers to the steps, which may
 * change its states. So steps are created afterwards. This one is for real steps of any whole
 * multiple of `step_minutes`, whose data are rows of those columns. */
bool storage_model_bind_columns(struct storage_model *model, const struct names *columns,
                                int step_minutes, struct error *error);
/* storage_model_build does this too. */
bool storage_model_bind(struct storage_model *model, const struct lattice *lattice,
                        struct error *error);
/* Completes a program of which only the lattice is set. */
bool storage_model_build(struct storage_model *model, struct program *program, struct error *error);

/* Gives notice of what is allowed but looks like a slip, such as kW written as MW. For a bound
 * model that comes from a user's file rather than from a policy. */
void storage_model_warn(const struct storage_model *model, const struct lattice *lattice);

#endif
