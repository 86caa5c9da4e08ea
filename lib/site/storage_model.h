/* A solar-plus-battery system (Kaneda et al., equations 6 to 10) as a program; see docs/model.md.
 * The states are the stores' levels, then the outputs of the ramp-limited generators. */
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
};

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
    struct battery_place *battery_places; /* by battery section */
    struct source_place *source_places;   /* by source */
    double *initial_state;
    size_t state_capacity;
    size_t shed_column;     /* the LP's last */
    size_t net_load_column; /* of the lattice */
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

/* Finds the lattice's columns that the model reads. storage_model_build does it too. */
bool storage_model_bind(struct storage_model *model, const struct lattice *lattice,
                        struct error *error);
/* Completes a program of which only the lattice is set. */
bool storage_model_build(struct storage_model *model, struct program *program, struct error *error);

/* Gives notice of what is allowed but looks like a slip, such as kW written as MW. For a bound
 * model that comes from a user's file rather than from a policy. */
void storage_model_warn(const struct storage_model *model, const struct lattice *lattice);

#endif
