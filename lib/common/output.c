#include "common/output.h"

#include "common/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const struct output *output, struct error *error)
{
    return fail_at(error, output->name, 0, "cannot write: %s", strerror(errno ? errno : EIO));
}

/* Whether the path reaches its file through a descriptor, as /dev/stdout does. */
static bool names_a_descriptor(const char *path)
{
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/", 6) == 0;
}

/* The regular file to replace, which may lie behind a link; false if there is none. */
static bool find_destination(const char *path, char destination[PATH_MAX])
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return snprintf(destination, PATH_MAX, "%s", path) < PATH_MAX;
    return !names_a_descriptor(path) && realpath(path, destination) &&
           stat(destination, &status) == 0 && S_ISREG(status.st_mode);
}

static bool name_temporary(struct output *output)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", output->destination);
    if (asprintf(&output->temporary, "%s/.sunkeep-%ld-%p", dirname(folder), (long)getpid(),
                 (void *)output) < 0)
        output->temporary = NULL;
    return output->temporary != NULL;
}

/* A file without a name vanishes even if the tool is killed; not every file system has them. */
static int open_temporary(struct output *output)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", output->destination);
    int file =
        access("/proc/self/fd", X_OK) == 0 ? open(dirname(folder), O_TMPFILE | O_WRONLY, 0666) : -1;
    if (file < 0 && name_temporary(output))
        file = open(output->temporary, O_CREAT | O_EXCL | O_WRONLY, 0666);
    struct stat old;
    if (file >= 0 && stat(output->destination, &old) == 0)
        fchmod(file, old.st_mode & 0777);
    return file;
}

static bool open_path(struct output *output, const char *path, struct error *error)
{
    char destination[PATH_MAX];
    if (!*path)
        return fail(error, "the name of an output file is empty");
    if (!find_destination(path, destination)) {
        output->stream = fopen(path, names_a_descriptor(path) ? "ab" : "wb");
        return output->stream || cannot_write(output, error);
    }
    if (access(destination, F_OK) == 0 && access(destination, W_OK) != 0)
        return cannot_write(output, error);
    output->destination = duplicate_text(destination, error);
    if (!output->destination)
        return false;
    int file = open_temporary(output);
    output->stream = file < 0 ? NULL : fdopen(file, "wb");
    return output->stream || cannot_write(output, error);
}

bool output_open(struct output *output, const char *path, enum output_kind kind,
                 struct error *error)
{
    if (!path || strcmp(path, "-") == 0) {
        *output = (struct output){.stream = stdout, .name = "standard output"};
    } else {
        *output = (struct output){.name = path};
        if (!open_path(output, path, error))
            return output_close(output, false, error);
    }
    if (kind == OUTPUT_BINARY && isatty(fileno(output->stream)))
        return output_close(
            output, fail(error, "will not write binary data to a terminal; use -o FILE or a pipe"),
            error);
    return true;
}

bool output_check(struct output *output, struct error *error)
{
    return !ferror(output->stream) || cannot_write(output, error);
}

static bool link_temporary(struct output *output)
{
    char descriptor[64];
    snprintf(descriptor, sizeof descriptor, "/proc/self/fd/%d", fileno(output->stream));
    return name_temporary(output) &&
           linkat(AT_FDCWD, descriptor, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
}

bool output_close(struct output *output, bool succeeded, struct error *error)
{
    if (output->stream) {
        if (succeeded && (ferror(output->stream) || fflush(output->stream) != 0))
            succeeded = cannot_write(output, error);
        if (succeeded && output->destination && !output->temporary && !link_temporary(output))
            succeeded = cannot_write(output, error);
        if (output->stream != stdout && fclose(output->stream) != 0 && succeeded)
            succeeded = cannot_write(output, error);
    }
    if (succeeded && output->temporary && rename(output->temporary, output->destination) != 0)
        succeeded = cannot_write(output, error);
    if (!succeeded && output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->destination);
    *output = (struct output){0};
    return succeeded;
}
