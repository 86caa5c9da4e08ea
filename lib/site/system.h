/* What a system file says, in MW, MWh, hours and money per MWh; see sunkeep-system(5). */
#ifndef SUNKEEP_SITE_SYSTEM_H
#define SUNKEEP_SITE_SYSTEM_H

#include "site/file/keys.h"
#include "site/file/schedule.h"
#include "site/numbers.h"

/* What a piece of equipment costs to own. A life that is not given is INFINITY. */
struct sizing {
    double capital_cost, yearly_cost; /* per MWh of a battery, and otherwise per MW */
    struct life {
        double years, cycles, hours;
    } life;
};

struct battery_rating {
    double energy_mwh, min_level_mwh, max_level_mwh, initial_mwh;
    double reserve_mwh;             /* below it, the battery only prevents shedding */
    double export_above_mwh;        /* below it, the battery only serves the load */
    bool charges_from_pv;           /* and from nothing else */
    double charge_mw, discharge_mw; /* at the bus */
    double charge_efficiency, discharge_efficiency;
    double self_discharge; /* the share of the energy above the minimum level lost in an hour */
    double wear_cost;      /* per MWh delivered */
    double end_value;      /* per MWh stored */
};

/* A [battery] section: `count` batteries, each of that rating. */
struct battery {
    const char *name;
    const struct section *section;
    double count;
    struct battery_rating rating;
    struct sizing sizing;
};

enum source_kind { SOURCE_GENERATOR, SOURCE_IMPORT, SOURCE_EXPORT };

enum { MAX_COST_BLOCKS = 100 };

struct cost_block {
    double up_to_mw;
    double surcharge; /* over the source's price, which is that of its first block */
};

/* A generator, an import, or an export, which takes power and earns its price. A generator has
 * `count` sets, and its powers and costs are those of one. */
struct source {
    const char *name;
    const struct section *section;
    enum source_kind kind;
    double count;
    double min_mw, rated_mw; /* the latter is the highest max_mw, or INFINITY if that is a column */
    struct schedule max_mw, price;
    size_t block_count; /* a single price is one block without end */
    struct cost_block *blocks;
    double ramp_up_mw_per_hour, ramp_down_mw_per_hour; /* INFINITY without a limit */
    double initial_mw;
    bool is_switched;
    double running_cost, start_cost, min_up_hours, min_down_hours; /* as given, without fuel */
    double fuel_price, fuel_litres_per_mwh, fuel_litres_per_hour;
    struct schedule peak_cost;
    struct sizing sizing;
};

/* [pv] or [wind]: the plant behind a site table's column. */
struct plant {
    const struct section *section;        /* or NULL */
    double stated_mw, measured_mw, scale; /* its keys capacity, measured_capacity and scale */
    double factor;                        /* on the column */
    double capacity_mw;                   /* with that factor; NaN if unknown */
    struct sizing sizing;
};

struct system {
    struct settings settings; /* owns the names */
    struct section defaults;  /* stands in for [system] where the file has none */
    const struct section *section;
    const char *currency;
    double lost_load_cost;
    double cycle_charging_level; /* a share of each battery's energy */
    double inverter_mw;          /* INFINITY without a limit */
    int day_ahead_minute;        /* of the day */
    struct days lattice_days;    /* that a lattice without dates stands for */
    double project_years, discount_rate;
    struct plant pv, wind;
    size_t battery_count, source_count;
    struct battery *batteries;
    struct source *sources;
};

/* Fills a zeroed system, which must be freed whether or not this succeeds. */
bool system_read(const char *text, const char *name, const char *const *overrides,
                 size_t override_count, struct system *system, struct error *error);
void system_free(struct system *system);
/* Whether a person would rather read its figures in kW than in MW. */
bool system_is_small(const struct system *system);
/* The struct that a section was read into, for key_write. */
const void *system_values(const struct system *system, const struct section *section);

/* What a flow at the bus, positive for charging, adds to a battery's level. */
static inline double battery_gain_mwh(const struct battery_rating *rating, double mw, double hours)
{
    return hours * (mw > 0 ? mw * rating->charge_efficiency : mw / rating->discharge_efficiency);
}

/* The inverse of that. */
static inline double battery_flow_mw(const struct battery_rating *rating, double gain_mwh,
                                     double hours)
{
    return (gain_mwh > 0 ? gain_mwh / rating->charge_efficiency
                         : gain_mwh * rating->discharge_efficiency) /
           hours;
}

/* Of the energy above the minimum level, after that long a self-discharge. */
static inline double battery_kept_share(const struct battery_rating *rating, double hours)
{
    return rating->self_discharge > 0 ? pow(1 - rating->self_discharge, hours) : 1;
}

/* Of its power in the balance, and of its money in the cost. */
static inline double source_sign(const struct source *source)
{
    return source->kind == SOURCE_EXPORT ? -1 : 1;
}

static inline const char *source_price_key(const struct source *source)
{
    return source->kind == SOURCE_EXPORT ? "price" : "cost";
}

/* Its highest price, with fuel, leaving aside what comes from a column. */
double source_highest_price(const struct source *source);

static inline bool source_burns_fuel(const struct source *source)
{
    return source->fuel_litres_per_mwh > 0 || source->fuel_litres_per_hour > 0;
}

/* For each hour of one set, with the fuel that it burns at no load. */
static inline double source_running_cost(const struct source *source)
{
    return source->running_cost + source->fuel_price * source->fuel_litres_per_hour;
}

/* The part of an output of `mw`, shared evenly by `sets`, that falls in that block. */
static inline double source_block_mw(const struct source *source, size_t block, double sets,
                                     double mw)
{
    double from_mw = block ? sets * source->blocks[block - 1].up_to_mw : 0;
    return sets > 0 ? clamp(mw, from_mw, sets * source->blocks[block].up_to_mw) - from_mw : 0;
}

#endif
