// SPDX-License-Identifier: GPL-2.0-only
/* Each ioctl, with good and bad arguments. */

#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};

#define FRAMING(name)	SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_##name)

/* One field of an argument, and a value that it must not have */
struct flaw {
	const char *name;
	size_t offset, size;
	__u32 value;
};

#define FLAW(type, field, value) \
	{ #field, offsetof(struct type, field), sizeof(((struct type *)0)->field), value }

static void apply(const struct flaw *flaw, void *argument)
{
	char *field = (char *)argument + flaw->offset;
	__u16 half = flaw->value;

	if (flaw->size == 1)
		*field = flaw->value;
	else if (flaw->size == 2)
		memcpy(field, &half, 2);
	else
		memcpy(field, &flaw->value, 4);
}

/* Whether @good gives EINVAL with each of the @count flaws in turn */
static bool refuses_flaws(int fd, unsigned long command, const void *good,
			  const struct flaw *flaws, size_t count)
{
	for (; count--; flaws++) {
		char argument[256];

		memcpy(argument, good, _IOC_SIZE(command));
		apply(flaws, argument);
		if (ERROR_OF(ioctl(fd, command, argument)) != EINVAL) {
			ksft_print_msg("%s = %u was not refused\n", flaws->name, flaws->value);
			return false;
		}
	}
	return true;
}

/* Whether @good, with any one bit set in the @size bytes of its @field, gives EINVAL */
static bool refuses_bits(int fd, unsigned long command, void *good, void *field, size_t size)
{
	__u8 *reserved = field;
	size_t i;

	for (i = 0; i < size; i++) {
		reserved[i] = 1 << i % 8;
		if (ERROR_OF(ioctl(fd, command, good)) != EINVAL)
			return false;
		reserved[i] = 0;
	}
	return true;
}

#define REFUSES_RESERVED(fd, command, good) \
	refuses_bits(fd, command, good, (good)->reserved, sizeof((good)->reserved))

static const unsigned long commands[] = {
	SIGNAGE_GET_INFO, SIGNAGE_GET_CONFIG, SIGNAGE_SET_CONFIG, SIGNAGE_GET_FILTER,
	SIGNAGE_SET_FILTER, SIGNAGE_TRANSACT, SIGNAGE_SUBMIT, SIGNAGE_COLLECT, SIGNAGE_GET_STATS,
	SIGNAGE_SET_TIMING, SIGNAGE_LOCK, SIGNAGE_UNLOCK,
};

TEST_F(port, every_ioctl_refuses_a_bad_pointer)
{
	char *hole = page_before_hole();
	size_t i;

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		EXPECT_EQ(EFAULT, ERROR_OF(ioctl(self->fd, commands[i], NULL)));
		EXPECT_EQ(EFAULT, ERROR_OF(ioctl(self->fd, commands[i], -4096L)));
		EXPECT_EQ(EFAULT, ERROR_OF(ioctl(self->fd, commands[i], hole - 8)));
	}
	EXPECT_EQ(EFAULT, ERROR_OF(ioctl(self->tty, SIGNAGE_GET_INFO, NULL)));
	EXPECT_EQ(EFAULT, ERROR_OF(try_submit(self->fd, (void *)hole, 1)));
}

TEST_F(port, an_unknown_number_or_size_is_not_an_ioctl)
{
	char argument[512] = {};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		unsigned long larger = commands[i] + (8 << _IOC_SIZESHIFT);

		EXPECT_EQ(ENOTTY, ERROR_OF(ioctl(self->fd, larger, argument)));
		EXPECT_EQ(ENOTTY, ERROR_OF(ioctl(self->fd, commands[i] + 0x20, argument)));
	}
	EXPECT_FALSE(isatty(self->fd));
}

TEST_F(port, info_describes_the_tty)
{
	struct signage_info info = get_info(self->fd), from_tty = get_info(self->tty);
	struct stat tty;

	ASSERT_EQ(0, fstat(self->tty, &tty));
	EXPECT_EQ(major(tty.st_rdev), info.tty_major);
	EXPECT_EQ(minor(tty.st_rdev), info.tty_minor);
	EXPECT_EQ(115200U, info.baud);
	EXPECT_EQ(868U, info.char_ns / 100);
	EXPECT_EQ(0xfeU, info.framings);
	EXPECT_EQ(0, strncmp(info.tty_name, "pts", 3));
	EXPECT_EQ(0, memcmp(&info, &from_tty, sizeof(info)));
}

TEST_F(port, a_new_port_has_the_documented_settings_and_no_counts)
{
	const struct signage_config expected = {
		.framings = 0x3e,
		.reply_timeout_ms = 500,
		.byte_timeout_ms = 100,
		.guard_ms = 250,
	};
	struct signage_config config;
	struct signage_stats stats;
	int fd;

	ASSERT_TRUE(port_works(self->fd, self->peer));
	ASSERT_EQ(0, detach(self->tty));
	ASSERT_EQ(0, attach(self->tty));
	fd = node_open(self->tty, O_RDONLY);
	config = get_config(fd);
	stats = get_stats(fd);
	EXPECT_EQ(0, memcmp(&expected, &config, sizeof(config)));
	EXPECT_TRUE(is_zero(&stats, sizeof(stats)));
}

TEST_F(port, settings_at_their_limits_are_shared_by_every_file)
{
	const struct signage_config limits[] = {
		{ .framings = FRAMING(POPAI), .reply_timeout_ms = 1, .byte_timeout_ms = 1 },
		{ .framings = FRAMING(SICP_CLASSIC), .flags = SIGNAGE_CONFIG_STRICT,
		  .reply_timeout_ms = 60000, .byte_timeout_ms = 60000, .gap_ms = 60000,
		  .guard_ms = 60000, .retries = 10 },
	};
	int other = node_open(self->tty, O_RDONLY);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		struct signage_config config;

		ASSERT_EQ(0, ioctl(self->fd, SIGNAGE_SET_CONFIG, &limits[i]));
		config = get_config(other);
		EXPECT_EQ(0, memcmp(&limits[i], &config, sizeof(config)));
	}
}

TEST_F(port, bad_settings_are_refused_and_change_nothing)
{
	static const struct flaw flaws[] = {
		FLAW(signage_config, framings, 0),
		FLAW(signage_config, framings, FRAMING(SICP) | FRAMING(NONE)),
		FLAW(signage_config, framings, FRAMING(SICP) | 1U << 31),
		FLAW(signage_config, framings, FRAMING(SICP) | FRAMING(SICP_CLASSIC)),
		FLAW(signage_config, framings, FRAMING(SICP_CLASSIC) | FRAMING(SICP_CLASSIC_V1)),
		FLAW(signage_config, flags, 2),
		FLAW(signage_config, flags, 1U << 31),
		FLAW(signage_config, reply_timeout_ms, 0),
		FLAW(signage_config, reply_timeout_ms, 60001),
		FLAW(signage_config, byte_timeout_ms, 0),
		FLAW(signage_config, byte_timeout_ms, 60001),
		FLAW(signage_config, gap_ms, 60001),
		FLAW(signage_config, guard_ms, 60001),
		FLAW(signage_config, retries, 11),
		FLAW(signage_config, retries, 256),
	};
	struct signage_config good = get_config(self->fd), config;

	EXPECT_TRUE(refuses_flaws(self->fd, SIGNAGE_SET_CONFIG, &good, flaws, ARRAY_SIZE(flaws)));
	EXPECT_TRUE(REFUSES_RESERVED(self->fd, SIGNAGE_SET_CONFIG, &good));
	config = get_config(self->fd);
	EXPECT_EQ(0, memcmp(&good, &config, sizeof(config)));
}

TEST_F(port, a_filter_starts_empty_and_belongs_to_one_file)
{
	struct signage_filter full = {
		.receive = SIGNAGE_RECEIVE_MONITOR,
		.read_timeout_ms = 1234,
		.num_ranges = SIGNAGE_RANGES_MAX,
	}, filter;
	int other = node_open(self->tty, O_RDONLY), i;

	for (i = 0; i < SIGNAGE_RANGES_MAX; i++)
		full.ranges[i] = (struct signage_id_range){ i, 0xffff - i };
	ASSERT_EQ(0, ioctl(self->fd, SIGNAGE_SET_FILTER, &full));
	ASSERT_EQ(0, ioctl(self->fd, SIGNAGE_GET_FILTER, &filter));
	EXPECT_EQ(0, memcmp(&full, &filter, sizeof(filter)));
	ASSERT_EQ(0, ioctl(other, SIGNAGE_GET_FILTER, &filter));
	EXPECT_TRUE(is_zero(&filter, sizeof(filter)));
}

TEST_F(port, bad_filters_are_refused_and_change_nothing)
{
	static const struct flaw flaws[] = {
		FLAW(signage_filter, receive, 3),
		FLAW(signage_filter, num_ranges, 33),
		FLAW(signage_filter, num_ranges, ~0U),
		FLAW(signage_filter, ranges[0].first, 6),
		FLAW(signage_filter, ranges[1].first, 1),
		FLAW(signage_filter, ranges[31].last, 1),
	};
	struct signage_filter good = { .num_ranges = 1, .ranges = { { 1, 5 } } }, filter;

	EXPECT_TRUE(refuses_flaws(self->fd, SIGNAGE_SET_FILTER, &good, flaws, ARRAY_SIZE(flaws)));
	EXPECT_TRUE(REFUSES_RESERVED(self->fd, SIGNAGE_SET_FILTER, &good));
	ASSERT_EQ(0, ioctl(self->fd, SIGNAGE_GET_FILTER, &filter));
	EXPECT_TRUE(is_zero(&filter, sizeof(filter)));
}

TEST_F(port, a_bad_request_is_refused_with_its_whole_batch)
{
	static const struct flaw flaws[] = {
		FLAW(signage_request, timeout_ms, 60001),
		FLAW(signage_request, quiet_ms, 60001),
		FLAW(signage_request, expect, 5),
		FLAW(signage_request, priority, 3),
		FLAW(signage_request, retries, 11),
		FLAW(signage_request, len, 0),
		FLAW(signage_request, len, 9),
		FLAW(signage_request, len, 11),
		FLAW(signage_request, len, 65),
		FLAW(signage_request, len, 255),
		FLAW(signage_request, data[9], 0),
		FLAW(signage_request, reserved[4], 1),
	};
	struct signage_transaction good = { .request = REQUEST(ALL_POWER_ON) };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(flaws); i++) {
		struct signage_request batch[2] = { good.request, good.request };

		apply(&flaws[i], &batch[1]);
		EXPECT_EQ(EINVAL, ERROR_OF(try_transact(self->fd, batch[1], NULL))) {
			TH_LOG("%s = %u", flaws[i].name, flaws[i].value);
		}
		EXPECT_EQ(EINVAL, ERROR_OF(try_submit(self->fd, batch, 2))) {
			TH_LOG("%s = %u", flaws[i].name, flaws[i].value);
		}
	}
	EXPECT_TRUE(REFUSES_RESERVED(self->fd, SIGNAGE_TRANSACT, &good.request));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, a_request_with_every_option_at_its_limit_is_sent)
{
	struct signage_request request = REQUEST(GET_POWER, .timeout_ms = 60000, .quiet_ms = 60000,
						 .retries = 10, .expect = SIGNAGE_EXPECT_SEVERAL,
						 .priority = SIGNAGE_PRIORITY_BACKGROUND);

	ASSERT_EQ(0, try_submit(self->fd, &request, 1));
	EXPECT_TRUE(hears(self->peer, GET_POWER));
}

TEST_F(port, a_transaction_waits_even_on_a_non_blocking_file)
{
	pid_t caller = start(call_transact, node_open(self->tty, O_RDWR | O_NONBLOCK));

	ASSERT_TRUE(answers(self->peer, GET_POWER, POWER_IS_ON));
	EXPECT_EQ(0, finish(caller));
}

TEST_F(port, submit_refuses_a_bad_batch)
{
	struct signage_request *last = (struct signage_request *)page_before_hole() - 1;
	struct signage_submit good = { .requests = (uintptr_t)last, .count = 1 };

	*last = REQUEST(GET_POWER);
	EXPECT_EQ(EINVAL, ERROR_OF(try_submit(self->fd, last, 0)));
	EXPECT_EQ(EINVAL, ERROR_OF(try_submit(self->fd, last, SIGNAGE_REQUESTS_MAX + 1)));
	EXPECT_EQ(EINVAL, ERROR_OF(try_submit(self->fd, last, ~0U)));
	EXPECT_EQ(EFAULT, ERROR_OF(try_submit(self->fd, last, 2)));
	EXPECT_TRUE(REFUSES_RESERVED(self->fd, SIGNAGE_SUBMIT, &good));
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

TEST_F(port, uncollected_results_count_against_the_request_limit)
{
	struct signage_request batch[SIGNAGE_REQUESTS_MAX];
	struct signage_record results[SIGNAGE_REQUESTS_MAX];
	int i;

	for (i = 0; i < SIGNAGE_REQUESTS_MAX; i++)
		batch[i] = REQUEST(ALL_POWER_ON, .cookie = i);
	ASSERT_EQ(0, try_submit(self->fd, batch, SIGNAGE_REQUESTS_MAX));
	WAIT_UNTIL(get_stats(self->fd).tx_frames == SIGNAGE_REQUESTS_MAX);
	EXPECT_EQ(EAGAIN, ERROR_OF(try_submit(self->fd, batch, 1)));
	EXPECT_EQ(0, poll_for(self->fd, POLLOUT, 0));

	EXPECT_EQ(0U, collect(self->fd).cookie);
	EXPECT_EQ(EAGAIN, ERROR_OF(try_submit(self->fd, batch, 2)));
	ASSERT_EQ(0, try_submit(self->fd, batch, 1));
	ASSERT_EQ(64, try_collect(self->fd, results, 64, 64));
	for (i = 0; i < SIGNAGE_REQUESTS_MAX; i++)
		EXPECT_EQ((i + 1U) % 64, results[i].cookie);
}

TEST_F(port, collect_refuses_a_bad_batch)
{
	static struct signage_record records[SIGNAGE_RECORDS_MAX + 1];
	struct signage_collect good = {};

	EXPECT_EQ(EINVAL, ERROR_OF(try_collect(self->fd, records, 1, 2)));
	EXPECT_EQ(EINVAL, ERROR_OF(try_collect(self->fd, records, 129, 129)));
	EXPECT_TRUE(REFUSES_RESERVED(self->fd, SIGNAGE_COLLECT, &good));
}

TEST_F(port, collect_keeps_a_record_that_it_cannot_store)
{
	struct signage_record *hole = page_before_hole();

	deliver(self->fd, self->peer, join(POWER_IS_ON, COMPLETED));
	EXPECT_EQ(EFAULT, ERROR_OF(try_collect(self->fd, hole, 2, 0)));
	ASSERT_EQ(1, try_collect(self->fd, hole - 1, 2, 0));
	EXPECT_TRUE(holds(hole[-1], POWER_IS_ON));
	EXPECT_TRUE(holds(collect(self->fd), COMPLETED));
}

TEST_F(port, collect_takes_what_is_there_when_it_may_not_wait_longer)
{
	int non_blocking = node_open(self->tty, O_RDONLY | O_NONBLOCK);
	struct signage_record records[4];
	__u64 before;

	EXPECT_EQ(0, try_collect(self->fd, records, 4, 0));
	deliver(self->fd, self->peer, join(POWER_IS_ON, COMPLETED));
	EXPECT_EQ(2, try_collect(non_blocking, records, 4, 3));

	FILTER(self->fd, .read_timeout_ms = 50);
	before = now_ns();
	EXPECT_EQ(2, try_collect(self->fd, records, 4, 3));
	EXPECT_LE(before + MS(50), now_ns());
}

TEST_F(port, collect_gives_results_and_frames_in_the_order_of_events)
{
	struct frame before = with_id(COMPLETED, 2), after = with_id(COMPLETED, 3);
	struct signage_record records[3];

	submit(self->fd, REQUEST(GET_POWER));
	ASSERT_TRUE(answers(self->peer, GET_POWER, join(before, join(POWER_IS_ON, after))));
	ASSERT_EQ(3, try_collect(self->fd, records, 3, 3));
	EXPECT_TRUE(holds(records[0], before));
	EXPECT_EQ(SIGNAGE_RECORD_RESULT, records[1].type);
	EXPECT_TRUE(holds(records[2], after));
}

TEST_HARNESS_MAIN
