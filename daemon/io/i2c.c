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

enum { ASSUMED_KHZ = 400, BITS_PER_BYTE = 9 };

/* A longer wait is slept, which leaves the bus to other devices. */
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
static size_t longest_message(const struct adapter *adapter)
{
	if (adapter->functions & I2C_FUNC_I2C)
		return (size_t)MIN(ADAPTER_QUEUE, LONGEST_MESSAGE / adapter->byte_time);
	if (adapter->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		return 1 + I2C_SMBUS_BLOCK_MAX;
	if (adapter->functions & I2C_FUNC_SMBUS_WRITE_WORD_DATA)
		return 3;
	return adapter->functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA ? 2 : 1;
}

enum bus_result adapter_open(struct adapter *adapter, const char *path, int address, int khz,
                             struct reason *why)
{
	enum bus_result result = device_claim(&adapter->device, DEVICE_I2C, path, address, why);

	if (result != BUS_READY)
		return result;
	if (ioctl(adapter->device.fd, I2C_FUNCS, &adapter->functions) ||
	    ioctl(adapter->device.fd, I2C_SLAVE, (unsigned long)address)) {
		int error = errno;

		adapter_close(adapter);
		if (error != EBUSY) {
			reason_set(why, "%s is not an I2C bus: %s", path, strerror(error));
			return BUS_ABSENT;
		}
		reason_set(why,
		           "a kernel driver owns address 0x%02x on %s: remove its overlay, or "
		           "unbind it",
		           address, path);
		return BUS_TAKEN;
	}
	if (!khz)
		khz = device_tree_khz(path);
	adapter->path = path;
	adapter->address = address;
	adapter->byte_time = BITS_PER_BYTE * MILLISECOND / (khz ? khz : ASSUMED_KHZ);
	adapter->limit = longest_message(adapter);
	adapter->error = 0;
	adapter->count = 0;
	return BUS_READY;
}

void adapter_close(struct adapter *adapter)
{
	device_close(&adapter->device);
}

/* These return 0 or an errno. */
static int smbus(const struct adapter *adapter, uint8_t direction, uint8_t command, uint32_t size,
                 union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data request = { direction, command, size, data };

	return ioctl(adapter->device.fd, I2C_SMBUS, &request) ? errno : 0;
}

static int write_message(const struct adapter *adapter, const uint8_t *bytes, size_t length)
{
	union i2c_smbus_data data = { .block = { 0 } };
	uint32_t size = I2C_SMBUS_BYTE;

	if (adapter->functions & I2C_FUNC_I2C) {
		ssize_t written = write(adapter->device.fd, bytes, length);

		return written < 0 ? errno : (size_t)written < length ? EIO : 0;
	}
	if (length == 2) {
		size = I2C_SMBUS_BYTE_DATA;
		data.byte = bytes[1];
	} else if (length == 3 && adapter->functions & I2C_FUNC_SMBUS_WRITE_WORD_DATA) {
		size = I2C_SMBUS_WORD_DATA;
		data.word = (uint16_t)(bytes[1] | bytes[2] << 8);
	} else if (length > 1) {
		size = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = (uint8_t)(length - 1);
		memcpy(data.block + 1, bytes + 1, length - 1);
	}
	return smbus(adapter, I2C_SMBUS_WRITE, bytes[0], size, &data);
}

/* Sends one message from that place in the queue. Returns the place of the next. */
static size_t send_from(struct adapter *adapter, size_t first)
{
	uint8_t message[ADAPTER_QUEUE];
	size_t length = 0, next = first;

	if (adapter->queue[first].lead != NO_LEAD)
		message[length++] = (uint8_t)adapter->queue[first].lead;
	do
		message[length++] = adapter->queue[next++].byte;
	while (next < adapter->count && length < adapter->limit);

	/* An adapter does not state its limit, but refuses a longer message before it starts. */
	int error = write_message(adapter, message, length);
	if (length > 2 && (error == EOPNOTSUPP || error == EINVAL || error == EMSGSIZE)) {
		adapter->limit = (length + 1) / 2;
		return first;
	}
	adapter->error = error;
	return next;
}

void adapter_flush(struct adapter *adapter)
{
	if (!adapter->count)
		return;
	for (size_t next = 0; next < adapter->count && !adapter->error;)
		next = send_from(adapter, next);
	adapter->count = 0;
	adapter->lag = clock_now() - adapter->clock;
}

/* Waits until a new message may start, if `head` bytes of it are to pass before `earliest`. */
static void begin_message(struct adapter *adapter, int head, int64_t earliest)
{
	adapter_flush(adapter);
	if (!adapter->error)
		pause_until(earliest - head * adapter->byte_time + adapter->lag);
	adapter->clock = clock_now() - adapter->lag + head * adapter->byte_time;
}

int64_t adapter_put(struct adapter *adapter, uint8_t byte, int lead, int64_t earliest)
{
	if (adapter->count && adapter->count < ADAPTER_QUEUE &&
	    adapter->clock + adapter->byte_time >= earliest)
		adapter->clock += adapter->byte_time;
	else /* the address, the lead and the byte itself */
		begin_message(adapter, lead == NO_LEAD ? 2 : 3, earliest);
	adapter->queue[adapter->count].byte = byte;
	adapter->queue[adapter->count++].lead = (int16_t)lead;
	return adapter->clock;
}

int64_t adapter_put_padded(struct adapter *adapter, uint8_t byte, int lead, int64_t earliest)
{
	while (adapter->count && adapter->clock + adapter->byte_time < earliest &&
	       earliest - adapter->clock <= LONGEST_PADDING)
		adapter_put(adapter, adapter->queue[adapter->count - 1].byte, lead, 0);
	return adapter_put(adapter, byte, lead, earliest);
}

uint8_t adapter_get(struct adapter *adapter, int lead, int64_t earliest)
{
	union i2c_smbus_data data = { .byte = 0 };

	begin_message(adapter, 0, earliest);
	if (!adapter->error)
		adapter->error =
			smbus(adapter, I2C_SMBUS_READ, (uint8_t)lead,
		              lead == NO_LEAD ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA, &data);
	return data.byte;
}

/* A read would miss the controllers that only take writes, and can hang some of them. */
bool adapter_answers(const struct adapter *adapter)
{
	union i2c_smbus_data data;

	if (adapter->functions & I2C_FUNC_SMBUS_QUICK)
		return !smbus(adapter, I2C_SMBUS_WRITE, 0, I2C_SMBUS_QUICK, NULL);
	return !smbus(adapter, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE, &data);
}

bool adapter_finish(struct adapter *adapter, struct reason *why)
{
	adapter_flush(adapter);
	switch (adapter->error) {
	case 0:
		return true;
	case EREMOTEIO:
	case ENXIO:
	case EIO:
		return reason_set(
			why,
			"no answer at address 0x%02x on %s (%s): the address is wrong, or the "
			"panel is unplugged; lcdmuxd --probe lists those that answer",
			adapter->address, adapter->path, strerror(adapter->error));
	default:
		return reason_set(why, "cannot reach address 0x%02x on %s: %s", adapter->address,
		                  adapter->path, strerror(adapter->error));
	}
}
