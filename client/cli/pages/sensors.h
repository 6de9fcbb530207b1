/* Readings of this machine, mostly from /proc and /sys. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct reading {
	double number, full_scale;
	char text[256];     /* from a sensor that gives no number */
	bool provisional;   /* a rate, which is right only from the second reading on */
	int64_t changes_in; /* if that is known, or else 0 */
	char label[64], value[64], detail[128]; /* the reading in words, for `lcdmux monitor` */
};

/* Where to look, and what a rate remembers from one reading to the next. */
struct sensor_state {
	const char *root;     /* before /proc and /sys; empty but in tests */
	const char *argument; /* a path, a time format, or an interface, which may be NULL */
	double cpu_busy, cpu_total;
	char counted[32]; /* the interface of the counts below */
	double received, sent, peak;
	int64_t counted_at;
};

/* Each fills in a reading that was all zeros. False if the machine has no such thing. */
typedef bool sensor(struct sensor_state *state, int64_t now, struct reading *reading);
sensor sensor_cpu, sensor_load, sensor_memory, sensor_disk, sensor_disk_free, sensor_temperature;
sensor sensor_network, sensor_rx, sensor_tx, sensor_wifi, sensor_ip, sensor_ip6;
sensor sensor_hostname, sensor_uptime, sensor_time;
