/* Reading a request's members, so that whatever is wrong is reported with its path. */
#pragma once

#include <jansson.h>

#include "common/reason.h"
#include "protocol/error.h"

struct fault {
	enum error code;
	char path[256];
	char message[512];
};

struct node {
	json_t *value; /* NULL where the member is absent, or null */
	const struct node *parent;
	const char *key; /* NULL for an element of an array */
	size_t index;
	struct fault *fault;
};

/* Parses one request. The node's value is the caller's to release. */
bool node_parse(struct node *root, const char *text, size_t size, struct fault *fault);

struct node node_member(const struct node *object, const char *key);
struct node node_element(const struct node *array, size_t index);

/* Each of these is always false. */
bool node_fail(const struct node *node, enum error code, const char *format, ...) PRINTF(3, 4);
bool node_fail_member(const struct node *object, const char *key, enum error code,
                      const char *format, ...) PRINTF(4, 5);
bool node_fail_too_long(const struct node *request);
bool node_fail_type(const struct node *node, const char *expected);

/* An object, with no members but those in one of the two lists. `more` may be NULL. */
bool node_is_object(const struct node *node, const char *const *keys, const char *const *more);
bool node_is_array(const struct node *node);
bool node_is_name(const struct node *node, const char *name, size_t size);
bool node_has(const struct node *object, const char *key);

/* These read the node itself. */
bool node_as_number(const struct node *node, double min, double max, double *result);
bool node_as_int(const struct node *node, int min, int max, int *result);
bool node_as_name(const struct node *node, const char **result);
bool node_as_choice(const struct node *node, const char *const *names, int *result);

/* These read a member, and leave the result alone if it is absent. */
bool node_int(const struct node *object, const char *key, int min, int max, int *result);
bool node_number(const struct node *object, const char *key, double min, double max,
                 double *result);
bool node_seconds(const struct node *object, const char *key, double min, int64_t *ns);
bool node_flag(const struct node *object, const char *key, bool *result);
bool node_string(const struct node *object, const char *key, const char **result);
bool node_name(const struct node *object, const char *key, const char **result);
bool node_choice(const struct node *object, const char *key, const char *const *names, int *result);

/* A list of names for the functions above. */
#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })
