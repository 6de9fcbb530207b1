/* i2c-dev and spidev. A transfer blocks for as long as it would be on the wire. */
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/io/pause.h"
#include "tests/standin/standin.h"

enum { ADDRESS_BITS = 10, BYTE_BITS = 9, STOP_BITS = 1, I2C_DEV_LIMIT = 8192, SPIDEV_LIMIT = 4096 };

static struct module *module_at(struct bench *bench, unsigned address, bool reading)
{
	for (struct module *module = bench->modules;
	     module < bench->modules + COUNT(bench->modules); module++)
		if (module->address == address && !module->unplugged &&
		    module->wiring != BUS_VIRTUAL)
			return reading && module->wiring == BUS_I2C && !the_quirks()->read_hangs
			               ? NULL
			               : module;
	return NULL;
}

static void deliver(struct module *module, const uint8_t *bytes, size_t count, int64_t time,
                    int64_t step)
{
	int control = -1;

	for (size_t i = 0; i < count; i++) {
		time += step;
		if (module->wiring != BUS_I2C) {
			expander_write(module, i, bytes[i], time);
		} else if (control < 0) {
			control = bytes[i];
		} else {
			module_receive(module, control & 0x40, bytes[i], time);
			if (control & 0x80) /* another control byte follows */
				control = -1;
		}
	}
	module->bytes_received += (int64_t)count;
}

/* One message: from `out`, or else into `in`. */
static int i2c_message(struct handle *handle, const uint8_t *out, uint8_t *in, size_t size)
{
	struct bench *bench = handle->bench;
	struct module *module = module_at(bench, handle->address, in);
	int64_t start = clock_now(), bit = MILLISECOND / bench->khz,
		count = module ? (int64_t)size : 0;
	bool breaks = false;

	if (handle->hdmi)
		return size ? fail(EREMOTEIO) : 0;
	if (module && out && module->break_after) {
		breaks = module->break_after <= count;
		count = MIN(count, module->break_after);
		module->break_after -= count;
	}
	int64_t bits = ADDRESS_BITS + count * BYTE_BITS + STOP_BITS;
	pause_until(start + bits * bit);
	for (int64_t i = 0; in && i < count; i++)
		in[i] = module->wiring == BUS_I2C ? 0xff : expander_read(module);
	if (module && in && module->wiring == BUS_I2C)
		module->unplugged = true;
	if (module && out)
		deliver(module, out, (size_t)count, start + ADDRESS_BITS * bit, BYTE_BITS * bit);
	bench->counters.messages++;
	bench->counters.bits += bits;
	return !module || breaks ? fail((int)bench->no_answer) : (int)size;
}

static ssize_t i2c_transfer(struct handle *handle, const void *out, void *in, size_t size)
{
	struct bench *bench = handle->bench;

	bench->counters.calls++;
	if (!(bench->functions & I2C_FUNC_I2C) ||
	    (bench->longest_message && size > (size_t)bench->longest_message))
		return fail(EOPNOTSUPP);
	if (out && the_quirks()->eio_over && size > (size_t)the_quirks()->eio_over) {
		i2c_message(handle, out, NULL, (size_t)the_quirks()->eio_after);
		return fail(EIO);
	}
	return i2c_message(handle, out, in, MIN(size, I2C_DEV_LIMIT));
}

static ssize_t i2c_read(struct handle *handle, void *buffer, size_t size)
{
	return i2c_transfer(handle, NULL, buffer, size);
}

static ssize_t i2c_write(struct handle *handle, const void *buffer, size_t size)
{
	return i2c_transfer(handle, buffer, NULL, size);
}

static int smbus_read(struct handle *handle, const struct i2c_smbus_ioctl_data *call)
{
	if (call->size != I2C_SMBUS_BYTE && call->size != I2C_SMBUS_BYTE_DATA)
		return fail(EOPNOTSUPP);
	if (call->size == I2C_SMBUS_BYTE_DATA && i2c_message(handle, &call->command, NULL, 1) < 0)
		return -1;
	return i2c_message(handle, NULL, &call->data->byte, 1);
}

static int smbus_write(struct handle *handle, const struct i2c_smbus_ioctl_data *call)
{
	static const struct {
		int64_t function;
		size_t length;
	} forms[I2C_SMBUS_I2C_BLOCK_DATA + 1] = {
		[I2C_SMBUS_QUICK] = { I2C_FUNC_SMBUS_QUICK, 0 },
		[I2C_SMBUS_BYTE] = { I2C_FUNC_SMBUS_WRITE_BYTE, 1 },
		[I2C_SMBUS_BYTE_DATA] = { I2C_FUNC_SMBUS_WRITE_BYTE_DATA, 2 },
		[I2C_SMBUS_WORD_DATA] = { I2C_FUNC_SMBUS_WRITE_WORD_DATA, 3 },
		[I2C_SMBUS_I2C_BLOCK_DATA] = { I2C_FUNC_SMBUS_WRITE_I2C_BLOCK, 1 },
	};
	uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = { call->command };
	bool block = call->size == I2C_SMBUS_I2C_BLOCK_DATA;

	if (call->size >= COUNT(forms) || !(handle->bench->functions & forms[call->size].function))
		return fail(EOPNOTSUPP);
	size_t length = forms[call->size].length + (block ? call->data->block[0] : 0);
	if (!length && the_quirks()->quick_sends_command)
		length = 1;
	if (length > sizeof bytes)
		return fail(EINVAL);
	if (length > 1)
		memcpy(bytes + 1, call->data->block + block, length - 1);
	return i2c_message(handle, bytes, NULL, length);
}

static int i2c_ioctl(struct handle *handle, unsigned request, void *argument)
{
	const struct i2c_smbus_ioctl_data *call = argument;

	switch (request) {
	case I2C_FUNCS:
		*(unsigned long *)argument = (unsigned long)handle->bench->functions;
		return 0;
	case I2C_SLAVE:
		handle->address = (unsigned)(uintptr_t)argument;
		return handle->address == handle->bench->driver_address ? fail(EBUSY) : 0;
	case I2C_SMBUS:
		handle->bench->counters.calls++;
		if (call->read_write == I2C_SMBUS_READ)
			return smbus_read(handle, call) < 0 ? -1 : 0;
		return smbus_write(handle, call) < 0 ? -1 : 0;
	default:
		return fail(ENOTTY);
	}
}

const struct handle i2c_handle = { .ioctl = i2c_ioctl, .read = i2c_read, .write = i2c_write };

static ssize_t spi_write(struct handle *handle, const void *buffer, size_t size)
{
	struct bench *bench = handle->bench;
	struct module *module = &bench->modules[0];
	int64_t time = clock_now(), step = 8 * SECOND / handle->hz;

	if (size > SPIDEV_LIMIT)
		return fail(EMSGSIZE);
	pause_until(time + (int64_t)size * step);
	if (handle->mode != (module_is_tapped(module) ? SPI_MODE_0 : SPI_MODE_3))
		module->bad_edges++;
	for (size_t i = 0; i < size && !module->unplugged; i++)
		module_receive(module, module->levels & RS_PIN, ((const uint8_t *)buffer)[i],
		               time += step);
	bench->counters.calls++;
	bench->counters.messages++;
	bench->counters.bits += 8 * (int64_t)size;
	return (ssize_t)size;
}

static int spi_ioctl(struct handle *handle, unsigned request, void *argument)
{
	if (request == SPI_IOC_WR_MODE)
		handle->mode = *(uint8_t *)argument;
	else if (request == SPI_IOC_WR_MAX_SPEED_HZ)
		handle->hz = *(uint32_t *)argument;
	else
		return fail(ENOTTY);
	return 0;
}

/* Until it is told otherwise, a port runs far too fast for an LCD. */
const struct handle spi_handle = { .ioctl = spi_ioctl, .write = spi_write, .hz = 50000000 };
