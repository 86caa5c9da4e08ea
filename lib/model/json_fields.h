/* JSON documents and their fields, with errors that say what was expected. */
#ifndef SUNKEEP_MODEL_JSON_FIELDS_H
#define SUNKEEP_MODEL_JSON_FIELDS_H

#include "common/names.h"

#include <jansson.h>

/* Every number in the result is a JSON_REAL. Returns a value to json_decref, or NULL. */
json_t *document_parse(const char *text, const char *file, struct error *error);

/* The field if it has that type, else NULL. `object` may be any value. */
json_t *field_get(const json_t *object, const char *key, json_type type, struct error *error);
/* The same, but an absent field is no error: *field is then NULL, which jansson iterates as empty.
 */
bool field_optional(const json_t *object, const char *key, json_type type, json_t **field,
                    struct error *error);
bool field_number(const json_t *object, const char *key, double *number, struct error *error);
/* A whole number from 0 to below `limit`. */
bool field_index(const json_t *object, const char *key, size_t limit, size_t *index,
                 struct error *error);
const char *field_text(const json_t *object, const char *key, struct error *error);

/* Refuses any other key, since a misspelt optional one would change the model unnoticed. */
bool fields_known(json_t *object, const char *const *keys, size_t count, struct error *error);

/* names_add for a name that will head a column. */
size_t add_short_name(struct names *names, const char *name, struct error *error);

#endif
