/* Models and policies from the files that a user gives, whatever their kind. */
#ifndef SUNKEEP_SITE_LOAD_LOAD_H
#define SUNKEEP_SITE_LOAD_LOAD_H

#include "common/options.h"
#include "site/storage_model.h"
#include "solve/policy/policy.h"

/* The system that a model was made from; NULL unless that was a system file. */
static inline struct storage_model *model_storage(const struct model *model)
{
    return model->source;
}

/* A system as the source of a model. */
extern const struct source_format SYSTEM_SOURCE;

struct model_options {
    struct text_list overrides; /* --set */
    bool no_pool;
    const struct season *season; /* the days that a lattice without dates stands for, or NULL */
};

enum { MODEL_FLAG_COUNT = 2 };

struct flag_group model_flags(struct model_options *options, struct flag flags[MODEL_FLAG_COUNT]);

/* A system file, or any model of model/general_model.h. */
bool model_read(const char *path, const char *lattice_path, const struct model_options *options,
                struct model *model, struct error *error);
bool policy_load(const char *path, struct policy *policy, struct error *error);

#endif
