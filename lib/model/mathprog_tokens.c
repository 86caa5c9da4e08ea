#include "model/mathprog_tokens.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct scanner {
    const char *at;
    size_t line;
    bool in_data;
    size_t statement_length, depth;
};

bool token_equals(const struct token *token, const struct token *other)
{
    return token->length == other->length &&
           memcmp(token->text, other->text, (size_t)token->length) == 0;
}

bool token_is(const struct token *token, const char *text)
{
    return token_equals(token, &(struct token){.text = text, .length = (int)strlen(text)});
}

static bool opens(const struct token *token)
{
    return token->length == 1 && strchr("([{", *token->text);
}

static bool closes(const struct token *token)
{
    return token->length == 1 && strchr(")]}", *token->text);
}

const struct token *token_skip(const struct token *token)
{
    for (size_t depth = 0; token->length;) {
        depth += opens(token);
        depth -= depth > 0 && closes(token);
        token++;
        if (depth == 0)
            break;
    }
    return token;
}

static bool skip_blanks(struct scanner *scanner, struct error *error)
{
    for (;;) {
        const char *end = scanner->at + strspn(scanner->at, " \t\n\v\f\r");
        if (end == scanner->at && *end == '#') {
            end = strchrnul(end, '\n');
        } else if (end == scanner->at && end[0] == '/' && end[1] == '*') {
            end = strstr(end + 2, "*/");
            if (!end)
                return fail(error, "this comment never ends; close it with */");
            end += 2;
        } else if (end == scanner->at) {
            return true;
        }
        for (; scanner->at < end; scanner->at++)
            scanner->line += *scanner->at == '\n';
    }
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static bool scan_token(struct scanner *scanner, struct token *token, struct error *error)
{
    const char *before = scanner->at;
    if (!skip_blanks(scanner, error))
        return false;
    const char *start = scanner->at, *end = start;
    if (*start == '"' || *start == '\'') {
        end = start + 1 + strcspn(start + 1, *start == '"' ? "\"\n" : "'\n");
        if (*end++ != *start)
            return fail(error, "a string is not closed on its line; add the %c", *start);
    } else if (is_word_character(*start)) {
        while (is_word_character(*end))
            end++;
    } else if (*start && !isgraph((unsigned char)*start)) {
        return fail(error, "there is a character outside printable ASCII, such as a curly quote, "
                           "a special space or an accent; retype it, or put it in quotes");
    } else {
        end += *start != '\0';
    }
    *token = (struct token){start, (int)(end - start), start != before, scanner->line};
    scanner->at = end;
    return true;
}

/* GLPK parses and evaluates by recursion, over brackets and over the terms of a long formula. */
static bool check_size(struct scanner *scanner, const struct token *token, struct error *error)
{
    scanner->depth += opens(token);
    scanner->depth -= scanner->depth > 0 && closes(token);
    if (token_is(token, ";"))
        scanner->statement_length = 0;
    else if (scanner->statement_length > 0 || !token_is(token, "}"))
        scanner->statement_length++;
    if (scanner->depth > MAX_MATHPROG_DEPTH)
        return fail(error, "more than %d brackets are open; close some", MAX_MATHPROG_DEPTH);
    if (!scanner->in_data && scanner->statement_length > MAX_MATHPROG_STATEMENT)
        return fail(error, "a statement has more than %d words and signs; use sum, or split it",
                    MAX_MATHPROG_STATEMENT);
    return true;
}

/* A data file may have been appended to a model that has its own `end;`. */
static void skip_rest(struct scanner *scanner, const char *file)
{
    struct error ignored;
    if (skip_blanks(scanner, &ignored) && *scanner->at)
        notice("%s:%zu: the text after 'end;' is not read", file, scanner->line);
    scanner->at = "";
}

bool tokens_scan(const char *text, const char *file, struct tokens *tokens, struct error *error)
{
    struct scanner scanner = {.at = text, .line = 1};
    tokens->file = file;
    for (bool ending = false;; tokens->count++) {
        if (!RESERVE(&tokens->items, &tokens->capacity, tokens->count + 1, error))
            return false;
        struct token *token = &tokens->items[tokens->count];
        if (!scan_token(&scanner, token, error) || !check_size(&scanner, token, error))
            return fail_within(error, "%s:%zu", file, scanner.line);
        if (token->length == 0) {
            token->line = tokens->count ? token[-1].line : 1;
            return true;
        }
        if (ending && token_is(token, ";"))
            skip_rest(&scanner, file);
        ending = scanner.statement_length == 1 && token_is(token, "end");
        scanner.in_data |= scanner.statement_length == 1 && token_is(token, "data");
    }
}

void tokens_free(struct tokens *tokens)
{
    free(tokens->items);
    *tokens = (struct tokens){0};
}
