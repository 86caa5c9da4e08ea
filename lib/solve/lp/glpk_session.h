/* What every caller of GLPK needs: it neither prints nor aborts, and its memory is released. */
#ifndef SUNKEEP_SOLVE_LP_GLPK_SESSION_H
#define SUNKEEP_SOLVE_LP_GLPK_SESSION_H

#include "common/error.h"

/* Runs work(context), which calls GLPK. If GLPK gives up (out of memory, mostly), `work` is left
 * by a long jump, all of this thread's GLPK objects are gone, and the result is false. */
bool glpk_guarded(void (*work)(void *context), void *context, struct error *error);
/* The last kilobyte or so that GLPK printed in this thread since glpk_guarded began. */
const char *glpk_messages(void);
/* Changes whenever this thread's GLPK objects are lost. */
unsigned glpk_generation(void);
/* Call at the end of a thread that may have solved anything; team_run can do that. */
void glpk_release_thread(void);

#endif
