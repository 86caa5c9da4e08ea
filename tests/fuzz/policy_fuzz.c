// Seeds: tests/released/*/*.policy tests/fuzz/seeds/policy/*
#include "tests/fuzz/fuzz.h"

#include "site/load/load.h"
#include "solve/policy/envelope.h"

#include <stdlib.h>

static bool read_bytes(const char *bytes, size_t size, struct policy *policy)
{
    struct error error;
    return policy_load(fuzz_file((const uint8_t *)bytes, size), policy, &error);
}

/* Whatever is accepted is fit for a solver, and can be written and read again. */
static void check_policy(const struct policy *policy)
{
    struct error error;
    struct policy again;
    char *bytes;
    size_t size;
    FUZZ_ASSERT(program_check(&policy->model.program, &error));
    FILE *stream = open_memstream(&bytes, &size);
    FUZZ_ASSERT(stream && policy_write(policy, stream, &error) && fclose(stream) == 0);
    FUZZ_ASSERT(read_bytes(bytes, size, &again));
    FUZZ_ASSERT(policy_cut_count(&again) == policy_cut_count(policy));
    policy_free(&again);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct policy policy;
    read_bytes((const char *)data, size, &policy);
    policy_free(&policy);
    if (size < ENVELOPE_HEADER_BYTES + COUNT_BYTES)
        return 0;

    /* The same body in a fresh envelope, which gets it past the checksums. */
    char *bytes;
    size_t body_size = size - ENVELOPE_HEADER_BYTES - COUNT_BYTES;
    size_t version = data[12] == 1 ? 1 : POLICY_FORMAT_VERSION;
    FILE *stream = open_memstream(&bytes, &size);
    FUZZ_ASSERT(stream &&
                envelope_write(data + ENVELOPE_HEADER_BYTES, body_size, version, stream, &error));
    FUZZ_ASSERT(fclose(stream) == 0);
    if (read_bytes(bytes, size, &policy))
        check_policy(&policy);
    policy_free(&policy);
    free(bytes);
    return 0;
}
