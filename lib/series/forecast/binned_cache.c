/* Each file holds one request's scenarios as they lie in memory, and is named by a hash of all
 * that they depend on. A checksum ends it. It is no format to keep: a file that does not fit is
 * made again. */
#include "series/forecast/binned.h"

#include "common/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_BLOCKS = 1 + 3 * POWER_KINDS };

static const double LARGEST_OUTLOOK_MW = 1e100;

struct block {
    void *bytes;
    size_t size;
};

uint64_t binned_cache_hash(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, size - at < sizeof word ? size - at : sizeof word);
        hash = random_bits(&(struct random){hash ^ word});
    }
    return hash;
}

bool binned_cache_open(struct binned_cache *cache, const char *folder,
                       const struct site_table *table, struct error *error)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return fail_at(error, folder, 0, "cannot make this folder: %s", strerror(errno));
    const int64_t shape[] = {table->start, table->step_minutes, (int64_t)table->step_count,
                             sizeof(struct binned_step)};
    uint64_t hash = binned_cache_hash(0, SUNKEEP_VERSION, sizeof SUNKEEP_VERSION);
    hash = binned_cache_hash(hash, shape, sizeof shape);
    hash = binned_cache_hash(hash, table->offset_minutes,
                             table->step_count * sizeof *table->offset_minutes);
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++) {
        struct power_columns found = power_columns_find(table, kind);
        const double *columns[] = {found.mw, found.forecast_mw, found.p10_mw, found.p90_mw};
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            hash = binned_cache_hash(hash + 1, columns[i],
                                     columns[i] ? table->step_count * sizeof(double) : 0);
    }
    *cache = (struct binned_cache){folder, hash};
    return true;
}

static size_t list_blocks(const struct binned_request *request, struct binned_scenarios *binned,
                          struct block blocks[MOST_BLOCKS])
{
    size_t count = 0;
    blocks[count++] = (struct block){binned->steps, request->step_count * sizeof *binned->steps};
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++) {
        struct persistence *power = &binned->tracker.powers[kind];
        if (!power->steps)
            continue;
        blocks[count++] = (struct block){power->rates, sizeof power->rates};
        blocks[count++] = (struct block){&power->memory, sizeof power->memory};
        blocks[count++] =
            (struct block){power->steps, request->tracked_count * sizeof *power->steps};
    }
    return count;
}

static bool make_room(const struct binned_request *request, struct binned_scenarios *binned,
                      struct error *error)
{
    bool made = (binned->steps = allocate(request->step_count, sizeof *binned->steps, error));
    for (enum power_kind kind = 0; made && kind < POWER_KINDS; kind++) {
        struct persistence *power = &binned->tracker.powers[kind];
        if (power_is_known(request->known.table, kind))
            made = (power->steps = allocate(request->tracked_count, sizeof *power->steps, error));
    }
    return made;
}

/* Whether the counts can serve as indices. */
static bool is_in_range(const struct binned_step *step)
{
    bool fits = step->class_count <= OUTLOOK_CLASSES && step->bin_count > 0 &&
                step->bin_count <= MOST_BINS && step->class_of_bin[0] == 0 &&
                step->class_of_bin[step->bin_count - 1] == step->class_count - 1;
    for (size_t bin = 1; fits && bin < step->bin_count; bin++)
        fits = (unsigned)(step->class_of_bin[bin] - step->class_of_bin[bin - 1]) <= 1;
    return fits;
}

/* Whether the counts give chances, and the outlooks are numbers. */
static bool can_be_followed(const struct binned_step *step, size_t classes_before)
{
    bool fits = true;
    for (size_t bin = 0; bin < step->bin_count; bin++)
        fits = fits && step->bin_size[bin] > 0;
    for (size_t to = 0; to < step->class_count; to++)
        fits = fits && fabs(step->outlook_mw[to]) < LARGEST_OUTLOOK_MW;
    for (size_t from = 0; from < classes_before; from++) {
        unsigned total = 0;
        for (size_t to = 0; to < step->class_count; to++)
            total += step->moves[from][to];
        fits = fits && total > 0;
    }
    return fits;
}

static bool load(const char *path, uint64_t key, const struct binned_request *request,
                 struct binned_scenarios *binned)
{
    struct error ignored;
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    struct block blocks[MOST_BLOCKS];
    bool sound = make_room(request, binned, &ignored);
    size_t count = sound ? list_blocks(request, binned, blocks) : 0;
    uint64_t checksum = key, written = 0;
    for (size_t i = 0; sound && i < count; i++) {
        sound = fread(blocks[i].bytes, 1, blocks[i].size, file) == blocks[i].size;
        checksum = binned_cache_hash(checksum, blocks[i].bytes, blocks[i].size);
    }
    sound = sound && fread(&written, sizeof written, 1, file) == 1 && written == checksum;
    for (size_t step = 0; sound && step < request->step_count; step++)
        sound =
            is_in_range(&binned->steps[step]) &&
            can_be_followed(&binned->steps[step], step ? binned->steps[step - 1].class_count : 1);
    fclose(file);
    return sound;
}

/* Runs that write the same file at once write the same bytes, and a reader that comes between sees
 * a wrong checksum. So the file needs no lock, and no other name while it is written. */
static bool store(const char *path, uint64_t key, const struct binned_request *request,
                  struct binned_scenarios *binned, struct error *error)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return fail_at(error, path, 0, "cannot write to the cache: %s", strerror(errno));
    struct block blocks[MOST_BLOCKS];
    size_t count = list_blocks(request, binned, blocks);
    uint64_t checksum = key;
    for (size_t i = 0; i < count; i++) {
        fwrite(blocks[i].bytes, 1, blocks[i].size, file);
        checksum = binned_cache_hash(checksum, blocks[i].bytes, blocks[i].size);
    }
    fwrite(&checksum, sizeof checksum, 1, file);
    bool failed = ferror(file);
    return (fclose(file) == 0 && !failed) ||
           fail_at(error, path, 0, "cannot write to the cache: %s", strerror(errno));
}

bool binned_cache_draw(const struct binned_cache *cache, const struct binned_request *request,
                       struct binned_scenarios *binned, struct error *error)
{
    const uint64_t terms[] = {(uint64_t)request->known.now, (uint64_t)request->known.published_end,
                              request->step_count, request->tracked_count, request->seed};
    uint64_t key = binned_cache_hash(cache->table_hash, terms, sizeof terms);
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%016" PRIx64, cache->folder, key) >= PATH_MAX)
        return fail(error, "the name of the cache's folder is too long");
    if (load(path, key, request, binned))
        return true;
    binned_free(binned);
    return binned_draw(request, binned, error) && store(path, key, request, binned, error);
}
