#include "daemon/tools/setup/service.h"

#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CONFIG_FLAG " --config "

/* All that it prints goes to `out`. */
static bool systemctl(const char *verb, const char *flag, const struct service *service, int out)
{
	char unit[sizeof service->name + 16];
	const char *argv[] = { "systemctl", verb, flag, unit, NULL };
	posix_spawn_file_actions_t actions;
	int status = -1;
	pid_t child;

	snprintf(unit, sizeof unit, "%s.service", service->name);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, out, STDERR_FILENO);
	if (!posix_spawnp(&child, argv[0], &actions, NULL, (char **)argv, environ))
		waitpid(child, &status, 0);
	posix_spawn_file_actions_destroy(&actions);
	return status == 0;
}

static bool is_same_file(const char *a, const char *b)
{
	char real_a[PATH_MAX], real_b[PATH_MAX];

	if (!realpath(a, real_a) || !realpath(b, real_b))
		return !strcmp(a, b);
	return !strcmp(real_a, real_b);
}

static bool service_reads(const struct service *service, const char *path)
{
	char command[PATH_MAX] = "";
	FILE *out = tmpfile();

	if (!out)
		return false;
	if (systemctl("show", "--property=ExecStart", service, fileno(out)))
		if (pread(fileno(out), command, sizeof command - 1, 0) < 0)
			*command = '\0';
	fclose(out);

	char *config = strstr(command, CONFIG_FLAG);

	if (!config)
		return false;
	config += strlen(CONFIG_FLAG);
	config[strcspn(config, " \n")] = '\0';
	return is_same_file(config, path);
}

bool service_find(struct service *service, const char *path)
{
	const char *file = basename(path);

	if (!strcmp(file, "lcdmuxd.conf"))
		snprintf(service->name, sizeof service->name, "lcdmuxd");
	else
		snprintf(service->name, sizeof service->name, "lcdmuxd@%.*s",
		         (int)strcspn(file, "."), file);
	return service_reads(service, path);
}

bool service_start(const struct service *service)
{
	if (!systemctl("enable", "--quiet", service, STDERR_FILENO))
		return false;
	return systemctl("restart", "--quiet", service, STDERR_FILENO);
}
