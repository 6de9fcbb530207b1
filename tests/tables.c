/* Prints the daemon's tables as JSON, for the tests that hold the manual to them. */
#include <jansson.h>
#include <stdlib.h>

#include "daemon/config/config.h"
#include "daemon/scene/icon.h"

int main(void)
{
	json_t *options = json_array(), *suffixes = json_array(), *icon_names = json_array();

	for (size_t i = 0; config_option_at(i); i++) {
		const struct config_option *option = config_option_at(i);

		json_array_append_new(options, json_pack("[s s s?]", option->section, option->key,
		                                         option->fallback));
	}
	for (size_t i = 0; token_suffixes[i]; i++)
		json_array_append_new(suffixes, json_string(token_suffixes[i]));
	for (size_t i = 0; icon_name(i); i++)
		json_array_append_new(icon_names, json_string(icon_name(i)));

	json_t *tables = json_pack("{so so so}", "options", options, "token_suffixes", suffixes,
	                           "icons", icon_names);
	int failed = json_dumpf(tables, stdout, 0);

	json_decref(tables);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
