#include "solve/sddp/visits.h"

#include "common/memory.h"
#include "solve/sddp/rare_nodes.h"

#include <stdlib.h>
#include <string.h>

static bool allocate_results(struct visits *visits, const struct program *program,
                             struct error *error)
{
    visits->state_count = program->states.count;
    visits->states = allocate(visits->tree.count * visits->state_count, sizeof(double), error);
    visits->costs = allocate(visits->tree.count, sizeof(double), error);
    return visits->states && visits->costs;
}

static bool allocate_visits(struct visits *visits, const struct program *program, size_t count,
                            size_t steps, struct error *error)
{
    visits_free(visits);
    visits->end = steps;
    visits->tree.count = count;
    visits->tree.nodes = allocate(count, sizeof *visits->tree.nodes, error);
    visits->tree.stage_start = allocate(steps + 1, sizeof(size_t), error);
    return visits->tree.nodes && visits->tree.stage_start &&
           allocate_results(visits, program, error);
}

bool visits_of_tree(struct visits *visits, const struct program *program, struct error *error)
{
    visits->end = program->lattice.stage_count;
    if (lattice_is_cyclic(&program->lattice))
        return fail(error,
                    "a cycle has endless paths, which cannot all be followed; sample them instead");
    return tree_unfold(&program->lattice, &visits->tree, error) &&
           allocate_results(visits, program, error);
}

bool visits_of_paths(struct visits *visits, const struct program *program, size_t path_count,
                     size_t steps, struct error *error)
{
    return allocate_visits(visits, program, path_count * steps, steps, error);
}

bool visits_of_nodes(struct visits *visits, const struct program *program, struct error *error)
{
    const struct lattice *lattice = &program->lattice;
    size_t total = 0;
    for (size_t t = 0; t < lattice->stage_count; t++)
        total += lattice->stages[t].node_count;
    if (!allocate_visits(visits, program, total, lattice->stage_count, error))
        return false;
    struct tree *tree = &visits->tree;
    tree->count = 0;
    for (size_t t = 0; t < lattice->stage_count; t++) {
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            size_t parent = t ? tree->stage_start[t - 1] : NOT_FOUND;
            while (t && parent < tree->stage_start[t] &&
                   lattice_arrival(lattice, t, tree->nodes[parent].node)[node] == 0)
                parent++;
            if (t ? parent < tree->stage_start[t] : lattice_arrival(lattice, 0, 0)[node] > 0)
                tree->nodes[tree->count++] = (struct tree_node){t, node, parent, 0};
        }
        tree->stage_start[t + 1] = tree->count;
    }
    return true;
}

static void extend_paths(struct visits *visits, const struct lattice *lattice, size_t path_count,
                         size_t counted, struct random *random)
{
    struct tree *tree = &visits->tree;
    for (size_t step = visits->first_decided, t = step; step < visits->end;
         step++, t = lattice_next_stage(lattice, t)) {
        size_t node_count = lattice->stages[t].node_count;
        for (size_t path = 0; path < path_count; path++) {
            size_t parent = step ? tree->count - path_count : NOT_FOUND;
            const double *arrival = step ? lattice_departure(lattice, tree->nodes[parent].stage,
                                                             tree->nodes[parent].node)
                                         : lattice_arrival(lattice, 0, 0);
            double probability = path < counted ? 1 / (double)counted : 0;
            size_t node = path < counted ? random_choice(random, arrival, node_count)
                                         : draw_favouring_rare(arrival, node_count, visits->end,
                                                               random, &probability);
            tree->nodes[tree->count++] = (struct tree_node){t, node, parent, probability};
        }
        tree->stage_start[step + 1] = tree->count;
    }
}

void visits_sample(struct visits *visits, const struct lattice *lattice, size_t path_count,
                   size_t counted, struct random *random)
{
    visits->tree.count = visits->first_decided = 0;
    extend_paths(visits, lattice, path_count, counted, random);
}

void visits_sample_from(struct visits *visits, const struct lattice *lattice, size_t path_count,
                        const struct tree_node *origin, const double *state, struct random *random)
{
    struct tree *tree = &visits->tree;
    for (size_t path = 0; path < path_count; path++) {
        tree->nodes[path] = (struct tree_node){origin->stage, origin->node, NOT_FOUND, 0};
        memcpy(visit_state(visits, path), state, visits->state_count * sizeof(double));
    }
    visits->first_decided = origin->stage + 1;
    tree->stage_start[origin->stage] = 0;
    tree->stage_start[origin->stage + 1] = tree->count = path_count;
    extend_paths(visits, lattice, path_count, 0, random);
}

void visits_free(struct visits *visits)
{
    tree_free(&visits->tree);
    free(visits->states);
    free(visits->costs);
    *visits = (struct visits){0};
}
