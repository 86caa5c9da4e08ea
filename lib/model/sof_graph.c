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
    size_t edge_count;
    struct edge *edges; /* of positive probability, with the one to the end */
    enum visit visit;
    size_t next_edge, came_from; /* for the search for cycles */
    size_t last_stage;           /* the latest one, from 1, in which it stands */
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

/* A depth-first search that keeps its path in the vertices, since it may be very long. */
static bool refuse_cycles(struct graph *graph, struct error *error)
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
            return fail(error,
                        "the graph is cyclic: node '%s' leads back to '%s'; only a finite horizon "
                        "can be solved, so unroll the cycle into stages",
                        graph->names.items[at], graph->names.items[to]);
        if (graph->vertices[to].visit == UNVISITED) {
            graph->vertices[to].visit = ON_PATH;
            graph->vertices[to].came_from = at;
            at = to;
        }
    }
    return true;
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

static bool unroll(struct graph *graph, struct error *error)
{
    size_t transitions = 0;
    if (!add_successors(graph, root_of(graph), error))
        return false;
    for (size_t first = 0, before = 1;;) {
        size_t count = graph->outcome_count - first;
        qsort(graph->outcomes + first, count, sizeof *graph->outcomes, compare_outcomes);
        if (graph->outcomes[first].vertex == end_of(graph)) {
            graph->outcome_count = first;
            return first > 0 || fail(error, "the root has no successors; name the first node");
        }
        if (count > MAX_NODES)
            return fail(error,
                        "the nodes of stage %zu have %zu realizations in all, past the limit of "
                        "%d; use fewer",
                        graph->stage_count + 1, count, MAX_NODES);
        transitions += before * count;
        if (!lattice_size_allowed(graph->outcome_count, transitions, 0, error) ||
            !RESERVE(&graph->node_counts, &graph->stage_capacity, graph->stage_count + 1, error))
            return false;
        graph->node_counts[graph->stage_count++] = count;
        for (size_t i = first; i < first + count; i++)
            if (graph->outcomes[i].realization == 0 &&
                !add_successors(graph, graph->outcomes[i].vertex, error))
                return false;
        first += count;
        before = count;
    }
}

bool graph_read(json_t *root, json_t *nodes, struct graph *graph, struct error *error)
{
    return read_vertices(root, nodes, graph, error) && refuse_cycles(graph, error) &&
           unroll(graph, error);
}

/* `odds` is by vertex, and zero before and after. */
static void fill_arrival(const struct vertex *from, const struct outcome *outcomes, size_t count,
                         double *odds, double *arrival)
{
    for (size_t i = 0; i < from->edge_count; i++)
        odds[from->edges[i].to] = from->edges[i].probability;
    for (size_t node = 0; node < count; node++)
        arrival[node] = odds[outcomes[node].vertex] * outcomes[node].probability;
    for (size_t i = 0; i < from->edge_count; i++)
        odds[from->edges[i].to] = 0;
}

bool graph_make_lattice(const struct graph *graph, struct lattice *lattice, struct error *error)
{
    if (!lattice_allocate(lattice, graph->stage_count, graph->node_counts, error))
        return false;
    double *odds = allocate(root_of(graph), sizeof *odds, error);
    if (!odds)
        return false;
    const struct outcome *outcomes = graph->outcomes;
    fill_arrival(&graph->vertices[root_of(graph)], outcomes, graph->node_counts[0], odds,
                 lattice_arrival(lattice, 0, 0));
    for (size_t stage = 1; stage < graph->stage_count; stage++) {
        const struct outcome *before = outcomes;
        outcomes += graph->node_counts[stage - 1];
        for (size_t from = 0; before + from < outcomes; from++)
            fill_arrival(&graph->vertices[before[from].vertex], outcomes, graph->node_counts[stage],
                         odds, lattice_arrival(lattice, stage, from));
    }
    free(odds);
    return true;
}

void graph_free(struct graph *graph)
{
    for (size_t i = 0; graph->vertices && i <= root_of(graph); i++)
        free(graph->vertices[i].edges);
    free(graph->vertices);
    free(graph->node_counts);
    free(graph->outcomes);
    names_free(&graph->names);
    *graph = (struct graph){0};
}
