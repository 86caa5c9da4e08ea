#include "sheet.h"

#include "common/memory.h"
#include "common/notice.h"
#include "common/text/format.h"

#include <stdlib.h>
#include <string.h>

void sheet_add(struct sheet *sheet, enum cell_kind kind, const char *start, const char *rest)
{
    struct error ignored;
    size_t size = sheet->text_size + strlen(start) + strlen(rest) + 1;
    if (sheet->out_of_memory || !RESERVE(&sheet->text, &sheet->text_capacity, size, &ignored) ||
        !RESERVE(&sheet->cells, &sheet->cell_capacity, sheet->cell_count + 1, &ignored)) {
        sheet->out_of_memory = true;
        return;
    }
    char *text = sheet->text + sheet->text_size;
    stpcpy(stpcpy(text, start), rest);
    if (sheet_is_for_people(sheet))
        text_make_printable(text);
    sheet->cells[sheet->cell_count++] = (struct cell){sheet->text_size, kind};
    sheet->text_size = size;
}

void sheet_add_text(struct sheet *sheet, const char *text)
{
    sheet_add(sheet, CELL_TEXT, text, "");
}

void sheet_add_number(struct sheet *sheet, double value)
{
    char text[NUMBER_BYTES];
    if (sheet_is_for_people(sheet))
        format_readable(text, value);
    else
        format_number(text, value, DIGITS_PRECISE);
    sheet_add(sheet, CELL_NUMBER, text, "");
}

void sheet_add_count(struct sheet *sheet, size_t count)
{
    char text[NUMBER_BYTES];
    format_count(text, count);
    sheet_add(sheet, CELL_NUMBER, text, "");
}

void sheet_end_row(struct sheet *sheet)
{
    if (sheet->width == 0)
        sheet->width = sheet->cell_count;
    while (!sheet->out_of_memory && sheet->cell_count % sheet->width != 0)
        sheet_add(sheet, CELL_NUMBER, "", "");
}

void sheet_free(struct sheet *sheet)
{
    free(sheet->cells);
    free(sheet->text);
}
