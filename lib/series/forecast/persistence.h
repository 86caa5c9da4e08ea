/* How a power's errors carry on: a dull morning tends to stay dull, and a calm week calm. The next
 * error is predicted from fading means of the last ones, by least squares. */
#ifndef SUNKEEP_SERIES_FORECAST_PERSISTENCE_H
#define SUNKEEP_SERIES_FORECAST_PERSISTENCE_H

#include "series/forecast/expectation.h"
#include "series/statistics/least_squares.h"

enum { MEMORY_SPANS = 4 };

/* The last error, and its means over hours, half a day and days. */
struct error_memory {
    double mw[MEMORY_SPANS];
};

struct coming_step {
    double expected_mw;
    double kept[MEMORY_SPANS];    /* of the memory before the step */
    double slopes[MEMORY_SPANS];  /* its error, given the memory before it */
    double outlook[MEMORY_SPANS]; /* the errors of the next hours, given the memory after it */
};

struct persistence {
    double rates[MEMORY_SPANS]; /* the weights of the newest error */
    struct error_memory memory; /* now */
    struct coming_step *steps;
};

/* Also gives, for each past step that counts, what it would have predicted there. */
bool persistence_fit(struct persistence *persistence, const struct expectation *expectation,
                     double *predicted_mw, struct error *error);
void persistence_free(struct persistence *persistence);

static inline double persistence_predict(const struct persistence *persistence, size_t step,
                                         const struct error_memory *memory)
{
    const struct coming_step *at = &persistence->steps[step];
    return at->expected_mw + dot_product(at->slopes, memory->mw, MEMORY_SPANS);
}

/* Takes in the power of a coming step. Returns the outlook: the sum of the errors that are then to
 * be expected, the later ones discounted. */
static inline double persistence_observe(const struct persistence *persistence, size_t step,
                                         double mw, struct error_memory *memory)
{
    const struct coming_step *at = &persistence->steps[step];
    for (size_t span = 0; span < MEMORY_SPANS; span++)
        memory->mw[span] =
            at->kept[span] * memory->mw[span] + persistence->rates[span] * (mw - at->expected_mw);
    return dot_product(at->outlook, memory->mw, MEMORY_SPANS);
}

#endif
