/* Files, folders and locks. Paths are UTF-8 with one of EF_SEPARATORS between names. What fails
 * sets errno. */
#ifndef EPIFIT_PLATFORM_FILES_H
#define EPIFIT_PLATFORM_FILES_H

#include <stdbool.h>
#include <stdio.h>

#ifdef _WIN32
#define EF_SEPARATORS "/\\"
#else
#define EF_SEPARATORS "/"
#endif

/* A path that names standard input. */
#define EF_STDIN_PATH "/dev/stdin"

enum {
    EF_PATH_SIZE = 4096
};

typedef enum {
    EF_PATH_NONE, /* errno tells why */
    EF_PATH_FILE,
    EF_PATH_FOLDER,
    EF_PATH_OTHER /* a pipe, a device, or a link that is not followed */
} ef_path_kind;

/* "folder/name", which lasts to the end of the block; empty when it is too long. */
#define EF_PATH(folder, name) ef_path_join((char[EF_PATH_SIZE]){0}, folder, name)
char *ef_path_join(char path[EF_PATH_SIZE], const char *folder, const char *name);
/* What follows the last separator, or else the whole path. */
const char *ef_path_name(const char *path);
/* What a path leads to, and what it is itself when its last name is a link. */
ef_path_kind ef_path_target(const char *path);
ef_path_kind ef_path_entry(const char *path);
/* The absolute path of something that exists, without links. */
bool ef_path_resolve(const char *path, char resolved[EF_PATH_SIZE]);
bool ef_path_same_file(const char *a, const char *b);
/* Renames in one step, over any file that is there. */
bool ef_path_move(const char *from, const char *to);
/* Whether a file is there that cannot be replaced or removed; errno tells why. Only Windows has
 * such: those that are read-only, or open in a program. */
bool ef_file_is_held(const char *path);

/* Binary streams that other programs do not inherit: to read, and to write a file that is new. */
FILE *ef_file_open(const char *path);
FILE *ef_file_create(const char *path);
/* A link is removed, not what it leads to. */
void ef_file_remove(const char *path);

bool ef_folder_make(const char *path);
/* Makes the folders that lead to `path`, as far as it can. `path` is left as it was. */
void ef_folder_make_parents(char *path);
/* Makes a private folder, and replaces the XXXXXX that ends `path` to name it. */
bool ef_folder_make_unique(char *path);
bool ef_folder_is_writable(const char *path);
/* Gives `visit` each name in a folder but "." and "..", sorted with numbers by their value. */
bool ef_folder_list(const char *path, void (*visit)(const char *name, void *context),
                    void *context);
void ef_folder_remove_if_empty(const char *path);
/* With all that it holds, following no link. */
void ef_folder_remove(const char *path);

/* Takes a folder's lock, which ends with the process at the latest. It gives EF_NO_LOCK when the
 * file system has no locks, or when another has this one and `wait` is false. The folder may hold a
 * hidden file until it is unlocked. */
typedef int ef_lock;
#define EF_NO_LOCK (-1)
ef_lock ef_folder_lock(const char *path, bool wait);
void ef_folder_unlock(ef_lock lock);

#endif
