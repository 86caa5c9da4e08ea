/* Seeded random streams (the SplitMix64 generator of Steele, Lea and Flood). A stream costs
 * nothing to open, so each path or sample has its own and threads cannot change the draws. */
#ifndef SUNKEEP_COMMON_RANDOM_H
#define SUNKEEP_COMMON_RANDOM_H

#include <stddef.h>
#include <stdint.h>

struct random {
    uint64_t state;
};

/* Streams that differ in seed, purpose or index are unrelated. */
struct random random_stream(uint64_t seed, const char *purpose, uint64_t index);
uint64_t random_bits(struct random *random);
/* Strictly between 0 and 1, so that any quantile function can take it. */
double random_uniform(struct random *random);
double random_between(struct random *random, double low, double high);
/* One of 0 .. count - 1. */
size_t random_below(struct random *random, size_t count);
/* An index drawn with the given probabilities, which sum to 1; never one of probability 0. */
size_t random_choice(struct random *random, const double *probabilities, size_t count);

#endif
