/* What the agent needs of a POSIX system. */
#ifndef AGENT_SYSTEM_H
#define AGENT_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* One line on standard error, after the time. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* On a clock that never jumps. */
double now_s(void);
void pause_s(double seconds);

/* Evenly from `least` up to `most`. */
double random_between(double least, double most);

/* Makes a folder in `parent` if need be, and opens it. Returns -1 if it cannot. */
int open_folder(int parent, const char *name);

/* Reads up to `capacity` bytes. Returns -1, with errno, if it cannot. */
ssize_t read_file(int folder, const char *name, void *bytes, size_t capacity);

/* After a loss of power the file is as it was, or whole. Only one thread may write to a folder. */
bool write_file(int folder, const char *name, const void *bytes, size_t size);

#endif
