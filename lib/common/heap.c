#include "common/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

void heap_prefer_huge_pages(void)
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    enum { HUGE_PAGE = 2 << 20, STRETCH = 30 << 20 };
    /* With these two, the block comes from the thread's heap and stays there when freed. */
    if (!mallopt(M_MMAP_THRESHOLD, STRETCH + HUGE_PAGE) || !mallopt(M_TRIM_THRESHOLD, 2 * STRETCH))
        return;
    char *block = malloc(STRETCH);
    if (block)
        madvise(block + (-(uintptr_t)block % HUGE_PAGE), STRETCH - HUGE_PAGE, MADV_HUGEPAGE);
    free(block);
#endif
}
