#include "tests/fuzz/fuzz.h"

#include "common/notice.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

const char *fuzz_file(const uint8_t *data, size_t size)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("fuzz", 0);
        snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
        notice_setup("fuzz", true);
    }
    FUZZ_ASSERT(ftruncate(descriptor, 0) == 0);
    FUZZ_ASSERT(pwrite(descriptor, data, size, 0) == (ssize_t)size);
    return path;
}

void fuzz_fail(const char *text, const char *file, int line)
{
    fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, text);
    abort();
}
