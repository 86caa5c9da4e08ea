/* One step of a storage system: its conditions, its LP, and what was decided.
 *
 * Set the conditions, then decide by storage_step_adopt or by a rule or a move, then report
 * with storage_columns.h. Only storage_step_create allocates. A thread needs its own step. */
#ifndef SUNKEEP_SITE_STORAGE_STEP_H
#define SUNKEEP_SITE_STORAGE_STEP_H

#include "site/merit_order.h"
#include "site/storage_model.h"

struct source_step {
    double max_mw, price;          /* conditions, of one set */
    double sets_before, mw_before; /* the latter only with a ramp limit */
    double least_sets, most_sets;  /* what its timers and its ramp allowed */
    double least_mw, most_mw;      /* what its sets and its ramp allowed */
    double sets, mw;               /* decision; an export's is positive too */
    double starts, peak_cost;
};

struct store_step {
    double max_charge_mw, max_discharge_mw; /* conditions */
    double kept_share;                      /* after the step's self-discharge */
    double mw;                /* decision: positive charges, and negative discharges */
    double least_mw, most_mw; /* what its level allowed */
    double stored_value;      /* of one more MWh at the end of the step, or NaN */
};

/* The stores taken as one; see equipment/joint.h. */
struct joint_step {
    bool is_narrowed;
    double least_mw, most_mw; /* if so */
};

/* A [battery] section's part of the stores' decisions. */
struct section_step {
    double charge_mw, discharge_mw, stored_mwh, stored_value;
};

struct storage_step {
    const struct storage_model *model; /* may be changed for one that differs only in tariffs */
    double hours, net_load_mw;
    double pv_mw;                /* with wind; at least the surplus */
    bool new_month;              /* the incoming peaks count as 0 */
    bool counts_peak[MAX_PEAKS]; /* whether its import counts for each of the model's peaks */
    bool waste_pays, trade_pays; /* as in the model, but at this step's prices */
    /* The path ends here: the LP, and the cost that is reported, count the end value. */
    bool last;
    struct source_step *sources;
    struct store_step *stores;
    struct joint_step joint;
    struct section_step *sections;
    double shed_mw, spill_mw;
    double marginal_price; /* of one more MWh of load, or NaN */
    double *state;         /* that the decision leaves; it may be passed as the next `incoming` */
    struct merit_order order;
    double noise_mw; /* a power below this is rounding */
};

struct storage_step *storage_step_create(const struct storage_model *model, struct error *error);
void storage_step_free(struct storage_step *step);

/* What is known of a step. */
struct conditions {
    int64_t time; /* of its start, on the local clock (calendar.h) */
    double hours, net_load_mw;
    double pv_mw;       /* with wind; NaN for the surplus alone */
    const double *data; /* a row of the columns that the model is bound to */
    bool undated;       /* the date is only an example of the kind of day, so no month begins */
};

/* Sets the conditions, with `last` false and `new_month` true in a month's first step. */
void storage_step_set_real(struct storage_step *step, const struct conditions *conditions);
/* The same for a step that has only a time of day, and no PV but its surplus. */
void storage_step_set(struct storage_step *step, int minute, double hours, double net_load_mw,
                      const double *data);
/* The conditions of a node of the model's lattice. */
struct conditions storage_node_conditions(const struct storage_model *model,
                                          const struct lattice *lattice, size_t stage, size_t node);
void storage_step_set_node(struct storage_step *step, const struct lattice *lattice, size_t stage,
                           size_t node);
/* Refuses conditions that are missing or out of range. The lattice's own nodes have passed. */
bool storage_step_check(const struct storage_step *step, struct error *error);

/* Whether its LP has no integer column. */
static inline bool storage_step_is_convex(const struct storage_step *step)
{
    return step->model->convex && !step->waste_pays && !step->trade_pays;
}

static inline bool storage_step_counts_peak(const struct storage_step *step, size_t peak)
{
    return step->counts_peak[peak];
}

/* The load that the PV does not serve through the inverter. */
static inline double storage_step_shortfall_mw(const struct storage_step *step)
{
    return greater(step->net_load_mw + greater(step->pv_mw - step->model->system.inverter_mw, 0),
                   0);
}

/* Replaces the contents of `lp` by the step's stage LP, which has the columns and rows of the
 * program's unless its prices are less convex, and is feasible from every state that can be
 * reached. Call lp_check afterwards. */
void storage_step_lp(const struct storage_step *step, struct lp *lp);

/* Where a store would end a step that it starts at `level_mwh` if it were idle, and the flows that
 * its level and its conditions allow. */
struct store_reach {
    double idle_mwh, least_mw, most_mw;
};

struct store_reach store_reach(const struct battery_rating *rating, const struct store_step *store,
                               double hours, double level_mwh);

/* Every way of deciding starts with the stores idle and step->state at their levels after
 * self-discharge, sets their flows, dispatches the merit order, and finishes. */
void storage_step_begin(struct storage_step *step, const double *incoming);
void storage_step_finish(struct storage_step *step);
/* The last two of those, for flows that an optimiser chose. First it moves them where that costs
 * nothing: to store what would be spilled, and to shed no more than `shed_mw`. */
void storage_step_settle(struct storage_step *step, double shed_mw);
/* What a decided step costs. */
double storage_step_cost(const struct storage_step *step);

/* Takes the decision from that LP's solution, at no greater cost: balances and limits hold to
 * rounding, no battery both charges and discharges, nothing is both imported and exported, surplus
 * is stored before it is spilled, and load is not shed to keep energy that is worth no more. The
 * solution may be one for a slightly different incoming level, or of the relaxed LP, whose
 * repair does cost something. `duals` may be NULL. */
void storage_step_adopt(struct storage_step *step, const double *incoming, const double *values,
                        const double *duals);

/* Decides the step as an inverter would that aims at those flows, by store, with the sets and
 * peaks of the `planned` state: it gets as near as the physics allows. */
void storage_step_steer(struct storage_step *step, const double *incoming, const double *flows_mw,
                        const double *planned);

#endif
