/* The C library's calls, diverted where they concern a device of ours. */
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "tests/standin/standin.h"

/* Our devices' major numbers are this plus their place in `devices`. No real one is so high. */
#define FIRST_MAJOR 4000
#define OUR_SYSFS "/sys/dev/char/400"
#define GPIO_SUBSYSTEM OUR_SYSFS "2:"

static const struct fake_device {
	const char *prefix;
	const struct handle *kind;
} devices[] = {
	{ "/dev/i2c-", &i2c_handle },
	{ "/dev/spidev", &spi_handle },
	{ "/dev/gpiochip", &chip_handle },
	{ "/dev/input/", &evdev_handle },
};

static struct handle handles[4096];

static void *find_next(void **cache, const char *name)
{
	if (!*cache)
		*cache = dlsym(RTLD_NEXT, name);
	return *cache;
}

static void *next_open, *next_close, *next_read, *next_write, *next_ioctl, *next_access, *next_stat,
	*next_lstat, *next_realpath;
#define NEXT(name) ((__typeof__(&(name)))find_next(&next_##name, #name))

static bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

static const struct fake_device *device_at(const char *path)
{
	for (size_t i = 0; i < COUNT(devices); i++)
		if (starts_with(path, devices[i].prefix))
			return &devices[i];
	return NULL;
}

static const char *in_folder(const char *name, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s/%s", getenv("LCDMUX_STANDIN"), name);
	return path;
}

static const char *divert(const char *path, char diverted[PATH_MAX])
{
	if (device_at(path))
		return in_folder(path + strlen("/dev/"), diverted);
	if (starts_with(path, OUR_SYSFS) || starts_with(path, "/sys/bus/gpio/"))
		return in_folder(path, diverted);
	return path;
}

static struct bench *the_bench(void)
{
	static struct bench *bench;
	char path[PATH_MAX];

	if (!bench) {
		int fd = NEXT(open)(in_folder("bench", path), O_RDWR);

		bench = mmap(NULL, sizeof *bench, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
		NEXT(close)(fd);
	}
	return bench;
}

struct quirks *the_quirks(void)
{
	static struct quirks none, *quirks;
	char path[PATH_MAX];

	if (!quirks) {
		int fd = NEXT(open)(in_folder("quirks", path), O_RDWR);

		if (fd < 0)
			quirks = &none;
		else
			quirks = mmap(NULL, sizeof none, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
		NEXT(close)(fd);
	}
	return quirks;
}

static struct handle *handle_of(int fd)
{
	return fd >= 0 && (size_t)fd < COUNT(handles) && handles[fd].bench ? &handles[fd] : NULL;
}

struct handle *handle_open(const char *name, int flags, struct handle kind)
{
	char path[PATH_MAX];

	kind.fd = NEXT(open)(in_folder(name, path), flags);
	if (kind.fd < 0)
		return NULL;
	kind.bench = the_bench();
	kind.hdmi = !strcmp(name, "i2c-20") || !strcmp(name, "i2c-21");
	if (kind.bench->open_error || (size_t)kind.fd >= COUNT(handles)) {
		NEXT(close)(kind.fd);
		errno = kind.bench->open_error ? (int)kind.bench->open_error : EMFILE;
		return NULL;
	}
	handles[kind.fd] = kind;
	return &handles[kind.fd];
}

EXPORT int open(const char *file, int oflag, ...)
{
	const struct fake_device *device = device_at(file);
	char path[PATH_MAX];
	va_list args;

	if (device) {
		const struct handle *handle =
			handle_open(file + strlen("/dev/"), oflag, *device->kind);

		return handle ? handle->fd : -1;
	}
	va_start(args, oflag);
	mode_t mode = oflag & (O_CREAT | O_TMPFILE) ? va_arg(args, mode_t) : 0;
	va_end(args);
	return NEXT(open)(divert(file, path), oflag, mode);
}

EXPORT int close(int fd)
{
	struct handle *handle = handle_of(fd);

	if (handle) {
		handle->bench = NULL;
		if (handle->lock_fd)
			close(handle->lock_fd);
	}
	return NEXT(close)(fd);
}

EXPORT ssize_t read(int fd, void *buf, size_t nbytes)
{
	struct handle *handle = handle_of(fd);

	return handle && handle->read ? handle->read(handle, buf, nbytes)
	                              : NEXT(read)(fd, buf, nbytes);
}

EXPORT ssize_t write(int fd, const void *buf, size_t n)
{
	struct handle *handle = handle_of(fd);

	return handle && handle->write ? handle->write(handle, buf, n) : NEXT(write)(fd, buf, n);
}

EXPORT int ioctl(int fd, unsigned long request, ...)
{
	struct handle *handle = handle_of(fd);
	va_list args;

	va_start(args, request);
	void *argument = va_arg(args, void *);
	va_end(args);
	return handle ? handle->ioctl(handle, (unsigned)request, argument)
	              : NEXT(ioctl)(fd, request, argument);
}

EXPORT int access(const char *name, int type)
{
	char path[PATH_MAX];

	return NEXT(access)(divert(name, path), type);
}

/* libgpiod insists on a character device that sysfs knows. */
static int stat_with(int (*call)(const char *, struct stat *), const char *file, struct stat *buf)
{
	const struct fake_device *device = device_at(file);
	char path[PATH_MAX];

	if (call(divert(file, path), buf))
		return -1;
	if (device) {
		buf->st_mode = S_IFCHR | 0660;
		buf->st_rdev = makedev(FIRST_MAJOR + (unsigned)(device - devices),
		                       (unsigned)strtoul(file + strlen(device->prefix), NULL, 10));
	}
	return 0;
}

EXPORT int stat(const char *file, struct stat *buf)
{
	return stat_with(NEXT(stat), file, buf);
}

EXPORT int lstat(const char *file, struct stat *buf)
{
	return stat_with(NEXT(lstat), file, buf);
}

EXPORT char *realpath(const char *name, char *resolved)
{
	if (starts_with(name, GPIO_SUBSYSTEM) && !resolved)
		return strdup("/sys/bus/gpio");
	return NEXT(realpath)(name, resolved);
}

/* The names that large-file and fortified builds use. A surplus last argument does no harm. */
#define ALSO(alias, name) __asm__(".globl " #alias "\n.set " #alias ", " #name)
ALSO(open64, open);
ALSO(__open_2, open);
ALSO(__open64_2, open);
ALSO(__read_chk, read);
ALSO(stat64, stat);
ALSO(lstat64, lstat);
