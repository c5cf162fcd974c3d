// The headers that HeaderTests checks against, and the test of a signature.
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <locale.h>
#include <poll.h>
#include <pwd.h>
#include <regex.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

#ifdef __FreeBSD__
#include <sys/extattr.h>
#include <sys/sysctl.h>
#else
#include <sys/xattr.h>
#include <linux/btrfs.h>
#include <linux/btrfs_tree.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#define ENOATTR ENODATA
#endif

#define SIZE_OF(type, member) sizeof(((struct type *)0)->member)

// Each type of the C# declaration is one letter: v for void, p for a pointer, or the size of an integer.
// An argument travels in a register, so it may be wider than C's. A result must have exactly C's size.
template <class T> constexpr bool fits_result(char ours) {
  if constexpr (__is_void(T)) return ours == 'v';
  else return __is_pointer(T) ? ours == 'p' || ours == '8' : ours == '0' + sizeof(T);
}

template <class T> constexpr bool fits_argument(char ours) {
  return __is_pointer(T) ? ours == 'p' || ours == '8' : ours != 'p' && ours >= '0' + sizeof(T);
}

template <class R, class... A> constexpr bool fits_fixed(const char *ours) {
  int next = 1;
  return __builtin_strlen(ours) > sizeof...(A) && fits_result<R>(ours[0]) && (fits_argument<A>(ours[next++]) && ...);
}

template <class R, class... A> constexpr bool fits(R (*)(A...), const char *ours) {
  return fits_fixed<R, A...>(ours) && __builtin_strlen(ours) == 1 + sizeof...(A);
}

// On these four targets, the integers and pointers of a variadic call travel exactly as fixed ones do.
template <class R, class... A> constexpr bool fits(R (*)(A..., ...), const char *ours) {
  return fits_fixed<R, A...>(ours);
}
