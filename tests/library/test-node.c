// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The library on /dev/signageN. */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "peer.h"
#include "wire.h"

#define LINK		"/tmp/test-node-port"
#define GET_VOLUME	"A6 01 00 00 00 03 01 45 E0"

static struct signage_attachment *attachment;

/* A new pty, attached, under the same link each time */
static void plug(struct peer *peer)
{
	peer->fd = posix_openpt(O_RDWR | O_NOCTTY);
	CHECK(peer->fd >= 0 && !unlockpt(peer->fd));
	unlink(LINK);
	CHECK(!symlink(ptsname(peer->fd), LINK));
	CHECK_INT(signage_attach(&attachment, LINK, 9600), 0);
}

static void unplug(struct peer *peer)
{
	peer_hang_up(peer);
	signage_detach(attachment);
}

static void start(struct peer *peer)
{
	*peer = (struct peer) { .listener = -1 };
	plug(peer);
	peer->port = peer_open(LINK);
	CHECK_INT(signage_port_transport(peer->port), SIGNAGE_TRANSPORT_KERNEL);
}

static void stop(struct peer *peer)
{
	unplug(peer);
	peer_close(peer);
}

/* A child that waits for a request and then says @reply, or hangs up if that is NULL */
static void answer_in_child(struct peer *peer, const char *reply)
{
	char request[SIGNAGE_FRAME_MAX];

	if (!fork()) {
		if (read(peer->fd, request, sizeof(request)) > 0 && reply)
			peer_say(peer, reply);
		_exit(0);
	}
	if (!reply)
		peer_hang_up(peer);
}

TEST(more_requests_than_the_kernel_queues_all_get_their_results_in_order)
{
	struct signage_record record;
	struct peer peer;
	uint64_t cookie;

	start(&peer);
	for (cookie = 0; cookie < 100; cookie++) {
		struct signage_request request = peer_request(GET_POWER_1, cookie);

		CHECK_INT(signage_port_submit(peer.port, &request), 0);
	}
	for (cookie = 0; cookie < 100; cookie++) {
		peer_expect(&peer, GET_POWER_1);
		peer_say(&peer, POWER_IS_ON_1);
		CHECK_INT(peer_wait_record(&peer, &record), 0);
		CHECK_INT(record.cookie, cookie);
	}
	stop(&peer);
}

TEST(a_framing_that_another_program_took_away_is_named)
{
	struct signage_config config;
	struct signage_port *other;
	struct peer peer;

	start(&peer);
	other = peer_open(LINK);
	signage_port_get_config(other, &config);
	config.framings = SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_POPAI);
	CHECK_INT(signage_port_set_config(other, &config), 0);
	signage_port_close(other);

	CHECK_INT(signage_set(peer.port, 1, "power", "on"), -EPROTONOSUPPORT);
	CHECK_HAS(signage_port_error(peer.port), "framing sicp");
	peer_expect_nothing(&peer);
	stop(&peer);
}

TEST(a_request_that_an_unplug_cuts_short_says_that_it_was_sent)
{
	struct signage_request request = peer_request(SET_POWER_1, 0);
	struct signage_record result;
	struct peer peer;

	start(&peer);
	answer_in_child(&peer, NULL);
	CHECK_INT(signage_port_transact(peer.port, &request, &result), -ENODEV);
	CHECK_INT(result.outcome, SIGNAGE_OUTCOME_ABORTED);
	CHECK_INT(result.attempts, 1);
	wait(NULL);
	stop(&peer);
}

TEST(the_first_request_after_an_unnoticed_replug_works)
{
	struct peer peer;

	start(&peer);
	unplug(&peer);
	plug(&peer);
	answer_in_child(&peer, COMPLETED_1);
	CHECK_INT(signage_set(peer.port, 1, "power", "on"), 0);
	wait(NULL);

	unplug(&peer);
	CHECK_INT(signage_set(peer.port, 1, "power", "on"), -ENODEV);
	plug(&peer);
	stop(&peer);
}

TEST(a_bare_tty_that_comes_back_attached_is_used_through_its_node)
{
	struct peer peer = { .listener = -1 };

	plug(&peer);
	signage_detach(attachment);
	peer.port = peer_open(LINK);
	CHECK_INT(signage_port_transport(peer.port), SIGNAGE_TRANSPORT_TTY);

	peer_hang_up(&peer);
	plug(&peer);
	answer_in_child(&peer, COMPLETED_1);
	CHECK_INT(signage_set(peer.port, 1, "power", "on"), 0);
	CHECK_INT(signage_port_transport(peer.port), SIGNAGE_TRANSPORT_KERNEL);
	wait(NULL);
	stop(&peer);
}

TEST(silence_after_another_program_has_changed_the_speed_names_both_speeds)
{
	struct signage_config config;
	struct signage_port *other;
	struct peer peer;

	start(&peer);
	other = peer_open(LINK);
	signage_port_get_config(other, &config);
	config.reply_timeout_ms = 1;
	CHECK_INT(signage_port_set_config(other, &config), 0);
	CHECK_INT(signage_port_set_baud(other, 115200), 0);
	signage_port_close(other);

	CHECK_INT(signage_set(peer.port, 1, "power", "on"), -ETIMEDOUT);
	CHECK_HAS(signage_port_error(peer.port), "now runs at 115200 baud, not 9600");
	stop(&peer);
}

static struct signage_job *start_packed_write(struct signage_port *port)
{
	struct signage_job *job;

	CHECK_INT(signage_job_new(&job, signage_model_find("iiyama-lh54"), 1), 0);
	CHECK_INT(signage_job_set(job, "volume", "50"), 0);
	CHECK_INT(signage_job_start(job, port), 0);
	CHECK_INT(signage_port_process(port, 0), 0);
	return job;
}

/* The byte that the first release locks for display 1 */
static int lock_byte(int fd, short type)
{
	struct flock lock = { .l_type = type, .l_start = 2, .l_len = 1 };

	return fcntl(fd, F_OFD_SETLK, &lock) ? errno : 0;
}

TEST(a_reader_cannot_block_a_packed_write)
{
	struct signage_job *job;
	struct peer peer;
	int reader;

	start(&peer);
	reader = open(signage_attachment_node(attachment), O_RDONLY);
	CHECK_INT(lock_byte(reader, F_RDLCK), 0);
	job = start_packed_write(peer.port);
	peer_expect(&peer, GET_VOLUME);
	signage_job_free(job);
	close(reader);
	stop(&peer);
}

TEST(a_packed_write_and_the_first_releases_lock_exclude_each_other)
{
	struct signage_job *job;
	struct peer peer;
	int old;

	start(&peer);
	old = open(signage_attachment_node(attachment), O_RDWR);
	CHECK_INT(lock_byte(old, F_WRLCK), 0);
	job = start_packed_write(peer.port);
	peer_expect_nothing(&peer);
	CHECK_INT(lock_byte(old, F_UNLCK), 0);
	peer_expect(&peer, GET_VOLUME);
	CHECK_INT(lock_byte(old, F_WRLCK), EAGAIN);
	signage_job_free(job);
	CHECK_INT(lock_byte(old, F_WRLCK), 0);
	close(old);
	stop(&peer);
}

TEST(a_job_that_is_freed_while_it_waits_gives_up_its_place)
{
	struct signage_job *holder, *leaver, *last;
	struct signage_port *ports[2];
	struct peer peer;

	start(&peer);
	ports[0] = peer_open(LINK);
	ports[1] = peer_open(LINK);
	holder = start_packed_write(ports[0]);
	leaver = start_packed_write(ports[1]);
	last = start_packed_write(peer.port);
	peer_expect(&peer, GET_VOLUME);
	signage_job_free(leaver);
	signage_job_free(holder);
	peer_say(&peer, "21 01 00 00 05 01 45 4D 4D 61");
	peer_expect(&peer, GET_VOLUME);

	signage_job_free(last);
	signage_port_close(ports[0]);
	signage_port_close(ports[1]);
	stop(&peer);
}

TEST(a_freed_job_is_withdrawn_and_a_get_beside_it_goes_on)
{
	struct signage_job *ahead, *freed, *kept;
	struct signage_port *other;
	struct peer peer;

	start(&peer);
	other = peer_open(LINK);
	ahead = start_packed_write(other);
	peer_expect(&peer, GET_VOLUME);
	freed = peer_start(peer.port, 1, "power", "on", 0);
	kept = peer_start(peer.port, 1, "power", NULL, SIGNAGE_JOB_BACKGROUND);
	CHECK_INT(signage_port_process(peer.port, 0), 0);

	signage_job_free(freed);
	peer_say(&peer, "21 01 00 00 05 01 45 4D 4D 61");
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, POWER_IS_ON_1);
	peer_finish(&peer, kept, 0);
	peer_expect_nothing(&peer);

	signage_job_free(ahead);
	signage_port_close(other);
	stop(&peer);
}

TEST(freeing_a_job_does_not_repeat_the_change_of_another)
{
	struct signage_job *freed, *kept;
	struct peer peer;

	start(&peer);
	kept = peer_start(peer.port, 1, "power", "on", 0);
	peer_expect(&peer, SET_POWER_1);
	freed = peer_start(peer.port, 2, "power", NULL, 0);
	CHECK_INT(signage_port_process(peer.port, 0), 0);

	signage_job_free(freed);
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, kept, 0);
	peer_expect(&peer, "A6 02 00 00 00 03 01 19 BF");
	stop(&peer);
}

static void on_change(enum signage_change change, const struct signage_info *info,
		      const struct signage_config *config, const struct signage_stats *stats,
		      void *data)
{
	char *seen = data;

	if (info->baud == 9600 && !strncmp(info->tty_name, "pts", 3))
		seen[strlen(seen)] = "PAD"[change];
}

TEST(a_watcher_lists_ports_and_follows_them)
{
	struct pollfd pollfd = { .events = POLLIN };
	struct signage_watcher *watcher;
	struct peer peer;
	char seen[16] = "";

	CHECK_INT(signage_watcher_open(&watcher, on_change, seen), 0);
	start(&peer);
	CHECK_INT(signage_watcher_process(watcher), 0);
	CHECK_INT(signage_watcher_list(watcher), 0);
	stop(&peer);

	pollfd.fd = signage_watcher_fd(watcher);
	CHECK_INT(poll(&pollfd, 1, 30000), 1);
	CHECK_INT(signage_watcher_process(watcher), 0);
	CHECK_INT(signage_watcher_list(watcher), 0);
	CHECK_STR(seen, "APD");
	signage_watcher_close(watcher);
}
