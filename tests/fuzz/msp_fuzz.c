// Seeds: tests/fuzz/seeds/msp/*
#include "tests/fuzz/fuzz.h"

#include "common/text/input.h"
#include "model/json_fields.h"
#include "model/msp.h"

#include <stdlib.h>

/* The input is a list of the two documents. Whatever is accepted must be a sound program. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct program program = {0};
    char *text = input_read_text(fuzz_file(data, size), size * 4, &error);
    json_t *both = text ? document_parse(text, "model.json", &error) : NULL;
    if (msp_read_lattice(json_array_get(both, 1), &program.lattice, &error) &&
        msp_build(json_array_get(both, 0), &program, &error))
        FUZZ_ASSERT(program_check(&program, &error));
    program_free(&program);
    json_decref(both);
    free(text);
    return 0;
}
