/* A MathProg file as tokens, without its comments. GLPK does the parsing; this is just enough to
 * find statements and to write them out again. */
#ifndef SUNKEEP_MODEL_MATHPROG_TOKENS_H
#define SUNKEEP_MODEL_MATHPROG_TOKENS_H

#include "common/error.h"

/* A run of letters, digits and '_', a quoted string, or any other single character. */
struct token {
    const char *text;
    int length;
    bool spaced; /* from the token before */
    size_t line;
};

struct tokens {
    const char *file; /* for messages */
    size_t count, capacity;
    struct token *items; /* followed by an empty one */
};

/* Stops after an `end` statement. Refuses what would overflow GLPK's stack. The tokens point into
 * `text`. */
bool tokens_scan(const char *text, const char *file, struct tokens *tokens, struct error *error);
void tokens_free(struct tokens *tokens);

bool token_is(const struct token *token, const char *text);
bool token_equals(const struct token *token, const struct token *other);
/* The next token outside any bracket that this one opens. The empty token is its own next. */
const struct token *token_skip(const struct token *token);

#endif
