/* Threads for many short parallel loops. OpenMP's own barriers wait for every thread and spin
 * while they do, which collapses when processes outnumber cores. Here a loop waits only for the
 * items that another thread has begun, and a waiting thread gives up its core. */
#ifndef SUNKEEP_COMMON_TEAM_H
#define SUNKEEP_COMMON_TEAM_H

#include "common/error.h"

struct team;

enum team_placement {
    TEAM_ANYWHERE, /* an idle thread takes any item */
    TEAM_PINNED,   /* item i always runs on the same thread, as GLPK's problems require */
};

typedef bool team_leader(struct team *team, void *context, struct error *error);
typedef bool team_task(void *context, size_t item, struct error *error);

/* Runs `leader` on the calling thread while the others stand by for its loops. A thread count
 * of 0 means the available cores. `on_thread_end`, if not NULL, runs on each thread at the end. */
bool team_run(size_t threads, team_leader *leader, void *context, void (*on_thread_end)(void),
              struct error *error);

/* Runs task(context, 0 .. count - 1); only the leader calls it. If items fail, the error is the
 * lowest one's. With a NULL team the items run on the calling thread. */
bool team_for(struct team *team, enum team_placement placement, size_t count, team_task *task,
              void *context, struct error *error);

#endif
