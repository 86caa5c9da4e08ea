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
    for (const struct lp_row *row = lp->rows; row < lp->rows + lp->row_count; row++) {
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
    double *point;   /* by input */
    double *sampled; /* by number */
};

static bool sample(struct fitting *fitting)
{
    struct draft draft = {0};
    bool fits = fitting->make(fitting->context, fitting->point, &draft) &&
                same_shape(&fitting->family->shape, &draft);
    if (fits)
        list_numbers(&draft.lp, fitting->sampled);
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
        fitting->point[input] = step > 0 ? grain * rint(point_at(ranges, input, 0.1, 0.45) / grain)
                                         : ranges.least[input];
    }
    return true;
}

/* `numbers` holds those at the base point. */
static bool find_slopes(struct fitting *fitting, size_t input)
{
    struct draft_family *family = fitting->family;
    struct error unused;
    double step = step_of(fitting->ranges, input), base = fitting->point[input];
    if (step == 0)
        return true;
    fitting->point[input] += step;
    bool sampled = sample(fitting);
    fitting->point[input] = base;
    for (size_t number = 0; sampled && number < family->number_count; number++) {
        if (fitting->sampled[number] == family->numbers[number])
            continue;
        double slope = (fitting->sampled[number] - family->numbers[number]) / step;
        if (!isfinite(slope) ||
            !RESERVE(&family->slopes, &family->slope_capacity, family->slope_count + 1, &unused))
            return false;
        family->slopes[family->slope_count++] = (struct slope){number, input, slope};
        family->intercepts[number] -= slope * base;
        family->intercept_sizes[number] +=
            (fabs(fitting->sampled[number]) + fabs(family->numbers[number])) *
            (1 + fabs(base) / step);
    }
    return sampled;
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
    bool passes = sample(fitting);
    evaluate(family, fitting->point);
    for (size_t number = 0; passes && number < family->number_count; number++)
        passes = fitting->sampled[number] == family->numbers[number] ||
                 fabs(fitting->sampled[number] - family->numbers[number]) <=
                     TEST_TOLERANCE * family->sizes[number];
    return passes;
}

static bool fit(struct fitting *fitting)
{
    struct draft_family *family = fitting->family;
    struct error unused;
    if (!place_base(fitting) || !fitting->make(fitting->context, fitting->point, &family->shape))
        return false;
    size_t count = family->number_count = count_numbers(&family->shape.lp);
    family->intercepts = allocate(5 * count, sizeof(double), &unused);
    if (!family->intercepts)
        return false;
    family->intercept_sizes = family->intercepts + count;
    family->numbers = family->intercept_sizes + count;
    family->sizes = family->numbers + count;
    fitting->sampled = family->sizes + count;
    list_numbers(&family->shape.lp, family->intercepts);
    list_numbers(&family->shape.lp, family->numbers);
    for (size_t input = 0; input < fitting->ranges.count; input++)
        if (!find_slopes(fitting, input))
            return false;
    /* An intercept that is mere rounding is 0, so that an input of 0 gives 0. */
    for (size_t number = 0; number < count; number++)
        if (fabs(family->intercepts[number]) <= 2 * DBL_EPSILON * family->intercept_sizes[number])
            family->intercepts[number] = family->intercept_sizes[number] = 0;
    return draft_family_cost(fitting->ranges) == 1 || passes_test(fitting);
}

size_t draft_family_cost(struct input_ranges ranges)
{
    size_t varying = 0;
    for (size_t input = 0; input < ranges.count; input++)
        varying += ranges.least[input] < ranges.most[input];
    return varying ? varying + 2 : 1;
}

struct draft_family *draft_family_fit(struct input_ranges ranges, draft_maker *make, void *context)
{
    struct error unused; /* the caller then goes the long way, and meets the error itself */
    struct fitting fitting = {allocate(1, sizeof *fitting.family, &unused), ranges, make, context,
                              .point = allocate(ranges.count, sizeof(double), &unused)};
    bool fits = fitting.family && fitting.point && fit(&fitting);
    free(fitting.point);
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
