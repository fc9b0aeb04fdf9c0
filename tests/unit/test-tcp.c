// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Peers that store replies, are slow, close at once, or say much in one go. */

#include <errno.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/util.h"
#include "peer.h"
#include "wire.h"

#define POWER_IS_OFF_1	"21 01 00 00 04 01 19 01 3D"
#define NOT_AVAILABLE_1	"21 01 00 00 04 01 00 03 26"
#define BURST		900

static void await_connection(struct peer *peer, unsigned int count)
{
	for (int turns = 0; turns < 6000 && peer->connections < count; turns++)
		peer_turn(peer, 5);
	CHECK_INT(peer->connections, count);
}

/* The bytes come just after the port has found the connection made. */
static void flush_stored(struct peer *peer, unsigned int connection, const char *stored)
{
	await_connection(peer, connection);
	peer_turn(peer, 0);
	peer_say(peer, stored);
}

static void await_timeouts(struct peer *peer, unsigned int count)
{
	struct signage_stats stats = { 0 };

	for (int turns = 0; turns < 6000 && stats.timeouts < count; turns++) {
		peer_turn(peer, 5);
		signage_port_get_stats(peer->port, &stats);
	}
	CHECK_INT(stats.timeouts, count);
}

static void set_timeout(struct peer *peer, unsigned int ms)
{
	struct signage_config config;

	CHECK_INT(signage_port_get_config(peer->port, &config), 0);
	config.reply_timeout_ms = ms;
	CHECK_INT(signage_port_set_config(peer->port, &config), 0);
}

static void listen_for_frames(struct peer *peer)
{
	const struct signage_filter filter = { .receive = SIGNAGE_RECEIVE_FRAMES };

	CHECK_INT(signage_port_set_filter(peer->port, &filter), 0);
}

static void check_change(const char *stored, const char *reply, int status)
{
	struct signage_job *job;
	struct peer peer;

	peer_on_tcp(&peer);
	job = peer_start(peer.port, 1, "power", "on", 0);
	flush_stored(&peer, 1, stored);
	peer_expect(&peer, SET_POWER_1);
	peer_say(&peer, reply);
	peer_finish(&peer, job, status);
	peer_close(&peer);
}

TEST(a_stored_acknowledgment_does_not_confirm_the_first_change)
{
	check_change(COMPLETED_1, NOT_AVAILABLE_1, -EREMOTEIO);
}

TEST(a_stored_refusal_does_not_refuse_it)
{
	check_change(NOT_AVAILABLE_1, COMPLETED_1, 0);
}

static void finish_read(struct peer *peer, struct signage_job *job, const char *text)
{
	CHECK_INT(peer_wait_job(peer, job), 0);
	CHECK_STR(signage_value_text(signage_job_value_at(job, 0)), text);
	signage_job_free(job);
	peer_close(peer);
}

TEST(a_stored_report_does_not_answer_the_first_read)
{
	struct signage_job *job;
	struct peer peer;

	peer_on_tcp(&peer);
	job = peer_start(peer.port, 1, "power", NULL, 0);
	flush_stored(&peer, 1, POWER_IS_OFF_1);
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, POWER_IS_ON_1);
	finish_read(&peer, job, "on");
}

static struct signage_job *refuse_first_read(struct peer *peer)
{
	struct signage_job *job;

	peer_on_tcp(peer);
	job = peer_start(peer->port, 1, "power", NULL, 0);
	peer_expect(peer, GET_POWER_1);
	peer_say(peer, NOT_AVAILABLE_1);
	return job;
}

TEST(a_stored_refusal_that_crosses_the_first_read_gives_way_to_the_report)
{
	struct peer peer;
	struct signage_job *job = refuse_first_read(&peer);

	peer_turn(&peer, 30000);
	peer_say(&peer, POWER_IS_ON_1);
	finish_read(&peer, job, "on");
}

TEST(a_true_refusal_of_the_first_read_stands)
{
	struct peer peer;

	peer_finish(&peer, refuse_first_read(&peer), -EREMOTEIO);
	peer_close(&peer);
}

/* Leaves the job with two attempts unanswered, and no timeout for its last. */
static struct signage_job *time_out_twice(struct peer *peer, const char *value, const char *frame)
{
	struct signage_job *job;

	peer_on_tcp(peer);
	set_timeout(peer, 100);
	job = peer_start(peer->port, 1, "power", value, 0);
	peer_expect(peer, frame);
	peer_expect(peer, frame);
	set_timeout(peer, SIGNAGE_TIME_MAX_MS);
	await_timeouts(peer, 2);
	return job;
}

TEST(a_reply_just_after_the_second_timeout_is_heard)
{
	struct signage_job *job;
	struct peer peer;

	job = time_out_twice(&peer, NULL, GET_POWER_1);
	CHECK_INT(peer.connections, 1);
	peer_say(&peer, POWER_IS_ON_1);
	finish_read(&peer, job, "on");
}

TEST(a_stored_acknowledgment_does_not_confirm_a_retry_on_a_new_connection)
{
	struct signage_job *job;
	struct peer peer;

	job = time_out_twice(&peer, "on", SET_POWER_1);
	flush_stored(&peer, 2, COMPLETED_1);
	peer_expect(&peer, SET_POWER_1);
	peer_say(&peer, NOT_AVAILABLE_1);
	peer_finish(&peer, job, -EREMOTEIO);
	peer_close(&peer);
}

TEST(a_listener_backs_off_from_a_peer_that_closes_at_once)
{
	uint64_t began = sgn_now();
	struct signage_job *job;
	struct peer peer;

	peer_on_tcp(&peer);
	listen_for_frames(&peer);
	for (unsigned int i = 1; i <= 6; i++) {
		await_connection(&peer, i);
		peer_hang_up(&peer);
	}
	CHECK(sgn_now() - began >= MS(100 + 200 + 400 + 800));

	job = peer_start(peer.port, 1, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, POWER_IS_ON_1);
	finish_read(&peer, job, "on");
}

TEST(a_peer_that_never_stops_sending_still_gets_the_request)
{
	static const char noise[8192];
	struct signage_job *job;
	struct peer peer;
	char first;

	peer_on_tcp(&peer);
	job = peer_start(peer.port, 1, "power", NULL, 0);
	peer_expect(&peer, GET_POWER_1);
	peer_say(&peer, POWER_IS_ON_1);
	peer_finish(&peer, job, 0);

	CHECK(send(peer.fd, noise, sizeof(noise), 0) > 0);
	job = peer_start(peer.port, 1, "power", NULL, 0);
	for (int turns = 0; recv(peer.fd, &first, 1, MSG_PEEK | MSG_DONTWAIT) < 1; turns++) {
		CHECK(turns < 5000);
		send(peer.fd, noise, sizeof(noise), MSG_DONTWAIT);
		peer_turn(&peer, 0);
	}
	signage_job_free(job);
	peer_close(&peer);
}

/* The sign of a lost edge is a wait that never ends. */
static void check_burst(struct peer *peer)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	int epoll = epoll_create1(0), heard = 0;
	struct signage_record record;

	CHECK(!epoll_ctl(epoll, EPOLL_CTL_ADD, signage_port_fd(peer->port), &event));
	for (int i = 0; i < BURST; i++)
		peer_say(peer, POWER_IS_ON_1);
	while (heard < BURST && epoll_wait(epoll, &event, 1, 30000) == 1) {
		CHECK_INT(signage_port_process(peer->port, 0), 0);
		while (signage_port_next_record(peer->port, &record) >= 0)
			heard++;
	}
	CHECK_INT(heard, BURST);
	close(epoll);
	peer_close(peer);
}

TEST(an_edge_triggered_loop_hears_a_whole_burst_over_tcp)
{
	struct peer peer;

	peer_on_tcp(&peer);
	listen_for_frames(&peer);
	await_connection(&peer, 1);
	check_burst(&peer);
}

TEST(and_on_a_tty)
{
	struct peer peer;

	peer_on_pty(&peer);
	listen_for_frames(&peer);
	check_burst(&peer);
}
