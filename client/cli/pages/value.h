/* A source at work: when it is sampled, its latest sample, and those before. */
#pragma once

#include "client/cli/pages/job.h"
#include "client/cli/pages/sample.h"

struct value;

/* `source` must outlive the value, or be replaced with an equal one. */
struct value *value_new(const struct source *source);
void value_set_source(struct value *value, const struct source *source);

/* Kills its command, if one is running. */
void value_free(struct value *value);

/*
 * Takes in what its command has printed, and samples anew if it is `wanted` and that is due.
 * Returns when to call again at the latest, which may be NEVER.
 */
int64_t value_update(struct value *value, bool wanted, int64_t now);

/* Tells of a child that waitpid() gave, which may be another value's. */
void value_child_ended(struct value *value, pid_t pid, int status, int64_t now);

/* The descriptors that call for value_update() once they are readable, or -1. */
void value_descriptors(const struct value *value, int fds[JOB_PIPES]);

/* NULL if the value is unknown, failed or stale. */
const struct sample *value_sample(const struct value *value, int64_t now);

/* Whether its first real sample, or its first failure, is yet to come. */
bool value_is_pending(const struct value *value);

/* A built-in value's latest reading. */
const struct reading *value_reading(const struct value *value);

/* The latest numbers, oldest first. Returns how many. */
size_t value_history(const struct value *value, const double **numbers);

/* The ends of its scale, each NAN if there is none. */
void value_range(const struct value *value, double *min, double *max);
