#include "cli/bundled.h"

#include "commands/framework/console.h"
#include "platform/program.h"

#include <string.h>

static bool may_be_bundled(const char *path)
{
    static const char *const folders[] = {"datasets/", "examples/"};
    for (size_t i = 0; i < EF_COUNT_OF(folders); i++)
        if (strncmp(path, folders[i], strlen(folders[i])) == 0)
            return ef_path_target(path) == EF_PATH_NONE;
    return false;
}

/* The installed file, or NULL. It is found from the program's own place, whatever the prefix. */
static const char *installed(ef_call *call, const char *path)
{
    char folder[EF_PATH_SIZE];
    char *found = ef_call_alloc(call, EF_PATH_SIZE, 1);
    if (!ef_program_folder(folder))
        return NULL;
    return ef_path_resolve(ef_call_format(call, "%s/" DATA_FROM_BIN "/%s", folder, path), found)
               ? found
               : NULL;
}

void cli_find_bundled(ef_call *call)
{
    for (size_t i = 0; i < call->operands.count; i++) {
        const char *path = call->operands.items[i];
        const char *found = may_be_bundled(path) ? installed(call, path) : NULL;
        if (found) {
            ef_console_inform(call, EF_TEXT(ef_call_format(call, "%s -> %s", path, found)));
            call->operands.items[i] = found;
        }
    }
}
