#include "model/draft_family.h"

#include "common/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the size of a number's terms: by how much the test may miss, and how little their sum may be.
 */
static const double TEST_TOLERANCE = 1e-12, LEAST_SUM = 1e-3;

struct slope {
    size_t number, input;
    double value;
};

/* A draft's numbers are its constant, each column's bounds and cost, each row's bounds, and its
 * entries. */
struct draft_family {
    struct draft shape;
    size_t number_count, slope_count, slope_capacity;
    struct slope *slopes;
    double *intercepts, *intercept_sizes; /* by number; the sizes are those of their rounding */
    double *numbers, *sizes;              /* room for one member's */
};

static size_t count_numbers(const struct lp *lp)
{
    return 1 + 3 * lp->column_count + 2 * lp->row_count + lp->entry_count;
}

static void list_numbers(const struct lp *lp, double *numbers)
{
    *numbers++ = lp->constant;
    for (size_t j = 0; j < lp->column_count; j++) {
        *numbers++ = lp->columns[j].lower;
        *numbers++ = lp->columns[j].upper;
        *numbers++ = lp->columns[j].cost;
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        *numbers++ = row->lower;
        *numbers++ = row->upper;
        for (size_t k = row->first; k < row->first + row->count; k++)
            *numbers++ = lp->entries[k].value;
    }
}

static void build_lp(const struct lp *shape, const double *numbers, struct lp *lp)
{
    lp->constant = *numbers++;
    for (size_t j = 0; j < shape->column_count; j++, numbers += 3)
        lp_copy_column(lp, (struct lp_column){numbers[0], numbers[1], numbers[2],
                                              .integer = shape->columns[j].integer});
    for (size_t i = 0; i < shape->row_count; i++) {
        lp_add_row(lp, numbers[0], numbers[1]);
        numbers += 2;
        for (size_t k = 0; k < shape->rows[i].count; k++)
            lp_add_entry(lp, shape->entries[shape->rows[i].first + k].column, *numbers++);
    }
}

static bool same_shape(const struct draft *a, const struct draft *b)
{
    bool same = draft_same_names(a, b) && a->lp.entry_count == b->lp.entry_count;
    for (size_t i = 0; same && i < a->lp.row_count; i++)
        same = a->lp.rows[i].count == b->lp.rows[i].count;
    for (size_t k = 0; same && k < a->lp.entry_count; k++)
        same = a->lp.entries[k].column == b->lp.entries[k].column;
    return same;
}

struct fitting {
    struct draft_family *family;
    struct input_ranges ranges;
    draft_maker *make;
    void *context;
    const struct draft_family *like;
    double *base, *point; /* by input */
    double *sampled;      /* by number */
};

static bool sample(struct fitting *fitting, double *numbers)
{
    struct draft draft = {0};
    bool fits = fitting->make(fitting->context, fitting->point, &draft) &&
                same_shape(&fitting->family->shape, &draft);
    if (fits)
        list_numbers(&draft.lp, numbers);
    draft_free(&draft);
    return fits;
}

/* A power of two within the range, so that an input that is merely copied comes out exactly. */
static double step_of(struct input_ranges ranges, size_t input)
{
    double width = ranges.most[input] - ranges.least[input];
    return width > 0 ? ldexp(1, ilogb(width) - 1) : 0;
}

/* A point in the range that is unlike the other inputs', and hardly ever 0. */
static double point_at(struct input_ranges ranges, size_t input, double from, double to)
{
    double share = from + (to - from) * fmod(0.6180339887498949 * (double)(input + 1), 1);
    return ranges.least[input] + share * (ranges.most[input] - ranges.least[input]);
}

static bool place_base(struct fitting *fitting)
{
    static const double LARGEST = 1e12, NARROWEST = 1e-6;
    struct input_ranges ranges = fitting->ranges;
    for (size_t input = 0; input < ranges.count; input++) {
        double size = fmax(fabs(ranges.least[input]), fabs(ranges.most[input]));
        double step = step_of(ranges, input), grain = step / 4096;
        if (step > 0 && (size > LARGEST || step < NARROWEST * size || step < 1 / LARGEST))
            return false;
        fitting->base[input] = step > 0 ? grain * rint(point_at(ranges, input, 0.1, 0.45) / grain)
                                        : ranges.least[input];
    }
    return true;
}

/* `numbers` holds those at the base point, and `stepped` one of them after the input's step. */
static bool add_slope(struct fitting *fitting, size_t number, size_t input, double stepped)
{
    struct draft_family *family = fitting->family;
    struct error unused;
    double step = step_of(fitting->ranges, input), base = fitting->base[input];
    double slope = (stepped - family->numbers[number]) / step;
    if (!isfinite(slope) ||
        !RESERVE(&family->slopes, &family->slope_capacity, family->slope_count + 1, &unused))
        return false;
    family->slopes[family->slope_count++] = (struct slope){number, input, slope};
    family->intercepts[number] -= slope * base;
    family->intercept_sizes[number] +=
        (fabs(stepped) + fabs(family->numbers[number])) * (1 + fabs(base) / step);
    return true;
}

static bool find_slopes_one_by_one(struct fitting *fitting)
{
    const struct draft_family *family = fitting->family;
    bool ok = true;
    for (size_t input = 0; ok && input < fitting->ranges.count; input++) {
        if (step_of(fitting->ranges, input) == 0)
            continue;
        memcpy(fitting->point, fitting->base, fitting->ranges.count * sizeof(double));
        fitting->point[input] += step_of(fitting->ranges, input);
        ok = sample(fitting, fitting->sampled);
        for (size_t number = 0; ok && number < family->number_count; number++)
            ok = fitting->sampled[number] == family->numbers[number] ||
                 add_slope(fitting, number, input, fitting->sampled[number]);
    }
    return ok;
}

/* Mostly a number depends on one input at most. Then two drafts tell all: in one each input takes
 * its whole step, in the other a share that is its own, and a number's share names its input. */
static bool find_slopes_at_once(struct fitting *fitting)
{
    const struct draft_family *family = fitting->family;
    size_t count = fitting->ranges.count;
    double *whole = fitting->sampled, *part = family->sizes;
    for (size_t input = 0; input < count; input++)
        fitting->point[input] = fitting->base[input] + step_of(fitting->ranges, input);
    bool ok = sample(fitting, whole);
    for (size_t input = 0; input < count; input++)
        fitting->point[input] = fitting->base[input] + step_of(fitting->ranges, input) *
                                                           (double)(input + 1) /
                                                           (double)(count + 1);
    ok = ok && sample(fitting, part);
    for (size_t number = 0; ok && number < family->number_count; number++) {
        double base = family->numbers[number];
        if (whole[number] == base)
            continue;
        double input =
            rint((part[number] - base) / (whole[number] - base) * (double)(count + 1)) - 1;
        ok = input >= 0 && input < (double)count &&
             add_slope(fitting, number, (size_t)input, whole[number]);
    }
    return ok;
}

static bool find_slopes_as_before(struct fitting *fitting)
{
    bool ok = true;
    for (size_t k = 0; ok && k < fitting->like->slope_count; k++) {
        struct slope slope = fitting->like->slopes[k];
        double rise = slope.value * step_of(fitting->ranges, slope.input);
        ok = add_slope(fitting, slope.number, slope.input,
                       fitting->family->numbers[slope.number] + rise);
    }
    return ok;
}

static void evaluate(struct draft_family *family, const double *inputs)
{
    memcpy(family->numbers, family->intercepts, family->number_count * sizeof(double));
    memcpy(family->sizes, family->intercept_sizes, family->number_count * sizeof(double));
    for (size_t k = 0; k < family->slope_count; k++) {
        struct slope slope = family->slopes[k];
        family->numbers[slope.number] += slope.value * inputs[slope.input];
        family->sizes[slope.number] += fabs(slope.value * inputs[slope.input]);
    }
}

static bool passes_test(struct fitting *fitting)
{
    struct draft_family *family = fitting->family;
    for (size_t input = 0; input < fitting->ranges.count; input++)
        fitting->point[input] = point_at(fitting->ranges, input, 0.99, 0.55);
    bool passes = sample(fitting, fitting->sampled);
    evaluate(family, fitting->point);
    for (size_t number = 0; passes && number < family->number_count; number++)
        passes = fitting->sampled[number] == family->numbers[number] ||
                 fabs(fitting->sampled[number] - family->numbers[number]) <=
                     TEST_TOLERANCE * family->sizes[number];
    return passes;
}

static bool fit_with(struct fitting *fitting, bool (*find_slopes)(struct fitting *))
{
    struct draft_family *family = fitting->family;
    family->slope_count = 0;
    list_numbers(&family->shape.lp, family->intercepts);
    list_numbers(&family->shape.lp, family->numbers);
    memset(family->intercept_sizes, 0, family->number_count * sizeof(double));
    if (!find_slopes)
        return true;
    if (!find_slopes(fitting))
        return false;
    /* An intercept that is mere rounding is 0, so that an input of 0 gives 0. */
    for (size_t number = 0; number < family->number_count; number++)
        if (fabs(family->intercepts[number]) <= 2 * DBL_EPSILON * family->intercept_sizes[number])
            family->intercepts[number] = family->intercept_sizes[number] = 0;
    return passes_test(fitting);
}

static bool fit(struct fitting *fitting, size_t budget)
{
    enum { DRAFTS_AT_ONCE = 4 };
    struct draft_family *family = fitting->family;
    struct error unused;
    size_t varying = 0;
    for (size_t input = 0; input < fitting->ranges.count; input++)
        varying += step_of(fitting->ranges, input) > 0;
    if (budget < (varying ? DRAFTS_AT_ONCE : 1) || !place_base(fitting) ||
        !fitting->make(fitting->context, fitting->base, &family->shape))
        return false;
    size_t count = family->number_count = count_numbers(&family->shape.lp);
    family->intercepts = allocate(5 * count, sizeof(double), &unused);
    if (!family->intercepts)
        return false;
    family->intercept_sizes = family->intercepts + count;
    family->numbers = family->intercept_sizes + count;
    family->sizes = family->numbers + count;
    fitting->sampled = family->sizes + count;
    if (varying && fitting->like && same_shape(&family->shape, &fitting->like->shape) &&
        fit_with(fitting, find_slopes_as_before))
        return true;
    if (varying <= 1)
        return fit_with(fitting, varying ? find_slopes_one_by_one : NULL);
    return fit_with(fitting, find_slopes_at_once) ||
           (DRAFTS_AT_ONCE + varying + 1 <= budget && fit_with(fitting, find_slopes_one_by_one));
}

struct draft_family *draft_family_fit(struct input_ranges ranges, size_t budget,
                                      const struct draft_family *like, draft_maker *make,
                                      void *context)
{
    struct error unused; /* the caller then goes the long way, and meets the error itself */
    struct fitting fitting = {allocate(1, sizeof *fitting.family, &unused),
                              ranges,
                              make,
                              context,
                              like,
                              .base = allocate(2 * ranges.count, sizeof(double), &unused)};
    fitting.point = fitting.base ? fitting.base + ranges.count : NULL;
    bool fits = fitting.family && fitting.base && fit(&fitting, budget);
    free(fitting.base);
    if (!fits)
        draft_family_free(fitting.family);
    return fits ? fitting.family : NULL;
}

void draft_family_free(struct draft_family *family)
{
    if (!family)
        return;
    draft_free(&family->shape);
    free(family->slopes);
    free(family->intercepts);
    free(family);
}

bool draft_family_member(struct draft_family *family, const double *inputs, struct draft *draft)
{
    const struct draft *shape = &family->shape;
    struct error unused;
    evaluate(family, inputs);
    for (size_t k = 0; k < family->slope_count; k++) {
        size_t number = family->slopes[k].number;
        if (fabs(family->numbers[number]) < LEAST_SUM * family->sizes[number])
            return false;
    }
    if (!draft_begin_like(draft, shape->variable_of_column, shape->constraint_of_row, &shape->lp,
                          &unused)) {
        draft_free(draft);
        return false;
    }
    draft->links = shape->links;
    build_lp(&shape->lp, family->numbers, &draft->lp);
    return true;
}
