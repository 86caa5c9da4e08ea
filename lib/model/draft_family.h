/* Drafts of one shape whose numbers are affine in some inputs. A few drafts at chosen points then
 * give all the others, which is much faster than translating each. */
#ifndef SUNKEEP_MODEL_DRAFT_FAMILY_H
#define SUNKEEP_MODEL_DRAFT_FAMILY_H

#include "model/draft.h"

/* Fills a zeroed draft with the model at those inputs. */
typedef bool draft_maker(void *context, const double *inputs, struct draft *draft);

struct input_ranges {
    size_t count;
    double *least, *most; /* by input */
};

struct draft_family;

/* NULL if the drafts are no such family, cannot be made, or more than `budget` would be needed. One
 * more point tests the fit, which is proof only if the numbers are known to be smooth in the
 * inputs, without kinks or jumps. `like` is NULL, or a family whose slopes are worth trying first.
 */
struct draft_family *draft_family_fit(struct input_ranges ranges, size_t budget,
                                      const struct draft_family *like, draft_maker *make,
                                      void *context);
void draft_family_free(struct draft_family *family);

/* Fills a zeroed draft, which still needs draft_finish. False, and the draft stays empty, where
 * rounding could spoil a number. */
bool draft_family_member(struct draft_family *family, const double *inputs, struct draft *draft);

#endif
