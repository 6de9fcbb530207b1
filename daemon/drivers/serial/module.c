#include "daemon/drivers/serial/module.h"

void module_send(struct module *module, const uint8_t *bytes, size_t size)
{
	if (!module->failed)
		module->failed = !uart_send(&module->uart, bytes, size, &module->why);
}

size_t module_receive(struct module *module, uint8_t *bytes, size_t room, int64_t deadline)
{
	if (module->failed)
		return 0;

	int count = byte_stream_read(&module->uart.stream, bytes, room, deadline, &module->why);

	module->failed = count < 0;
	return (size_t)MAX(count, 0);
}

bool module_drain(struct module *module)
{
	uint8_t bytes[256];

	return module_receive(module, bytes, sizeof bytes, 0) > 0;
}

void module_set_speed(struct module *module, int baud)
{
	if (!module->failed)
		module->failed = !uart_set_speed(&module->uart, baud, &module->why);
}

void module_give_up(struct module *module)
{
	if (!module->failed)
		reason_set(&module->why,
		           "no answer on %s: check the cable, the controller and the baud rate",
		           module->bus->device);
	module->failed = true;
}
