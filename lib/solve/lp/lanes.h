/* Four doubles at a time. The compiler maps them to SSE2 or NEON, and on x86-64 builds a second
 * copy of each WIDEST_LANES function for AVX2, chosen when the program starts. The copies do the
 * same arithmetic in the same order, so they give the same bits. */
#ifndef SUNKEEP_SOLVE_LP_LANES_H
#define SUNKEEP_SOLVE_LP_LANES_H

#include <stdint.h>

enum { LANES = 4 };

typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));
typedef int64_t lane_mask __attribute__((vector_size(LANES * sizeof(int64_t))));

#define LANES_AT(pointer) (*(lanes *)(pointer))
#define LANES_FROM(pointer) (*(const lanes *)(pointer))

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define WIDEST_LANES __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_LANES
#endif

#endif
