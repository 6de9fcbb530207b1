#include "daemon/display/panel.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/display/outage.h"
#include "daemon/drivers/hd44780/heal.h"
#include "daemon/drivers/hd44780/init.h"
#include "daemon/drivers/hd44780/read_back.h"
#include "daemon/drivers/hd44780/slots.h"

#define FIRST_RETRY (100 * MILLISECOND)
#define RETRY_INTERVAL (500 * MILLISECOND)
#define CHECK_INTERVAL SECOND
#define KEY_INTERVAL (30 * MILLISECOND)
/* How long a repair may keep the bus at a time, unless no frame has come for STILL_AFTER. */
#define HEAL_SLICE (5 * MILLISECOND)
#define STILL_AFTER (5 * SECOND)

/* Of the jobs that are due, the one that has waited longest is done, or else the first. */
enum job { JOB_CONNECT, JOB_START, JOB_DRAW, JOB_CHECK, JOB_HEAL, JOB_REPAIR, JOB_KEYS, JOBS };

struct panel {
	struct panel_settings settings;
	struct bus *bus;
	int64_t due[JOBS];
	struct panel_report report;
	struct outages outages;

	struct frame frame;
	uint64_t serial;
	bool light;
	struct scroll_detector detector;
	struct slots slots[MAX_CHIPS];
	struct target targets[MAX_CHIPS];
	int64_t changed_at, change_cost; /* of the last frame that took any bus time */
	int64_t turn;                    /* when max_fps allows the next */

	struct heal heal;
	int64_t may_check_at;
	bool check_failed; /* the last check failed */

	struct batch batch;
	struct op ops[BATCH_ROOM];
};

static void cancel_jobs(struct panel *panel)
{
	for (int job = 0; job < JOBS; job++)
		panel->due[job] = NEVER;
}

static void go_offline(struct panel *panel, const struct reason *why, int64_t now)
{
	cancel_jobs(panel);
	panel->due[JOB_CONNECT] = now + (panel->report.online ? FIRST_RETRY : RETRY_INTERVAL);
	if (panel->report.online) {
		panel->batch.counters.bus_errors++;
		outage_begin(&panel->outages, why, now);
	}
	panel->report.online = false;
	panel->report.why = *why;
}

static void begin_batch(struct panel *panel)
{
	panel->batch.traits = bus_traits(panel->bus);
	panel->batch.count = 0;
	panel->batch.cost = 0;
}

static bool send_batch(struct panel *panel, struct reason *why)
{
	return !panel->batch.count || bus_send(panel->bus, panel->ops, panel->batch.count, why);
}

static enum device_result claim(struct panel *panel, int64_t now, struct reason *why)
{
	enum device_result result = bus_connect(panel->bus, panel->frame.light, why);

	panel->light = panel->frame.light;
	panel->due[JOB_START] = now;
	return result;
}

static bool reconnect(struct panel *panel, int64_t now, struct reason *why)
{
	return claim(panel, now, why) == DEVICE_READY;
}

static bool start(struct panel *panel, int64_t now, struct reason *why)
{
	begin_batch(panel);
	init_start(&panel->batch, &panel->settings.bus);
	panel->heal = (struct heal){ 0 };
	panel->due[JOB_DRAW] = now;
	return send_batch(panel, why);
}

static void schedule_check(struct panel *panel, int64_t now)
{
	if (panel->settings.heal && panel->batch.traits.can_read)
		panel->due[JOB_CHECK] = MIN(panel->due[JOB_CHECK], MAX(now, panel->may_check_at));
}

/* The jobs that repeat begin with the first picture after a start. */
static void note_drawn(struct panel *panel, int64_t now)
{
	struct panel_counters *counters = &panel->batch.counters;

	if (panel->serial != panel->report.drawn) {
		counters->frames++;
		counters->frames_skipped += panel->serial - panel->report.drawn - 1;
	}
	panel->report.drawn = panel->serial;
	if (!panel->report.online)
		outage_end(&panel->outages, now);
	panel->report.online = true;
	if (panel->settings.heal && panel->due[JOB_HEAL] == NEVER)
		panel->due[JOB_HEAL] = now + panel->settings.heal;
	if (panel->batch.traits.has_keys && panel->due[JOB_KEYS] == NEVER)
		panel->due[JOB_KEYS] = now + KEY_INTERVAL;
}

static bool draw(struct panel *panel, int64_t now, struct reason *why)
{
	struct batch *batch = &panel->batch;
	bool relight = panel->light != panel->frame.light;
	/* At the pace of the last two, with some to spare. */
	int64_t next_frame = now + (now - panel->changed_at) * 3 / 2;

	begin_batch(panel);
	scroll_detector_feed(&panel->detector, &panel->frame, now);
	for (int chip = 0; chip < batch->geometry.chips; chip++) {
		struct target *target = &panel->targets[chip];

		if (slots_assign(&panel->slots[chip], batch, &panel->detector, now, target))
			panel->due[JOB_DRAW] = scroll_detector_next_stop(&panel->detector, now);
		heal_draw(&panel->heal, batch, chip, target, next_frame);
	}
	panel->light = panel->frame.light;
	if (!send_batch(panel, why) || (relight && !bus_light(panel->bus, panel->light, why)))
		return false;
	panel->turn = now + (batch->count || relight ? SECOND / panel->settings.max_fps : 0);
	if (batch->count) {
		panel->changed_at = now;
		panel->change_cost = batch->cost;
		panel->due[JOB_REPAIR] = MAX(now, heal_due(&panel->heal, batch));
		schedule_check(panel, now);
	}
	note_drawn(panel, now);
	return true;
}

/* Slices as long as the frames between them get a repair through any flood. */
static bool send_slice(struct panel *panel, int64_t now, struct reason *why)
{
	bool still = now - panel->changed_at >= STILL_AFTER;

	heal_step(&panel->heal, &panel->batch, panel->targets,
	          still ? NEVER : MAX(HEAL_SLICE, panel->change_cost), now);
	panel->due[JOB_REPAIR] = MAX(now, heal_due(&panel->heal, &panel->batch));
	return send_batch(panel, why);
}

static bool heal(struct panel *panel, int64_t now, struct reason *why)
{
	if (!bus_reinit(panel->bus, why))
		return false;
	begin_batch(panel);
	heal_begin(&panel->heal, &panel->batch, &panel->settings.bus,
	           panel->check_failed ? now : now + panel->settings.heal / 4 * 3);
	panel->due[JOB_HEAL] = now + panel->settings.heal;
	return send_slice(panel, now, why);
}

static bool repair(struct panel *panel, int64_t now, struct reason *why)
{
	begin_batch(panel);
	return send_slice(panel, now, why);
}

static bool check(struct panel *panel, int64_t now, struct reason *why)
{
	bool sound = true;

	for (int chip = 0; chip < panel->batch.geometry.chips; chip++) {
		uint8_t expected, status;

		begin_batch(panel);
		expected = heal_prepare_check(&panel->batch, chip);
		if (!send_batch(panel, why) || !bus_read_status(panel->bus, chip, &status, why))
			return false;
		sound &= status == expected;
	}
	panel->may_check_at = now + CHECK_INTERVAL;
	if (!sound)
		panel->due[JOB_HEAL] = now;
	/* A controller that was still resetting misses the repair. Look again, but not for ever. */
	if (!sound && !panel->check_failed)
		schedule_check(panel, now);
	panel->check_failed = !sound;
	return true;
}

static bool read_keys(struct panel *panel, int64_t now, struct reason *why)
{
	int count = bus_read_keys(panel->bus, panel->report.keys, PANEL_KEYS, why);

	panel->report.key_count = MAX(count, 0);
	panel->due[JOB_KEYS] = now + KEY_INTERVAL;
	return count >= 0;
}

static void run(struct panel *panel, enum job job, int64_t now)
{
	static bool (*const jobs[JOBS])(struct panel *, int64_t, struct reason *) = {
		[JOB_CONNECT] = reconnect, [JOB_START] = start, [JOB_DRAW] = draw,
		[JOB_CHECK] = check,       [JOB_HEAL] = heal,   [JOB_REPAIR] = repair,
		[JOB_KEYS] = read_keys,
	};
	struct reason why;

	panel->due[job] = NEVER;
	panel->report.key_count = 0;
	if (!jobs[job](panel, now, &why))
		go_offline(panel, &why, now);
}

struct panel *panel_new(const struct panel_settings *settings, struct bus *bus,
                        const struct frame *first, int64_t now, struct reason *why)
{
	struct panel *panel = ALLOC(struct panel);

	panel->settings = *settings;
	panel->bus = bus;
	panel->frame = *first;
	panel->serial = 1;
	panel->report.online = true;
	panel->batch.geometry = geometry_of(settings);
	panel->batch.timing = settings->bus.timing;
	panel->batch.ops = panel->ops;
	for (int chip = 0; chip < MAX_CHIPS; chip++) {
		panel->slots[chip].chip = chip;
		panel->slots[chip].rom = settings->rom;
		panel->slots[chip].heals = settings->heal;
	}
	cancel_jobs(panel);

	enum device_result result = claim(panel, now, why);

	if (result == DEVICE_TAKEN) {
		free(panel);
		return NULL;
	}
	if (result == DEVICE_ABSENT)
		go_offline(panel, why, now);
	return panel;
}

void panel_free(struct panel *panel)
{
	free(panel);
}

void panel_show(struct panel *panel, const struct frame *frame, uint64_t serial)
{
	panel->frame = *frame;
	panel->serial = serial;
	if (panel->due[JOB_CONNECT] == NEVER && panel->due[JOB_START] == NEVER)
		panel->due[JOB_DRAW] = MIN(panel->due[JOB_DRAW], panel->turn);
}

static enum job next_job(const struct panel *panel)
{
	enum job next = JOB_CONNECT;

	for (enum job job = next; job < JOBS; job++)
		if (panel->due[job] < panel->due[next])
			next = job;
	return next;
}

int64_t panel_due(const struct panel *panel)
{
	return panel->due[next_job(panel)];
}

void panel_work(struct panel *panel, int64_t now)
{
	if (panel_due(panel) <= now)
		run(panel, next_job(panel), now);
}

void panel_finish(struct panel *panel, int64_t now)
{
	for (enum job job = JOB_CONNECT; job <= JOB_DRAW; job++)
		if (panel->due[job] != NEVER)
			run(panel, job, now);
}

void panel_report(const struct panel *panel, struct panel_report *report)
{
	*report = panel->report;
	report->counters = panel->batch.counters;
}

bool panel_glass(const struct panel *panel, struct glass *glass)
{
	return read_back_glass(panel->bus, &panel->settings, &panel->frame, glass);
}
