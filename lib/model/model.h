/* A model as the user gave it, turned into a program. */
#ifndef SUNKEEP_MODEL_MODEL_H
#define SUNKEEP_MODEL_MODEL_H

#include "common/options.h"
#include "site/storage_model.h"
#include "solve/program.h"

struct model {
    struct program program;
    struct storage_model *storage; /* NULL unless it came from a system file */
};

struct model_options {
    struct text_list overrides; /* --set */
    bool no_pool;
};

enum { MODEL_FLAG_COUNT = 2 };

struct flag_group model_flags(struct model_options *options, struct flag flags[MODEL_FLAG_COUNT]);

/* The path's ending tells the kind: .mod, .json (which has its own lattice) or a system file. */
bool model_read(const char *path, const char *lattice_path, const struct model_options *options,
                struct model *model, struct error *error);
void model_free(struct model *model);

#endif
