#include "solve/recursion/slice.h"

#include "common/memory.h"

bool slice_add(struct slice *slice, struct plane plane, struct error *error)
{
    double from = slice->levels.low;
    for (; slice->count > 0; slice->count--) {
        const struct plane *last = &slice->planes[slice->count - 1];
        double lead = last->intercept - plane.intercept, gain = plane.slope - last->slope;
        if (gain * slice->levels.high <= lead)
            return true;
        if (gain > 0 && gain * last->from < lead) {
            from = lead / gain;
            break;
        }
    }
    if (!RESERVE(&slice->planes, &slice->capacity, slice->count + 1, error))
        return false;
    slice->planes[slice->count++] =
        (struct plane){plane.intercept, plane.slope, plane.peak_slope, from};
    return true;
}

static struct plane mix(struct plane one, struct plane other, double share)
{
    return (struct plane){one.intercept + share * (other.intercept - one.intercept),
                          one.slope + share * (other.slope - one.slope),
                          one.peak_slope + share * (other.peak_slope - one.peak_slope), 0};
}

/* Past the outermost planes, it turns about the end of the levels. */
struct plane slice_support(const struct slice *slice, double slope, size_t *cursor)
{
    const struct plane *planes = slice->planes;
    while (*cursor < slice->count && planes[*cursor].slope < slope)
        ++*cursor;
    size_t k = *cursor;
    if (k > 0 && k < slice->count)
        return mix(planes[k - 1], planes[k],
                   (slope - planes[k - 1].slope) / (planes[k].slope - planes[k - 1].slope));
    struct plane plane = planes[k ? k - 1 : 0];
    plane.intercept += (plane.slope - slope) * (k ? slice->levels.high : slice->levels.low);
    plane.slope = slope;
    return plane;
}

/* The least of a move's cost plus `slope` times the move, which is convex in the cap. */
static double least_at_slope(const struct moves *moves, double slope)
{
    double least = INFINITY;
    for (size_t i = 0; i < moves->option_count; i++) {
        const struct move_option *option = &moves->options[i];
        double cost = option->cost + slope * option->moves.low;
        for (size_t k = option->first; k < option->first + option->count; k++)
            cost += moves->segments[k].width * lesser_of(moves->segments[k].slope + slope, 0);
        least = lesser_of(least, cost);
    }
    return least;
}

/* At any slope in the level, the intercepts of the move and the future add up, and so do their
 * slopes in the peak. */
bool slice_convolve(const struct moves *moves, const struct moves *above, double rise,
                    const struct slice *future, struct slice *result, struct error *error)
{
    result->count = 0;
    for (size_t k = 0, segment = moves->segment_count, cursor = 0;
         k < future->count || segment > 0;) {
        double slope = k < future->count ? future->planes[k].slope + moves->level_cost : INFINITY;
        if (segment > 0 && -moves->segments[segment - 1].slope < slope)
            slope = -moves->segments[--segment].slope;
        else
            k++;
        struct plane plane = slice_support(future, slope - moves->level_cost, &cursor);
        double least = least_at_slope(moves, slope);
        plane.intercept += least + slope * moves->inflow;
        plane.slope = slope * moves->retention;
        plane.peak_slope += (least_at_slope(above, slope) - least) / rise;
        if (!slice_add(result, plane, error))
            return false;
    }
    return true;
}

/* A plane that falls with the peak does not hold once the cap may rise. Its mean with one that does
 * not fall can be made level, and then holds at every cap. */
static struct plane made_level(struct plane falling, struct plane other)
{
    struct plane level =
        mix(other, falling, other.peak_slope / (other.peak_slope - falling.peak_slope));
    level.peak_slope = 0;
    return level;
}

/* Goes through the slice's planes, and the level one between any two that tilt opposite ways. */
struct own_planes {
    const struct slice *slice;
    size_t next;
    bool is_between;
    struct plane plane; /* its slope is infinite past the last */
};

static void next_own_plane(struct own_planes *own)
{
    const struct plane *next = &own->slice->planes[own->next];
    if (own->next == own->slice->count)
        own->plane.slope = INFINITY;
    else if ((own->is_between =
                  own->next > 0 && !own->is_between && next->peak_slope * next[-1].peak_slope < 0))
        own->plane = made_level(next[-1], *next);
    else
        own->plane = own->slice->planes[own->next++];
}

bool slice_raise(const struct slice *capped, const struct slice *next, double distance,
                 struct slice *result, struct error *error)
{
    struct own_planes own = {.slice = capped};
    next_own_plane(&own);
    result->count = 0;
    for (size_t j = 0, own_cursor = 0, next_cursor = 0;
         own.plane.slope < INFINITY || j < next->count;) {
        bool is_own = j == next->count || own.plane.slope <= next->planes[j].slope;
        struct plane plane =
            is_own ? own.plane : slice_support(capped, next->planes[j++].slope, &own_cursor);
        if (is_own)
            next_own_plane(&own);
        if (plane.peak_slope < 0) {
            struct plane higher = slice_support(next, plane.slope, &next_cursor);
            higher.intercept -= higher.peak_slope * distance;
            plane = made_level(plane, higher);
        }
        if (!slice_add(result, plane, error))
            return false;
    }
    return true;
}
