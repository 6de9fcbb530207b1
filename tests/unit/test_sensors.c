#include "client/cli/number.h"
#include "tests/unit/unit.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "client/cli/pages/sensors.h"
#include "common/macros.h"

struct machine {
	char root[32];
	struct sensor_state state;
};

static int set_up(void **state)
{
	struct machine *machine = test_malloc(sizeof *machine);

	*machine = (struct machine){ "/tmp/lcdmux-XXXXXX", { .root = machine->root } };
	*state = machine;
	return !mkdtemp(machine->root);
}

static int remove_one(const char *path, UNUSED const struct stat *status, UNUSED int kind,
                      UNUSED struct FTW *walk)
{
	return remove(path);
}

static int tear_down(void **state)
{
	int failed = nftw(((struct machine *)*state)->root, remove_one, 8, FTW_DEPTH | FTW_PHYS);

	test_free(*state);
	return failed;
}

static void put(const struct machine *machine, const char *name, const char *text)
{
	char path[256];

	snprintf(path, sizeof path, "%s%s", machine->root, name);
	for (char *slash = path + strlen(machine->root); (slash = strchr(slash + 1, '/'));
	     *slash = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}

	FILE *file = fopen(path, "w");

	assert_non_null(file);
	fputs(text, file);
	fclose(file);
}

static void expect(struct machine *machine, sensor *sense, int64_t now, const char *expected)
{
	struct reading reading = { 0 };
	char text[512];

	assert_true(sense(&machine->state, now, &reading));
	snprintf(text, sizeof text, "%s|%s|%s|%.2f", reading.label, reading.value, reading.detail,
	         number_fraction(reading.number, 0, reading.full_scale));
	assert_string_equal(text, expected);
}

static void cpu_is_the_busy_share_since_the_last_reading(void **state)
{
	put(*state, "/proc/loadavg", "0.52 1.00 12.25 1/99 7\n");
	put(*state, "/proc/stat",
	    "cpu  5000000010 0 0 5000000000 10 0 0 0 0 0\ncpu0 1 1 1 1 1 1 1 1\n");
	expect(*state, sensor_cpu, 0, "CPU|50%|Load 0.5 1.0 12.2|0.50");
	put(*state, "/proc/stat", "cpu  5000000030 0 5 5000000070 15 0 0 0 20 0\n");
	expect(*state, sensor_cpu, 0, "CPU|25%|Load 0.5 1.0 12.2|0.25");
}

static void memory_counts_caches_as_free(void **state)
{
	put(*state, "/proc/meminfo",
	    "MemTotal: 2097152 kB\nMemFree: 1 kB\nMemAvailable: 1572864 kB\n");
	expect(*state, sensor_memory, 0, "Memory|25%|512M of 2.0G|0.25");
}

static void network_is_the_rate_of_the_busiest_interface(void **state)
{
	put(*state, "/proc/net/dev",
	    "Inter-| Receive\n    lo: 9000 0 0 0 0 0 0 0 9000\n"
	    "  eth0:1000 0 0 0 0 0 0 0 0\n wlan0: 5 0 0 0 0 0 0 0 5\n");
	expect(*state, sensor_network, SECOND, "Net eth0|0B/s|In 0B Out 0B|0.00");
	put(*state, "/proc/net/dev", "  eth0:103400 0 0 0 0 0 0 0 200\n");
	expect(*state, sensor_network, 3 * SECOND, "Net eth0|50K/s|In 50K Out 100B|0.50");
	put(*state, "/proc/net/dev", "  eth0:0 0 0 0 0 0 0 0 0\n");
	expect(*state, sensor_network, 4 * SECOND, "Net eth0|0B/s|In 0B Out 0B|0.00");
}

static void temperature_is_the_hottest_believable_one(void **state)
{
	struct machine *machine = *state;

	assert_false(sensor_temperature(&machine->state, 0, &(struct reading){ 0 }));
	put(machine, "/sys/class/thermal/thermal_zone0/temp", "-5000\n");
	expect(machine, sensor_temperature, 0, "Temperature|-5°C|23°F|0.00");
	put(machine, "/sys/class/hwmon/hwmon1/temp1_input", "50000\n");
	put(machine, "/sys/class/hwmon/hwmon1/temp2_input", "127000\n");
	expect(machine, sensor_temperature, 0, "Temperature|50°C|122°F|0.50");
}

static double number_from(struct machine *machine, sensor *sense, int64_t now)
{
	struct reading reading = { 0 };

	assert_true(sense(&machine->state, now, &reading));
	return reading.number;
}

static void rx_and_tx_are_bytes_a_second(void **state)
{
	put(*state, "/proc/net/dev", "  eth1:1000 0 0 0 0 0 0 0 500\n");
	assert_true(number_from(*state, sensor_rx, SECOND) == 0);
	put(*state, "/proc/net/dev", "  eth1:5000 0 0 0 0 0 0 0 600\n");
	assert_true(number_from(*state, sensor_rx, 3 * SECOND) == 2000);
	put(*state, "/proc/net/dev", "  eth1:5000 0 0 0 0 0 0 0 900\n");
	assert_true(number_from(*state, sensor_tx, 4 * SECOND) == 300);
}

static void wifi_is_the_signal_of_an_associated_interface(void **state)
{
	struct machine *machine = *state;

	put(machine, "/proc/net/wireless",
	    "Inter-| sta-|   Quality        |   Discarded packets\n"
	    " face | tus | link level noise |  nwid  crypt\n"
	    " wlan0: 0000    0.  -256.  -256        0      0\n"
	    " wlan1: 0000   35.  -75.  -256        0      0\n");
	assert_true(number_from(machine, sensor_wifi, 0) == 50);
	machine->state.argument = "wlan0";
	assert_false(sensor_wifi(&machine->state, 0, &(struct reading){ 0 }));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(cpu_is_the_busy_share_since_the_last_reading),
		cmocka_unit_test(memory_counts_caches_as_free),
		cmocka_unit_test(network_is_the_rate_of_the_busiest_interface),
		cmocka_unit_test(temperature_is_the_hottest_believable_one),
		cmocka_unit_test(rx_and_tx_are_bytes_a_second),
		cmocka_unit_test(wifi_is_the_signal_of_an_associated_interface),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
