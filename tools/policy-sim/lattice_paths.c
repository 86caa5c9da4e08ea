#include "lattice_paths.h"

#include "common/notice.h"
#include "common/text/input.h"

#include <math.h>

/* Training need not make cuts for a node that cannot be reached. */
static void warn_of_impossible(const struct lattice_paths *paths, const char *file)
{
    size_t stage_count = paths->lattice->stage_count;
    for (size_t at = 0; at < paths->count * stage_count; at++) {
        size_t stage = at % stage_count, from = stage ? paths->given.nodes[at - 1] : 0;
        if (lattice_arrival(paths->lattice, stage, from)[paths->given.nodes[at]] == 0) {
            notice("%s: path %zu takes a step of probability 0 into stage %zu; the policy was not "
                   "trained for it",
                   input_name(file), at / stage_count + 1, stage + 1);
            return;
        }
    }
}

bool lattice_paths_create(struct lattice_paths *paths, const struct lattice *lattice,
                          const struct sim_settings *settings, struct error *error)
{
    *paths = (struct lattice_paths){
        .lattice = lattice, .count = settings->paths, .seed = settings->seed};
    if (settings->exact) {
        if (!tree_unfold(lattice, &paths->tree, error))
            return false;
        paths->count = paths->tree.count - paths->tree.stage_start[lattice->stage_count - 1];
    } else if (settings->node_paths) {
        if (!node_paths_read(settings->node_paths, lattice, &paths->given, error))
            return false;
        paths->count = paths_to_run(settings, paths->given.count / lattice->stage_count);
        warn_of_impossible(paths, settings->node_paths);
    }
    return true;
}

void lattice_paths_free(struct lattice_paths *paths)
{
    tree_free(&paths->tree);
    node_paths_free(&paths->given);
}

double lattice_paths_get(const struct lattice_paths *paths, size_t path, size_t *nodes)
{
    size_t stage_count = paths->lattice->stage_count;
    if (paths->tree.count) {
        size_t leaf = paths->tree.stage_start[stage_count - 1] + path;
        for (size_t at = leaf; at != NOT_FOUND; at = paths->tree.nodes[at].parent)
            nodes[paths->tree.nodes[at].stage] = paths->tree.nodes[at].node;
        return paths->tree.nodes[leaf].probability;
    }
    if (paths->given.count) {
        for (size_t stage = 0; stage < stage_count; stage++)
            nodes[stage] = paths->given.nodes[path * stage_count + stage];
    } else {
        struct random random = random_stream(paths->seed, "policy-sim", path);
        lattice_sample_path(paths->lattice, &random, nodes);
    }
    return NAN;
}
