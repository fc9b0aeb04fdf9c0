// SPDX-License-Identifier: GPL-2.0-only
/* read(), write(), poll(), filters, and the queues behind them. */

#include <sys/epoll.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

TEST_F(port, write_takes_exactly_one_whole_request)
{
	static const char large[65536];

	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, FRAME(""))));
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, head(GET_POWER, 8))));
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, join(GET_POWER, FRAME("\n")))));
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, join(FRAME("\0"), GET_POWER))));
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, join(GET_POWER, GET_POWER))));
	EXPECT_EQ(EINVAL, ERROR_OF(write(self->fd, large, sizeof(large))));
	EXPECT_EQ(EFAULT, ERROR_OF(write(self->fd, (char *)page_before_hole() - 4, 9)));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_frame_of_the_greatest_length_passes_both_ways)
{
	struct frame longest = { SIGNAGE_FRAME_MAX, "\x02\x00\x01\x01\x00\x01\x38" };
	struct frame longer = { SIGNAGE_FRAME_MAX + 1, "\x02\x00\x01\x01\x00\x01\x39" };

	longest.data[SIGNAGE_FRAME_MAX - 1] = 0x03;
	longer.data[SIGNAGE_FRAME_MAX] = 0x03;
	EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, longer)));
	ASSERT_EQ(SIGNAGE_FRAME_MAX, try_write(self->fd, longest));
	ASSERT_TRUE(answers(self->peer, longest, longest));
	EXPECT_TRUE(reads(self->fd, longest));
}

TEST_F(port, read_gives_one_frame_at_a_time)
{
	deliver(self->fd, self->peer, join(POWER_IS_ON, COMPLETED));
	EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
	EXPECT_TRUE(reads(self->fd, COMPLETED));
	EXPECT_FALSE(has_records(self->fd));
}

TEST_F(port, a_short_or_bad_buffer_keeps_the_frame)
{
	char data[9];

	deliver(self->fd, self->peer, POWER_IS_ON);
	EXPECT_EQ(EMSGSIZE, ERROR_OF(read(self->fd, data, 8)));
	EXPECT_EQ(EFAULT, ERROR_OF(read(self->fd, (char *)page_before_hole() - 4, 9)));
	ASSERT_TRUE(has_records(self->fd));
	EXPECT_TRUE(same_bytes(data, read(self->fd, data, 9), POWER_IS_ON));
}

TEST_F(port, a_frame_wakes_a_blocked_reader)
{
	pid_t reader = start_blocked(call_read, self->fd);

	says(self->peer, POWER_IS_ON);
	EXPECT_EQ(0, finish(reader));
}

TEST_F(port, non_blocking_calls_fail_with_eagain)
{
	int fd = node_open(self->tty, O_RDWR | O_NONBLOCK);

	EXPECT_EQ(EAGAIN, ERROR_OF(call_read(fd)));
	EXPECT_EQ(EAGAIN, ERROR_OF(call_collect(fd)));
}

TEST_F(port, the_read_timeout_ends_read_and_collect)
{
	__u64 before = now_ns();

	FILTER(self->fd, .read_timeout_ms = 50);
	EXPECT_EQ(ETIMEDOUT, ERROR_OF(call_read(self->fd)));
	EXPECT_LE(before + MS(50), now_ns());
	before = now_ns();
	EXPECT_EQ(ETIMEDOUT, ERROR_OF(call_collect(self->fd)));
	EXPECT_LE(before + MS(50), now_ns());
}

TEST_F(port, read_leaves_results_for_collect)
{
	submit(self->fd, REQUEST(ALL_POWER_ON, .cookie = 5));
	WAIT_UNTIL(has_records(self->fd));
	deliver(self->fd, self->peer, POWER_IS_ON);
	EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
	EXPECT_EQ(5U, collect(self->fd).cookie);
}

TEST_F(port, the_node_cannot_seek)
{
	EXPECT_EQ(ESPIPE, ERROR_OF(lseek(self->fd, 0, SEEK_SET)));
}

TEST_F(port, poll_and_epoll_follow_the_receive_queue)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	int epoll = MUST(epoll_create1(0)), i;

	ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, self->fd, &event));
	for (i = 0; i < 2; i++) {
		EXPECT_EQ(POLLOUT, poll_for(self->fd, POLLIN | POLLOUT | POLLPRI, 0));
		EXPECT_EQ(0, epoll_wait(epoll, &event, 1, 0));
		says(self->peer, POWER_IS_ON);
		ASSERT_EQ(1, epoll_wait(epoll, &event, 1, PATIENCE_MS));
		EXPECT_EQ(POLLIN | POLLOUT, poll_for(self->fd, POLLIN | POLLOUT | POLLPRI, 0));
		EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
	}
}

TEST_F(port, a_filter_passes_its_ranges_with_both_ends)
{
	int other = node_open(self->tty, O_RDONLY), id;

	FILTER(self->fd, .num_ranges = 2, .ranges = { { 2, 3 }, { 5, 5 } });
	for (id = 1; id <= 6; id++)
		deliver(self->fd, self->peer, with_id(POWER_IS_ON, id));

	for (id = 1; id <= 6; id++) {
		if (id == 2 || id == 3 || id == 5)
			EXPECT_TRUE(reads(self->fd, with_id(POWER_IS_ON, id)));
		EXPECT_TRUE(reads(other, with_id(POWER_IS_ON, id)));
	}
	EXPECT_FALSE(has_records(self->fd));
}

TEST_F(port, a_filter_reads_each_framings_id_in_its_own_base)
{
	struct frame popai = FRAME("\x02\x01\x00\x04\x00\x01\x01\x01\x03");

	FILTER(self->fd, .num_ranges = 2, .ranges = { { 16, 16 }, { 256, 256 } });
	deliver(self->fd, self->peer, FRAME("410+\rf16 e4 FF\r416+\rf10 e4 FF\r"));
	deliver(self->fd, self->peer, popai);
	EXPECT_TRUE(reads(self->fd, FRAME("416+\r")));
	EXPECT_TRUE(reads(self->fd, FRAME("f10 e4 FF\r")));
	EXPECT_TRUE(reads(self->fd, popai));
}

TEST_F(port, a_filter_spares_earlier_frames_own_results_and_frames_with_no_id)
{
	deliver(self->fd, self->peer, POWER_IS_ON);
	FILTER(self->fd, .num_ranges = 1, .ranges = { { 9, 9 } });
	deliver(self->fd, self->peer, FRAME("32E\r"));
	EXPECT_TRUE(reads(self->fd, POWER_IS_ON));
	EXPECT_TRUE(reads(self->fd, FRAME("32E\r")));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_file_can_receive_nothing_but_its_results)
{
	FILTER(self->fd, .receive = SIGNAGE_RECEIVE_NOTHING);
	deliver(self->fd, self->peer, POWER_IS_ON);
	EXPECT_FALSE(has_records(self->fd));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

/* Sends one report each from displays 1 to @count. */
static void flood(int fd, int peer, int count)
{
	int id;

	for (id = 1; id <= count; id++)
		says(peer, with_id(POWER_IS_ON, id));
	WAIT_UNTIL(get_stats(fd).rx_frames == (__u64)count);
}

TEST_F(port, overflow_drops_the_oldest_and_tells_that_reader_how_many)
{
	int other = node_open(self->tty, O_RDONLY), id;
	struct signage_collect batch = {};

	FILTER(other, .num_ranges = 1, .ranges = { { 1, SIGNAGE_RECORDS_MAX } });
	flood(self->fd, self->peer, SIGNAGE_RECORDS_MAX + 5);
	EXPECT_EQ(5U, get_stats(self->fd).dropped);
	EXPECT_EQ(0, poll_for(other, POLLPRI, 0));
	EXPECT_EQ(POLLPRI, poll_for(self->fd, POLLPRI, 0));

	ASSERT_EQ(0, ioctl(self->fd, SIGNAGE_COLLECT, &batch));
	EXPECT_EQ(5U, batch.lost);
	EXPECT_EQ(0, poll_for(self->fd, POLLPRI, 0));
	ASSERT_EQ(0, ioctl(self->fd, SIGNAGE_COLLECT, &batch));
	EXPECT_EQ(0U, batch.lost);

	for (id = 6; id <= SIGNAGE_RECORDS_MAX + 5; id++)
		ASSERT_TRUE(reads(self->fd, with_id(POWER_IS_ON, id)));
	EXPECT_FALSE(has_records(self->fd));
}

TEST_F(port, overflow_never_drops_a_result)
{
	submit(self->fd, REQUEST(ALL_POWER_ON, .cookie = 5));
	WAIT_UNTIL(has_records(self->fd));
	flood(self->fd, self->peer, SIGNAGE_RECORDS_MAX + 5);
	EXPECT_EQ(5U, collect(self->fd).cookie);
}

TEST_F(port, a_full_request_queue_holds_up_its_own_writer_only)
{
	int fd = node_open(self->tty, O_WRONLY | O_NONBLOCK), taken = 0;
	pid_t writer;

	while (call_write(fd) > 0)
		ASSERT_LE(++taken, SIGNAGE_REQUESTS_MAX + 1);
	ASSERT_EQ(EAGAIN, errno);
	ASSERT_GE(taken, SIGNAGE_REQUESTS_MAX);
	EXPECT_EQ(0, poll_for(fd, POLLOUT, 0));
	EXPECT_EQ(POLLOUT, poll_for(self->fd, POLLOUT, 0));

	ASSERT_EQ(0, fcntl(fd, F_SETFL, 0));
	writer = start_blocked(call_write, fd);
	for (taken++; taken; taken--)
		ASSERT_TRUE(answers(self->peer, SET_POWER_ON, COMPLETED));
	EXPECT_EQ(0, finish(writer));
	EXPECT_EQ(POLLOUT, poll_for(fd, POLLOUT, 0));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, writes_outlive_their_file_and_go_ahead_of_a_later_files)
{
	int fd = -1, id;

	/* While this request holds the bus, three files write three each and close. */
	submit(self->fd, REQUEST(GET_POWER));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	for (id = 0; id < 9; id++) {
		if (id % 3 == 0)
			fd = node_open(self->tty, O_WRONLY);
		ASSERT_EQ(10, try_write(fd, with_id(SET_POWER_ON, 10 + id)));
		if (id % 3 == 2 && id < 8)
			close(fd);
	}

	says(self->peer, POWER_IS_ON);
	for (id = 10; id < 19; id++)
		ASSERT_TRUE(answers(self->peer, with_id(SET_POWER_ON, id), with_id(COMPLETED, id)));
}

TEST_F(port, closing_withdraws_submitted_requests_and_ends_retries)
{
	int fd = node_open(self->tty, O_RDWR);

	submit(fd, REQUEST(GET_POWER, .retries = 5));
	submit(fd, REQUEST(SET_POWER_ON));
	ASSERT_TRUE(hears(self->peer, GET_POWER));
	close(fd);
	says(self->peer, GARBLED);
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

static char flood_bytes[256 * 1024];

/* Start bytes are slow to scan, which lets the writer get ahead. */
static int send_flood(int peer)
{
	memset(flood_bytes, '8', sizeof(flood_bytes));
	return write(peer, flood_bytes, sizeof(flood_bytes));
}

/* This is more than a pty buffers, so the peer has to be told when there is room. */
TEST_F(port, a_peer_that_outruns_the_port_is_woken)
{
	EXPECT_EQ(0, finish(start(send_flood, self->peer)));
	WAIT_UNTIL(get_stats(self->fd).rx_bytes == sizeof(flood_bytes));
}

TEST_HARNESS_MAIN
