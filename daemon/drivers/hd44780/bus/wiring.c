#include "daemon/drivers/hd44780/bus/wiring.h"

struct bus_costs costs_with(const struct timing *timing, int64_t overhead)
{
	return (struct bus_costs){
		.command = (int32_t)(timing->command + overhead),
		.data = (int32_t)(timing->data + overhead),
		.clear = (int32_t)(timing->clear + overhead),
	};
}

struct timing timing_in_steps(const struct timing *timing, int64_t step)
{
	return (struct timing){
		.command = roundup(timing->command, step),
		.data = roundup(timing->data, step),
		.clear = roundup(timing->clear, step),
	};
}

size_t ops_run(const struct op *ops, size_t count, int64_t byte_time)
{
	size_t run = 1;

	while (run < count && ops[run].kind == ops->kind && ops[run - 1].busy_ns <= byte_time)
		run++;
	return run;
}
