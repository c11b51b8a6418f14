// Preloaded in place of the kernel's i2c-dev. Each I²C message becomes a packet on the
// socket at $I2C_SOCKET: its address, 1 for a read, then its bytes. The reply is an errno.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <unistd.h>

static int bus = -1;

int open(const char *path, int flags, ...) {
  if (strcmp(path, "/dev/i2c-simulated") != 0) {
    va_list arguments;
    va_start(arguments, flags);
    int mode = va_arg(arguments, int);
    va_end(arguments);
    return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
  }
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  strncpy(address.sun_path, getenv("I2C_SOCKET"), sizeof address.sun_path - 1);
  bus = socket(AF_UNIX, SOCK_SEQPACKET, 0);
  return connect(bus, (struct sockaddr *)&address, sizeof address) == 0 ? bus : -1;
}

static int transfer(const struct i2c_msg *message) {
  unsigned char header[] = {message->addr, message->flags & I2C_M_RD}, error;
  struct iovec parts[] = {{header, 2}, {message->buf, header[1] ? 0 : message->len}};
  if (writev(bus, parts, 2) < 0 || read(bus, &error, 1) != 1) return EIO;
  return error;
}

int ioctl(int descriptor, unsigned long request, ...) {
  va_list arguments;
  va_start(arguments, request);
  struct i2c_rdwr_ioctl_data *data = va_arg(arguments, void *);
  va_end(arguments);
  if (descriptor != bus) return syscall(SYS_ioctl, descriptor, request, data);
  // ESPHome sends a write or a read alone, so a STOP follows every message.
  errno = request == I2C_RDWR && data->nmsgs == 1 ? transfer(data->msgs) : ENOTTY;
  return errno ? -1 : 1;
}
