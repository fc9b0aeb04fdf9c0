// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Ports without the module, and how they run jobs. */

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "common/util.h"
#include "model/fence.h"
#include "peer.h"
#include "port/port.h"
#include "util/address.h"
#include "wire.h"

#define GET_VOLUME	"A6 01 00 00 00 03 01 45 E0"
#define VOLUME_IS_77_77	"21 01 00 00 05 01 45 4D 4D 61"
#define SET_VOLUME_50_77 "A6 01 00 00 00 05 01 44 32 4D 98"

TEST(a_tty_gets_the_models_speed_and_is_put_back)
{
	struct signage_port *second;
	struct termios termios;
	struct peer peer;

	peer_on_pty(&peer);
	CHECK_INT(signage_port_transport(peer.port), SIGNAGE_TRANSPORT_TTY);
	CHECK(!tcgetattr(peer.fd, &termios));
	CHECK(cfgetospeed(&termios) == B9600 && !(termios.c_lflag & ECHO));
	CHECK_INT(sgn_port_open_named(&second, peer.device, "po-5502", SGN_OPEN_ALONE), -EBUSY);
	CHECK_INT(signage_port_set_baud(peer.port, 12345), -EINVAL);

	signage_port_close(peer.port);
	peer.port = NULL;
	CHECK(!tcgetattr(peer.fd, &termios));
	CHECK(cfgetospeed(&termios) == B38400 && (termios.c_lflag & ECHO));
	peer_close(&peer);
}

TEST(opening_says_what_is_wrong)
{
	struct signage_port *port;

	CHECK_INT(signage_port_open(&port, "/dev/null", NULL), -ENOTTY);
	CHECK_INT(signage_port_open(&port, "tests/no-such-tty", NULL), -ENOENT);
	CHECK_INT(signage_port_open(&port, "/dev/null", "no-such-model"), -EINVAL);
	CHECK_INT(signage_port_open(&port, "tcp://127.0.0.1:99999", NULL), -EINVAL);
	CHECK(!port);
}

TEST(addresses_are_read_as_people_write_them)
{
	static const char *const good[][3] = {
		{ "lobby.example", "lobby.example", "5000" },
		{ "127.0.0.1:80/", "127.0.0.1", "80" },
		{ "127.000.010.001:0080", "127.0.10.1", "80" },
		{ "[::1]:5001", "::1", "5001" },
		{ "[::1]", "::1", "5000" },
		{ "::1", "::1", "5000" },
	};
	static const char *const bad[] = { "", ":80", "a:", "a:0", "a:x", "[::1", "[::1]x", "a b" };
	struct sgn_address address;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(good); i++) {
		CHECK_INT(sgn_address_parse(&address, good[i][0], "5000"), 0);
		CHECK_STR(address.host, good[i][1]);
		CHECK_STR(address.port, good[i][2]);
	}
	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		unit_context("%s", bad[i]);
		CHECK_INT(sgn_address_parse(&address, bad[i], "5000"), -EINVAL);
	}
}

TEST(the_byte_ff_and_cr_pass_a_tty_unchanged)
{
	struct signage_request request = peer_request("A6 01 00 00 00 03 01 37 92", 7);
	const char *report = "21 01 00 00 09 01 37 FF FF 0D FF 00 FF 12";
	struct signage_record record;
	struct peer peer;

	peer_on_pty(&peer);
	CHECK_INT(signage_port_submit(peer.port, &request), 0);
	peer_expect(&peer, "A6 01 00 00 00 03 01 37 92");
	peer_say(&peer, report);
	CHECK_INT(peer_wait_record(&peer, &record), 0);
	CHECK_INT(record.cookie, 7);
	CHECK_HEX(record.data, record.len, report);
	peer_close(&peer);
}

TEST(a_bad_raw_frame_is_refused_with_its_cause)
{
	struct signage_request misprint = peer_request("A6 01 00 00 00 03 01 19 00", 0);
	struct signage_request other = peer_request("38 30 35 67 62 30 30 30 0D", 0);
	struct peer peer;

	peer_on_pty(&peer);
	CHECK_INT(signage_port_submit(peer.port, &misprint), -EINVAL);
	CHECK_INT(signage_port_submit(peer.port, &other), -EINVAL);
	CHECK_HAS(signage_port_error(peer.port), "lacks the framing ascii");
	peer_expect_nothing(&peer);
	peer_close(&peer);
}

TEST(unread_records_are_bounded_and_their_loss_is_told)
{
	const struct signage_filter filter = { .receive = SIGNAGE_RECEIVE_FRAMES };
	struct signage_stats stats = { 0 };
	struct signage_record record;
	struct peer peer;
	int i;

	peer_on_pty(&peer);
	CHECK_INT(signage_port_set_filter(peer.port, &filter), 0);
	for (i = 0; i < 1100; i++) {
		peer_say(&peer, POWER_IS_ON_1);
		peer_turn(&peer, 0);
	}
	for (i = 0; i < 6000 && stats.rx_frames < 1100; i++) {
		peer_turn(&peer, 5);
		signage_port_get_stats(peer.port, &stats);
	}
	CHECK_INT(signage_port_next_record(peer.port, &record), 1100 - 1024);
	CHECK_INT(signage_port_next_record(peer.port, &record), 0);
	peer_close(&peer);
}

TEST(an_idle_port_leaves_its_descriptor_quiet)
{
	struct pollfd pollfd = { .events = POLLIN };
	struct signage_job *job;
	struct peer peer;

	peer_on_tcp(&peer);
	job = peer_start(peer.port, 1, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, POWER_IS_ON_1);
	peer_finish(&peer, job, 0);
	pollfd.fd = signage_port_fd(peer.port);
	CHECK_INT(poll(&pollfd, 1, 200), 0);
	peer_close(&peer);
}

TEST(jobs_for_one_display_keep_their_order_but_an_urgent_one_passes)
{
	struct signage_job *set, *get, *urgent;
	struct peer peer;

	peer_on_pty(&peer);
	set = peer_start(peer.port, 1, "volume", "50", 0);
	get = peer_start(peer.port, 1, "power", NULL, 0);
	peer_expect(&peer, GET_VOLUME);
	urgent = peer_start(peer.port, 1, "power", "on", SIGNAGE_JOB_URGENT);
	peer_turn(&peer, 0);
	peer_say(&peer, VOLUME_IS_77_77);
	peer_expect(&peer, SET_POWER_1);
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, urgent, 0);
	peer_expect(&peer, SET_VOLUME_50_77);
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, set, 0);
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, POWER_IS_ON_1);
	peer_finish(&peer, get, 0);
	peer_close(&peer);
}

TEST(packed_writes_of_one_port_exclude_each_other_across_priorities)
{
	struct signage_job *first, *urgent;
	struct peer peer;

	peer_on_pty(&peer);
	first = peer_start(peer.port, 1, "volume", "50", 0);
	peer_expect(&peer, GET_VOLUME);
	urgent = peer_start(peer.port, 1, "audio-out-volume", "20", SIGNAGE_JOB_URGENT);
	peer_turn(&peer, 0);
	peer_say(&peer, VOLUME_IS_77_77);
	peer_expect(&peer, SET_VOLUME_50_77);
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, first, 0);

	peer_expect(&peer, GET_VOLUME);
	peer_say(&peer, "21 01 00 00 05 01 45 32 4D 1E");
	peer_expect(&peer, "A6 01 00 00 00 05 01 44 32 14 C1");
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, urgent, 0);
	peer_close(&peer);
}

/* A child plays the display, since the call blocks. */
static int get_power_into(struct peer *peer, char *text, size_t size)
{
	char request[SIGNAGE_FRAME_MAX];
	int status;

	if (!fork()) {
		if (read(peer->fd, request, sizeof(request)) > 0)
			peer_say(peer, POWER_IS_ON_1);
		_exit(0);
	}
	status = signage_get(peer->port, 1, "power", text, size);
	wait(NULL);
	return status;
}

TEST(a_value_fills_its_buffer_whole_or_is_refused)
{
	char text[sizeof("on")];
	struct peer peer;

	peer_on_pty(&peer);
	CHECK_INT(get_power_into(&peer, text, sizeof(text)), 0);
	CHECK_STR(text, "on");
	CHECK_INT(get_power_into(&peer, text, sizeof(text) - 1), -EMSGSIZE);
	peer_close(&peer);
}

TEST(a_packed_write_waits_for_another_ports_lock)
{
	struct signage_job *first, *second;
	struct signage_port *other;
	struct peer peer;
	int i;

	peer_on_tcp(&peer);
	first = peer_start(peer.port, 1, "volume", "50", 0);
	peer_expect(&peer, GET_VOLUME);

	other = peer_open(peer.device);
	second = peer_start(other, 1, "volume", "50", 0);
	for (i = 0; i < 5; i++)
		CHECK_INT(signage_port_process(other, 10), 0);
	peer_expect_nothing(&peer);
	CHECK_INT(peer.connections, 1);

	signage_job_free(first);
	signage_port_close(peer.port);
	peer.port = other;
	peer_expect(&peer, GET_VOLUME);
	peer_close(&peer);
	CHECK_INT(signage_job_status(second), -ENODEV);
	signage_job_free(second);
}

TEST(a_held_job_reads_first_and_writes_no_sooner_than_its_release)
{
	struct signage_job *job;
	struct peer peer;
	uint64_t at;

	peer_on_pty(&peer);
	job = peer_start(peer.port, 1, "volume", "50", SIGNAGE_JOB_HOLD);
	peer_expect(&peer, GET_VOLUME);
	peer_say(&peer, VOLUME_IS_77_77);
	CHECK_INT(peer_wait_job(&peer, job), SIGNAGE_HELD);
	peer_expect_nothing(&peer);

	at = sgn_now() + MS(100);
	CHECK_INT(signage_job_release(job, at), 0);
	peer_expect(&peer, SET_VOLUME_50_77);
	CHECK(sgn_now() >= at);
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, job, 0);
	peer_close(&peer);
}

TEST(a_blocking_call_behind_a_held_job_fails_instead_of_waiting_for_ever)
{
	char text[SIGNAGE_TEXT_MAX];
	struct signage_job *job;
	struct peer peer;

	peer_on_pty(&peer);
	alarm(60);
	job = peer_start(peer.port, 1, "power", "on", SIGNAGE_JOB_HOLD);
	CHECK_INT(signage_get(peer.port, 1, "power", text, sizeof(text)), -EDEADLK);
	CHECK_INT(peer_wait_job(&peer, job), SIGNAGE_HELD);
	CHECK_INT(signage_set(peer.port, 1, "power", "off"), -EDEADLK);
	CHECK_HAS(signage_port_error(peer.port), "release");
	alarm(0);

	peer_expect_nothing(&peer);
	CHECK_INT(signage_job_release(job, 0), 0);
	peer_expect(&peer, SET_POWER_1);
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, job, 0);
	peer_close(&peer);
}

/* On a Philips, several properties share the input's Get. */
TEST(a_models_fences_are_different_gets_with_power_first)
{
	u16 fences[SIGNAGE_FENCES_MAX];

	sgn_model_fences(signage_model_find("philips"), fences);
	CHECK_INT(fences[0], 0x19);
	for (size_t i = 1; i < SIGNAGE_FENCES_MAX; i++)
		for (size_t j = 0; j < i; j++)
			CHECK(fences[i] && fences[i] != fences[j]);
}

TEST(a_job_that_is_running_cannot_be_started_again)
{
	struct signage_job *job;
	struct peer peer;

	peer_on_pty(&peer);
	job = peer_start(peer.port, 1, "power", "on", 0);
	CHECK_INT(signage_job_start(job, peer.port), -EBUSY);
	peer_expect(&peer, SET_POWER_1);
	peer_say(&peer, COMPLETED_1);
	peer_finish(&peer, job, 0);
	peer_expect_nothing(&peer);
	peer_close(&peer);
}

TEST(a_job_fences_with_its_models_gets_after_a_reply_was_lost)
{
	struct signage_job *job;
	struct peer peer;

	peer_on_pty(&peer);
	CHECK_INT(signage_job_new(&job, signage_model_find("iiyama-lh54"), 1), 0);
	CHECK_INT(signage_job_set(job, "power", "on"), 0);
	CHECK_INT(signage_job_set_timeout(job, 1), 0);
	CHECK_INT(signage_job_set_retries(job, 0), 0);
	CHECK_INT(signage_job_run(job, peer.port), -ETIMEDOUT);
	peer_expect(&peer, SET_POWER_1);

	CHECK_INT(signage_job_set_timeout(job, 0), 0);
	CHECK_INT(signage_job_start(job, peer.port), 0);
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, COMPLETED_1 POWER_IS_ON_1);
	peer_expect(&peer, SET_POWER_1);
	peer_say(&peer, "21 01 00 00 04 01 00 03 26");
	peer_finish(&peer, job, -EREMOTEIO);
	peer_close(&peer);
}

TEST(a_held_job_connects_before_it_is_held)
{
	struct signage_job *job;
	struct peer peer;

	peer_on_tcp(&peer);
	job = peer_start(peer.port, 1, "power", "on", SIGNAGE_JOB_HOLD);
	CHECK_INT(peer_wait_job(&peer, job), SIGNAGE_HELD);
	peer_expect_nothing(&peer);
	CHECK_INT(peer.connections, 1);
	signage_job_free(job);
	peer_close(&peer);
}

TEST(the_reply_to_a_freed_job_is_not_credited_to_the_next)
{
	struct signage_job *job;
	struct peer peer;

	peer_on_pty(&peer);
	job = peer_start(peer.port, 1, "power", "on", 0);
	peer_expect(&peer, SET_POWER_1);
	signage_job_free(job);
	job = peer_start(peer.port, 1, "power", "on", 0);
	peer_expect_nothing(&peer);
	peer_say(&peer, COMPLETED_1);
	peer_expect(&peer, SET_POWER_1);
	CHECK_INT(signage_job_status(job), SIGNAGE_PENDING);
	signage_job_free(job);
	peer_close(&peer);
}

TEST(a_hangup_ends_the_jobs_and_is_told)
{
	struct signage_job *job;
	struct peer peer;

	peer_on_pty(&peer);
	job = peer_start(peer.port, 1, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_1);
	peer_hang_up(&peer);
	CHECK_INT(peer_wait_job(&peer, job), -ENODEV);
	CHECK_HAS(signage_job_error(job), "gone");
	CHECK_INT(peer.loss, -ENODEV);
	signage_job_free(job);
	peer_close(&peer);
}

TEST(tcp_connects_again_after_a_close)
{
	struct peer peer;
	int i;

	peer_on_tcp(&peer);
	for (i = 0; i < 5; i++) {
		struct signage_job *job = peer_start(peer.port, 1, "power", NULL, 0);

		peer_expect(&peer, GET_POWER_1);
		peer_say(&peer, POWER_IS_ON_1);
		peer_hang_up(&peer);
		peer_finish(&peer, job, 0);
	}
	CHECK_INT(peer.connections, 5);
	peer_close(&peer);
}

TEST(tcp_connects_again_after_silence)
{
	struct signage_request request = peer_request(GET_POWER_1, 0);
	struct signage_record record;
	struct signage_job *job;
	struct peer peer;

	peer_on_tcp(&peer);
	request.timeout_ms = 1;
	CHECK_INT(signage_port_submit(peer.port, &request), 0);
	CHECK_INT(peer_wait_record(&peer, &record), 0);
	CHECK_INT(record.outcome, SIGNAGE_OUTCOME_TIMEOUT);

	job = peer_start(peer.port, 2, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_2);
	peer_say(&peer, POWER_IS_ON_2);
	peer_finish(&peer, job, 0);
	CHECK_INT(peer.connections, 2);
	peer_close(&peer);
}

TEST(a_refused_connection_is_told_with_its_cause)
{
	char text[SIGNAGE_TEXT_MAX];
	struct peer peer;

	peer_on_tcp(&peer);
	CHECK(!shutdown(peer.listener, SHUT_RDWR));
	CHECK_INT(signage_get(peer.port, 1, "power", text, sizeof(text)), -ENOTCONN);
	CHECK_HAS(signage_port_error(peer.port), "refused");
	peer_close(&peer);
}

TEST(a_peer_that_closes_every_connection_ends_the_job)
{
	struct signage_job *job;
	struct peer peer;
	int turns;

	peer_on_tcp(&peer);
	job = peer_start(peer.port, 1, "power", NULL, 0);
	for (turns = 0; turns < 6000 && !signage_port_next_job(peer.port); turns++) {
		peer_turn(&peer, 5);
		peer_hang_up(&peer);
	}
	CHECK_INT(signage_job_status(job), -ENOTCONN);
	signage_job_free(job);
	peer_close(&peer);
}
