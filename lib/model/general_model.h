/* The models that are not system files: which kind a text is, and its program. */
#ifndef SUNKEEP_MODEL_GENERAL_MODEL_H
#define SUNKEEP_MODEL_GENERAL_MODEL_H

#include "common/options.h"
#include "solve/program.h"

enum model_language { LANGUAGE_OTHER, LANGUAGE_MATHPROG, LANGUAGE_JSON };

/* By the path's ending, less any .gz; where that says nothing, as with a pipe, by the text. */
enum model_language model_language_of(const char *path, const char *text);

/* Fills a zeroed program. `name` is for messages, and overrides are "PARAM=VALUE". */
bool general_model_build(enum model_language language, const char *text, const char *name,
                         const char *lattice_path, const struct text_list *overrides,
                         struct program *program, struct error *error);

#endif
