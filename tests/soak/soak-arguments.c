// SPDX-License-Identifier: GPL-2.0-only
/* Good arguments, damaged at random: changed bytes, cut short, or at a bad address. */

#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include "../kselftest/genl.h"
#include "soak.h"

#define BATCH	4

union argument {
	struct signage_config config;
	struct signage_filter filter;
	struct signage_transaction transaction;
	struct signage_submit submit;
	struct signage_collect collect;
};

static const unsigned long commands[] = {
	SIGNAGE_GET_INFO, SIGNAGE_GET_CONFIG, SIGNAGE_SET_CONFIG, SIGNAGE_GET_FILTER,
	SIGNAGE_SET_FILTER, SIGNAGE_TRANSACT, SIGNAGE_SUBMIT, SIGNAGE_COLLECT, SIGNAGE_GET_STATS,
};

/* The arrays and the argument each end at a hole, so that an overrun faults. */
static struct signage_request *requests;
static struct signage_record *records;
static char *argument_end, *read_only;

static unsigned int accepted, invalid, faulted, unknown;

static void damage(void *data, size_t size)
{
	static const __u32 edges[] = { 0, 1, 32, 33, 64, 65, 128, 129, 60001, 1U << 31, ~0U };
	unsigned int count = random_below(3);
	char *bytes = data;

	if (!random_below(16))
		random_fill(data, size);
	while (count--) {
		if (random_below(2))
			bytes[random_below(size)] ^= 1 << random_below(8);
		else
			memcpy(bytes + 4 * random_below(size / 4),
			       &edges[random_below(ARRAY_SIZE(edges))], 4);
	}
}

/* Mostly @good; otherwise an address that is null, the kernel's, not canonical or read-only */
static __u64 address(const void *good)
{
	const __u64 bad[] = {
		0, 0xffffffff81000000, 0xffff888000000000, 0x8000000000000000, ~0ULL - 8,
		(uintptr_t)read_only,
	};

	return random_below(8) ? (uintptr_t)good : bad[random_below(ARRAY_SIZE(bad))];
}

static struct signage_request good_request(void)
{
	const struct frame frames[] = {
		GET_POWER, ALL_POWER_ON, FRAME("f01 G00 20\r"), FRAME("805gb000\r"),
		FRAME("56001\r"), FRAME("\x02\x00\x01\x01\xfe\x01\x00\x03"),
	};

	return REQUEST(frames[random_below(ARRAY_SIZE(frames))], .timeout_ms = 1, .quiet_ms = 1);
}

/* A valid transaction blocks, so it is kept brief. An invalid time stays invalid. */
static void keep_brief(struct signage_request *request)
{
	request->not_before_ns = 0;
	if (request->timeout_ms <= SIGNAGE_TIME_MAX_MS)
		request->timeout_ms = 1;
}

static void make_argument(unsigned long command, union argument *argument)
{
	int i;

	memset(argument, 0, sizeof(*argument));
	if (command == SIGNAGE_SET_CONFIG)
		argument->config = (struct signage_config){ SIGNAGE_FRAMINGS_DEFAULT,
							    .reply_timeout_ms = 1,
							    .byte_timeout_ms = 1 };
	else if (command == SIGNAGE_SET_FILTER)
		argument->filter.receive = SIGNAGE_RECEIVE_MONITOR;
	else if (command == SIGNAGE_TRANSACT)
		argument->transaction.request = good_request();
	else if (command == SIGNAGE_SUBMIT)
		argument->submit.count = 1 + random_below(BATCH);
	else if (command == SIGNAGE_COLLECT)
		argument->collect.count = BATCH;
	damage(argument, _IOC_SIZE(command));

	/* A damaged address could be this program's own memory, so these are chosen. */
	if (command == SIGNAGE_COLLECT)
		argument->collect.records = address(records);
	if (command == SIGNAGE_TRANSACT)
		keep_brief(&argument->transaction.request);
	if (command != SIGNAGE_SUBMIT)
		return;

	argument->submit.requests = address(requests);
	for (i = 0; i < BATCH; i++)
		requests[i] = good_request();
	damage(requests, BATCH * sizeof(*requests));
}

/* Returns false if the call had to fail and did not, or gave an error that it may not. */
static bool try_ioctl(int fd, unsigned long command)
{
	size_t size = _IOC_SIZE(command), room = random_below(8) ? size : random_below(size);
	char *place = argument_end - room;
	uintptr_t pointer = address(place);
	union argument argument;
	int result, i;

	make_argument(command, &argument);
	memcpy(place, &argument, room);
	if (!random_below(16))
		command ^= 1U << (random_below(2) ? 4 + random_below(4) : 16 + random_below(16));

	result = ioctl(fd, command, pointer);
	if (result < 0) {
		invalid += errno == EINVAL;
		faulted += errno == EFAULT;
		unknown += errno == ENOTTY;
		return errno == EINVAL || errno == EFAULT || errno == ENOTTY || errno == EAGAIN;
	}

	accepted++;
	for (i = 0; i < result; i++)
		check_record(&records[i]);
	return pointer == (uintptr_t)place ? room == size : pointer == (uintptr_t)read_only;
}

static bool try_read_and_write(int fd)
{
	struct signage_request request = good_request();
	size_t len = random_below(2) ? request.len : random_below(SIGNAGE_FRAME_MAX + 8);
	char *place = argument_end - SIGNAGE_FRAME_MAX;
	int error;

	damage(request.data, request.len);
	memcpy(place, request.data, SIGNAGE_FRAME_MAX);
	error = ERROR_OF(syscall(SYS_write, fd, (uintptr_t)address(place), len));
	if (error && error != EINVAL && error != EFAULT && error != EAGAIN)
		return false;

	error = ERROR_OF(syscall(SYS_read, fd, (uintptr_t)address(place), len));
	return !error || error == EMSGSIZE || error == EFAULT || error == EAGAIN;
}

/* Transactions get a port of their own, whose settings nothing makes slow. */
static unsigned int abuse_ports(unsigned int rounds)
{
	int tty[2], peer[2], fd[2], i;
	unsigned int wrong = 0;

	for (i = 0; i < 2; i++) {
		line_open(NULL, &tty[i], &peer[i]);
		line_set_speed(tty[i], B4000000);
		fd[i] = node_attach(tty[i]);
		MUST(fcntl(fd[i], F_SETFL, O_NONBLOCK));
	}

	while (rounds--) {
		unsigned long command = commands[random_below(ARRAY_SIZE(commands))];

		wrong += !try_ioctl(fd[command == SIGNAGE_TRANSACT], command);
		if (rounds % 8)
			continue;
		/* On a full pty, every request would wait to fail. */
		MUST(tcflush(peer[0], TCIFLUSH));
		MUST(tcflush(peer[1], TCIFLUSH));
		says(peer[0], join(POWER_IS_ON, head(BAD_CHECKSUM, random_below(10))));
		wrong += !try_read_and_write(fd[0]);
	}

	for (i = 0; i < 2; i++) {
		close(fd[i]);
		line_close(tty[i], peer[i]);
	}
	return wrong;
}

/* Returns whether a port came back. Whatever is changed, the message goes to this family. */
static bool try_netlink(struct genl_socket *sock, __u32 index)
{
	struct genl_message message = genl_message(sock->family, SIGNAGE_CMD_GET_PORT,
						   random_below(4) ? 0 : NLM_F_DUMP);
	bool answered = false;
	struct genl_port port;
	__u8 extra[16];
	size_t len;

	genl_put(&message, SIGNAGE_A_INDEX, &index, sizeof(index));
	random_fill(extra, sizeof(extra));
	if (!random_below(4))
		genl_put(&message, random_below(8), extra, random_below(sizeof(extra)));

	len = message.header.nlmsg_len;
	damage(&message.genl, len - NLMSG_HDRLEN);
	if (!random_below(8))
		message.header.nlmsg_flags = random_below(0x10000);
	if (!random_below(4))
		len = 1 + random_below(len);
	if (random_below(2))
		message.header.nlmsg_len = len;

	MUST(send(sock->fd, &message, len, 0));
	while (sock->at < sock->len || poll_for(sock->fd, POLLIN, 0))
		answered |= genl_receive(sock, &port) == 1;
	return answered;
}

int main(void)
{
	unsigned int rounds = soak_size(50000, 2000), wrong, answered = 0, i;
	struct genl_socket sock;
	int tty, peer, fd;

	soak_start();
	requests = (struct signage_request *)page_before_hole() - BATCH;
	records = (struct signage_record *)page_before_hole() - BATCH;
	argument_end = page_before_hole();
	read_only = map_shared(getpagesize());
	MUST(mprotect(read_only, getpagesize(), PROT_READ));
	line_open(NULL, &tty, &peer);
	fd = node_attach(tty);

	wrong = abuse_ports(rounds);
	soak_check(!wrong && accepted && invalid && faulted && unknown,
		   "%u ioctls: %u accepted, %u EINVAL, %u EFAULT, %u ENOTTY, %u wrongly answered",
		   rounds, accepted, invalid, faulted, unknown, wrong);

	MUST(genl_open(&sock));
	for (i = 0; i < rounds / 4; i++)
		answered += try_netlink(&sock, 0);
	soak_check(answered && answered < i, "%u netlink messages: %u answered", i, answered);
	soak_check(genl_dump(&sock, NULL, 0) == 1 && port_works(fd, peer),
		   "another port is unharmed");
	soak_check_log();
	return soak_end();
}
