/*
 * A pixel OLED's I2C or SPI port, with its D/C and reset lines. After a failure nothing more is
 * sent, and oled_port_finish() reports it.
 */
#pragma once

#include "daemon/drivers/pin_group.h"
#include "daemon/io/i2c.h"
#include "daemon/io/spi.h"

/* These are also the control bytes that begin an I2C message. */
enum oled_bytes { OLED_COMMANDS = 0x00, OLED_PIXELS = 0x40 };

/* All zeros is closed. */
struct oled_port {
	bool on_spi;
	struct i2c i2c;
	struct spi spi;
	struct pin_group pins;
	bool spi_failed;
	struct reason spi_failure;
};

/* `spi_khz` is the clock to use unless the settings give one. They must outlive the port. */
enum device_result oled_port_open(struct oled_port *port, const struct bus_settings *settings,
                                  int spi_khz, struct reason *why);

void oled_port_close(struct oled_port *port);

/* Pulses the reset line, if there is one. */
void oled_port_reset(struct oled_port *port);

void oled_port_send(struct oled_port *port, enum oled_bytes kind, const uint8_t *bytes, int count);

/* The bytes on the wire that it takes to put commands between two runs of pixels, besides them. */
int oled_port_overhead(const struct oled_port *port);

/* Whether all has gone well since the port was opened. */
bool oled_port_finish(struct oled_port *port, struct reason *why);
