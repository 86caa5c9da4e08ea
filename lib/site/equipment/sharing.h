/* How several stores share a task, once a step has begun. */
#ifndef SUNKEEP_SITE_EQUIPMENT_SHARING_H
#define SUNKEEP_SITE_EQUIPMENT_SHARING_H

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

/* How much they could still be moved together. */
double stores_room_mw(const struct storage_step *step, struct store_move move);
/* Moves their flows until the demand on the merit order is `demand_mw`, or as near as they can. */
void stores_move(struct storage_step *step, struct store_move move, double demand_mw);
/* Discharges them, the cheapest first, in place of supplies that cost at least as much as their
 * wear; or with `before_supplies`, in place of any. */
void stores_discharge(struct storage_step *step, enum sharing sharing, bool before_supplies);

#endif
