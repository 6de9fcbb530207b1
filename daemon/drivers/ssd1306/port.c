#include "daemon/drivers/ssd1306/port.h"

#include <linux/spi/spidev.h>

#include "common/clock.h"
#include "daemon/io/pause.h"

/* The chips need 10 µs, but modules often have a capacitor on the line. */
#define RESET_TIME (10 * MILLISECOND)

static enum device_result open_i2c(struct i2c *i2c, const struct bus_settings *settings,
                                   struct reason *why)
{
	enum device_result result =
		i2c_open(i2c, settings->device, settings->address, settings->khz, why);

	if (result == DEVICE_READY)
		i2c_cap(i2c, settings->max_message);
	return result;
}

enum device_result oled_port_open(struct oled_port *port, const struct bus_settings *settings,
                                  int spi_khz, struct reason *why)
{
	enum device_result result;

	port->on_spi = settings->kind == BUS_SPI;
	port->spi_failed = false;
	if (port->on_spi)
		result = spi_open(&port->spi, settings->device, SPI_MODE_0,
		                  settings->khz ? settings->khz : spi_khz, why);
	else
		result = open_i2c(&port->i2c, settings, why);
	if (result != DEVICE_READY)
		return result;
	return pin_group_claim(&port->pins, settings, RS_PIN | RESET_PIN, RESET_PIN, why);
}

void oled_port_close(struct oled_port *port)
{
	pin_group_release(&port->pins);
	i2c_close(&port->i2c);
	spi_close(&port->spi);
}

void oled_port_reset(struct oled_port *port)
{
	if (!(port->pins.pins & RESET_PIN))
		return;
	pin_group_set(&port->pins, 0);
	pause_until(clock_now() + RESET_TIME);
	pin_group_set(&port->pins, RESET_PIN);
	pause_until(clock_now() + RESET_TIME);
}

static void send_spi(struct oled_port *port, enum oled_bytes kind, const uint8_t *bytes, int count)
{
	pin_group_set(&port->pins, kind == OLED_PIXELS ? RESET_PIN | RS_PIN : RESET_PIN);
	if (!port->pins.error && !port->spi_failed)
		port->spi_failed = !spi_write(&port->spi, bytes, (size_t)count, &port->spi_failure);
}

static void send_i2c(struct i2c *i2c, enum oled_bytes kind, const uint8_t *bytes, int count)
{
	for (int i = 0; i < count; i++)
		i2c_put(i2c, bytes[i], (int)kind, 0);
	i2c_flush(i2c);
}

void oled_port_send(struct oled_port *port, enum oled_bytes kind, const uint8_t *bytes, int count)
{
	if (port->on_spi)
		send_spi(port, kind, bytes, count);
	else
		send_i2c(&port->i2c, kind, bytes, count);
}

/* On I2C that is two more messages, each with an address and a control byte. */
int oled_port_overhead(const struct oled_port *port)
{
	return port->on_spi ? 0 : 4;
}

bool oled_port_finish(struct oled_port *port, struct reason *why)
{
	if (!pin_group_check(&port->pins, why))
		return false;
	if (!port->on_spi)
		return i2c_finish(&port->i2c, why);
	if (port->spi_failed)
		*why = port->spi_failure;
	return !port->spi_failed;
}
