#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define PARTIAL "partial"

void say(const char *format, ...) {
  char line[1024];
  char clock[16];
  struct tm local;
  const time_t now = time(NULL);
  va_list values;
  va_start(values, format);
  vsnprintf(line, sizeof(line), format, values);
  va_end(values);
  /* Names and a broker's words must not be able to forge a line. */
  for (char *next = line; *next != '\0'; next++) {
    *next = ((unsigned char)*next < 0x20U) ? '?' : *next;
  }
  strftime(clock, sizeof(clock), "%H:%M:%S", localtime_r(&now, &local));
  fprintf(stderr, "%s %s\n", clock, line);
}

double now_s(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (1e-9 * (double)now.tv_nsec);
}

void pause_s(double seconds) {
  if (seconds > 0.0) {
    const time_t whole = (time_t)seconds;
    const struct timespec length = {whole, (long)(1e9 * (seconds - (double)whole))};
    nanosleep(&length, NULL);
  }
}

double random_between(double least, double most) {
  return least + ((most - least) * (double)randombytes_random() / 4294967296.0);
}

int open_folder(int parent, const char *name) {
  if (mkdirat(parent, name, 0700) != 0 && errno != EEXIST) {
    return -1;
  }
  return openat(parent, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

static void close_keeping_errno(int file) {
  const int error = errno;
  close(file);
  errno = error;
}

ssize_t read_file(int folder, const char *name, void *bytes, size_t capacity) {
  const int file = openat(folder, name, O_RDONLY | O_CLOEXEC);
  if (file < 0) {
    return -1;
  }
  size_t size = 0U;
  ssize_t more = 1;
  while (size < capacity && more > 0) {
    more = read(file, (uint8_t *)bytes + size, capacity - size);
    size += (more > 0) ? (size_t)more : 0U;
  }
  close_keeping_errno(file);
  return (more < 0) ? -1 : (ssize_t)size;
}

bool write_file(int folder, const char *name, const void *bytes, size_t size) {
  const int file = openat(folder, PARTIAL, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
  if (file < 0) {
    return false;
  }
  size_t done = 0U;
  ssize_t more = 1;
  while (done < size && more > 0) {
    more = write(file, (const uint8_t *)bytes + done, size - done);
    done += (more > 0) ? (size_t)more : 0U;
  }
  const bool whole = done == size && fsync(file) == 0;
  close_keeping_errno(file);
  if (!whole || renameat(folder, PARTIAL, folder, name) != 0) {
    return false;
  }
  /* Not every file system can sync a folder, and the file itself is complete. */
  (void)fsync(folder);
  return true;
}
