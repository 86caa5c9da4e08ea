// Seeds: data/models/*.sof.json tests/models/*.sof.json
#include "tests/fuzz/fuzz.h"

#include "common/text/input.h"
#include "model/json_fields.h"
#include "model/sof.h"
#include "tools/model-export/sof_write.h"

#include <stdlib.h>

static bool build(const char *text, struct program *program)
{
    struct error error;
    json_t *document = document_parse(text, "model.json", &error);
    bool built = document && sof_build(document, program, &error);
    json_decref(document);
    return built;
}

/* Whatever is accepted must be a sound program, and one again once written and read back. */
static void check_round_trip(const struct program *program)
{
    struct error error;
    struct program again = {0};
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    FUZZ_ASSERT(program_check(program, &error));
    FUZZ_ASSERT(stream && sof_write(program, stream, &error) && fclose(stream) == 0);
    FUZZ_ASSERT(build(text, &again));
    FUZZ_ASSERT(again.states.count == program->states.count);
    FUZZ_ASSERT(again.maximise == program->maximise);
    program_free(&again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct program program = {0};
    char *text = input_read_text(fuzz_file(data, size), size * 4, &error);
    if (text && build(text, &program))
        check_round_trip(&program);
    program_free(&program);
    free(text);
    return 0;
}
