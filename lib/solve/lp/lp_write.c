#include "solve/lp/lp_write.h"

#include "common/memory.h"
#include "common/names.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_BYTES = 200, TERMS_PER_LINE = 4 };

/* The LP as both formats can state it: each row has one side, and there is no constant. */
struct plain_lp {
    struct lp lp;
    struct names columns, rows; /* the objective is the first of the rows' names */
    bool maximise;
};

/* A word that an LP file would take for a keyword, or for the rest of a number. */
static bool is_reserved(const char *name)
{
    static const char *const words[] = {
        "bin",      "binaries", "binary",   "bound",    "bounds",  "end", "free",    "gen",
        "general",  "generals", "inf",      "infinity", "int",     "max", "integer", "integers",
        "maximize", "maximum",  "min",      "minimize", "minimum", "st",  "st.",     "s.t.",
        "subject",  "such",     "maximise", "minimise", "nan",     "sos", "semi",    "semis"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(name, words[i]) == 0)
            return true;
    return !isalpha((unsigned char)name[0]) && name[0] != '_';
}

static char safe_character(char character)
{
    if (character == '[' || character == ']')
        return character == '[' ? '(' : ')';
    if (isalnum((unsigned char)character) || strchr("(),.@", character))
        return character;
    return '_';
}

/* Adds `wanted`, or failing that `fallback`, as a name that is legal and new. */
static bool add_name(struct names *names, const char *wanted, const char *fallback,
                     struct error *error)
{
    char name[NAME_BYTES + 32];
    const char *text = wanted ? wanted : fallback;
    size_t length = 0;
    if (is_reserved(text))
        name[length++] = '_';
    for (; *text && length < NAME_BYTES; text++)
        name[length++] = safe_character(*text);
    name[length] = '\0';
    /* No other name holds a '#', and none has this number. */
    if (!wanted || names_find(names, name) != NOT_FOUND)
        snprintf(name + length, sizeof name - length, "#%zu", names->count);
    return names_add(names, name, error) != NOT_FOUND;
}

static bool add_side(struct plain_lp *plain, const struct lp *lp, const struct lp_row *row,
                     double lower, double upper, const char *name, struct error *error)
{
    lp_add_row(&plain->lp, lower, upper);
    for (size_t k = row->first; k < row->first + row->count; k++)
        lp_add_entry(&plain->lp, lp->entries[k].column, lp->entries[k].value);
    return add_name(&plain->rows, name, "row", error);
}

static bool add_rows(struct plain_lp *plain, const struct lp *lp, const char *const *names,
                     struct error *error)
{
    bool ok = add_name(&plain->rows, "objective", NULL, error);
    for (size_t i = 0; ok && i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        const char *name = names ? names[i] : NULL;
        bool is_equation = row->lower == row->upper;
        if (isfinite(row->lower))
            ok = add_side(plain, lp, row, row->lower, is_equation ? row->upper : INFINITY, name,
                          error);
        if (ok && isfinite(row->upper) && !is_equation)
            ok = add_side(plain, lp, row, -INFINITY, row->upper, name, error);
    }
    /* An LP file must have a row. */
    if (ok && plain->lp.row_count == 0)
        ok = add_side(plain, lp, &(struct lp_row){0}, 0, INFINITY, NULL, error);
    return ok;
}

static bool make_plain(struct plain_lp *plain, const struct lp *lp, const char *const *column_names,
                       const char *const *row_names, struct error *error)
{
    double sign = plain->maximise ? -1 : 1;
    for (size_t j = 0; j < lp->column_count; j++) {
        struct lp_column column = lp_tightened(lp->columns[j]);
        column.cost *= sign;
        lp_copy_column(&plain->lp, column);
        if (!add_name(&plain->columns, column_names ? column_names[j] : NULL, "column", error))
            return false;
    }
    if (lp->constant != 0 || lp->column_count == 0) {
        lp_add_column(&plain->lp, 1, 1, sign * lp->constant);
        if (!add_name(&plain->columns, "constant", NULL, error))
            return false;
    }
    return add_rows(plain, lp, row_names, error) && lp_check(&plain->lp, error);
}

static const char *row_name(const struct plain_lp *plain, size_t row)
{
    return plain->rows.items[row + 1];
}

static double right_side(const struct lp_row *row)
{
    return isfinite(row->lower) ? row->lower : row->upper;
}

enum relation { EQUAL, AT_LEAST, AT_MOST };

static enum relation relation_of(const struct lp_row *row)
{
    if (row->lower == row->upper)
        return EQUAL;
    return isfinite(row->lower) ? AT_LEAST : AT_MOST;
}

/* Writes the number between two texts, as briefly as reads back the same. */
static void write_value(FILE *stream, const char *before, double value, const char *after)
{
    char text[32];
    snprintf(text, sizeof text, "%+.15g", value == 0 ? 0 : value);
    if (strtod(text, NULL) != value)
        snprintf(text, sizeof text, "%+.17g", value);
    fprintf(stream, "%s%s%s", before, text, after);
}

static void write_term(FILE *stream, size_t position, double value, const char *name)
{
    write_value(stream, position && position % TERMS_PER_LINE == 0 ? "\n   " : " ", value, " ");
    fputs(name, stream);
}

static void write_cplex(const struct plain_lp *plain, FILE *stream)
{
    static const char *const relations[] = {" = ", " >= ", " <= "};
    const struct lp *lp = &plain->lp;
    char *const *columns = plain->columns.items;
    fprintf(stream, "%s\n objective:", plain->maximise ? "Maximize" : "Minimize");
    for (size_t j = 0, written = 0; j < lp->column_count; j++)
        if (lp->columns[j].cost != 0 || (j + 1 == lp->column_count && !written))
            write_term(stream, written++, lp->columns[j].cost, columns[j]);
    fputs("\nSubject To\n", stream);
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        fprintf(stream, " %s:", row_name(plain, i));
        for (size_t k = 0; k < row->count; k++) {
            const struct lp_entry *entry = &lp->entries[row->first + k];
            write_term(stream, k, entry->value, columns[entry->column]);
        }
        if (row->count == 0)
            write_term(stream, 0, 0, columns[0]);
        write_value(stream, relations[relation_of(row)], right_side(row), "\n");
    }
    fputs("Bounds\n", stream);
    for (size_t j = 0; j < lp->column_count; j++) {
        write_value(stream, " ", lp->columns[j].lower, " <= ");
        fputs(columns[j], stream);
        write_value(stream, " <= ", lp->columns[j].upper, "\n");
    }
    if (lp_has_integers(lp))
        fputs("Generals\n", stream);
    for (size_t j = 0; j < lp->column_count; j++)
        if (lp->columns[j].integer)
            fprintf(stream, " %s\n", columns[j]);
    fputs("End\n", stream);
}

/* MPS lists the matrix by column: each entry leads to the next one of its column. */
struct entry_link {
    size_t row, next;
};

static bool write_mps_columns(const struct plain_lp *plain, FILE *stream, struct error *error)
{
    const struct lp *lp = &plain->lp;
    size_t *first = allocate(lp->column_count, sizeof *first, error);
    struct entry_link *links = allocate(lp->entry_count, sizeof *links, error);
    bool ok = first && links;
    for (size_t j = 0; ok && j < lp->column_count; j++)
        first[j] = NOT_FOUND;
    for (size_t i = lp->row_count; ok && i-- > 0;)
        for (size_t k = lp->rows[i].first; k < lp->rows[i].first + lp->rows[i].count; k++) {
            links[k] = (struct entry_link){i, first[lp->entries[k].column]};
            first[lp->entries[k].column] = k;
        }
    for (size_t j = 0; ok && j < lp->column_count; j++) {
        if (lp->columns[j].integer)
            fputs(" marker 'MARKER' 'INTORG'\n", stream);
        fprintf(stream, " %s", plain->columns.items[j]);
        write_value(stream, " objective ", lp->columns[j].cost, "\n");
        for (size_t k = first[j]; k != NOT_FOUND; k = links[k].next) {
            fprintf(stream, " %s %s", plain->columns.items[j], row_name(plain, links[k].row));
            write_value(stream, " ", lp->entries[k].value, "\n");
        }
        if (lp->columns[j].integer)
            fputs(" marker 'MARKER' 'INTEND'\n", stream);
    }
    free(first);
    free(links);
    return ok;
}

static void write_mps_bounds(const struct lp_column *column, const char *name, FILE *stream)
{
    if (isfinite(column->lower)) {
        fprintf(stream, " LO bound %s", name);
        write_value(stream, " ", column->lower, "\n");
    } else {
        fprintf(stream, " %s bound %s\n", isfinite(column->upper) ? "MI" : "FR", name);
    }
    if (isfinite(column->upper)) {
        fprintf(stream, " UP bound %s", name);
        write_value(stream, " ", column->upper, "\n");
    } else if (column->integer && isfinite(column->lower)) {
        /* Without a word on its upper bound, some readers take it for binary. */
        fprintf(stream, " PL bound %s\n", name);
    }
}

static bool write_mps(const struct plain_lp *plain, FILE *stream, struct error *error)
{
    const struct lp *lp = &plain->lp;
    if (plain->maximise)
        fputs("* The objective is to be MAXIMISED: tell the solver, as in glpsol --max.\n", stream);
    fputs("NAME sunkeep\nROWS\n N objective\n", stream);
    for (size_t i = 0; i < lp->row_count; i++)
        fprintf(stream, " %c %s\n", "EGL"[relation_of(&lp->rows[i])], row_name(plain, i));
    fputs("COLUMNS\n", stream);
    if (!write_mps_columns(plain, stream, error))
        return false;
    fputs("RHS\n", stream);
    for (size_t i = 0; i < lp->row_count; i++) {
        fprintf(stream, " side %s", row_name(plain, i));
        write_value(stream, " ", right_side(&lp->rows[i]), "\n");
    }
    fputs("BOUNDS\n", stream);
    for (size_t j = 0; j < lp->column_count; j++)
        write_mps_bounds(&lp->columns[j], plain->columns.items[j], stream);
    fputs("ENDATA\n", stream);
    return true;
}

bool lp_write(const struct lp *lp, const char *const *column_names, const char *const *row_names,
              bool maximise, enum lp_format format, FILE *stream, struct error *error)
{
    struct plain_lp plain = {.maximise = maximise};
    bool ok = make_plain(&plain, lp, column_names, row_names, error);
    if (ok && format == LP_FORMAT_MPS)
        ok = write_mps(&plain, stream, error);
    else if (ok)
        write_cplex(&plain, stream);
    lp_free(&plain.lp);
    names_free(&plain.columns);
    names_free(&plain.rows);
    return ok;
}
