#include "client/cli/pages/sensors.h"

#include <glob.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#include "client/cli/number.h"
#include "common/clock.h"
#include "common/clock_format.h"
#include "common/macros.h"
#include "common/network.h"

static FILE *open_file(const char *root, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof path, "%s%s", root, name);
	return fopen(path, "re");
}

static bool parse_numbers(const char *text, double *numbers, size_t count)
{
	for (char *end; count--; text = end) {
		*numbers++ = strtod(text, &end);
		if (end == text)
			return false;
	}
	return true;
}

/* Reads the numbers after `key` on the first line that starts with it. */
static bool read_numbers(const char *root, const char *name, const char *key, double *numbers,
                         size_t count)
{
	FILE *file = open_file(root, name);
	char line[512];
	bool found = false;

	if (!file)
		return false;
	while (!found && fgets(line, sizeof line, file))
		if (!strncmp(line, key, strlen(key)))
			found = parse_numbers(line + strlen(key), numbers, count);
	fclose(file);
	return found;
}

static struct number_text size_of(double bytes)
{
	return number_as_bytes(bytes, -1);
}

static bool set_number(struct reading *reading, double number, double full_scale)
{
	reading->number = number;
	reading->full_scale = full_scale;
	return true;
}

static bool read_share(struct reading *reading, const char *label, double part, double whole)
{
	double percent = 100 * number_fraction(part, 0, whole);

	snprintf(reading->label, sizeof reading->label, "%s", label);
	snprintf(reading->value, sizeof reading->value, "%.0f%%", percent);
	return set_number(reading, percent, 100);
}

/* The first reading can only be the average since boot. */
bool sensor_cpu(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	enum { IDLE = 3, IO_WAIT = 4, STATES = 8 };
	double ticks[STATES], load[3], total = 0;

	if (!read_numbers(state->root, "/proc/stat", "cpu ", ticks, STATES))
		return false;
	for (int i = 0; i < STATES; i++)
		total += ticks[i];

	double busy = total - ticks[IDLE] - ticks[IO_WAIT];

	read_share(reading, "CPU", busy - state->cpu_busy, total - state->cpu_total);
	reading->provisional = state->cpu_total == 0;
	state->cpu_busy = busy;
	state->cpu_total = total;
	if (read_numbers(state->root, "/proc/loadavg", "", load, 3))
		snprintf(reading->detail, sizeof reading->detail, "Load %.1f %.1f %.1f", load[0],
		         load[1], load[2]);
	return true;
}

bool sensor_memory(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	double total, available;

	if (!read_numbers(state->root, "/proc/meminfo", "MemTotal:", &total, 1) ||
	    !read_numbers(state->root, "/proc/meminfo", "MemAvailable:", &available, 1))
		return false;
	snprintf(reading->detail, sizeof reading->detail, "%s of %s",
	         size_of(1024 * (total - available)).text, size_of(1024 * total).text);
	return read_share(reading, "Memory", total - available, total);
}

/* As df(1) counts: the blocks set aside for root are neither used nor free. */
bool sensor_disk(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	char label[sizeof reading->label];
	struct statvfs disk;

	if (statvfs(state->argument, &disk))
		return false;

	double used = (double)(disk.f_blocks - disk.f_bfree), available = (double)disk.f_bavail;

	snprintf(label, sizeof label, "Disk %s", state->argument);
	snprintf(reading->detail, sizeof reading->detail, "%s free",
	         size_of(available * (double)disk.f_frsize).text);
	return read_share(reading, label, used, used + available);
}

bool sensor_disk_free(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	struct statvfs disk;

	if (statvfs(state->argument, &disk))
		return false;

	double block = (double)disk.f_frsize;

	return set_number(reading, (double)disk.f_bavail * block, (double)disk.f_blocks * block);
}

struct traffic {
	char name[32];
	double received, sent;
};

static bool is_wanted(const struct sensor_state *state, const char *interface)
{
	if (state->argument)
		return !strcmp(interface, state->argument);
	return strcmp(interface, "lo") != 0;
}

/* The byte counters of the interface that was asked for, or else of the busiest. */
static bool read_traffic(const struct sensor_state *state, struct traffic *best)
{
	enum { RECEIVED = 0, SENT = 8 };
	FILE *file = open_file(state->root, "/proc/net/dev");
	char line[512];

	*best = (struct traffic){ .received = -1 };
	while (file && fgets(line, sizeof line, file)) {
		char *colon = strchr(line, ':'), *name = line + strspn(line, " ");
		double counts[SENT + 1];

		if (!colon || !parse_numbers(colon + 1, counts, COUNT(counts)))
			continue;
		*colon = '\0';
		if (is_wanted(state, name) &&
		    counts[RECEIVED] + counts[SENT] > best->received + best->sent) {
			*best = (struct traffic){ .received = counts[RECEIVED],
				                  .sent = counts[SENT] };
			snprintf(best->name, sizeof best->name, "%.31s", name);
		}
	}
	if (file)
		fclose(file);
	return *best->name;
}

/* Bytes a second since the last reading. */
static bool read_rates(struct sensor_state *state, int64_t now, struct reading *reading,
                       struct traffic *rates)
{
	double seconds = (double)(now - state->counted_at) / SECOND;
	struct traffic counts;

	if (!read_traffic(state, &counts))
		return false;
	*rates = (struct traffic){ 0 };
	reading->provisional = strcmp(counts.name, state->counted) != 0 || seconds <= 0;
	if (!reading->provisional) {
		rates->received = MAX(counts.received - state->received, 0) / seconds;
		rates->sent = MAX(counts.sent - state->sent, 0) / seconds;
	}
	memcpy(state->counted, counts.name, sizeof state->counted);
	state->received = counts.received;
	state->sent = counts.sent;
	state->counted_at = now;
	return true;
}

/* A bar is full at the highest rate so far, since few links tell their speed. */
static bool set_rate(struct sensor_state *state, struct reading *reading, double rate)
{
	state->peak = MAX(MAX(state->peak, rate), 100 * 1024);
	return set_number(reading, rate, state->peak);
}

bool sensor_network(struct sensor_state *state, int64_t now, struct reading *reading)
{
	struct traffic rates;

	if (!read_rates(state, now, reading, &rates))
		return false;
	snprintf(reading->label, sizeof reading->label, "Net %s", state->counted);
	snprintf(reading->value, sizeof reading->value, "%s/s",
	         size_of(rates.received + rates.sent).text);
	snprintf(reading->detail, sizeof reading->detail, "In %s Out %s",
	         size_of(rates.received).text, size_of(rates.sent).text);
	return set_rate(state, reading, rates.received + rates.sent);
}

bool sensor_rx(struct sensor_state *state, int64_t now, struct reading *reading)
{
	struct traffic rates;

	if (!read_rates(state, now, reading, &rates))
		return false;
	return set_rate(state, reading, rates.received);
}

bool sensor_tx(struct sensor_state *state, int64_t now, struct reading *reading)
{
	struct traffic rates;

	if (!read_rates(state, now, reading, &rates))
		return false;
	return set_rate(state, reading, rates.sent);
}

/* The signal in percent: 0 at -100 dBm, and 100 from -50 dBm on. */
bool sensor_wifi(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	FILE *file = open_file(state->root, "/proc/net/wireless");
	char line[512], name[32], text[16];
	double level = 0;

	if (!file)
		return false;
	while (level == 0 && fgets(line, sizeof line, file)) {
		if (sscanf(line, " %31[^:]: %*s %*s %15s", name, text) == 2 &&
		    is_wanted(state, name))
			level = strtod(text, NULL);
		if (level <= -256) /* not associated */
			level = 0;
	}
	fclose(file);
	if (level == 0)
		return false;
	if (level > 0) /* some drivers give a percentage themselves */
		return set_number(reading, MIN(level, 100), 100);
	return set_number(reading, 100 * number_fraction(level, -100, -50), 100);
}

/* The hottest sensor. Readings beyond any that a chip survives come from unconnected inputs. */
bool sensor_temperature(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	static const char *const patterns[] = { "/sys/class/thermal/thermal_zone*/temp",
		                                "/sys/class/hwmon/hwmon*/temp*_input" };
	double hottest = -INFINITY, millidegrees;

	for (size_t i = 0; i < COUNT(patterns); i++) {
		char pattern[PATH_MAX];
		glob_t found;

		snprintf(pattern, sizeof pattern, "%s%s", state->root, patterns[i]);
		if (glob(pattern, GLOB_NOSORT, NULL, &found))
			continue;
		for (size_t j = 0; j < found.gl_pathc; j++)
			if (read_numbers("", found.gl_pathv[j], "", &millidegrees, 1) &&
			    millidegrees < 125000)
				hottest = MAX(hottest, millidegrees / 1000);
		globfree(&found);
	}
	if (isinf(hottest))
		return false;
	snprintf(reading->label, sizeof reading->label, "Temperature");
	snprintf(reading->value, sizeof reading->value, "%.0f°C", hottest);
	snprintf(reading->detail, sizeof reading->detail, "%.0f°F", hottest * 1.8 + 32);
	return set_number(reading, hottest, 100);
}

bool sensor_load(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	double load;

	if (!read_numbers(state->root, "/proc/loadavg", "", &load, 1))
		return false;
	return set_number(reading, load, (double)sysconf(_SC_NPROCESSORS_ONLN));
}

bool sensor_uptime(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	double seconds;

	if (!read_numbers(state->root, "/proc/uptime", "", &seconds, 1))
		return false;
	return set_number(reading, seconds, seconds);
}

bool sensor_hostname(UNUSED struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	if (gethostname(reading->text, sizeof reading->text))
		return false;
	reading->text[strcspn(reading->text, ".")] = '\0';
	return true;
}

static bool read_address(int family, const char *interface, struct reading *reading)
{
	struct host_address address;

	if (!network_address(family, interface, &address))
		return false;
	snprintf(reading->text, sizeof reading->text, "%s", address.text);
	return true;
}

bool sensor_ip(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	return read_address(AF_INET, state->argument, reading);
}

bool sensor_ip6(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	return read_address(AF_INET6, state->argument, reading);
}

bool sensor_time(struct sensor_state *state, UNUSED int64_t now, struct reading *reading)
{
	int64_t wall = clock_read(CLOCK_REALTIME);

	reading->changes_in =
		clock_format(reading->text, sizeof reading->text, state->argument, wall);
	return true;
}
