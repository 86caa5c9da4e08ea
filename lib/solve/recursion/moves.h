/* How a model tells the recursion what one stage can do to its level, and at what cost.
 *
 *   outgoing level = retention x incoming level + inflow + move
 *
 * The stage takes the cheapest of its options. Each is a convex piecewise linear cost of the move,
 * with limits on the level that it ends at. A convex stage has one option. Options may overlap,
 * and from every level at least one must be open. */
#ifndef SUNKEEP_SOLVE_RECURSION_MOVES_H
#define SUNKEEP_SOLVE_RECURSION_MOVES_H

#include "solve/recursion/piecewise.h"

struct move_option {
    int tag;             /* the model's own; a decision hands it back */
    struct range moves;  /* finite, and perhaps a single point */
    struct range levels; /* outgoing; either end may be infinite */
    double cost;         /* of the lowest move */
    size_t first, count; /* its segments, from the lowest move up */
};

struct move_segment {
    double width, slope;
};

/* Zeroed, it is empty. */
struct moves {
    double retention, inflow;
    double level_cost; /* for each unit of the outgoing level, whatever the option */
    size_t option_count, option_capacity, segment_count, segment_capacity;
    struct move_option *options;
    struct move_segment *segments;
    bool out_of_memory;
};

/* Empties it but keeps its memory. Building cannot fail on the spot: moves_check reports. */
void moves_restart(struct moves *moves, double retention, double inflow, double level_cost);
/* Begins an option that so far holds only its lowest move. */
void moves_add_option(struct moves *moves, int tag, double lowest_move, double cost,
                      struct range levels);
/* Lets the last option move `width` further, at `slope` for each unit. A width of 0 adds nothing.
 * Where the slope falls, a new option with the same tag and limits begins, so any continuous cost
 * may be given as it is. */
void moves_add_segment(struct moves *moves, double width, double slope);
bool moves_check(const struct moves *moves, struct error *error);
void moves_free(struct moves *moves);

#endif
