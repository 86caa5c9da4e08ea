#include "solve/policy/futures.h"

#include "common/memory.h"
#include "solve/policy/envelope.h"

#include <stdlib.h>
#include <string.h>

/* Gives a node its future: one of the stage's `count` so far, or `count` itself for a new one. */
typedef size_t future_chooser(const struct lattice *lattice, size_t t, size_t node,
                              const struct stage_futures *stage, void *context);

static bool hold_the_same(const struct futures *futures, size_t t, size_t node, size_t other)
{
    const void *one = futures_of_node(futures, t, node), *two = futures_of_node(futures, t, other);
    if (futures->kind->piece_count(one) != futures->kind->piece_count(two))
        return false;
    struct encoder a = {0}, b = {0};
    futures->kind->put(&a, one);
    futures->kind->put(&b, two);
    bool same = !a.out_of_memory && !b.out_of_memory && a.size == b.size &&
                memcmp(a.bytes, b.bytes, a.size) == 0;
    free(a.bytes);
    free(b.bytes);
    return same;
}

/* The context is NULL, or earlier futures that must agree too. */
static size_t by_transitions(const struct lattice *lattice, size_t t, size_t node,
                             const struct stage_futures *stage, void *context)
{
    size_t next = lattice_next_stage(lattice, t), future = 0;
    for (; next != NOT_FOUND && future < stage->count; future++) {
        size_t other = stage->first_node[future];
        if (memcmp(lattice_departure(lattice, t, node), lattice_departure(lattice, t, other),
                   lattice->stages[next].node_count * sizeof(double)) == 0 &&
            (!context || hold_the_same(context, t, node, other)))
            break;
    }
    return future;
}

static size_t apart(const struct lattice *lattice, size_t t, size_t node,
                    const struct stage_futures *stage, void *context)
{
    (void)stage;
    (void)context;
    return lattice_next_stage(lattice, t) == NOT_FOUND ? 0 : node;
}

static size_t as_stored(const struct lattice *lattice, size_t t, size_t node,
                        const struct stage_futures *stage, void *context)
{
    struct decoder *in = context;
    bool stored = in->version > 1 && lattice_next_stage(lattice, t) != NOT_FOUND;
    return stored ? take_count(in, stage->count) : apart(lattice, t, node, stage, NULL);
}

static bool add_stage(struct futures *futures, const struct program *program,
                      future_chooser *choose, void *context, struct error *error)
{
    size_t t = futures->stage_count++, node_count = program->lattice.stages[t].node_count;
    struct stage_futures *stage = &futures->stages[t];
    if (!(stage->of_node = allocate(2 * node_count, sizeof(size_t), error)))
        return false;
    stage->first_node = stage->of_node + node_count;
    for (size_t node = 0; node < node_count; node++) {
        stage->of_node[node] = choose(&program->lattice, t, node, stage, context);
        if (stage->of_node[node] == stage->count)
            stage->first_node[stage->count++] = node;
    }
    if (!(stage->objects = allocate(stage->count, futures->kind->bytes, error)))
        stage->count = 0;
    for (size_t future = 0; future < stage->count; future++)
        futures->kind->init(futures_at(futures, t, future), program->states.count);
    return stage->objects != NULL;
}

static bool add_stages(struct futures *futures, const struct program *program,
                       future_chooser *choose, void *context, struct error *error)
{
    futures->stages = allocate(program->lattice.stage_count, sizeof *futures->stages, error);
    bool added = futures->stages != NULL;
    while (added && futures->stage_count < program->lattice.stage_count)
        added = add_stage(futures, program, choose, context, error);
    return added;
}

bool futures_allocate(struct futures *futures, const struct future_kind *kind,
                      const struct program *program, struct error *error)
{
    futures->kind = kind;
    return add_stages(futures, program, by_transitions, NULL, error);
}

static bool copy_future(const struct future_kind *kind, const void *from, void *to,
                        struct error *error)
{
    struct encoder out = {0};
    kind->put(&out, from);
    struct decoder in = {.bytes = out.bytes, .size = out.size, .version = POLICY_FORMAT_VERSION};
    bool copied = (!out.out_of_memory && kind->take(&in, to, error)) ||
                  fail(error, "out of memory while copying a future cost");
    free(out.bytes);
    return copied;
}

bool futures_regroup(struct futures *futures, const struct program *program, bool shared,
                     struct error *error)
{
    struct futures old = *futures;
    *futures = (struct futures){.kind = old.kind};
    bool made = add_stages(futures, program, shared ? by_transitions : apart, &old, error);
    for (size_t t = 0; made && t < futures->stage_count; t++)
        for (size_t future = 0; made && future < futures->stages[t].count; future++)
            made = copy_future(old.kind,
                               futures_of_node(&old, t, futures->stages[t].first_node[future]),
                               futures_at(futures, t, future), error);
    futures_free(&old);
    return made;
}

void futures_put(struct encoder *out, const struct futures *futures, const struct lattice *lattice)
{
    size_t end = lattice->stage_count - !lattice_is_cyclic(lattice);
    for (size_t t = 0; t < end; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            put_count(out, futures->stages[t].of_node[node]);
    for (size_t t = 0; t < end; t++)
        for (size_t future = 0; future < futures->stages[t].count; future++)
            futures->kind->put(out, futures_at(futures, t, future));
}

bool futures_take(struct decoder *in, struct futures *futures, const struct future_kind *kind,
                  const struct program *program, struct error *error)
{
    size_t end = program->lattice.stage_count - !lattice_is_cyclic(&program->lattice);
    futures->kind = kind;
    bool taken = add_stages(futures, program, as_stored, in, error);
    for (size_t t = 0; taken && t < end; t++)
        for (size_t future = 0; taken && future < futures->stages[t].count; future++)
            taken = kind->take(in, futures_at(futures, t, future), error);
    return taken && !in->invalid;
}

void futures_free(struct futures *futures)
{
    for (size_t t = 0; t < futures->stage_count; t++) {
        for (size_t future = 0; future < futures->stages[t].count; future++)
            futures->kind->free(futures_at(futures, t, future));
        free(futures->stages[t].of_node);
        free(futures->stages[t].objects);
    }
    free(futures->stages);
    *futures = (struct futures){0};
}
