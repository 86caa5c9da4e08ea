#include "common/random.h"

static uint64_t mix(uint64_t z)
{
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

struct random random_stream(uint64_t seed, const char *purpose, uint64_t index)
{
    uint64_t state = mix(seed + 1);
    for (const char *c = purpose; *c; c++)
        state = mix(state + (unsigned char)*c);
    return (struct random){mix(state + mix(index + 1))};
}

uint64_t random_bits(struct random *random)
{
    random->state += 0x9e3779b97f4a7c15U;
    return mix(random->state);
}

double random_uniform(struct random *random)
{
    return ((double)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

double random_between(struct random *random, double low, double high)
{
    return low + (high - low) * random_uniform(random);
}

size_t random_below(struct random *random, size_t count)
{
    return (size_t)(random_bits(random) % count);
}

size_t random_choice(struct random *random, const double *probabilities, size_t count)
{
    double left = random_uniform(random);
    size_t chosen = 0;
    for (size_t i = 0; i < count && left > 0; i++) {
        if (probabilities[i] > 0)
            chosen = i;
        left -= probabilities[i];
    }
    return chosen;
}
