/*
 * A GPIO chip, in both versions of the kernel's interface. A lock on the file "lines" marks a line
 * as taken, and a byte in the pipe "edges-N" is an edge on line N.
 */
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "common/clock.h"
#include "tests/standin/standin.h"

/* How a program wants its lines, whichever version it speaks. Masks have a bit a line of the
 * handle. */
struct config {
	bool output, pull_up, edges;
	uint64_t levels;
};

/* From a bit for each line of the handle to a bit for each line of the chip. */
static int64_t spread(const struct handle *handle, uint64_t mask)
{
	int64_t lines = 0;

	for (unsigned i = 0; i < handle->line_count; i++)
		lines |= (int64_t)(mask >> i & 1) << handle->lines[i];
	return lines;
}

static void assign(int64_t *set, int64_t lines, int64_t members)
{
	__atomic_fetch_and(set, ~lines | members, __ATOMIC_RELAXED);
	__atomic_fetch_or(set, lines & members, __ATOMIC_RELAXED);
}

static struct module *module_on_lines(struct bench *bench)
{
	return bench->modules[0].wiring >= BUS_GPIO ? &bench->modules[0] : NULL;
}

static void update_module(struct bench *bench)
{
	bench->counters.calls++;
	if (module_on_lines(bench))
		module_drive(module_on_lines(bench), bench->outputs, bench->high,
		             quirks_post(clock_now()));
}

static int set_levels(struct handle *handle, uint64_t mask, uint64_t levels)
{
	if (spread(handle, mask) & ~handle->bench->outputs)
		return fail(EPERM);
	assign(&handle->bench->high, spread(handle, mask), spread(handle, levels));
	update_module(handle->bench);
	return 0;
}

static uint64_t get_levels(struct handle *handle)
{
	struct bench *bench = handle->bench;
	const struct module *module = module_on_lines(bench);
	int64_t high = bench->pulled_up | bench->powered;
	uint64_t levels = 0;

	for (int pin = PIN_D0; module && pin < PIN_RS; pin++)
		high |= module->pins[pin] < 0 ? 0 : INT64_C(1) << module->pins[pin];
	high &= ~bench->grounded & ~(module ? module_pulls_low(module) : 0);
	high = (high & ~bench->outputs) | (bench->high & bench->outputs);
	for (unsigned i = 0; i < handle->line_count; i++)
		levels |= (uint64_t)(high >> handle->lines[i] & 1) << i;
	bench->counters.calls++;
	if (the_quirks()->posted_writes)
		the_quirks()->posted_at = 0;
	return levels;
}

static int configure(struct handle *handle, struct config config)
{
	struct bench *bench = handle->bench;
	int64_t lines = spread(handle, UINT64_MAX);

	assign(&bench->pulled_up, lines, config.pull_up ? lines : 0);
	assign(&bench->high, lines, spread(handle, config.levels));
	assign(&bench->outputs, lines, config.output ? lines : 0);
	if (!config.edges)
		update_module(bench);
	return 0;
}

static uint64_t v1_levels(const uint8_t *values)
{
	uint64_t levels = 0;

	for (int i = 0; i < HANDLE_LINES; i++)
		levels |= (uint64_t)(values[i] != 0) << i;
	return levels;
}

static struct config v1_config(uint32_t flags, uint64_t levels, bool edges)
{
	return (struct config){ flags & GPIOHANDLE_REQUEST_OUTPUT,
		                flags & GPIOHANDLE_REQUEST_BIAS_PULL_UP, edges, levels };
}

static struct config v2_config(const struct gpio_v2_line_config *wanted)
{
	struct config config = { .levels = 0 };
	uint64_t flags = wanted->flags;

	for (unsigned i = 0; i < wanted->num_attrs; i++) {
		const struct gpio_v2_line_config_attribute *each = &wanted->attrs[i];

		if (each->attr.id == GPIO_V2_LINE_ATTR_ID_FLAGS)
			flags = each->attr.flags;
		else if (each->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
			config.levels |= each->attr.values & each->mask;
	}
	config.output = flags & GPIO_V2_LINE_FLAG_OUTPUT;
	config.pull_up = flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
	config.edges = flags & (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING);
	return config;
}

static int lines_ioctl(struct handle *handle, unsigned request, void *argument)
{
	struct gpiohandle_data *data = argument;
	struct gpiohandle_config *config = argument;
	struct gpio_v2_line_values *values = argument;

	switch (request) {
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return set_levels(handle, UINT64_MAX, v1_levels(data->values));
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return set_levels(handle, values->mask, values->bits);
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		return configure(
			handle, v1_config(config->flags, v1_levels(config->default_values), false));
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		return configure(handle, v2_config(argument));
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		for (uint64_t levels = get_levels(handle), i = 0; i < handle->line_count; i++)
			data->values[i] = levels >> i & 1;
		return 0;
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		values->bits = get_levels(handle) & values->mask;
		return 0;
	default:
		return fail(ENOTTY);
	}
}

/*
 * An 'e' says only that there was an edge. An 'r' or an 'f' is a rising or a falling one, and its
 * time follows in 8 bytes. Any other byte is a chip that has gone.
 */
static ssize_t edges_read(struct handle *handle, void *buffer, size_t size)
{
	struct gpio_v2_line_event event = { 0 }; /* the first version's begins the same way */
	char signal;

	if (syscall(SYS_read, handle->fd, &signal, 1) < 0)
		return -1;
	if (signal == 'r' || signal == 'f') {
		event.id = signal == 'r' ? GPIO_V2_LINE_EVENT_RISING_EDGE
		                         : GPIO_V2_LINE_EVENT_FALLING_EDGE;
		syscall(SYS_read, handle->fd, &event.timestamp_ns, sizeof event.timestamp_ns);
	} else if (signal != 'e') {
		return fail(ENODEV);
	}
	size = size % sizeof event ? sizeof(struct gpioevent_data) : sizeof event;
	memcpy(buffer, &event, size);
	return (ssize_t)size;
}

static int take_lines(struct handle *handle, const uint32_t *offsets, unsigned count)
{
	for (; handle->line_count < count; handle->line_count++) {
		unsigned offset = offsets[handle->line_count];
		struct flock lock = { .l_type = F_WRLCK, .l_start = (off_t)offset, .l_len = 1 };

		if (offset >= CHIP_LINES || handle->line_count == HANDLE_LINES)
			return EINVAL;
		if (fcntl(handle->fd, F_OFD_SETLK, &lock))
			return EBUSY;
		handle->lines[handle->line_count] = offset;
	}
	return 0;
}

static int grant(int *fd, const uint32_t *offsets, unsigned count, struct config config)
{
	struct handle *handle =
		handle_open("lines", O_RDWR | O_CLOEXEC, (struct handle){ .ioctl = lines_ioctl });
	int error = handle ? take_lines(handle, offsets, count) : EMFILE;
	char pipe_name[32];

	if (!error && config.edges) {
		struct handle watcher = *handle;

		watcher.read = edges_read;
		watcher.lock_fd = handle->fd;
		snprintf(pipe_name, sizeof pipe_name, "edges-%u", offsets[0]);
		handle = handle_open(pipe_name, O_RDWR | O_CLOEXEC, watcher);
		error = handle ? 0 : EMFILE;
	}
	if (error) {
		if (handle)
			close(handle->fd);
		return fail(error);
	}
	*fd = handle->fd;
	return configure(handle, config);
}

static int name_line(char name[GPIO_MAX_NAME_SIZE], unsigned offset)
{
	snprintf(name, GPIO_MAX_NAME_SIZE, "GPIO%u", offset);
	return offset < CHIP_LINES ? 0 : fail(EINVAL);
}

static int chip_ioctl(struct handle *handle, unsigned request, void *argument)
{
	struct gpiochip_info *chip = argument;
	struct gpioline_info *line = argument;
	struct gpio_v2_line_info *line_v2 = argument;
	struct gpiohandle_request *plain = argument;
	struct gpioevent_request *events = argument;
	struct gpio_v2_line_request *v2 = argument;

	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		*chip = (struct gpiochip_info){ .name = "gpiochip", .lines = CHIP_LINES };
		memcpy(chip->label, handle->bench->label, sizeof chip->label);
		return 0;
	case GPIO_GET_LINEINFO_IOCTL:
		return name_line(line->name, line->line_offset);
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return name_line(line_v2->name, line_v2->offset);
	case GPIO_GET_LINEHANDLE_IOCTL:
		return grant(&plain->fd, plain->lineoffsets, plain->lines,
		             v1_config(plain->flags, v1_levels(plain->default_values), false));
	case GPIO_GET_LINEEVENT_IOCTL:
		return grant(&events->fd, &events->lineoffset, 1,
		             v1_config(events->handleflags, 0, true));
	case GPIO_V2_GET_LINE_IOCTL:
		return grant(&v2->fd, v2->offsets, v2->num_lines, v2_config(&v2->config));
	default:
		return fail(ENOTTY);
	}
}

const struct handle chip_handle = { .ioctl = chip_ioctl };
