#include "archive.h"

#include "platform/files.h"

#include <string.h>
#include <zip.h>
#include <zlib.h>

typedef struct {
    zip_t *zip;
    const char *folder;
    size_t top_length; /* of the part of each path that the archive leaves out */
    bool failed;
} archive_walk;

static void add(const char *name, void *context)
{
    archive_walk *walk = context;
    const char *path = EF_PATH(walk->folder, name);
    if (*name == '.')
        return;
    if (ef_path_entry(path) == EF_PATH_FOLDER) {
        archive_walk inner = {walk->zip, path, walk->top_length, false};
        walk->failed |= !ef_folder_list(path, add, &inner) || inner.failed;
        return;
    }
    zip_source_t *source = zip_source_file(walk->zip, path, 0, 0);
    zip_int64_t index =
        source ? zip_file_add(walk->zip, path + walk->top_length, source, ZIP_FL_ENC_UTF_8) : -1;
    if (index < 0)
        zip_source_free(source);
    walk->failed |= index < 0 || zip_set_file_compression(walk->zip, (zip_uint64_t)index,
                                                          ZIP_CM_DEFLATE, Z_BEST_SPEED) != 0;
}

bool web_archive(const char *folder, const char *path)
{
    archive_walk walk = {zip_open(path, ZIP_CREATE, NULL), folder, strlen(folder) + 1, false};
    if (!walk.zip)
        return false;
    if (ef_folder_list(folder, add, &walk) && !walk.failed && zip_close(walk.zip) == 0)
        return true;
    zip_discard(walk.zip);
    return false;
}
