/*
 * A library for LD_PRELOAD that pauses a program between two of its system calls, and runs a script meanwhile.
 * It counts the calls that open a file named f, ask for its status, or reach its attributes. Before call number
 * $INTERFERE_AT it runs $INTERFERE_BEFORE, and after that call $INTERFERE_AFTER.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <unistd.h>

static int calls;

static int is_watched_path(const char *path)
{
    const char *slash = strrchr(path, '/');
    return strcmp(slash ? slash + 1 : path, "f") == 0;
}

static int is_watched_descriptor(int descriptor)
{
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, sizeof path - 1) > 0 && is_watched_path(path);
}

static void run(const char *variable)
{
    int error = errno;
    const char *script = getenv(variable);
    unsetenv("LD_PRELOAD");
    if (script && system(script) != 0)
        abort();
    errno = error;
}

#define INTERPOSE(type, name, parameters, arguments, is_watched)                                  \
    type name parameters                                                                          \
    {                                                                                             \
        type(*real) parameters = dlsym(RTLD_NEXT, #name);                                         \
        int is_due = (is_watched) && __sync_add_and_fetch(&calls, 1) == atoi(getenv("INTERFERE_AT")); \
        if (is_due)                                                                               \
            run("INTERFERE_BEFORE");                                                              \
        type result = real arguments;                                                             \
        if (is_due)                                                                               \
            run("INTERFERE_AFTER");                                                               \
        return result;                                                                            \
    }

typedef const char *text;

INTERPOSE(int, open, (text path, int flags, mode_t mode), (path, flags, mode), is_watched_path(path))
INTERPOSE(int, statx, (int fd, text path, int flags, unsigned mask, void *status), (fd, path, flags, mask, status),
          *path ? is_watched_path(path) : is_watched_descriptor(fd))
INTERPOSE(ssize_t, lgetxattr, (text path, text name, void *value, size_t size), (path, name, value, size),
          is_watched_path(path))
INTERPOSE(ssize_t, fgetxattr, (int fd, text name, void *value, size_t size), (fd, name, value, size),
          is_watched_descriptor(fd))
INTERPOSE(int, lsetxattr, (text path, text name, void *value, size_t size, int flags), (path, name, value, size, flags),
          is_watched_path(path))
INTERPOSE(int, fsetxattr, (int fd, text name, void *value, size_t size, int flags), (fd, name, value, size, flags),
          is_watched_descriptor(fd))
