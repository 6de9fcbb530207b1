/* The daemon's settings, as lcdmuxd.conf(5) describes them. */
#pragma once

#include "daemon/config/hardware.h"
#include "daemon/config/lcdproc.h"
#include "daemon/config/listen.h"
#include "daemon/config/tokens.h"
#include "daemon/input/key_roles.h"
#include "daemon/scene/settings.h"
#include "protocol/limits.h"

struct config {
	struct hardware_settings hardware;
	struct scene_settings scene;
	struct key_roles keys;
	struct listen_settings listen;
	struct lcdproc_settings lcdproc;
	char state[512]; /* empty is off */
	char farewell[512];
	struct tokens tokens;
};

/* Compares two settings. They start as zeros, so their padding is equal too. */
#define SAME_BYTES(a, b) (!memcmp((const char *)&(a), (const char *)&(b), sizeof(a)))

#define CONFIG_PATH SYSCONFDIR "/lcdmux/lcdmuxd.conf"

/* A NULL path is CONFIG_PATH, which need not exist. `running` is NULL but for a reload. */
struct config *config_load(const char *path, const struct config *running, struct reason *why);
struct config *config_read(const struct ini *ini, struct reason *why);
void config_free(struct config *config);

/* Sets all that follows from the panel's size and ROM. `hardware` stays as the file has it. */
void config_set_shape(struct config *config, struct shape shape);

/* The keys of every section but [tokens], in turn. NULL past the last. */
const struct config_option *config_option_at(size_t index);
