/* The keys of [lcdproc]. */
#pragma once

#include "daemon/config/encoding.h"
#include "daemon/config/option.h"

/* Which of the LCDproc screens have the beating heart. */
enum heartbeat_rule { HEARTBEAT_OPT_IN, HEARTBEAT_OPT_OUT, HEARTBEAT_ALWAYS, HEARTBEAT_NEVER };

struct lcdproc_settings {
	char encoding_name[64];
	struct encoding encoding;
	enum heartbeat_rule heartbeat;
};

/* Ends in an empty row. */
extern const struct config_option lcdproc_options[];

/* Looks up the encoding, which may depend on the ROM. */
bool lcdproc_settings_finish(struct lcdproc_settings *settings, enum rom rom, const struct ini *ini,
                             struct reason *why);

/* Once the settings are finished, makes their encoding anew for another ROM. */
void lcdproc_settings_set_rom(struct lcdproc_settings *settings, enum rom rom);
