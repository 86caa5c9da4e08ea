#include "solve/recursion/lower_envelope.h"

static const struct piece ABSENT = {0, INFINITY, 0};

/* A function read from left to right. */
struct cursor {
    const struct piecewise *function;
    double offset;
    size_t next;
    struct piece piece; /* holds up to `end` */
    double end;
    bool is_copied; /* the envelope's last piece is this one */
};

static void advance(struct cursor *cursor)
{
    const struct piecewise *function = cursor->function;
    cursor->is_copied = false;
    if (cursor->next == function->count) {
        cursor->piece = ABSENT;
        cursor->end = INFINITY;
        return;
    }
    cursor->piece = function->pieces[cursor->next];
    cursor->piece.value += cursor->offset;
    cursor->end = piecewise_end(function, cursor->next++);
}

static struct cursor cursor_on(const struct piecewise *function, double offset, double x)
{
    struct cursor cursor = {function, offset, 0, ABSENT, function->domain.low, false};
    if (!function->count || cursor.end <= x)
        advance(&cursor);
    return cursor;
}

static inline bool follow(struct cursor *lower, struct cursor *higher, double x,
                          struct piecewise *envelope, struct error *error)
{
    if (lower->is_copied)
        return true;
    lower->is_copied = true;
    higher->is_copied = false;
    return piecewise_append(envelope, piece_from(lower->piece, x), error);
}

/* Between x and `end` both are straight. Ties go to the first, so that rounding makes no pieces. */
static bool take_lesser(struct cursor *first, struct cursor *second, double x, double end,
                        struct piecewise *envelope, struct error *error)
{
    if (second->piece.value == INFINITY)
        return follow(first, second, x, envelope, error);
    double value = piece_at(second->piece, x), noise = 1e-14 * fabs(value);
    double gain = piece_at(first->piece, x) - value;
    double end_gain = gain + (first->piece.slope - second->piece.slope) * (end - x);
    if (gain <= noise && end_gain <= noise)
        return follow(first, second, x, envelope, error);
    if (gain >= -noise && end_gain >= -noise)
        return follow(second, first, x, envelope, error);
    struct cursor *before = gain < 0 ? first : second, *after = gain < 0 ? second : first;
    return follow(before, after, x, envelope, error) &&
           follow(after, before, x + (end - x) * gain / (gain - end_gain), envelope, error);
}

bool lower_envelope(struct piecewise *function, const struct piecewise *other, double offset,
                    struct piecewise *scratch, struct error *error)
{
    struct range domain = function->domain;
    if (!other->count)
        return true;
    if (!function->count && other->domain.low == domain.low && other->domain.high == domain.high)
        return piecewise_copy(function, other, offset, error);
    struct cursor first = cursor_on(function, 0, domain.low);
    struct cursor second = cursor_on(other, offset, domain.low);
    piecewise_restart(scratch, domain);
    double x = domain.low;
    do {
        double end = lesser_of(lesser_of(first.end, second.end), domain.high);
        if (!take_lesser(&first, &second, x, end, scratch, error))
            return false;
        x = end;
        if (first.end <= x)
            advance(&first);
        if (second.end <= x)
            advance(&second);
    } while (x < domain.high);
    piecewise_swap(function, scratch);
    return true;
}

/* Walks back from the function's end to where `later` stops being the lesser. */
static double find_crossing(const struct piecewise *function, const struct piecewise *later)
{
    double right = function->domain.high;
    size_t i = function->count - 1, j = piecewise_find(later, right);
    for (;;) {
        struct piece old = function->pieces[i], new = later->pieces[j];
        double left = greater_of(old.x, new.x);
        double right_loss = piece_at(new, right) - piece_at(old, right);
        double left_loss = piece_at(new, left) - piece_at(old, left);
        /* Both begin or end on the same point, where either may be higher by rounding. */
        double noise = 1e-13 * (fabs(old.value) + fabs(new.value));
        if (right_loss > noise)
            return right;
        if (left_loss > noise)
            return right_loss >= 0 ? right
                                   : left + (right - left) * left_loss / (left_loss - right_loss);
        if ((old.x == left && i-- == 0) || (new.x == left &&j-- == 0))
            return left;
        right = left;
    }
}

bool lower_envelope_onwards(struct piecewise *function, const struct piecewise *later,
                            struct error *error)
{
    if (!later->count)
        return true;
    if (!function->count)
        return piecewise_copy(function, later, 0, error);
    double crossing = later->domain.low < function->domain.high ? find_crossing(function, later)
                                                                : function->domain.high;
    while (function->count > 1 && function->pieces[function->count - 1].x >= crossing)
        function->count--;
    function->domain.high = greater_of(function->domain.high, later->domain.high);
    size_t j = piecewise_find(later, crossing);
    bool added = piecewise_append(function, piece_from(later->pieces[j], crossing), error);
    while (added && ++j < later->count)
        added = piecewise_append(function, later->pieces[j], error);
    return added;
}
