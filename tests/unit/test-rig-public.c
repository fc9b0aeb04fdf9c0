// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Rigs and their poller through the public header, against a display played by the test. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "peer.h"
#include "rig/rig.h"

#define GET_POWER_1	"A6 01 00 00 00 03 01 19 BC"
#define POWER_IS_ON_1	"21 01 00 00 04 01 19 02 3E"
#define POWER_IS_OFF_1	"21 01 00 00 04 01 19 01 3D"
#define POWER_ON_1	"A6 01 00 00 00 04 01 18 02 B8"
#define COMPLETED_1	"21 01 00 00 04 01 00 00 25"

static char error[SIGNAGE_ERROR_MAX];
static struct signage_rig *rig;
static struct peer peer;
static int holder;

static int open_text(const char *text)
{
	char path[] = "/tmp/signage-rig-XXXXXX";
	int fd = mkstemp(path), err;

	dprintf(fd, "%s", text);
	close(fd);
	err = signage_rig_open(&rig, path, error, sizeof(error));
	unlink(path);
	return err;
}

/* "left" is on the peer's pty, and "gone" on no device. */
static void open_rig(void)
{
	char text[512];

	peer_on_pty(&peer);
	signage_port_close(peer.port);
	peer.port = NULL;
	/* A pty that nobody has open reads as hung up. */
	holder = open(peer.device, O_RDWR | O_NOCTTY);
	snprintf(text, sizeof(text),
		 "[left]\ndevice = %s\nmodel = iiyama-lh54\ntimeout = 60s\nlabel = Hall\ngroups = wall\n"
		 "[gone]\ndevice = /nonexistent\nmodel = planar-ps\ngroups = wall\ngap = 2\n",
		 peer.device);
	CHECK_INT(open_text(text), 0);
	peer.rig = rig;
}

static void close_rig(void)
{
	signage_rig_close(rig);
	close(holder);
	peer_close(&peer);
}

static struct signage_job *start_set(const char *value)
{
	struct signage_job *job;

	CHECK_INT(signage_rig_start_set(rig, "left", "power", value, &job, 1), 1);
	return job;
}

static const struct signage_update *await_update(struct signage_poller *poller)
{
	const struct signage_update *update;

	while (!(update = signage_poller_next(poller)))
		CHECK_INT(signage_rig_process(rig, -1), 0);
	return update;
}

TEST(a_bad_rig_gives_the_file_the_line_and_the_cause)
{
	CHECK_INT(open_text("[a]\n\nmodle = popai\n"), -ENOENT);
	CHECK(!rig);
	CHECK_HAS(error, ":3: unknown key \"modle\"; did you mean \"model\"?");
	CHECK_INT(signage_rig_open(&rig, "/nonexistent", error, 12), -ENOENT);
	CHECK_STR(error, "cannot read");
}

TEST(displays_are_found_by_name_and_group)
{
	const struct signage_display *displays[2] = { 0 };

	open_rig();
	CHECK_HAS(signage_rig_next_warning(rig), ":11: gap 2 is 2 ms");
	CHECK(!signage_rig_next_warning(rig));
	CHECK_INT(signage_rig_select(rig, "WALL", displays, 1), 2);
	CHECK(!displays[1]);
	CHECK_STR(signage_display_name(displays[0]), "left");
	CHECK_STR(signage_display_label(displays[0]), "Hall");
	CHECK_STR(signage_model_name(signage_display_model(displays[0])), "iiyama-lh54");
	CHECK_INT(signage_rig_select(rig, "lft", NULL, 0), -ENOENT);
	CHECK_HAS(signage_rig_error(rig), "did you mean \"left\"?");
	close_rig();
}

TEST(each_job_knows_its_display_and_a_missing_port_fails_alone)
{
	struct signage_job *jobs[2], *job;

	open_rig();
	CHECK_INT(signage_rig_start_set(rig, "wall", "power", "on", jobs, 1), -EMSGSIZE);
	CHECK_INT(signage_rig_start_set(rig, "wall", "power", "on", jobs, 2), 2);
	CHECK_INT(signage_job_status(jobs[1]), -ENODEV);
	CHECK_HAS(signage_job_error(jobs[1]), "cannot open /nonexistent");
	peer_expect(&peer, POWER_ON_1);
	peer_say(&peer, COMPLETED_1);
	while (!(job = signage_rig_next_job(rig)))
		CHECK_INT(signage_rig_process(rig, -1), 0);
	CHECK(job == jobs[0]);
	CHECK_INT(signage_job_status(job), 0);
	CHECK_INT(signage_job_id(job), 1);
	CHECK_STR(signage_display_name(signage_job_display(job)), "left");
	signage_job_free(jobs[0]);
	signage_job_free(jobs[1]);

	CHECK_INT(signage_rig_set(rig, "gone", "power", "on"), -ENODEV);
	CHECK_HAS(signage_rig_error(rig), "gone: cannot open /nonexistent");
	close_rig();
}

TEST(what_one_display_cannot_take_is_sent_to_none)
{
	open_rig();
	CHECK_INT(signage_rig_set(rig, "wall", "cold-start", "on"), -ENOENT);
	CHECK_HAS(signage_rig_error(rig), "gone: planar-ps has no property");
	peer_expect_nothing(&peer);
	close_rig();
}

TEST(a_job_that_is_freed_in_the_queue_is_never_sent)
{
	struct signage_job *first, *urgent;

	open_rig();
	first = start_set("on");
	peer_expect(&peer, POWER_ON_1);
	CHECK_INT(signage_display_job_new(&urgent, signage_job_display(first)), 0);
	signage_job_set(urgent, "power", "off");
	signage_job_set_flags(urgent, SIGNAGE_JOB_URGENT);
	CHECK_INT(signage_rig_start(rig, urgent), 0);
	CHECK_INT(signage_rig_process(rig, -1), 0);
	signage_job_free(urgent);

	peer_say(&peer, COMPLETED_1);
	while (!signage_rig_next_job(rig))
		CHECK_INT(signage_rig_process(rig, -1), 0);
	peer_expect_nothing(&peer);
	signage_job_free(first);
	close_rig();
}

TEST(a_stop_descriptor_ends_every_wait_of_a_rig)
{
	int stop = eventfd(1, 0);

	open_rig();
	CHECK_INT(signage_rig_set_stop_fd(rig, stop), 0);
	CHECK_INT(signage_rig_process(rig, -1), -ECANCELED);
	CHECK_INT(signage_rig_set(rig, "left", "power", "off"), -ECANCELED);
	CHECK_INT(signage_rig_set_stop_fd(rig, -1), 0);
	peer_expect_nothing(&peer);
	close_rig();
	close(stop);
}

TEST(a_stop_descriptor_ends_a_blocking_call_on_a_port)
{
	int stop = timerfd_create(CLOCK_MONOTONIC, 0);
	char text[SIGNAGE_TEXT_MAX];

	peer_on_pty(&peer);
	signage_port_set_stop_fd(peer.port, stop);
	timerfd_settime(stop, 0, &(struct itimerspec){ .it_value.tv_nsec = 200000000 }, NULL);
	CHECK_INT(signage_get(peer.port, 1, "power", text, sizeof(text)), -ECANCELED);
	CHECK_STR(signage_port_error(peer.port), "interrupted");
	CHECK_INT(signage_port_process(peer.port, -1), -ECANCELED);
	peer_close(&peer);
	close(stop);
}

TEST(a_poller_tells_first_values_and_then_only_changes)
{
	const struct signage_update *update;
	struct signage_poller *poller, *second;

	open_rig();
	CHECK_INT(signage_poller_new(&poller, rig, 1), 0);
	CHECK_INT(signage_poller_new(&second, rig, 1), -EBUSY);
	CHECK_INT(signage_poller_add(poller, "wall", "cold-start"), -ENOENT);
	CHECK_INT(signage_poller_add(poller, "left", "Power"), 0);
	for (int i = 0; i < 3; i++) {
		peer_expect(&peer, GET_POWER_1);
		peer_say(&peer, i < 2 ? POWER_IS_ON_1 : POWER_IS_OFF_1);
	}
	CHECK_STR(await_update(poller)->text, "left: online");
	CHECK_STR(await_update(poller)->text, "left: power is on");
	update = await_update(poller);
	CHECK_INT(update->type, SIGNAGE_UPDATE_CHANGE);
	CHECK_STR(signage_display_name(update->display), "left");
	CHECK_STR(signage_value_text(update->value), "off");

	CHECK_INT(signage_poller_add(poller, "gone", NULL), 0);
	update = await_update(poller);
	CHECK_INT(update->type, SIGNAGE_UPDATE_STATUS);
	CHECK_INT(update->status, -ENODEV);
	close_rig();
}

TEST(a_failed_open_has_a_text)
{
	struct signage_port *port;
	int err = signage_port_open(&port, "192.0.2.7", NULL);

	CHECK_INT(signage_port_open_error(err, "192.0.2.7", error, sizeof(error)), -ENOENT);
	CHECK_HAS(error, "write tcp://192.0.2.7");
	CHECK_STR(signage_version(), SIGNAGE_VERSION);
}
