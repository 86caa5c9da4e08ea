/* The recursion's steps on costs that are not convex, against trying every move on a fine grid. */
#include "check.h"
#include "common/random.h"
#include "solve/recursion/best_move.h"
#include "solve/recursion/convolution.h"
#include "solve/recursion/corridor.h"
#include "solve/recursion/sampled.h"

/* Every kink and limit is a multiple of a quarter, so moves in eighths miss no optimum. */
static const struct range LEVELS = {2, 42};
static struct error error;

static double quarters(struct random *random, size_t most)
{
    return 0.25 * (double)random_below(random, most + 1);
}

static double value_at(const struct piecewise *function, double x)
{
    return piece_at(function->pieces[piecewise_find(function, x)], x);
}

static void draw_future(struct random *random, bool jumps, struct piecewise *future)
{
    piecewise_restart(future, LEVELS);
    for (struct piece piece = {LEVELS.low, 300, -4}; piece.x < LEVELS.high;) {
        REQUIRE(piecewise_append(future, piece, &error));
        piece = piece_from(piece, piece.x + 0.25 + quarters(random, 5));
        piece.slope = random_below(random, 3) ? piece.slope + random_between(random, 0, 2)
                                              : random_between(random, -9, 1);
        piece.value += jumps && !random_below(random, 9) ? random_between(random, -3, 3) : 0;
    }
}

/* The first option can always stay where it is. */
static void draw_moves(struct random *random, struct moves *moves)
{
    moves_restart(moves, 1, 0, random_below(random, 2) ? 0 : -1.7);
    for (int tag = 0; tag < 3; tag++) {
        double lowest = -quarters(random, 30), floor = LEVELS.low + quarters(random, 100);
        moves_add_option(moves, tag, lowest, random_between(random, -20, 5),
                         tag ? (struct range){floor, floor + 0.25 + quarters(random, 90)}
                             : ANY_LEVEL);
        moves_add_segment(moves, tag ? quarters(random, 9) : -lowest, random_between(random, 0, 6));
        for (size_t k = random_below(random, 4); k > 0; k--)
            moves_add_segment(moves, quarters(random, 16), random_between(random, 0, 9));
    }
    REQUIRE(moves_check(moves, &error));
}

static double move_cost(const struct moves *moves, const struct move_option *option, double move)
{
    double cost = option->cost, left = move - option->moves.low;
    for (size_t k = option->first; k < option->first + option->count; k++) {
        cost += fmin(left, moves->segments[k].width) * moves->segments[k].slope;
        left -= fmin(left, moves->segments[k].width);
    }
    return cost;
}

/* At a jump the lower side counts, as far as the option can reach it. */
static double least_by_trying(const struct moves *moves, const struct piecewise *future, double x)
{
    double least = INFINITY;
    for (size_t i = 0; i < moves->option_count; i++) {
        const struct move_option *option = &moves->options[i];
        struct range ends =
            range_overlap(range_overlap(option->levels, LEVELS),
                          (struct range){x + option->moves.low, x + option->moves.high});
        for (int eighth = 0; ends.low + 0.125 * eighth <= ends.high; eighth++)
            for (int side = -1; side <= 1; side += 2) {
                double y =
                    fmin(fmax(ends.low + 0.125 * eighth + 1e-10 * side, ends.low), ends.high);
                least = fmin(least, move_cost(moves, option, y - x) + moves->level_cost * y +
                                        value_at(future, y));
            }
    }
    return least;
}

static void the_convolution_and_the_best_move_are_the_least_of_all_moves(void)
{
    struct piecewise future = {0}, result = {0};
    struct convolution_room room = {0};
    struct moves moves = {0};
    for (uint64_t index = 0; index < 60; index++) {
        struct random random = random_stream(1, "convolution", index);
        bool jumps = index % 2;
        draw_future(&random, jumps, &future);
        draw_moves(&random, &moves);
        REQUIRE(convolve(&moves, &future, &room, &result, &error));
        for (int quarter = 0; quarter < 160; quarter++) {
            double x = LEVELS.low + 0.125 + 0.25 * quarter;
            double least = least_by_trying(&moves, &future, x);
            CHECK_NEAR(best_move(&moves, &(struct weighted){&future, 1}, 1, x).cost, least, 1e-7);
            CHECK_NEAR(value_at(&result, x), least, 1e-7);
        }
    }
    convolution_room_free(&room);
    piecewise_free(&future);
    piecewise_free(&result);
    moves_free(&moves);
}

static void a_sampled_convolution_is_exact_at_its_levels(void)
{
    struct piecewise result = {0}, future = {0};
    struct value_function drawn = {0};
    struct moves moves = {0};
    for (uint64_t index = 0; index < 60; index++) {
        struct random random = random_stream(1, "sampled", index);
        REQUIRE(sample_line(&drawn.lower, LEVELS, 24, (struct piece){0, 300, -4}, &error));
        for (size_t i = 0; i < drawn.lower.count; i++)
            drawn.lower.pieces[i].value += random_between(&random, 0, 9);
        draw_moves(&random, &moves);
        moves.retention = index % 2 ? 1 : 0.93;
        moves.inflow = (1 - moves.retention) * LEVELS.low;
        REQUIRE(
            sampled_expectation((struct value_list){&drawn, 1, 1}, &(double){1}, &future, &error) &&
            sampled_convolve(&moves, &future, &result, &error));
        for (const struct piece *at = result.pieces; at < result.pieces + result.count; at++)
            CHECK_NEAR(at->value, best_move(&moves, &(struct weighted){&future, 1}, 1, at->x).cost,
                       1e-9);
    }
    piecewise_free(&drawn.lower);
    piecewise_free(&future);
    piecewise_free(&result);
    moves_free(&moves);
}

static void a_thinned_expectation_stays_in_its_corridor(void)
{
    enum { NODES = 4 };
    const double weights[NODES] = {0.3, 0, 0.15, 0.55};
    struct value_function values[NODES] = {{0}};
    struct piecewise thinned = {0};
    struct kinks kinks = {0};
    for (uint64_t index = 0; index < 60; index++) {
        struct random random = random_stream(1, "corridor", index);
        double allowed = 1.3 * (double)(index % 3), shortfall;
        for (size_t j = 0; j < NODES; j++)
            draw_future(&random, index % 2, &values[j].lower);
        REQUIRE(kinks_merge(&kinks, (struct value_list){values, NODES, 1}, true, &error) &&
                corridor_expectation(&kinks, weights, (struct tolerance){allowed, 0}, &thinned,
                                     &shortfall, &error));
        CHECK(shortfall == allowed && (allowed == 0 || thinned.count < kinks.count / 3));
        for (int step = 0; step < 1000; step++) {
            double x = LEVELS.low + 0.04 * step + 1e-7, below = -value_at(&thinned, x);
            for (size_t j = 0; j < NODES; j++)
                below += weights[j] * value_at(&values[j].lower, x);
            CHECK(below >= -1e-9 && below <= allowed + 1e-9);
        }
    }
    for (size_t j = 0; j < NODES; j++)
        piecewise_free(&values[j].lower);
    piecewise_free(&thinned);
    kinks_free(&kinks);
}

int main(void)
{
    RUN(the_convolution_and_the_best_move_are_the_least_of_all_moves);
    RUN(a_sampled_convolution_is_exact_at_its_levels);
    RUN(a_thinned_expectation_stays_in_its_corridor);
    return check_status();
}
