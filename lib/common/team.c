#include "common/team.h"

#include "common/heap.h"
#include "common/limits.h"

#include <omp.h>
#include <sched.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

/* Thread k owns items k, k + size, ..., which keeps a node's data in one core's cache. */
struct share {
    alignas(64) atomic_size_t unclaimed;
};

/* What waiting threads poll lies in other cache lines than what working threads write. */
struct team {
    struct share shares[2][MAX_THREADS]; /* by placement */
    alignas(64) atomic_size_t unfinished;
    size_t failed_item;
    struct error *error;
    alignas(64) atomic_size_t loops_begun;
    atomic_bool dismissed;
    size_t size, count;
    team_task *task;
    void *context;
};

static void wait_a_little(unsigned *waits)
{
    enum { SPINS = 400, YIELDS = 2000 };
    if (*waits >= SPINS + YIELDS)
        nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
    else if (++*waits > SPINS)
        sched_yield();
}

static size_t share_size(const struct team *team, size_t owner)
{
    return (team->count + team->size - 1 - owner) / team->size;
}

/* A successful claim keeps the loop from ending, so only then may its fields be read. */
static void work_through(struct team *team, enum team_placement placement, size_t owner)
{
    atomic_size_t *unclaimed = &team->shares[placement][owner].unclaimed;
    size_t left = atomic_load(unclaimed), finished = 0;
    while (left) {
        if (!atomic_compare_exchange_weak(unclaimed, &left, left - 1))
            continue;
        size_t item = owner + (share_size(team, owner) - left) * team->size;
        struct error error;
        if (!team->task(team->context, item, &error)) {
#pragma omp critical(team_failure)
            if (item < team->failed_item) {
                team->failed_item = item;
                *team->error = error;
            }
        }
        finished++;
        left = atomic_load(unclaimed);
    }
    if (finished)
        atomic_fetch_sub(&team->unfinished, finished);
}

static void take_part(struct team *team, size_t member)
{
    work_through(team, TEAM_PINNED, member);
    for (size_t k = 0; k < team->size; k++)
        work_through(team, TEAM_ANYWHERE, (member + k) % team->size);
}

static void stand_by(struct team *team, size_t member)
{
    size_t loops_seen = 0;
    unsigned waits = 0;
    while (!atomic_load(&team->dismissed)) {
        size_t loops_begun = atomic_load(&team->loops_begun);
        if (loops_begun == loops_seen) {
            wait_a_little(&waits);
            continue;
        }
        loops_seen = loops_begun;
        waits = 0;
        take_part(team, member);
    }
}

bool team_run(size_t threads, team_leader *leader, void *context, void (*on_thread_end)(void),
              struct error *error)
{
    struct team team = {0};
    bool succeeded = false;
    size_t wanted = threads ? threads : (size_t)omp_get_max_threads();
    team.size = wanted < MAX_THREADS ? wanted : MAX_THREADS;
#pragma omp parallel num_threads((int)team.size)
    {
        size_t member = (size_t)omp_get_thread_num();
        heap_prefer_huge_pages();
        if (member == 0) {
            team.size = (size_t)omp_get_num_threads(); /* OpenMP may grant fewer */
            succeeded = leader(&team, context, error);
            atomic_store(&team.dismissed, true);
        } else {
            stand_by(&team, member);
        }
        if (on_thread_end)
            on_thread_end();
    }
    return succeeded;
}

bool team_for(struct team *team, enum team_placement placement, size_t count, team_task *task,
              void *context, struct error *error)
{
    if (!team || team->size == 1 || count == 1) {
        for (size_t item = 0; item < count; item++)
            if (!task(context, item, error))
                return false;
        return true;
    }
    team->count = count;
    team->task = task;
    team->context = context;
    team->failed_item = SIZE_MAX;
    team->error = error;
    atomic_store(&team->unfinished, count);
    for (size_t owner = 0; owner < team->size; owner++)
        atomic_store(&team->shares[placement][owner].unclaimed, share_size(team, owner));
    atomic_fetch_add(&team->loops_begun, 1);
    take_part(team, 0);
    for (unsigned waits = 0; atomic_load(&team->unfinished);)
        wait_a_little(&waits);
    return team->failed_item == SIZE_MAX;
}
