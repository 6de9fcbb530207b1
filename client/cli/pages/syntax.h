/* The two small languages inside pages.conf: a row's template, and the condition of `when`. */
#pragma once

#include "client/cli/pages/source.h"
#include "common/reason.h"

enum { MAX_FIELDS = 64 };

enum field_kind {
	FIELD_TEXT,
	FIELD_VALUE,
	FIELD_GAP,
	FIELD_BAR,
	FIELD_SPARK,
	FIELD_ICON,
	FIELD_BIG
};

/* A run of literal text, or what one pair of braces stands for. */
struct field {
	enum field_kind kind;
	char *text;   /* of FIELD_TEXT */
	int icon;     /* of FIELD_ICON: an index into `icons` */
	int source;   /* the index of the value that it shows, or -1 */
	int width;    /* or 0 */
	int decimals; /* or -1 */
};

struct row {
	struct field *fields;
	size_t count;
};

/* The outcomes of a comparison, as bits: "<=" is IS_LESS | IS_EQUAL. */
enum { IS_LESS = 1, IS_EQUAL = 2, IS_GREATER = 4 };

struct condition {
	int source;   /* -1 for a page without `when` */
	int outcomes; /* those that make it true; 0 for a value alone */
	char *operand;
	double number; /* the operand's, or NAN */
};

/* Both add the built-in values that they use to `sources`. Free the result even after failure. */
bool row_parse(struct row *row, const char *text, struct sources *sources, struct reason *why);
bool condition_parse(struct condition *condition, const char *text, struct sources *sources,
                     struct reason *why);

void row_free(struct row *row);

/* Whether a row could refer to a value of this name. */
bool syntax_check_value_name(const char *name, struct reason *why);
