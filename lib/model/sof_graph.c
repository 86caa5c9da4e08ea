#include "model/sof_graph.h"

#include "common/limits.h"
#include "common/memory.h"
#include "model/json_fields.h"

#include <math.h>
#include <stdlib.h>

/* Probabilities typed to six digits may miss 1 by ROUNDING. Successors that fall short by more
 * than NOISE are taken at their word, as an hourly discount factor must be. */
static const double ROUNDING = 1e-5, NOISE = 1e-10;

struct edge {
    size_t to;
    double probability;
};

enum visit { UNVISITED, ON_PATH, FINISHED };

struct vertex {
    const char *subproblem;
    json_t *realizations;
    double realization_total;
    double continuation; /* the probability that the path goes on */
    size_t edge_count;
    struct edge *edges; /* of positive probability, with the one to the end */
    enum visit visit;
    size_t next_edge, came_from;    /* for the search for cycles */
    size_t first_stage, last_stage; /* in which it stands, from 1 */
};

static size_t end_of(const struct graph *graph)
{
    return graph->names.count;
}

static size_t root_of(const struct graph *graph)
{
    return graph->names.count + 1;
}

static bool read_probability(const json_t *object, const char *key, double *probability,
                             struct error *error)
{
    return field_number(object, key, probability, error) &&
           ((*probability >= 0 && *probability <= 1 + NOISE) ||
            fail(error, "\"%s\" is %g; a probability lies from 0 to 1", key, *probability));
}

static bool read_edges(const struct graph *graph, const json_t *object, struct vertex *vertex,
                       struct error *error)
{
    json_t *successors;
    if (!field_optional(object, "successors", JSON_OBJECT, &successors, error))
        return false;
    vertex->edges = allocate(json_object_size(successors) + 1, sizeof *vertex->edges, error);
    if (!vertex->edges)
        return false;
    double total = 0;
    for (void *at = json_object_iter(successors); at; at = json_object_iter_next(successors, at)) {
        const char *name = json_object_iter_key(at);
        struct edge edge = {.to = names_find(&graph->names, name)};
        if (edge.to == NOT_FOUND)
            return fail(error, "its successor '%s' is no node; add it to \"nodes\"", name);
        if (!read_probability(successors, name, &edge.probability, error))
            return false;
        total += edge.probability;
        if (edge.probability > 0)
            vertex->edges[vertex->edge_count++] = edge;
    }
    if (total > 1 + ROUNDING)
        return fail(error, "its successors' probabilities sum to %.7g; make it 1 at most", total);
    vertex->continuation = total < 1 - NOISE ? total : 1;
    if (total < 1 - NOISE)
        vertex->edges[vertex->edge_count++] = (struct edge){end_of(graph), 1 - total};
    else
        for (size_t i = 0; i < vertex->edge_count; i++)
            vertex->edges[i].probability /= total;
    return true;
}

static bool read_node(const struct graph *graph, json_t *node, struct vertex *vertex,
                      struct error *error)
{
    static const char *const keys[] = {"subproblem", "realizations", "successors"};
    if (!fields_known(node, keys, COUNT_OF(keys), error))
        return false;
    vertex->subproblem = field_text(node, "subproblem", error);
    if (!vertex->subproblem ||
        !field_optional(node, "realizations", JSON_ARRAY, &vertex->realizations, error))
        return false;
    size_t count = json_array_size(vertex->realizations);
    for (size_t i = 0; i < count; i++) {
        const json_t *realization = json_array_get(vertex->realizations, i);
        double probability;
        if (!read_probability(realization, "probability", &probability, error) ||
            !field_get(realization, "support", JSON_OBJECT, error))
            return fail_within(error, "realization %zu", i + 1);
        vertex->realization_total += probability;
    }
    if (count > 0 && fabs(vertex->realization_total - 1) > ROUNDING)
        return fail(error, "its realizations' probabilities sum to %.7g; make it 1",
                    vertex->realization_total);
    return read_edges(graph, node, vertex, error);
}

static bool read_vertices(json_t *root, json_t *nodes, struct graph *graph, struct error *error)
{
    for (void *at = json_object_iter(nodes); at; at = json_object_iter_next(nodes, at))
        if (names_add(&graph->names, json_object_iter_key(at), error) == NOT_FOUND)
            return false;
    graph->vertices = allocate(root_of(graph) + 1, sizeof *graph->vertices, error);
    if (!graph->vertices)
        return false;
    for (size_t i = 0; i < graph->names.count; i++) {
        const char *name = graph->names.items[i];
        if (!read_node(graph, json_object_get(nodes, name), &graph->vertices[i], error))
            return fail_within(error, "node '%s'", name);
    }
    /* Without successors, the end leads to itself. */
    return read_edges(graph, NULL, &graph->vertices[end_of(graph)], error) &&
           (read_edges(graph, root, &graph->vertices[root_of(graph)], error) ||
            fail_within(error, "root"));
}

/* A vertex on a cycle, or NOT_FOUND. The search keeps its path in the vertices, since it may be
 * very long. */
static size_t find_cycle(struct graph *graph)
{
    graph->vertices[end_of(graph)].visit = FINISHED;
    graph->vertices[root_of(graph)].came_from = NOT_FOUND;
    for (size_t at = root_of(graph); at != NOT_FOUND;) {
        struct vertex *vertex = &graph->vertices[at];
        if (vertex->next_edge == vertex->edge_count) {
            vertex->visit = FINISHED;
            at = vertex->came_from;
            continue;
        }
        size_t to = vertex->edges[vertex->next_edge++].to;
        if (graph->vertices[to].visit == ON_PATH)
            return to;
        if (graph->vertices[to].visit == UNVISITED) {
            graph->vertices[to].visit = ON_PATH;
            graph->vertices[to].came_from = at;
            at = to;
        }
    }
    return NOT_FOUND;
}

static bool add_outcomes(struct graph *graph, size_t index, struct error *error)
{
    const struct vertex *vertex = &graph->vertices[index];
    size_t count = json_array_size(vertex->realizations);
    for (size_t i = 0; i < count || i == 0; i++) {
        const json_t *realization = json_array_get(vertex->realizations, i);
        double weight = json_real_value(json_object_get(realization, "probability"));
        if (!RESERVE(&graph->outcomes, &graph->outcome_capacity, graph->outcome_count + 1, error))
            return false;
        graph->outcomes[graph->outcome_count++] =
            (struct outcome){.vertex = index,
                             .node = vertex->subproblem ? graph->names.items[index] : NULL,
                             .subproblem = vertex->subproblem,
                             .realization = i,
                             .support = json_object_get(realization, "support"),
                             .probability = count ? weight / vertex->realization_total : 1};
    }
    return true;
}

/* Adds the outcomes of those successors that the new stage does not have yet. */
static bool add_successors(struct graph *graph, size_t from, struct error *error)
{
    const struct vertex *vertex = &graph->vertices[from];
    for (size_t i = 0; i < vertex->edge_count; i++) {
        struct vertex *next = &graph->vertices[vertex->edges[i].to];
        if (next->last_stage <= graph->stage_count &&
            !add_outcomes(graph, vertex->edges[i].to, error))
            return false;
        next->last_stage = graph->stage_count + 1;
        if (!next->first_stage)
            next->first_stage = next->last_stage;
    }
    return true;
}

static int compare_outcomes(const void *left, const void *right)
{
    const struct outcome *a = left, *b = right;
    if (a->vertex != b->vertex)
        return a->vertex < b->vertex ? -1 : 1;
    return (a->realization > b->realization) - (a->realization < b->realization);
}

static bool stands_in(const struct graph *graph, size_t vertex, size_t stage)
{
    size_t first = graph->stage_start[stage];
    return bsearch(&(struct outcome){.vertex = vertex}, graph->outcomes + first,
                   graph->stage_start[stage + 1] - first, sizeof *graph->outcomes,
                   compare_outcomes);
}

/* The greatest probability with which a path goes on from the last stage. Where another is less, or
 * a path has ended already, a return needs a node for the end. */
static double last_discount(const struct graph *graph, bool *needs_end)
{
    double least = 1, most = 0;
    for (size_t i = graph->stage_start[graph->stage_count - 1];
         i < graph->stage_start[graph->stage_count]; i++) {
        double continuation = graph->vertices[graph->outcomes[i].vertex].continuation;
        least = fmin(least, continuation);
        most = fmax(most, continuation);
    }
    *needs_end = least < most - NOISE;
    return most;
}

/* Makes a cycle of the outcomes that would be the next stage, if an earlier stage has them all. */
static bool close_cycle(struct graph *graph)
{
    bool needs_end;
    double discount = last_discount(graph, &needs_end);
    size_t first = graph->stage_start[graph->stage_count];
    for (size_t to = graph->stage_count; discount < 1 && to-- > 0;) {
        size_t i = first;
        while (i < graph->outcome_count && ((!graph->outcomes[i].node && !needs_end) ||
                                            stands_in(graph, graph->outcomes[i].vertex, to)))
            i++;
        if (i == graph->outcome_count) {
            graph->cycle_to = to;
            graph->discount = discount;
            return true;
        }
        if (graph->vertices[graph->outcomes[i].vertex].first_stage > to)
            break;
    }
    return false;
}

/* Makes a stage of the outcomes past the last one, and adds those that follow it. */
static bool add_stage(struct graph *graph, struct error *error)
{
    size_t first = graph->stage_start[graph->stage_count], end = graph->outcome_count;
    if (end - first > MAX_NODES)
        return fail(error,
                    "the nodes of stage %zu have %zu realizations in all, past the limit of %d; "
                    "use fewer",
                    graph->stage_count + 1, end - first, MAX_NODES);
    if (!lattice_size_allowed(end, 0, 0, error) ||
        !RESERVE(&graph->stage_start, &graph->stage_capacity, graph->stage_count + 2, error))
        return false;
    graph->stage_start[++graph->stage_count] = end;
    for (size_t i = first; i < end; i++)
        if (graph->outcomes[i].realization == 0 &&
            !add_successors(graph, graph->outcomes[i].vertex, error))
            return false;
    return true;
}

static bool unroll(struct graph *graph, struct error *error)
{
    /* By then every node has come round several times. */
    size_t patience = 4 * root_of(graph), on_cycle = find_cycle(graph);
    if (!RESERVE(&graph->stage_start, &graph->stage_capacity, 1, error) ||
        !add_successors(graph, root_of(graph), error))
        return false;
    graph->stage_start[0] = 0;
    for (;;) {
        size_t first = graph->stage_start[graph->stage_count];
        qsort(graph->outcomes + first, graph->outcome_count - first, sizeof *graph->outcomes,
              compare_outcomes);
        if (!graph->outcomes[first].node ||
            (on_cycle != NOT_FOUND && first > 0 && close_cycle(graph))) {
            graph->outcome_count = first;
            return first > 0 || fail(error, "the root has no successors; name the first node");
        }
        if (on_cycle != NOT_FOUND && graph->stage_count == patience)
            return fail(error,
                        "the cycle through node '%s' has no discount; at one of its steps, make "
                        "the successors' probabilities of every node sum to less than 1",
                        graph->names.items[on_cycle]);
        if (!add_stage(graph, error))
            return false;
    }
}

bool graph_read(json_t *root, json_t *nodes, struct graph *graph, struct error *error)
{
    return read_vertices(root, nodes, graph, error) && unroll(graph, error);
}

static bool allocate_lattice(const struct graph *graph, struct lattice *lattice,
                             struct error *error)
{
    size_t *node_counts = allocate(2 * graph->stage_count, sizeof(size_t), error);
    if (!node_counts)
        return false;
    size_t *markov_counts = node_counts + graph->stage_count;
    for (size_t t = 0; t < graph->stage_count; t++)
        for (size_t i = graph->stage_start[t]; i < graph->stage_start[t + 1]; i++) {
            node_counts[t]++;
            markov_counts[t] += graph->outcomes[i].realization == 0;
        }
    bool allocated =
        lattice_allocate_noisy(lattice, graph->stage_count, node_counts, markov_counts, error) &&
        (graph->discount == 0 ||
         lattice_add_cycle(lattice, graph->cycle_to, graph->discount, error));
    free(node_counts);
    return allocated;
}

static void fill_noise(const struct outcome *outcomes, struct lattice_stage *stage)
{
    for (size_t node = 0, seen = 0; stage->noise.markov_node && node < stage->node_count; node++) {
        seen += outcomes[node].realization == 0;
        stage->noise.markov_node[node] = seen - 1;
        stage->noise.probability[node] = outcomes[node].probability;
    }
}

/* The probabilities from a vertex into a stage, less a discount that the lattice applies itself.
 * `odds` is by vertex, and zero before and after. */
static void fill_departure(const struct graph *graph, const struct vertex *from, size_t to,
                           double discount, double *odds, double *departure)
{
    for (size_t i = 0; i < from->edge_count; i++)
        odds[from->edges[i].to] = from->edges[i].probability / discount;
    odds[end_of(graph)] = 1 - from->continuation / discount;
    for (size_t i = graph->stage_start[to]; i < graph->stage_start[to + 1]; i++)
        *departure++ = odds[graph->outcomes[i].vertex] * graph->outcomes[i].probability;
    for (size_t i = 0; i < from->edge_count; i++)
        odds[from->edges[i].to] = 0;
}

bool graph_make_lattice(const struct graph *graph, struct lattice *lattice, struct error *error)
{
    if (!allocate_lattice(graph, lattice, error))
        return false;
    double *odds = allocate(root_of(graph), sizeof *odds, error);
    if (!odds)
        return false;
    fill_departure(graph, &graph->vertices[root_of(graph)], 0, 1, odds,
                   lattice_arrival(lattice, 0, 0));
    for (size_t t = 0; t < graph->stage_count; t++) {
        const struct outcome *outcomes = graph->outcomes + graph->stage_start[t];
        size_t next = lattice_next_stage(lattice, t);
        fill_noise(outcomes, &lattice->stages[t]);
        for (size_t node = 0; next != NOT_FOUND && node < lattice->stages[t].node_count; node++)
            if (outcomes[node].realization == 0)
                fill_departure(graph, &graph->vertices[outcomes[node].vertex], next,
                               lattice_discount(lattice, t), odds,
                               lattice_departure(lattice, t, node));
    }
    free(odds);
    return true;
}

void graph_free(struct graph *graph)
{
    for (size_t i = 0; graph->vertices && i <= root_of(graph); i++)
        free(graph->vertices[i].edges);
    free(graph->vertices);
    free(graph->stage_start);
    free(graph->outcomes);
    names_free(&graph->names);
    *graph = (struct graph){0};
}
