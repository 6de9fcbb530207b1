#include "daemon/io/i2c.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/io/pause.h"
#include "daemon/log.h"

enum { ASSUMED_KHZ = 400, BITS_PER_BYTE = 9 };

/* For a longer wait the thread sleeps, which leaves the bus to other devices. */
#define LONGEST_PADDING (200 * MICROSECOND)
/* Well within the second after which most adapters give a message up. */
#define LONGEST_MESSAGE (400 * MILLISECOND)

static int device_tree_khz(const char *path)
{
	struct stat node;
	char property[96];
	uint32_t hz = 0;

	if (stat(path, &node))
		return 0;
	snprintf(property, sizeof property, "/sys/dev/char/%u:%u/device/of_node/clock-frequency",
	         major(node.st_rdev), minor(node.st_rdev));
	int fd = open(property, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return 0;
	if (read(fd, &hz, sizeof hz) != sizeof hz)
		hz = 0;
	close(fd);
	return (int)((ntohl(hz) + 999) / 1000);
}

/* SMBus has a command byte and then data; to the device they are all just bytes. */
static size_t longest_message(const struct i2c *i2c)
{
	if (i2c->functions & I2C_FUNC_I2C)
		return (size_t)MIN(I2C_QUEUE, LONGEST_MESSAGE / i2c->byte_time);
	if (i2c->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		return 1 + I2C_SMBUS_BLOCK_MAX;
	if (i2c->functions & I2C_FUNC_SMBUS_WRITE_WORD_DATA)
		return 3;
	return i2c->functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA ? 2 : 1;
}

enum device_result i2c_open(struct i2c *i2c, const char *path, int address, int khz,
                            struct reason *why)
{
	enum device_result result = device_claim(&i2c->device, DEVICE_I2C, path, address, why);

	if (result != DEVICE_READY)
		return result;
	if (ioctl(i2c->device.fd, I2C_FUNCS, &i2c->functions) ||
	    ioctl(i2c->device.fd, I2C_SLAVE, (unsigned long)address)) {
		int error = errno;

		i2c_close(i2c);
		if (error != EBUSY) {
			reason_set(why, "%s is not an I2C bus: %s", path, strerror(error));
			return DEVICE_ABSENT;
		}
		reason_set(why,
		           "a kernel driver owns address 0x%02x on %s: remove its overlay, or "
		           "unbind it",
		           address, path);
		return DEVICE_TAKEN;
	}
	if (!khz)
		khz = device_tree_khz(path);
	if (!khz)
		khz = ASSUMED_KHZ;
	i2c->path = path;
	i2c->address = address;
	i2c->byte_time = BITS_PER_BYTE * MILLISECOND / khz;
	i2c->limit = longest_message(i2c);
	i2c_cap(i2c, (int)i2c->cap);
	i2c->error = 0;
	i2c->try_again = false;
	i2c->count = 0;
	return DEVICE_READY;
}

void i2c_close(struct i2c *i2c)
{
	device_close(&i2c->device);
}

void i2c_cap(struct i2c *i2c, int bytes)
{
	if (bytes)
		i2c->limit = MIN(i2c->limit, (size_t)bytes);
}

/* Returns 0 or an errno. */
static int smbus(const struct i2c *i2c, uint8_t direction, uint8_t command, uint32_t size,
                 union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data request = { direction, command, size, data };

	return ioctl(i2c->device.fd, I2C_SMBUS, &request) ? errno : 0;
}

/* Returns 0 or an errno. */
static int write_message(const struct i2c *i2c, const uint8_t *bytes, size_t length)
{
	union i2c_smbus_data data = { .block = { 0 } };
	uint32_t size = I2C_SMBUS_BYTE;

	if (i2c->functions & I2C_FUNC_I2C) {
		ssize_t written = write(i2c->device.fd, bytes, length);

		if (written < 0)
			return errno;
		return (size_t)written < length ? EIO : 0;
	}
	if (length == 2) {
		size = I2C_SMBUS_BYTE_DATA;
		data.byte = bytes[1];
	} else if (length == 3 && i2c->functions & I2C_FUNC_SMBUS_WRITE_WORD_DATA) {
		size = I2C_SMBUS_WORD_DATA;
		data.word = (uint16_t)(bytes[1] | bytes[2] << 8);
	} else if (length > 1) {
		size = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = (uint8_t)(length - 1);
		memcpy(data.block + 1, bytes + 1, length - 1);
	}
	return smbus(i2c, I2C_SMBUS_WRITE, bytes[0], size, &data);
}

/* The next length to try: the limit of an FT260, an MCP2221 or a CH341, and after those a half. */
static size_t shorter_than(size_t length)
{
	static const size_t limits[] = { 120, 60, 26 };

	for (size_t i = 0; i < COUNT(limits); i++)
		if (limits[i] < length)
			return limits[i];
	return (length + 1) / 2;
}

/*
 * Some USB adapters fail a long message with EIO, when part of it may have gone out. Noise does the
 * same, so the length is blamed only the second time, and never one that has worked.
 */
static void learn_from(struct i2c *i2c, size_t length)
{
	if (length <= i2c->longest)
		return;
	if (!i2c->error) {
		i2c->longest = length;
		if (length >= i2c->doubted)
			i2c->doubted = 0;
	} else if (i2c->error == EIO && length > 2) {
		if (i2c->doubted) {
			i2c->cap = MAX(shorter_than(length), i2c->longest);
			log_info("%s failed a message of %zu bytes: going on as with max_message = "
			         "%zu",
			         i2c->path, length, i2c->cap);
		}
		i2c->doubted = length;
		i2c->try_again = true;
	}
}

/* Sends one message from that place in the queue. Returns the place of the next. */
static size_t send_from(struct i2c *i2c, size_t first)
{
	uint8_t message[I2C_QUEUE];
	size_t length = 0, next = first;

	if (i2c->queue[first].prefix != NO_PREFIX)
		message[length++] = (uint8_t)i2c->queue[first].prefix;
	do
		message[length++] = i2c->queue[next++].byte;
	while (next < i2c->count && length < i2c->limit);

	/* An adapter does not state its limit, but refuses a longer message before it starts. */
	int error = write_message(i2c, message, length);
	if (length > 2 && (error == EOPNOTSUPP || error == EINVAL || error == EMSGSIZE)) {
		i2c->limit = i2c->cap = (length + 1) / 2;
		return first;
	}
	i2c->error = error;
	learn_from(i2c, length);
	return next;
}

void i2c_flush(struct i2c *i2c)
{
	if (!i2c->count)
		return;
	for (size_t next = 0; next < i2c->count && !i2c->error;)
		next = send_from(i2c, next);
	i2c->count = 0;
	i2c->lag = clock_now() - i2c->clock;
}

/* Waits until a new message may start, if `head` bytes of it are to pass before `earliest`. */
static void begin_message(struct i2c *i2c, int head, int64_t earliest)
{
	i2c_flush(i2c);
	if (!i2c->error)
		pause_until(earliest - head * i2c->byte_time + i2c->lag);
	i2c->clock = clock_now() - i2c->lag + head * i2c->byte_time;
}

int64_t i2c_put(struct i2c *i2c, uint8_t byte, int prefix, int64_t earliest)
{
	if (i2c->count && i2c->count < I2C_QUEUE && i2c->clock + i2c->byte_time >= earliest)
		i2c->clock += i2c->byte_time;
	else /* the address, the prefix and the byte itself */
		begin_message(i2c, prefix == NO_PREFIX ? 2 : 3, earliest);
	i2c->queue[i2c->count].byte = byte;
	i2c->queue[i2c->count].prefix = (int16_t)prefix;
	i2c->count++;
	return i2c->clock;
}

int64_t i2c_put_padded(struct i2c *i2c, uint8_t byte, int prefix, int64_t earliest)
{
	while (i2c->count && i2c->clock + i2c->byte_time < earliest &&
	       earliest - i2c->clock <= LONGEST_PADDING)
		i2c_put(i2c, i2c->queue[i2c->count - 1].byte, prefix, 0);
	return i2c_put(i2c, byte, prefix, earliest);
}

uint8_t i2c_get(struct i2c *i2c, int prefix, int64_t earliest)
{
	union i2c_smbus_data data = { .byte = 0 };

	begin_message(i2c, 0, earliest);
	if (!i2c->error)
		i2c->error =
			smbus(i2c, I2C_SMBUS_READ, (uint8_t)prefix,
		              prefix == NO_PREFIX ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA, &data);
	return data.byte;
}

bool i2c_answers_read(const struct i2c *i2c)
{
	union i2c_smbus_data data;

	return !smbus(i2c, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE, &data);
}

/* An MCP2221 sends the command byte even in a quick write. 0xff is how a PCF8574 powers up. */
bool i2c_answers_write(const struct i2c *i2c)
{
	bool quick = i2c->functions & I2C_FUNC_SMBUS_QUICK;

	return !smbus(i2c, I2C_SMBUS_WRITE, 0xff, quick ? I2C_SMBUS_QUICK : I2C_SMBUS_BYTE, NULL);
}

bool i2c_finish(struct i2c *i2c, struct reason *why)
{
	i2c_flush(i2c);
	switch (i2c->error) {
	case 0:
		return true;
	case EREMOTEIO:
	case ENXIO:
	case EIO:
	case ETIMEDOUT: /* from a CP2112 */
		return reason_set(
			why,
			"no answer at address 0x%02x on %s (%s): the address is wrong, or the "
			"panel is unplugged; lcdmuxd --probe lists those that answer",
			i2c->address, i2c->path, strerror(i2c->error));
	default:
		return reason_set(why, "cannot reach address 0x%02x on %s: %s", i2c->address,
		                  i2c->path, strerror(i2c->error));
	}
}
