/*
 * For tests only: the calls of FreeBSD's libc that dirnotes makes, with FreeBSD's layouts, errno values and
 * habits, carried out by Linux. The system namespace is kept in Linux's trusted one.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

enum { USER = 1, SYSTEM = 2, LIMIT = 65536 };

static ssize_t fail(int linux_errno)
{
    switch (linux_errno) {
    case ENODATA: errno = 87; break;
    case EOPNOTSUPP: errno = 45; break;
    case ELOOP: errno = 62; break;
    case ENAMETOOLONG: errno = 63; break;
    case EDQUOT: errno = 69; break;
    default: errno = linux_errno;
    }
    return -1;
}

/* Returns the errno that FreeBSD would refuse the name with, or 0. ZFS takes no prefixed name. */
static int full_name(char *full, int space, const char *name)
{
    if (space != USER && space != SYSTEM) return EINVAL;
    if (space == SYSTEM && geteuid() != 0) return EPERM;
    if (strncmp(name, "user.", 5) == 0 || strncmp(name, "system.", 7) == 0) return EINVAL;
    if (strlen(name) > 247) return ENAMETOOLONG;
    sprintf(full, "%s.%s", space == USER ? "user" : "trusted", name);
    return 0;
}

/* No buffer asks for the size. A short one is filled, and nothing says that more was left. */
static ssize_t deliver(const char *whole, ssize_t length, void *data, size_t size)
{
    if (length < 0) return fail(errno);
    if (data == NULL) return length;
    if ((size_t)length > size) length = size;
    memcpy(data, whole, length);
    return length;
}

static ssize_t deliver_names(const char *names, ssize_t length, int space, void *data, size_t size)
{
    char prefix[16], packed[LIMIT];
    ssize_t used = 0;
    int refusal = length < 0 ? errno : full_name(prefix, space, "");
    if (refusal) return fail(refusal);
    for (const char *name = names; name < names + length; name += strlen(name) + 1) {
        if (strncmp(name, prefix, strlen(prefix)) != 0) continue;
        size_t bare = strlen(name) - strlen(prefix);
        packed[used++] = (char)bare;
        memcpy(packed + used, name + strlen(prefix), bare);
        used += bare;
    }
    return deliver(packed, used, data, size);
}

#define NAMED char full[256]; int refusal = full_name(full, space, name); if (refusal) return fail(refusal)

#define EXTATTR(kind, target_type, l)                                                                       \
    ssize_t extattr_get_##kind(target_type target, int space, const char *name, void *data, size_t size)    \
    {                                                                                                       \
        char value[LIMIT];                                                                                  \
        NAMED;                                                                                              \
        return deliver(value, l##getxattr(target, full, value, LIMIT), data, size);                         \
    }                                                                                                       \
    ssize_t extattr_set_##kind(target_type target, int space, const char *name, void *data, size_t size)    \
    {                                                                                                       \
        NAMED;                                                                                              \
        return l##setxattr(target, full, data, size, 0) < 0 ? fail(errno) : (ssize_t)size;                  \
    }                                                                                                       \
    int extattr_delete_##kind(target_type target, int space, const char *name)                              \
    {                                                                                                       \
        NAMED;                                                                                              \
        return l##removexattr(target, full) < 0 ? fail(errno) : 0;                                          \
    }                                                                                                       \
    ssize_t extattr_list_##kind(target_type target, int space, void *data, size_t size)                     \
    {                                                                                                       \
        char names[LIMIT];                                                                                  \
        return deliver_names(names, l##listxattr(target, names, LIMIT), space, data, size);                 \
    }

EXTATTR(file, const char *, )
EXTATTR(link, const char *, l)
EXTATTR(fd, int, f)

struct bsd_stat {
    uint64_t dev, ino, nlink;
    uint16_t mode, unused;
    uint32_t uid, gid, padding;
    uint64_t rdev;
    struct timespec atim, mtim, ctim, birthtim;
    int64_t size, blocks;
    uint32_t blksize, flags;
    uint64_t gen, spare[10];
};

int bsd_fstatat(int directory, const char *path, struct bsd_stat *out, int flags) __asm__("fstatat");
int bsd_fstatat(int directory, const char *path, struct bsd_stat *out, int flags)
{
    struct stat s;
    if (flags & ~0x200) return fail(EINVAL);
    if (syscall(SYS_newfstatat, directory, path, &s, flags ? AT_SYMLINK_NOFOLLOW : 0) < 0) return fail(errno);
    *out = (struct bsd_stat){ .dev = s.st_dev, .ino = s.st_ino, .nlink = s.st_nlink, .mode = s.st_mode, .uid = s.st_uid, .gid = s.st_gid,
        .rdev = s.st_rdev, .atim = s.st_atim, .mtim = s.st_mtim, .ctim = s.st_ctim, .birthtim = { -1, 0 }, .size = s.st_size };
    return 0;
}

struct linux_dirent { uint64_t ino, off; uint16_t reclen; uint8_t type; char name[]; };
struct bsd_dirent { uint64_t fileno, off; uint16_t reclen; uint8_t type, pad0; uint16_t namlen, pad1; char name[]; };

ssize_t getdirentries(int directory, char *buffer, size_t size, int64_t *position)
{
    _Alignas(8) char entries[2048];
    ssize_t used = 0, length = size < 2 * sizeof entries ? fail(EINVAL) : syscall(SYS_getdents64, directory, entries, sizeof entries);
    for (ssize_t at = 0; at < length;) {
        struct linux_dirent *from = (void *)(entries + at);
        struct bsd_dirent *to = (void *)(buffer + used);
        size_t namlen = strlen(from->name);
        *to = (struct bsd_dirent){ from->ino, from->off, (offsetof(struct bsd_dirent, name) + namlen + 8) & ~7, from->type, 0, namlen, 0 };
        strcpy(to->name, from->name);
        at += from->reclen;
        used += to->reclen;
    }
    *position = 0;
    return length < 0 ? fail(errno) : used;
}

/* Only kern.proc.args, and always the same three arguments. */
int sysctl(const int *name, unsigned length, void *old, size_t *size, const void *value, size_t value_size)
{
    static const char arguments[] = "dirnotes\0\0caf\xe9";
    if (length != 4 || name[0] != 1 || name[1] != 14 || name[2] != 7 || name[3] != getpid() || value || value_size) return fail(EINVAL);
    *size = deliver(arguments, sizeof arguments, old, *size);
    return 0;
}
