#include "solve/recursion/moves.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

void moves_restart(struct moves *moves, double retention, double inflow, double level_cost)
{
    moves->retention = retention;
    moves->inflow = inflow;
    moves->level_cost = level_cost;
    moves->option_count = moves->segment_count = 0;
}

void moves_add_option(struct moves *moves, int tag, double lowest_move, double cost,
                      struct range levels)
{
    struct error unused;
    if (!RESERVE(&moves->options, &moves->option_capacity, moves->option_count + 1, &unused))
        moves->out_of_memory = true;
    else
        moves->options[moves->option_count++] = (struct move_option){
            tag, {lowest_move, lowest_move}, levels, cost, moves->segment_count, 0};
}

static void continue_as_new_option(struct moves *moves)
{
    struct move_option last = moves->options[moves->option_count - 1];
    for (size_t k = last.first; k < last.first + last.count; k++)
        last.cost += moves->segments[k].width * moves->segments[k].slope;
    moves_add_option(moves, last.tag, last.moves.high, last.cost, last.levels);
}

void moves_add_segment(struct moves *moves, double width, double slope)
{
    struct error unused;
    if (!RESERVE(&moves->segments, &moves->segment_capacity, moves->segment_count + 1, &unused))
        moves->out_of_memory = true;
    if (!(width > 0) || moves->out_of_memory)
        return;
    if (moves->options[moves->option_count - 1].count &&
        slope < moves->segments[moves->segment_count - 1].slope - 1e-12 * fabs(slope))
        continue_as_new_option(moves);
    struct move_option *option = &moves->options[moves->option_count - 1];
    moves->segments[moves->segment_count++] = (struct move_segment){width, slope};
    option->moves.high += width;
    option->count++;
}

bool moves_check(const struct moves *moves, struct error *error)
{
    return !moves->out_of_memory || fail(error, "out of memory");
}

void moves_free(struct moves *moves)
{
    free(moves->options);
    free(moves->segments);
    *moves = (struct moves){0};
}
