#include "client/cli/sensors.h"

#include <glob.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>

#include "common/macros.h"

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

	while (file && !found && fgets(line, sizeof line, file))
		found = !strncmp(line, key, strlen(key)) &&
		        parse_numbers(line + strlen(key), numbers, count);
	if (file)
		fclose(file);
	return found;
}

struct size {
	char text[12];
};

/* At most four characters, as in 512B, 1.5K or 120G. */
static struct size size_of(double bytes)
{
	const char *unit = "BKMGTPE";
	struct size size;

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1024;
	snprintf(size.text, sizeof size.text, "%.*f%c", *unit != 'B' && bytes < 9.95, bytes, *unit);
	return size;
}

static bool read_share(struct reading *reading, const char *label, double part, double whole)
{
	reading->fraction = whole > 0 ? MAX(0, MIN(part / whole, 1)) : 0;
	snprintf(reading->label, sizeof reading->label, "%s", label);
	snprintf(reading->value, sizeof reading->value, "%.0f%%", 100 * reading->fraction);
	return true;
}

/* The first reading is the average since boot. */
bool sensor_cpu(struct probe *probe, UNUSED int64_t now, struct reading *reading)
{
	enum { IDLE = 3, IO_WAIT = 4, STATES = 8 };
	double ticks[STATES], load[3], total = 0;

	if (!read_numbers(probe->root, "/proc/stat", "cpu ", ticks, STATES))
		return false;
	for (int i = 0; i < STATES; i++)
		total += ticks[i];

	double busy = total - ticks[IDLE] - ticks[IO_WAIT];

	read_share(reading, "CPU", busy - probe->cpu_busy, total - probe->cpu_total);
	probe->cpu_busy = busy;
	probe->cpu_total = total;
	if (read_numbers(probe->root, "/proc/loadavg", "", load, 3))
		snprintf(reading->detail, sizeof reading->detail, "Load %.1f %.1f %.1f", load[0],
		         load[1], load[2]);
	return true;
}

bool sensor_memory(struct probe *probe, UNUSED int64_t now, struct reading *reading)
{
	double total, available;

	if (!read_numbers(probe->root, "/proc/meminfo", "MemTotal:", &total, 1) ||
	    !read_numbers(probe->root, "/proc/meminfo", "MemAvailable:", &available, 1))
		return false;
	snprintf(reading->detail, sizeof reading->detail, "%s of %s",
	         size_of(1024 * (total - available)).text, size_of(1024 * total).text);
	return read_share(reading, "Memory", total - available, total);
}

/* As df(1) counts: the blocks set aside for root are neither used nor free. */
bool sensor_disk(struct probe *probe, UNUSED int64_t now, struct reading *reading)
{
	char label[sizeof reading->label];
	struct statvfs disk;

	if (statvfs(probe->disk, &disk))
		return false;

	double used = (double)(disk.f_blocks - disk.f_bfree), available = (double)disk.f_bavail;

	snprintf(label, sizeof label, "Disk %s", probe->disk);
	snprintf(reading->detail, sizeof reading->detail, "%s free",
	         size_of(available * (double)disk.f_frsize).text);
	return read_share(reading, label, used, used + available);
}

struct traffic {
	char name[32];
	double received, sent;
};

static bool read_traffic(const struct probe *probe, struct traffic *best)
{
	enum { RECEIVED = 0, SENT = 8 };
	FILE *file = open_file(probe->root, "/proc/net/dev");
	char line[512];

	*best = (struct traffic){ .received = -1 };
	while (file && fgets(line, sizeof line, file)) {
		char *colon = strchr(line, ':'), *name = line + strspn(line, " ");
		double counts[SENT + 1];

		if (!colon || !parse_numbers(colon + 1, counts, COUNT(counts)))
			continue;
		*colon = '\0';
		if ((probe->interface ? !strcmp(name, probe->interface)
		                      : strcmp(name, "lo") != 0) &&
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

/* The bar is full at the highest rate so far, since few links tell their speed. */
bool sensor_network(struct probe *probe, int64_t now, struct reading *reading)
{
	double seconds = (double)(now - probe->counted_at) / SECOND, in = 0, out = 0;
	struct traffic traffic;

	if (!read_traffic(probe, &traffic))
		return false;
	if (!strcmp(traffic.name, probe->counted) && seconds > 0) {
		in = MAX(traffic.received - probe->received, 0) / seconds;
		out = MAX(traffic.sent - probe->sent, 0) / seconds;
	}
	memcpy(probe->counted, traffic.name, sizeof probe->counted);
	probe->received = traffic.received;
	probe->sent = traffic.sent;
	probe->counted_at = now;
	probe->peak = MAX(MAX(probe->peak, in + out), 100 * 1024);
	reading->fraction = (in + out) / probe->peak;
	snprintf(reading->label, sizeof reading->label, "Net %s", traffic.name);
	snprintf(reading->value, sizeof reading->value, "%s/s", size_of(in + out).text);
	snprintf(reading->detail, sizeof reading->detail, "In %s Out %s", size_of(in).text,
	         size_of(out).text);
	return true;
}

/* The hottest sensor. Readings beyond any that a chip survives come from unconnected inputs. */
bool sensor_temperature(struct probe *probe, UNUSED int64_t now, struct reading *reading)
{
	static const char *const patterns[] = { "/sys/class/thermal/thermal_zone*/temp",
		                                "/sys/class/hwmon/hwmon*/temp*_input" };
	double hottest = -INFINITY, millidegrees;

	for (size_t i = 0; i < COUNT(patterns); i++) {
		char pattern[PATH_MAX];
		glob_t found;

		snprintf(pattern, sizeof pattern, "%s%s", probe->root, patterns[i]);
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
	read_share(reading, "Temperature", hottest, 100);
	snprintf(reading->value, sizeof reading->value, "%.0f°C", hottest);
	snprintf(reading->detail, sizeof reading->detail, "%.0f°F", hottest * 1.8 + 32);
	return true;
}
