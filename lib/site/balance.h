/* The moves with which the rules, and the cleaning of an LP's solution, settle a step's power
 * balance. Between begin and finish, step->state holds the stores' levels after self-discharge,
 * and step->spill_mw the surplus, which is negative while power is short. */
#ifndef SUNKEEP_SITE_BALANCE_H
#define SUNKEEP_SITE_BALANCE_H

#include "site/storage_step.h"

enum direction { DISCHARGE = -1, CHARGE = 1 };
enum sharing { IN_PROPORTION, FIRST_TO_LAST, LAST_TO_FIRST };

/* How far stores may be moved. */
struct store_move {
    enum direction direction;
    enum sharing sharing;
    double level;     /* charging stops at this share of the energy */
    double wear_cost; /* discharging takes the stores that cost at most this */
    bool to_idle;     /* instead of either, it only ends a flow in the other direction */
};

/* The next block of power that a generator or an import can add. */
struct offer {
    size_t source; /* NOT_FOUND if there is none */
    double price, up_to_mw;
};

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

/* Leaves the stores idle and the sources at their least. */
void balance_begin(struct storage_step *step, const double *incoming);
/* Works out the state and the sections' parts. */
void balance_finish(struct storage_step *step);

/* How much the stores together could still be moved. */
double balance_room_mw(const struct storage_step *step, const struct store_move *move);
/* Charges from the surplus, or discharges into the shortage, as far as either goes. */
void balance_move_stores(struct storage_step *step, struct store_move move);
/* Moves a source towards `mw` for as long as that brings the balance closer. */
void balance_move_source(struct storage_step *step, size_t i, double mw);
/* The cheapest that beats shedding, of all sources or of those already above their least. */
struct offer balance_offer(const struct storage_step *step, bool running_only);

/* Discharges the stores whose wear costs at most `price`, the cheapest first. */
void balance_discharge(struct storage_step *step, enum sharing sharing, double price);
/* Meets a shortage in the order of cost, the stores first among equals and shedding last. */
void balance_supply(struct storage_step *step, enum sharing sharing);
/* Sells the surplus, at the best price first, where that costs nothing. */
void balance_export(struct storage_step *step);

#endif
