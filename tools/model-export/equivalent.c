#include "tools/model-export/equivalent.h"

#include "common/limits.h"
#include "common/memory.h"
#include "solve/extensive_form.h"
#include "solve/lattice/tree.h"
#include "tools/model-export/labels.h"

#include <stdlib.h>

struct equivalent {
    struct tree tree;
    struct extensive_block *blocks;
    struct lp lp;
    char **column_names, **row_names;
};

static bool build(const struct program *program, struct equivalent *whole, struct error *error)
{
    if (!tree_unfold(&program->lattice, &whole->tree, error))
        return false;
    whole->blocks = allocate(whole->tree.count, sizeof *whole->blocks, error);
    if (!whole->blocks)
        return false;
    size_t item_count = 0;
    for (size_t b = 0; b < whole->tree.count; b++) {
        const struct tree_node *node = &whole->tree.nodes[b];
        const struct lp *lp = &program->stages[node->stage].nodes[node->node];
        whole->blocks[b] =
            (struct extensive_block){.lp = lp, .parent = node->parent, .weight = node->probability};
        item_count += lp->column_count + lp->row_count + lp->entry_count;
    }
    if (item_count > MAX_EQUIVALENT_ITEMS)
        return fail(error,
                    "the deterministic equivalent is too large, with %zu variables, constraints "
                    "and coefficients where the limit is %d; use fewer stages or nodes",
                    item_count, MAX_EQUIVALENT_ITEMS);
    return extensive_form_build(whole->blocks, whole->tree.count, program->states.count,
                                program->initial_state, &whole->lp, error);
}

static bool name_copies(const char *prefix, const struct names *labels, size_t stage, size_t branch,
                        char **names, struct error *error)
{
    for (size_t i = 0; i < labels->count; i++) {
        char name[MAX_NAME_BYTES + 64];
        snprintf(name, sizeof name, "%s%s@%zu.%zu", prefix, labels->items[i], stage + 1,
                 branch + 1);
        names[i] = duplicate_text(name, error);
        if (!names[i])
            return false;
    }
    return true;
}

static bool name_stage(const struct program *program, size_t stage, struct equivalent *whole,
                       struct error *error)
{
    struct labels labels = {0};
    size_t first = whole->tree.stage_start[stage];
    bool ok = labels_make(program, stage, &labels, error);
    for (size_t branch = 0; ok && first + branch < whole->tree.stage_start[stage + 1]; branch++) {
        const struct extensive_block *block = &whole->blocks[first + branch];
        char **columns = whole->column_names + block->first_column;
        char **rows = whole->row_names + block->first_row;
        ok = name_copies("", &labels.columns, stage, branch, columns, error) &&
             name_copies("", &labels.rows, stage, branch, rows, error) &&
             name_copies("link.", &program->states, stage, branch, rows + labels.rows.count, error);
    }
    labels_free(&labels);
    return ok;
}

static void free_texts(char **texts, size_t count)
{
    for (size_t i = 0; texts && i < count; i++)
        free(texts[i]);
    free(texts);
}

bool equivalent_write(const struct program *program, enum lp_format format, FILE *stream,
                      struct error *error)
{
    struct equivalent whole = {0};
    if (build(program, &whole, error)) {
        whole.column_names = allocate(whole.lp.column_count, sizeof(char *), error);
        whole.row_names = allocate(whole.lp.row_count, sizeof(char *), error);
    }
    bool ok = whole.column_names && whole.row_names;
    for (size_t stage = 0; ok && stage < program->lattice.stage_count; stage++)
        ok = name_stage(program, stage, &whole, error);
    ok = ok &&
         lp_write(&whole.lp, (const char *const *)whole.column_names,
                  (const char *const *)whole.row_names, program->maximise, format, stream, error);
    free_texts(whole.column_names, whole.lp.column_count);
    free_texts(whole.row_names, whole.lp.row_count);
    lp_free(&whole.lp);
    free(whole.blocks);
    tree_free(&whole.tree);
    return ok;
}
