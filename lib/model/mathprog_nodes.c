/* Translates a model as few times as its data allow. Nodes that agree in all that acts abruptly
 * form a group, and a group that is large enough is tried as a family (model/draft_family.h). */
#include "model/mathprog_translator.h"

#include "common/memory.h"
#include "common/notice.h"
#include "model/draft_family.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct group {
    size_t nodes_left;
    struct input_ranges ranges; /* of the bindings; freed once it has been tried */
    struct draft_family *family;
};

struct grouping {
    struct translator *translator;
    struct names keys; /* by group */
    struct group *groups;
    size_t capacity;
    struct draft_family *spent; /* the last whose nodes are all done */
    size_t *group_of_draft;
    double *values; /* by binding: the node at hand's */
    char *key;
};

enum { KEY_BYTES_EACH = 32 };

static void write_key(const struct grouping *grouping, size_t stage)
{
    const struct bindings *bindings = &grouping->translator->bindings;
    char *end = stpcpy(grouping->key, stage == 0 ? "first" : "later");
    for (size_t i = 0; i < bindings->count; i++)
        if (bindings_effect(bindings, i) == EFFECT_ABRUPT)
            end += snprintf(end, KEY_BYTES_EACH, " %a", grouping->values[i]);
}

static bool start_group(struct grouping *grouping, struct group *group)
{
    size_t count = grouping->translator->bindings.count;
    double *room = allocate(2 * count, sizeof(double), grouping->translator->error);
    if (!room)
        return false;
    group->ranges =
        (struct input_ranges){count, memcpy(room, grouping->values, count * sizeof *room),
                              memcpy(room + count, grouping->values, count * sizeof *room)};
    return true;
}

static bool join_group(struct grouping *grouping, size_t stage, size_t node, size_t *index)
{
    struct translator *translator = grouping->translator;
    size_t known = grouping->keys.count;
    bindings_values(&translator->bindings, stage, node, grouping->values);
    write_key(grouping, stage);
    if (!RESERVE(&grouping->groups, &grouping->capacity, known + 1, translator->error))
        return false;
    grouping->groups[known] = (struct group){0};
    *index = names_add(&grouping->keys, grouping->key, translator->error);
    if (*index == NOT_FOUND ||
        (*index == known && !start_group(grouping, &grouping->groups[known])))
        return false;
    struct group *group = &grouping->groups[*index];
    group->nodes_left++;
    for (size_t i = 0; i < group->ranges.count; i++) {
        if (bindings_effect(&translator->bindings, i) == EFFECT_NONE)
            continue;
        group->ranges.least[i] = fmin(group->ranges.least[i], grouping->values[i]);
        group->ranges.most[i] = fmax(group->ranges.most[i], grouping->values[i]);
    }
    return true;
}

static bool make_draft(void *context, const double *values, struct draft *draft)
{
    struct translator *translator = context;
    return translator_run(translator, values, draft) &&
           draft_settle(draft, translator->program, translator->error);
}

static bool accepts(struct translator *translator, const double *values)
{
    struct draft draft = {0};
    bool accepted = translator_run(translator, values, &draft);
    draft_free(&draft);
    return accepted;
}

static void try_as_family(const struct grouping *grouping, struct group *group)
{
    struct translator *translator = grouping->translator;
    struct input_ranges ranges = group->ranges;
    bool has_limits = false;
    for (size_t i = 0; i < ranges.count; i++)
        has_limits |= ranges.least[i] < ranges.most[i] &&
                      bindings_effect(&translator->bindings, i) == EFFECT_SMOOTH_WITHIN_LIMITS;
    /* Half the nodes at most, since the attempt may fail. */
    size_t budget = group->nodes_left / 2;
    if (!has_limits ||
        (budget > 5 && accepts(translator, ranges.least) && accepts(translator, ranges.most)))
        group->family = draft_family_fit(ranges, budget, grouping->spent, make_draft, translator);
    free(ranges.least);
    group->ranges = (struct input_ranges){0};
}

static bool fill_draft(struct grouping *grouping, struct draft *draft)
{
    struct translator *translator = grouping->translator;
    struct group *group =
        &grouping->groups[grouping->group_of_draft[draft - translator->drafts.nodes]];
    if (group->ranges.least)
        try_as_family(grouping, group);
    bindings_values(&translator->bindings, translator->stage, translator->node, grouping->values);
    if (!(group->family && draft_family_member(group->family, grouping->values, draft)) &&
        !translator_run(translator, grouping->values, draft))
        return false;
    if (--group->nodes_left == 0 && group->family) {
        draft_family_free(grouping->spent);
        grouping->spent = group->family;
        group->family = NULL;
    }
    return draft_finish(&translator->drafts, draft, draft - translator->node, translator->program,
                        translator->error) ||
           fail_within(translator->error, "%s: stage %zu, node %zu", translator->outline.file,
                       translator->stage + 1, translator->node + 1);
}

static bool fill_drafts(struct grouping *grouping)
{
    struct translator *translator = grouping->translator;
    const struct lattice *lattice = &translator->program->lattice;
    struct draft *draft = translator->drafts.nodes;
    for (size_t t = 0, i = 0; t < lattice->stage_count; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            if (!join_group(grouping, t, node, &grouping->group_of_draft[i++]))
                return false;
    for (size_t t = 0; t < lattice->stage_count; t++) {
        notice_progress("translating stage %zu of %zu", t + 1, lattice->stage_count);
        translator->stage = t;
        for (translator->node = 0; translator->node < lattice->stages[t].node_count;
             translator->node++)
            if (!fill_draft(grouping, draft++))
                return false;
    }
    return true;
}

bool translate_nodes(struct translator *translator)
{
    size_t count = translator->bindings.count;
    struct grouping grouping = {
        .translator = translator,
        .group_of_draft = allocate(translator->drafts.count, sizeof(size_t), translator->error),
        .values = allocate(count, sizeof(double), translator->error),
        .key = allocate(count + 1, KEY_BYTES_EACH, translator->error)};
    bool filled =
        grouping.group_of_draft && grouping.values && grouping.key && fill_drafts(&grouping);
    for (size_t i = 0; i < grouping.keys.count; i++) {
        free(grouping.groups[i].ranges.least);
        draft_family_free(grouping.groups[i].family);
    }
    draft_family_free(grouping.spent);
    names_free(&grouping.keys);
    free(grouping.groups);
    free(grouping.group_of_draft);
    free(grouping.values);
    free(grouping.key);
    return filled;
}
