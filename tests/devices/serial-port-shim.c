/* Preloaded into a test, this passes a pseudo-terminal off as a serial port. libserialport wants an entry in sysfs and
 * modem lines, and a pseudo-terminal has neither. The system headers would declare these functions with other names
 * for their parameters, so each is defined under a name of its own and given the C library's as a label. */
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int shim_ioctl (int fd, unsigned long request, ...) __asm__("ioctl");
int shim_lstat (const char *path, struct stat *status) __asm__("lstat");
int shim_old_lstat (int version, const char *path, struct stat *status) __asm__("__lxstat");
ssize_t shim_readlink (const char *path, char *target, size_t n_bytes) __asm__("readlink");

/* Any link will do, as long as its target does not look like USB or Bluetooth. */
static const char *redirect (const char *path) {
  static const char missing[] = "/sys/class/tty/pts/";
  return strncmp (path, missing, sizeof missing - 1) == 0 ? "/proc/thread-self" : path;
}

int shim_lstat (const char *path, struct stat *status) {
  return fstatat (AT_FDCWD, redirect (path), status, AT_SYMLINK_NOFOLLOW);
}

int shim_old_lstat (int version, const char *path, struct stat *status) {
  return shim_lstat (path, status);
}

ssize_t shim_readlink (const char *path, char *target, size_t n_bytes) {
  return readlinkat (AT_FDCWD, redirect (path), target, n_bytes);
}

/* The modem lines read as low, and ignore what is written to them. */
int shim_ioctl (int fd, unsigned long request, ...) {
  va_list arguments;
  va_start (arguments, request);
  void *argument = va_arg (arguments, void *);
  va_end (arguments);
  if (request == TIOCMGET)
    *(int *)argument = 0;
  if (request == TIOCMGET || request == TIOCMSET || request == TIOCMBIS || request == TIOCMBIC)
    return 0;
  return (int)syscall (SYS_ioctl, fd, request, argument);
}
