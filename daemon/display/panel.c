#include "daemon/display/panel.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/display/light_device.h"

#define FIRST_RETRY (100 * MILLISECOND)
#define RETRY_INTERVAL (500 * MILLISECOND)

/* Of the jobs that are due, the one that has waited longest is done, or else the first. */
enum job {
	JOB_OPEN,
	JOB_START,
	JOB_DRAW,
	JOB_RELIGHT,
	JOB_WORK,
	JOB_HEAL,
	JOB_KEYS,
	JOB_LIGHT_DEVICE,
	JOBS
};

struct panel {
	struct panel_settings settings;
	const struct driver_ops *ops;
	struct driver *driver;
	int64_t due[JOBS];
	struct panel_report report;
	struct outages outages;
	struct light_device light_device;

	struct frame frame; /* only its light is set while `serial` is 0 */
	uint64_t serial;
	struct backlight light; /* as the driver last set it */
	int64_t next_turn;      /* when max_fps allows the next frame */
};

/* Cancels every job, and opens the device again at that time. */
static void start_over(struct panel *panel, int64_t time)
{
	for (int job = 0; job < JOBS; job++)
		panel->due[job] = NEVER;
	panel->due[JOB_OPEN] = time;
	*panel->driver = (struct driver){ .settings = &panel->settings,
		                          .counters = &panel->report.counters,
		                          .shape = shape_of(&panel->settings),
		                          .work_at = NEVER,
		                          .light_at = NEVER,
		                          .key_fd = -1 };
}

static void go_offline(struct panel *panel, const struct reason *why, int64_t now)
{
	start_over(panel, now + (panel->report.online ? FIRST_RETRY : RETRY_INTERVAL));
	if (panel->report.online) {
		panel->report.counters.bus_errors++;
		outage_begin(&panel->outages, why, now);
	}
	panel->report.online = false;
	panel->report.why = *why;
}

static void handle_failure(struct panel *panel, const struct reason *why, int64_t now)
{
	if (panel->driver->try_again) {
		panel->report.counters.bus_errors++;
		start_over(panel, now);
	} else {
		go_offline(panel, why, now);
	}
}

static enum device_result claim(struct panel *panel, int64_t now, struct reason *why)
{
	panel->light = panel->frame.light;
	panel->due[JOB_START] = now;

	enum device_result result = panel->ops->open(panel->driver, panel->light, why);

	if (result == DEVICE_READY)
		panel->report.shape = panel->driver->shape;
	if (result != DEVICE_TAKEN) /* or else the light is another's too */
		light_device_show(&panel->light_device, panel->light, now);
	return result;
}

static bool job_open(struct panel *panel, int64_t now, struct reason *why)
{
	return claim(panel, now, why) == DEVICE_READY;
}

static bool job_start(struct panel *panel, int64_t now, struct reason *why)
{
	if (panel->serial)
		panel->due[JOB_DRAW] = now;
	return panel->ops->start(panel->driver, why);
}

static void note_drawn(struct panel *panel, int64_t now)
{
	struct panel_report *report = &panel->report;

	if (panel->serial != report->drawn) {
		report->counters.frames++;
		report->counters.frames_skipped += panel->serial - report->drawn - 1;
	}
	report->drawn = panel->serial;
	if (!report->online) {
		outage_end(&panel->outages, now);
		light_device_send(&panel->light_device, now); /* it may have lost its power too */
	}
	report->online = true;

	/* The jobs that repeat begin with the first frame after a start. */
	if (panel->settings.heal && panel->ops->heal && panel->due[JOB_HEAL] == NEVER)
		panel->due[JOB_HEAL] = now + panel->settings.heal;
	if (panel->driver->key_interval && panel->due[JOB_KEYS] == NEVER)
		panel->due[JOB_KEYS] = now + panel->driver->key_interval;
}

static uint64_t traffic(const struct panel *panel)
{
	return panel->report.counters.commands + panel->report.counters.writes;
}

static bool job_draw(struct panel *panel, int64_t now, struct reason *why)
{
	bool relight = panel->ops->set_light && !backlight_equal(panel->light, panel->frame.light);
	uint64_t before = traffic(panel);

	if (!panel->ops->draw(panel->driver, &panel->frame, now, why))
		return false;
	panel->light = panel->frame.light;
	light_device_show(&panel->light_device, panel->light, now);
	if (relight && !panel->ops->set_light(panel->driver, panel->light, why))
		return false;
	/* A frame that sent nothing uses up no turn. */
	panel->next_turn = now;
	if (relight || traffic(panel) != before)
		panel->next_turn += SECOND / panel->settings.max_fps;
	note_drawn(panel, now);
	return true;
}

static bool job_relight(struct panel *panel, int64_t now UNUSED, struct reason *why)
{
	panel->driver->light_at = NEVER;
	return panel->ops->set_light(panel->driver, panel->light, why);
}

static bool job_work(struct panel *panel, int64_t now, struct reason *why)
{
	panel->driver->work_at = NEVER;
	return panel->ops->work(panel->driver, now, why);
}

static bool job_heal(struct panel *panel, int64_t now, struct reason *why)
{
	if (!panel->ops->heal(panel->driver, now, why))
		return false;
	panel->report.counters.heals++;
	if (panel->settings.heal)
		panel->due[JOB_HEAL] = now + panel->settings.heal;
	return true;
}

static bool job_keys(struct panel *panel, int64_t now, struct reason *why)
{
	int count = panel->ops->read_keys(panel->driver, panel->report.keys, PANEL_KEYS, why);

	panel->report.key_count = MAX(count, 0);
	if (panel->driver->key_interval)
		panel->due[JOB_KEYS] = now + panel->driver->key_interval;
	return count >= 0;
}

static bool job_light_device(struct panel *panel, int64_t now, struct reason *why UNUSED)
{
	light_device_send(&panel->light_device, now);
	return true;
}

static void follow_light_device(struct panel *panel)
{
	panel->due[JOB_LIGHT_DEVICE] = panel->light_device.due;
	panel->report.light_fault = panel->light_device.fault;
}

static void run(struct panel *panel, enum job job, int64_t now)
{
	static bool (*const jobs[JOBS])(struct panel *, int64_t, struct reason *) = {
		[JOB_OPEN] = job_open, [JOB_START] = job_start,
		[JOB_DRAW] = job_draw, [JOB_RELIGHT] = job_relight,
		[JOB_WORK] = job_work, [JOB_HEAL] = job_heal,
		[JOB_KEYS] = job_keys, [JOB_LIGHT_DEVICE] = job_light_device,
	};
	struct reason why;

	panel->due[job] = NEVER;
	panel->report.key_count = 0;
	if (!jobs[job](panel, now, &why))
		handle_failure(panel, &why, now);
	follow_light_device(panel);
	panel->due[JOB_WORK] = panel->driver->work_at;
	panel->due[JOB_RELIGHT] = panel->driver->light_at;
	if (panel->driver->needs_heal)
		panel->due[JOB_HEAL] = now;
	if (panel->driver->has_keys)
		panel_keys_ready(panel, now);
	panel->driver->needs_heal = panel->driver->has_keys = false;
}

struct panel *panel_new(const struct panel_settings *settings, struct backlight light,
                        const struct panel_report *before, int64_t now, struct reason *why)
{
	struct panel *panel = ALLOC(struct panel);

	panel->settings = *settings;
	panel->ops = settings->driver;
	panel->driver = alloc_zeroed(1, panel->ops->size);
	panel->frame.light = light;
	panel->report.online = true;
	panel->report.shape = shape_of(settings);
	panel->report.drawn = before->drawn;
	panel->report.counters = before->counters;
	panel->outages.subject = "the panel";
	light_device_init(&panel->light_device, &panel->settings.light, settings->heal);
	start_over(panel, NEVER);

	enum device_result result = claim(panel, now, why);

	if (result == DEVICE_TAKEN) {
		panel_free(panel);
		return NULL;
	}
	if (result == DEVICE_ABSENT)
		go_offline(panel, why, now);
	follow_light_device(panel);
	return panel;
}

void panel_free(struct panel *panel)
{
	if (!panel)
		return;
	panel_release(panel);
	free(panel->driver);
	free(panel);
}

void panel_release(struct panel *panel)
{
	panel->ops->close(panel->driver);
	start_over(panel, 0);
}

static bool is_started(const struct panel *panel)
{
	return panel->due[JOB_OPEN] == NEVER && panel->due[JOB_START] == NEVER;
}

void panel_show(struct panel *panel, const struct frame *frame, uint64_t serial)
{
	panel->frame = *frame;
	panel->serial = serial;
	if (is_started(panel))
		panel->due[JOB_DRAW] = MIN(panel->due[JOB_DRAW], panel->next_turn);
}

static enum job next_job(const struct panel *panel)
{
	enum job next = JOB_OPEN;

	for (enum job job = next; job < JOBS; job++)
		if (panel->due[job] < panel->due[next])
			next = job;
	return next;
}

int64_t panel_due(const struct panel *panel)
{
	return panel->due[next_job(panel)];
}

int panel_key_fd(const struct panel *panel)
{
	return is_started(panel) ? panel->driver->key_fd : -1;
}

void panel_keys_ready(struct panel *panel, int64_t now)
{
	panel->due[JOB_KEYS] = MIN(panel->due[JOB_KEYS], now);
}

void panel_work(struct panel *panel, int64_t now)
{
	if (panel_due(panel) <= now)
		run(panel, next_job(panel), now);
}

void panel_finish(struct panel *panel, int64_t now)
{
	for (enum job job = JOB_OPEN; job <= JOB_DRAW; job++)
		if (panel->due[job] != NEVER)
			run(panel, job, now);
}

const struct panel_report *panel_report(const struct panel *panel)
{
	return &panel->report;
}

bool panel_read_back(const struct panel *panel, struct glass *glass)
{
	if (!panel->ops->read_back)
		return false;
	return panel->ops->read_back(panel->driver, &panel->frame, glass);
}
