/* One reader for each sender's body. It adds its requests to an array. */
#pragma once

#include <jansson.h>

typedef void webhook_reader(json_t *body, json_t *requests);

webhook_reader read_alertmanager, read_grafana_rule, read_uptime_kuma; /* monitors.c */
webhook_reader read_slack, read_discord;                               /* chat.c */
