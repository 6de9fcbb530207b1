/* Readings of this machine, from /proc and /sys. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct reading {
	char label[64], value[32], detail[64];
	double fraction; /* of the full scale */
};

/* Where to look, and what a rate remembers from one reading to the next. */
struct probe {
	const char *root; /* before /proc and /sys; empty but in tests */
	const char *disk;
	const char *interface; /* NULL for the busiest */
	double cpu_busy, cpu_total;
	char counted[32]; /* the interface of the counts below */
	double received, sent, peak;
	int64_t counted_at;
};

/* Each is false if the machine has no such thing. */
typedef bool sensor(struct probe *probe, int64_t now, struct reading *reading);
sensor sensor_cpu, sensor_memory, sensor_disk, sensor_network, sensor_temperature;
