/* A share that is over quota, laid over the directory $STORE: a write succeeds, and close and fsync then fail. */
#define FUSE_USE_VERSION 31
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <dirent.h>
#include <unistd.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

typedef struct fuse_file_info info;

static int store;

static const char *within(const char *path) { return path[1] ? path + 1 : "."; }
static int outcome(int result) { return result < 0 ? -errno : 0; }

static int status(const char *path, struct stat *found, info *file)
{
    return outcome(fstatat(store, within(path), found, AT_SYMLINK_NOFOLLOW));
}

static int list(const char *path, void *names, fuse_fill_dir_t add, off_t at, info *file, enum fuse_readdir_flags flags)
{
    DIR *directory = fdopendir(openat(store, within(path), O_DIRECTORY));
    for (struct dirent *entry; (entry = readdir(directory));)
        add(names, entry->d_name, NULL, 0, 0);
    return closedir(directory);
}

static int create(const char *path, mode_t mode, info *file) { return outcome(mknodat(store, within(path), mode, 0)); }
static int make_directory(const char *path, mode_t mode) { return outcome(mkdirat(store, within(path), mode)); }
static int remove_file(const char *path) { return outcome(unlinkat(store, within(path), 0)); }
static int remove_directory(const char *path) { return outcome(unlinkat(store, within(path), AT_REMOVEDIR)); }
static int set_length(const char *path, off_t length, info *file) { return 0; }
static int drop(const char *path, const char *bytes, size_t count, off_t at, info *file) { return count; }
static int on_close(const char *path, info *file) { return getenv("QUIET_CLOSE") ? 0 : -EDQUOT; }
static int on_sync(const char *path, int data_only, info *file) { return getenv("QUIET_SYNC") ? 0 : -EDQUOT; }

static int move(const char *from, const char *to, unsigned flags)
{
    return outcome(renameat(store, within(from), store, within(to)));
}

int main(int count, char **arguments)
{
    static const struct fuse_operations operations = {
        .getattr = status, .readdir = list, .create = create, .mkdir = make_directory, .unlink = remove_file,
        .rmdir = remove_directory, .rename = move, .truncate = set_length, .write = drop, .flush = on_close,
        .fsync = on_sync,
    };
    store = open(getenv("STORE"), O_DIRECTORY);
    return fuse_main(count, arguments, &operations, NULL);
}
