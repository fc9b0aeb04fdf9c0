// SPDX-License-Identifier: GPL-2.0-only
/* Who gets the wire, and when. */

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

/* Keeps the bus busy, so that what is queued next has to wait for serves(). */
static void hold_bus(int fd, int peer)
{
	submit(fd, REQUEST(GET_POWER));
	if (!hears(peer, GET_POWER))
		fatal("the bus was not free");
}

static void ask(int fd, __u8 id, __u8 priority)
{
	submit(fd, REQUEST(with_id(GET_POWER, id), .priority = priority));
}

/* Frees the bus, and returns whether displays are then asked in the order of @ids. */
static bool serves(int peer, const char *ids)
{
	says(peer, POWER_IS_ON);
	for (; *ids; ids++)
		if (!answers(peer, with_id(GET_POWER, *ids), with_id(POWER_IS_ON, *ids)))
			return false;
	return true;
}

TEST_F(port, urgent_goes_before_normal_and_normal_before_background)
{
	int other = node_open(self->tty, O_RDWR);

	hold_bus(self->fd, self->peer);
	ask(self->fd, 'b', SIGNAGE_PRIORITY_BACKGROUND);
	ask(self->fd, 'n', SIGNAGE_PRIORITY_NORMAL);
	ASSERT_EQ(9, try_write(self->fd, with_id(GET_POWER, 'w')));
	ask(other, 'u', SIGNAGE_PRIORITY_URGENT);
	EXPECT_TRUE(serves(self->peer, "unwb"));
}

TEST_F(port, files_take_turns)
{
	const char *const queues[] = { "abc", "k", "xy" };
	const char *id;
	size_t i;

	hold_bus(self->fd, self->peer);
	for (i = 0; i < ARRAY_SIZE(queues); i++) {
		int fd = node_open(self->tty, O_RDWR);

		for (id = queues[i]; *id; id++)
			ask(fd, *id, SIGNAGE_PRIORITY_NORMAL);
	}
	EXPECT_TRUE(serves(self->peer, "akxbyc"));
}

TEST_F(port, a_lower_class_gets_a_turn_after_64_requests)
{
	int files[] = { node_open(self->tty, O_RDWR), node_open(self->tty, O_RDWR) }, i;
	char order[] = { [0 ... 69] = 'u', '\0' };

	hold_bus(self->fd, self->peer);
	ask(self->fd, 'n', SIGNAGE_PRIORITY_NORMAL);
	for (i = 0; i < 69; i++)
		ask(files[i % 2], 'u', SIGNAGE_PRIORITY_URGENT);
	order[64] = 'n';
	EXPECT_TRUE(serves(self->peer, order));
}

TEST_F(port, a_request_is_not_sent_before_its_time)
{
	__u64 due = now_ns() + MS(150);

	submit(self->fd, REQUEST(ALL_POWER_ON, .not_before_ns = due));
	ASSERT_TRUE(hears(self->peer, ALL_POWER_ON));
	EXPECT_LE(due, now_ns());
	EXPECT_LE(due, collect(self->fd).sent_ns);
}

TEST_F(port, later_requests_pass_one_whose_time_has_not_come)
{
	submit(self->fd, REQUEST(GET_POWER, .not_before_ns = now_ns() + MS(NEVER_MS)));
	submit(self->fd, REQUEST(GET_POWER, .not_before_ns = ~0ULL));
	submit(self->fd, REQUEST(SET_POWER_ON, .not_before_ns = 1));
	EXPECT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, the_gap_parts_exchanges_and_attempts)
{
	__u64 replied;

	CONFIGURE(self->fd, gap_ms, 80);
	hold_bus(self->fd, self->peer);
	submit(self->fd, REQUEST(SET_POWER_ON, .retries = 1));

	replied = now_ns();
	says(self->peer, POWER_IS_ON);
	ASSERT_TRUE(hears(self->peer, SET_POWER_ON));
	EXPECT_LE(replied + MS(80), now_ns());

	replied = now_ns();
	says(self->peer, GARBLED);
	ASSERT_TRUE(hears(self->peer, SET_POWER_ON));
	EXPECT_LE(replied + MS(80), now_ns());
}

TEST_F(port, queued_requests_survive_a_change_of_framings)
{
	hold_bus(self->fd, self->peer);
	submit(self->fd, REQUEST(FRAME("805gb000\r")));
	CONFIGURE(self->fd, framings, SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP));
	says(self->peer, POWER_IS_ON);
	EXPECT_TRUE(hears(self->peer, FRAME("805gb000\r")));
}

TEST_F(port, a_busy_port_does_not_hold_up_another)
{
	int tty, peer;

	hold_bus(self->fd, self->peer);
	line_open(NULL, &tty, &peer);
	EXPECT_TRUE(port_works(node_attach(tty), peer));
	EXPECT_EQ(0U, get_stats(self->fd).rx_bytes);
}

TEST_HARNESS_MAIN
