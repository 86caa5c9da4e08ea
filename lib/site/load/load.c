#include "site/load/load.h"

#include "common/limits.h"
#include "common/text/input.h"
#include "model/general_model.h"
#include "site/control/site_modes.h"

#include <stdlib.h>

struct flag_group model_flags(struct model_options *options, struct flag flags[MODEL_FLAG_COUNT])
{
    flags[0] = (struct flag){
        .name = "set",
        .value = "NAME.KEY=VALUE",
        .help = "override a key of the system file, or as PARAM=VALUE a MathProg parameter",
        .list = &options->overrides};
    flags[1] = (struct flag){.name = "no-pool",
                             .help = "keep identical batteries as separate state variables",
                             .on = &options->no_pool};
    return (struct flag_group){flags, MODEL_FLAG_COUNT};
}

static void put_system(struct encoder *out, const void *source)
{
    put_count(out, storage_model_pools(source));
    put_text(out, storage_model_text(source));
}

static bool take_system(struct decoder *in, struct model *model, struct error *error)
{
    bool pool = take_count(in, 1);
    char *text;
    if (!take_text(in, MAX_MODEL_BYTES, &text, error))
        return false;
    model->source = storage_model_create(text, "its system file", NULL, 0, pool, error);
    free(text);
    return model->source && storage_model_build(model->source, &model->program, error);
}

static void free_system(void *source)
{
    storage_model_free(source);
}

const struct source_format SYSTEM_SOURCE = {.put = put_system,
                                            .take = take_system,
                                            .free = free_system,
                                            .train = site_train,
                                            .future_kind = &SITE_FUTURE};

static bool read_system(const char *text, const char *name, const char *lattice_path,
                        const struct model_options *options, struct model *model,
                        struct error *error)
{
    model->source_format = &SYSTEM_SOURCE;
    model->source = storage_model_create(text, name, options->overrides.items,
                                         options->overrides.count, !options->no_pool, error);
    if (!model->source ||
        (options->season && !storage_model_set_season(model->source, *options->season, error)) ||
        !lattice_read(lattice_path, &model->program.lattice, error) ||
        !storage_model_build(model->source, &model->program, error))
        return false;
    storage_model_warn(model->source, &model->program.lattice);
    return true;
}

bool model_read(const char *path, const char *lattice_path, const struct model_options *options,
                struct model *model, struct error *error)
{
    *model = (struct model){0};
    struct program *program = &model->program;
    const char *name = input_name(path);
    char *text = input_read_text(path, MAX_MODEL_BYTES, error);
    if (!text)
        return false;
    enum model_language language = model_language_of(path, text);
    bool ok = language == LANGUAGE_OTHER
                  ? read_system(text, name, lattice_path, options, model, error)
                  : general_model_build(language, text, name, lattice_path, &options->overrides,
                                        program, error);
    free(text);
    ok = ok && program_check(program, error);
    if (!ok)
        model_free(model);
    return ok;
}

bool policy_load(const char *path, struct policy *policy, struct error *error)
{
    return policy_read(path, &SYSTEM_SOURCE, policy, error);
}
