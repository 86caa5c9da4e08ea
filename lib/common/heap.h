/* Tuning of the C library's heap. It changes no result, and does nothing where it is not known. */
#ifndef SUNKEEP_COMMON_HEAP_H
#define SUNKEEP_COMMON_HEAP_H

/* Asks for huge pages behind the calling thread's next 30 MB. In a run of a tenth of a second,
 * faulting in small pages can take as long as the work. Untouched memory still costs nothing. */
void heap_prefer_huge_pages(void);

#endif
