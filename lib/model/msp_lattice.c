/* An MSPFormat lattice: an object of nodes, each with its stage, its state and its successors. */
#include "model/msp.h"

#include "common/limits.h"
#include "common/memory.h"
#include "model/json_fields.h"

#include <math.h>
#include <stdlib.h>

/* Of probabilities printed to a few digits. */
static const double ROUNDING = 1e-4;

struct node_place {
    size_t stage, node;
};

struct reader {
    struct lattice *lattice;
    struct names names;
    struct node_place *places; /* by name */
    size_t stage_count, *node_counts;
};

static bool survey_node(struct reader *reader, const json_t *node, struct node_place *place,
                        struct error *error)
{
    json_t *state;
    if (!field_index(node, "stage", MAX_STAGES, &place->stage, error) ||
        !field_optional(node, "state", JSON_OBJECT, &state, error))
        return false;
    if (place->stage >= reader->names.count)
        return fail(error, "some stage before stage %zu has no node; count them from 0",
                    place->stage);
    place->node = reader->node_counts[place->stage]++;
    if (place->stage >= reader->stage_count)
        reader->stage_count = place->stage + 1;
    for (void *at = json_object_iter(state); at; at = json_object_iter_next(state, at))
        if (add_short_name(&reader->lattice->columns, json_object_iter_key(at), error) == NOT_FOUND)
            return false;
    return reader->lattice->columns.count <= MAX_COLUMNS ||
           fail(error, "the states have more than %d names; use fewer", MAX_COLUMNS);
}

static bool read_state(const struct reader *reader, json_t *state, struct node_place place,
                       struct error *error)
{
    double *data = lattice_data(reader->lattice, place.stage, place.node);
    for (void *at = json_object_iter(state); at; at = json_object_iter_next(state, at)) {
        const char *name = json_object_iter_key(at);
        if (!field_number(state, name, &data[names_find(&reader->lattice->columns, name)], error))
            return false;
    }
    return true;
}

static bool read_successors(const struct reader *reader, json_t *successors,
                            struct node_place place, struct error *error)
{
    double sum = 0;
    for (void *at = json_object_iter(successors); at; at = json_object_iter_next(successors, at)) {
        const char *name = json_object_iter_key(at);
        size_t next = names_find(&reader->names, name);
        double probability;
        if (next == NOT_FOUND || reader->places[next].stage != place.stage + 1)
            return fail(error, "its successor '%s' is no node of the next stage; correct it", name);
        if (!field_number(successors, name, &probability, error))
            return false;
        if (probability < 0)
            return fail(error, "\"%s\" is %g; a probability lies from 0 to 1", name, probability);
        lattice_departure(reader->lattice, place.stage, place.node)[reader->places[next].node] =
            probability;
        sum += probability;
    }
    if (place.stage + 1 == reader->stage_count)
        return true;
    if (!(fabs(sum - 1) <= ROUNDING))
        return fail(error, "its successors' probabilities sum to %.7g; make it 1", sum);
    for (size_t node = 0; node < reader->node_counts[place.stage + 1]; node++)
        lattice_departure(reader->lattice, place.stage, place.node)[node] /= sum;
    return true;
}

static bool read_node(const struct reader *reader, const json_t *node, struct node_place place,
                      struct error *error)
{
    json_t *successors;
    /* The format does not say how likely the first stage's nodes are. */
    if (place.stage == 0)
        lattice_arrival(reader->lattice, 0, 0)[place.node] = 1 / (double)reader->node_counts[0];
    return read_state(reader, json_object_get(node, "state"), place, error) &&
           field_optional(node, "successors", JSON_OBJECT, &successors, error) &&
           read_successors(reader, successors, place, error);
}

static bool read_nodes(struct reader *reader, json_t *document, struct error *error)
{
    for (void *at = json_object_iter(document); at; at = json_object_iter_next(document, at))
        if (names_add(&reader->names, json_object_iter_key(at), error) == NOT_FOUND)
            return false;
    char *const *names = reader->names.items;
    for (size_t i = 0; i < reader->names.count; i++)
        if (!survey_node(reader, json_object_get(document, names[i]), &reader->places[i], error))
            return fail_within(error, "node '%s'", names[i]);
    if (!lattice_allocate(reader->lattice, reader->stage_count, reader->node_counts, error))
        return false;
    for (size_t i = 0; i < reader->names.count; i++)
        if (!read_node(reader, json_object_get(document, names[i]), reader->places[i], error))
            return fail_within(error, "node '%s'", names[i]);
    return true;
}

bool msp_read_lattice(json_t *document, struct lattice *lattice, struct error *error)
{
    size_t count = json_object_size(document);
    if (count == 0 || msp_is_problem(document))
        return fail(error, "this is no MSPFormat lattice; give NAME.problem.json and then "
                           "NAME.lattice.json");
    struct reader reader = {.lattice = lattice,
                            .places = allocate(count, sizeof *reader.places, error),
                            .node_counts = allocate(count, sizeof(size_t), error)};
    bool read = reader.places && reader.node_counts && read_nodes(&reader, document, error);
    names_free(&reader.names);
    free(reader.places);
    free(reader.node_counts);
    return read;
}
