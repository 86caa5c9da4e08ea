/* The files of site-replay --cache. The input is laid over a sound file, byte by byte with XOR, and
 * the checksum is then made right again, so that the reader's other checks are reached. Whatever it
 * accepts must be safe to build a lattice from. */
#include "tests/fuzz/fuzz.h"

#include "site/planner/planner.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HISTORY_STEPS = 48, STEPS = 2, MOST_FILE_BYTES = 4096 };

static const char SYSTEM[] = "[battery b]\nenergy = 4\ncharge_power = 1\ndischarge_power = 1\n"
                             "[import grid]\nmax_power = 9\ncost = 100\n";

static struct site site;
static struct binned_cache cache;
static struct lattice_request request;
static char folder[] = "/tmp/sunkeep-fuzz-XXXXXX", path[64];
static uint8_t sound[MOST_FILE_BYTES];
static size_t sound_size;

static void write_file(const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    FUZZ_ASSERT(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static void remove_folder(void)
{
    unlink(path);
    rmdir(folder);
}

static void read_site(struct error *error)
{
    char table[2048] = "time,load_mw\n";
    for (int step = 0; step < HISTORY_STEPS; step++)
        sprintf(table + strlen(table), "2024-06-%02d %02d:00,%d\n", 1 + step / 24, step % 24,
                1 + step % 5);
    snprintf(path, sizeof path, "%s/system.ini", folder);
    write_file(SYSTEM, strlen(SYSTEM));
    FUZZ_ASSERT(site_read(&site, path, &(struct text_list){0},
                          fuzz_file((const uint8_t *)table, strlen(table)), error));
    unlink(path);
}

static void make_sound_file(struct error *error)
{
    FUZZ_ASSERT(mkdtemp(folder) && atexit(remove_folder) == 0);
    read_site(error);
    request = (struct lattice_request){{site_knowledge(&site, HISTORY_STEPS), STEPS, STEPS, 1},
                                       .cache = &cache};
    struct site_lattice lattice = {0};
    FUZZ_ASSERT(binned_cache_open(&cache, folder, &site.table, error) &&
                site_lattice_build(&site, &request, &lattice, error));
    site_lattice_free(&lattice);
    glob_t found;
    snprintf(path, sizeof path, "%s/*", folder);
    FUZZ_ASSERT(glob(path, 0, NULL, &found) == 0 && found.gl_pathc == 1);
    snprintf(path, sizeof path, "%s", found.gl_pathv[0]);
    globfree(&found);
    FILE *file = fopen(path, "rb");
    FUZZ_ASSERT(file);
    sound_size = fread(sound, 1, sizeof sound, file);
    FUZZ_ASSERT(feof(file) && fclose(file) == 0);
}

/* The file is named after the key with which its checksum starts. */
static void write_changed_file(const uint8_t *data, size_t size)
{
    uint8_t bytes[MOST_FILE_BYTES];
    size_t body = sound_size - sizeof(uint64_t);
    for (size_t i = 0; i < body; i++)
        bytes[i] = sound[i] ^ (i < size ? data[i] : 0);
    uint64_t checksum = binned_cache_hash(strtoull(strrchr(path, '/') + 1, NULL, 16), bytes, body);
    memcpy(bytes + body, &checksum, sizeof checksum);
    FUZZ_ASSERT(size > 0 || memcmp(bytes, sound, sound_size) == 0);
    /* An input that is too long cuts the file short instead. */
    write_file(bytes, size > sound_size && size < 2 * sound_size ? size - sound_size : sound_size);
}

static void check_chances(const struct lattice *lattice, size_t stage)
{
    for (size_t from = 0; from < lattice_origins(lattice, stage); from++) {
        double total = 0;
        for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
            total += lattice_arrival(lattice, stage, from)[node];
        FUZZ_ASSERT(fabs(total - 1) < 1e-9);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    if (!sound_size)
        make_sound_file(&error);
    write_changed_file(data, size);
    struct site_lattice lattice = {0};
    FUZZ_ASSERT(site_lattice_build(&site, &request, &lattice, &error));
    for (size_t stage = 0; stage < STEPS; stage++) {
        struct node_weight nodes[2];
        struct place place = site_lattice_track(&lattice, stage, (double[]){2, NAN, NAN}, nodes);
        for (size_t i = 0; i < place.node_count; i++)
            FUZZ_ASSERT(nodes[i].node < lattice.lattice.stages[stage].node_count &&
                        nodes[i].weight >= 0 && nodes[i].weight <= 1);
        check_chances(&lattice.lattice, stage);
    }
    site_lattice_free(&lattice);
    return 0;
}
