#include "model/mathprog_members.h"

#include "common/limits.h"
#include "common/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct symbol {
    size_t offset, length;
    char exact[MAX_NAME_BYTES + 1], folded[MAX_NAME_BYTES + 1];
};

static bool is_quote(char character)
{
    return character == '"' || character == '\'';
}

/* The symbol at the start of `text`, quoted or bare; it may be empty. */
static void read_symbol(const char *text, struct symbol *symbol)
{
    const char *start = text + is_quote(*text), *end = start;
    if (is_quote(*text))
        end = strchrnul(start, *text);
    else
        while (isalnum((unsigned char)*end) || (*end && strchr("_+-.", *end)))
            end++;
    symbol->offset = (size_t)(start - text);
    symbol->length = (size_t)(end - start);
    size_t kept = symbol->length <= MAX_NAME_BYTES ? symbol->length : 0;
    for (size_t i = 0; i < kept; i++) {
        symbol->exact[i] = start[i];
        symbol->folded[i] = (char)tolower((unsigned char)start[i]);
    }
    symbol->exact[kept] = symbol->folded[kept] = '\0';
}

static bool add_symbol(struct symbols *symbols, const char *text, struct error *error)
{
    struct symbol symbol;
    read_symbol(text, &symbol);
    size_t known = symbols->folded.count, exact = names_add(&symbols->exact, symbol.exact, error);
    size_t folded = names_add(&symbols->folded, symbol.folded, error);
    if (exact == NOT_FOUND || folded == NOT_FOUND ||
        !RESERVE(&symbols->exact_of_folded, &symbols->capacity, folded + 1, error))
        return false;
    size_t *spelling = &symbols->exact_of_folded[folded];
    *spelling = folded == known || *spelling == exact ? exact : NOT_FOUND;
    return true;
}

bool symbols_collect(const struct outline *outline, struct symbols *symbols, struct error *error)
{
    for (size_t i = 0; i < outline->count; i++) {
        const struct statement *statement = &outline->statements[i];
        for (const struct token *token = statement->first + 2; token < statement->end; token++) {
            bool is_bare = statement->kind == STATEMENT_DATA &&
                           isalpha((unsigned char)*token->text) &&
                           (token->spaced || !strchr("+-.", *token[-1].text));
            if ((is_bare || is_quote(*token->text)) && !add_symbol(symbols, token->text, error))
                return false;
        }
    }
    return true;
}

void symbols_free(struct symbols *symbols)
{
    names_free(&symbols->exact);
    names_free(&symbols->folded);
    free(symbols->exact_of_folded);
    *symbols = (struct symbols){0};
}

void symbols_respell(const struct symbols *symbols, char *subscripts)
{
    while (*subscripts) {
        struct symbol symbol;
        read_symbol(subscripts, &symbol);
        size_t folded = names_find(&symbols->folded, symbol.folded);
        if (folded != NOT_FOUND && symbols->exact_of_folded[folded] != NOT_FOUND)
            memcpy(subscripts + symbol.offset,
                   symbols->exact.items[symbols->exact_of_folded[folded]], strlen(symbol.exact));
        subscripts += symbol.offset + symbol.length;
        subscripts += *subscripts != '\0';
    }
}
