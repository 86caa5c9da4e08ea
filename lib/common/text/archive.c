#include "common/text/archive.h"

#include "common/limits.h"
#include "common/memory.h"

#include <dlfcn.h>
#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

/* XML is wordy: a year of minutes in ten columns is 200 MB. */
enum { MAX_UNPACKED_BYTES = 4 * MAX_ARCHIVE_BYTES, CHUNK_BYTES = 32 << 10, MAX_XML_DEPTH = 64 };

/* libzip is loaded when it is needed. It brings libcrypto, and linking both took the start of
 * every tool from 2.0 ms to 5.8 ms. */
struct libzip {
    __typeof__(zip_source_buffer_create) *source_buffer_create;
    __typeof__(zip_source_free) *source_free;
    __typeof__(zip_open_from_source) *open_from_source;
    __typeof__(zip_discard) *discard;
    __typeof__(zip_name_locate) *name_locate;
    __typeof__(zip_get_name) *get_name;
    __typeof__(zip_fopen) *fopen;
    __typeof__(zip_fread) *fread;
    __typeof__(zip_fclose) *fclose;
};

struct archive {
    struct libzip lib;
    zip_t *zip;
    size_t unpacked_bytes;
};

static bool find_function(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address;
}

static bool load_libzip(struct libzip *lib, struct error *error)
{
    void *library = dlopen("libzip.so.5", RTLD_NOW);
    library = library ? library : dlopen("libzip.so.4", RTLD_NOW);
#define FIND(name) find_function(library, "zip_" #name, &lib->name)
    return (library && FIND(source_buffer_create) && FIND(source_free) && FIND(open_from_source) &&
            FIND(discard) && FIND(name_locate) && FIND(get_name) && FIND(fopen) && FIND(fread) &&
            FIND(fclose)) ||
           fail(error, "a workbook or zip archive needs the library libzip; install it, or save "
                       "the sheet as CSV");
#undef FIND
}

struct archive *archive_open(const char *bytes, size_t size, struct error *error)
{
    struct archive *archive = allocate(1, sizeof *archive, error);
    if (archive && load_libzip(&archive->lib, error)) {
        zip_source_t *source = archive->lib.source_buffer_create(bytes, size, 0, NULL);
        archive->zip = source ? archive->lib.open_from_source(source, ZIP_RDONLY, NULL) : NULL;
        if (archive->zip)
            return archive;
        archive->lib.source_free(source);
        error_format(error, NULL, 0,
                     "this is a damaged or cut-off xlsx workbook or a zip archive, not text; save "
                     "the sheet as CSV, or fetch the file again");
    }
    free(archive);
    return NULL;
}

void archive_close(struct archive *archive)
{
    if (archive)
        archive->lib.discard(archive->zip);
    free(archive);
}

bool archive_has(struct archive *archive, const char *member)
{
    return archive->lib.name_locate(archive->zip, member, ZIP_FL_NOCASE) >= 0;
}

/* Gets each chunk of a member, and then an empty one. */
typedef bool chunk_taker(void *context, const char *bytes, size_t count, struct error *error);

/* The sizes that an archive declares may lie, so the bytes are counted. */
static bool read_member(struct archive *archive, const char *member, chunk_taker *take,
                        void *context, struct error *error)
{
    zip_file_t *file = archive->lib.fopen(archive->zip, member, ZIP_FL_NOCASE);
    if (!file)
        return fail(error, "'%.100s' in it is missing, damaged or locked by a password", member);
    char chunk[CHUNK_BYTES];
    bool succeeded = true;
    for (zip_int64_t count = 1; succeeded && count > 0;) {
        count = archive->lib.fread(file, chunk, sizeof chunk);
        if (count < 0)
            succeeded = fail(error, "'%.100s' in it is damaged; fetch the file again", member);
        else if ((archive->unpacked_bytes += (size_t)count) > MAX_UNPACKED_BYTES)
            succeeded = fail(error, "unpacks to more than the limit of 1 GB; save a part as CSV");
        else
            succeeded = take(context, chunk, (size_t)count, error);
    }
    archive->lib.fclose(file);
    return succeeded;
}

static bool write_chunk(void *stream, const char *bytes, size_t count, struct error *error)
{
    if (ftell(stream) > MAX_ARCHIVE_BYTES)
        return fail(error, "unpacks to more than the limit of 256 MB; unzip it first");
    return fwrite(bytes, 1, count, stream) == count || fail(error, "out of memory");
}

bool archive_extract(struct archive *archive, const char *member, const char *path, FILE *to,
                     struct error *error)
{
    char list[1000] = "";
    const char *name, *only = NULL;
    size_t count = 0;
    for (zip_uint64_t i = 0; !member && (name = archive->lib.get_name(archive->zip, i, 0)); i++) {
        if (!*name || name[strlen(name) - 1] == '/' || strncmp(name, "__MACOSX/", 9) == 0)
            continue;
        size_t length = strlen(list);
        snprintf(list + length, sizeof list - length, "%s'%s#%s'", count++ ? ", " : "", path, name);
        only = name;
    }
    if (!member && count != 1)
        return fail(error, "this zip archive holds %zu files; name one%s%s", count,
                    count ? " of " : "", list);
    return read_member(archive, member ? member : only, write_chunk, to, error);
}

struct xml_parse {
    XML_Parser parser;
    struct xml_reader reader;
    struct error *error;
    const char *member;
    bool failed;
    size_t depth, length;
    char text[MAX_FIELD_BYTES];
};

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0)
            return attributes[1];
    return "";
}

static void stop_unless(struct xml_parse *parse, bool succeeded)
{
    parse->failed = !succeeded;
    if (!succeeded)
        XML_StopParser(parse->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct xml_parse *parse = context;
    parse->length = 0;
    if (++parse->depth > MAX_XML_DEPTH)
        stop_unless(parse,
                    fail(parse->error, "'%.100s' in it is nested too deeply", parse->member));
    else if (!parse->failed && parse->reader.start)
        stop_unless(parse, parse->reader.start(parse->reader.context, local_name(name), attributes,
                                               parse->error));
}

static void on_end(void *context, const char *name)
{
    struct xml_parse *parse = context;
    parse->text[parse->length] = '\0';
    parse->length = 0;
    parse->depth--;
    if (!parse->failed && parse->reader.end)
        stop_unless(parse, parse->reader.end(parse->reader.context, local_name(name), parse->text,
                                             parse->error));
}

/* What does not fit is no name or number, and is cut. */
static void on_text(void *context, const char *text, int length)
{
    struct xml_parse *parse = context;
    size_t room = sizeof parse->text - 1 - parse->length;
    size_t count = (size_t)length < room ? (size_t)length : room;
    memcpy(parse->text + parse->length, text, count);
    parse->length += count;
}

/* No workbook has one, and its entities could multiply the text. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    struct xml_parse *parse = context;
    (void)name, (void)system, (void)public, (void)has_subset;
    stop_unless(parse, fail(parse->error, "'%.100s' in it has a DOCTYPE, which a workbook does not",
                            parse->member));
}

static bool parse_chunk(void *context, const char *bytes, size_t count, struct error *error)
{
    struct xml_parse *parse = context;
    if (XML_Parse(parse->parser, bytes, (int)count, count == 0) == XML_STATUS_OK)
        return true;
    return !parse->failed && fail(error, "'%.100s' in it is damaged (%s); fetch the file again",
                                  parse->member, XML_ErrorString(XML_GetErrorCode(parse->parser)));
}

bool archive_read_xml(struct archive *archive, const char *member, struct xml_reader reader,
                      struct error *error)
{
    struct xml_parse parse = {XML_ParserCreate(NULL), reader, error, member, .failed = false};
    if (!parse.parser)
        return fail(error, "out of memory");
    XML_SetUserData(parse.parser, &parse);
    XML_SetElementHandler(parse.parser, on_start, on_end);
    XML_SetCharacterDataHandler(parse.parser, on_text);
    XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
    bool succeeded = read_member(archive, member, parse_chunk, &parse, error);
    XML_ParserFree(parse.parser);
    return succeeded;
}
