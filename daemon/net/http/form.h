/* The fields of a form or a query, as the members of an object. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "daemon/screens/node.h"

/* Adds one field. Those whose member is a flag or a number become one, where they read as one. */
void form_add(json_t *fields, const char *name, const char *bytes, size_t size);

/* Both return a new object, or NULL if it does not parse. */
json_t *form_parse(const char *text);
json_t *form_parse_multipart(const char *content_type, const char *bytes, size_t size);

/* Fails if form_parse() would cut a value of `text` short. */
bool form_check_whole(const char *text, const struct node *request);
