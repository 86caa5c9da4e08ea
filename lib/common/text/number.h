/* Numbers as people and spreadsheets write them: 1234.5, 1,234.5, 1.234,5, 1 234,5, 1'234.5 or
 * 1,2345E3. Never infinite, NaN or hexadecimal. */
#ifndef SUNKEEP_COMMON_TEXT_NUMBER_H
#define SUNKEEP_COMMON_TEXT_NUMBER_H

#include "common/error.h"

enum decimal_mark { DECIMAL_POINT, DECIMAL_COMMA };

enum number_form {
    NUMBER_INVALID,
    NUMBER_UNMARKED,  /* the same under either mark: 1234 */
    NUMBER_POINT,     /* only valid with a decimal point: 0.95, 1,234.5 */
    NUMBER_COMMA,     /* only valid with a decimal comma: 0,95, 1.234,5 */
    NUMBER_AMBIGUOUS, /* 1.234 or 1,234 */
};

/* Reads the whole text. `mark` only decides the value of an ambiguous number. */
enum number_form number_parse(const char *text, enum decimal_mark mark, double *value);

enum { BARE_NUMBER_BYTES = 64 };

/* Copies what precedes `suffix`, a place in `text`, less the spaces between: "1.5" of "1.5 kW".
 * False if that is nothing, or too long for a number. */
bool number_cut_suffix(const char *text, const char *suffix, char number[BARE_NUMBER_BYTES]);

/* For a number that stands alone, as in a settings file: 0,95 and 1.234 are decimals, and 1,234
 * is refused as ambiguous. With `rest`, text such as a unit may follow, and *rest points to it
 * past any spaces. */
bool number_read(const char *text, double *value, const char **rest, struct error *error);

#endif
