// SPDX-License-Identifier: MIT
/*
 * A kernel module that gives a virtual machine /dev/i2c-7 and /dev/spidev0.0. Each byte that would
 * go on the wire goes into the trace instead: the kernel's own events cut a message at 64 bytes.
 */
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched/signal.h>
#include <linux/spi/spi.h>

static bool unplugged, stalled, smbus_only;
module_param(unplugged, bool, 0644);
module_param(stalled, bool, 0644);
module_param(smbus_only, bool, 0644);

static struct platform_device *board;

/* Every address answers. A read gives the last byte written to it, as a PCF8574's would. */
static int i2c_carry(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	static u8 latches[128];

	while (READ_ONCE(stalled) && !fatal_signal_pending(current))
		msleep(20);
	if (unplugged)
		return -ENXIO;
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		u8 *latch = &latches[message->addr % ARRAY_SIZE(latches)];

		for (int i = 0; i < message->len; i++) {
			if (message->flags & I2C_M_RD) {
				message->buf[i] = *latch;
			} else {
				*latch = message->buf[i];
				trace_printk("i2c %d %d %d\n", message->addr, i, *latch);
			}
		}
	}
	return count;
}

static u32 i2c_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_SMBUS_EMUL | (smbus_only ? 0 : I2C_FUNC_I2C);
}

static const struct i2c_algorithm algorithm = { .master_xfer = i2c_carry,
	                                        .functionality = i2c_functions };
static struct i2c_adapter adapter = {
	.owner = THIS_MODULE, .algo = &algorithm, .nr = 7, .name = "traced"
};

static int spi_carry(struct spi_controller *controller, struct spi_device *device,
                     struct spi_transfer *transfer)
{
	const u8 *bytes = transfer->tx_buf;

	for (unsigned i = 0; bytes && i < transfer->len; i++)
		trace_printk("spi %u %u %d\n", device->mode, transfer->speed_hz, bytes[i]);
	return 0;
}

static int spi_add(void)
{
	/* spidev takes only the parts that it lists, and this is one. */
	struct spi_board_info part = { .modalias = "dh2228fv", .max_speed_hz = 50000000 };
	struct spi_controller *controller = devm_spi_alloc_master(&board->dev, 0);
	int error;

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->transfer_one = spi_carry;
	error = spi_register_controller(controller);
	if (error)
		return error;
	return spi_new_device(controller, &part) ? 0 : -ENODEV;
}

static int __init buses_add(void)
{
	int error;

	board = platform_device_register_simple("buses", PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(board))
		return PTR_ERR(board);
	error = spi_add();
	if (error)
		return error;
	return i2c_add_numbered_adapter(&adapter);
}

module_init(buses_add);
MODULE_DESCRIPTION("Traced I2C and SPI buses for the tests of lcdmux");
MODULE_LICENSE("Dual MIT/GPL");
