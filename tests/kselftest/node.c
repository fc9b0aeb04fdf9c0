// SPDX-License-Identifier: GPL-2.0-only

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "node.h"

/* Valid until the next call */
const char *node_path(__u32 index)
{
	static char path[32];

	snprintf(path, sizeof(path), "/dev/signage%u", index);
	return path;
}

int node_open(int tty, int flags)
{
	return MUST(open(node_path(get_info(tty).index), flags | O_CLOEXEC));
}

/* Attaches, and opens a port on which nothing depends on how fast this machine is. */
int node_attach(int tty)
{
	const struct signage_config patient = {
		.framings = SIGNAGE_FRAMINGS_DEFAULT,
		.reply_timeout_ms = NEVER_MS,
		.byte_timeout_ms = NEVER_MS,
	};
	int fd;

	MUST(attach(tty));
	fd = node_open(tty, O_RDWR);
	MUST(ioctl(fd, SIGNAGE_SET_CONFIG, &patient));
	return fd;
}

/* Output starts as a pattern, so that a byte which the kernel leaves alone shows. */
static void get(int fd, unsigned long command, void *out)
{
	memset(out, 0xaa, _IOC_SIZE(command));
	MUST(ioctl(fd, command, out));
}

struct signage_info get_info(int fd)
{
	struct signage_info info;
	size_t len;

	get(fd, SIGNAGE_GET_INFO, &info);
	len = strnlen(info.tty_name, sizeof(info.tty_name) - 1);
	if (!is_zero(info.tty_name + len, sizeof(info.tty_name) - len) ||
	    !is_zero(info.reserved, sizeof(info.reserved)))
		fatal("the unused bytes of a port's information are not zero");
	return info;
}

struct signage_config get_config(int fd)
{
	struct signage_config config;

	get(fd, SIGNAGE_GET_CONFIG, &config);
	if (!is_zero(config.reserved, sizeof(config.reserved)))
		fatal("the unused bytes of a port's settings are not zero");
	return config;
}

struct signage_stats get_stats(int fd)
{
	struct signage_stats stats;

	get(fd, SIGNAGE_GET_STATS, &stats);
	if (!is_zero(stats.reserved, sizeof(stats.reserved)))
		fatal("the unused bytes of a port's counters are not zero");
	return stats;
}

void configure(int fd, size_t offset, __u32 value)
{
	struct signage_config config = get_config(fd);

	memcpy((char *)&config + offset, &value, sizeof(value));
	MUST(ioctl(fd, SIGNAGE_SET_CONFIG, &config));
}

void set_filter(int fd, struct signage_filter filter)
{
	MUST(ioctl(fd, SIGNAGE_SET_FILTER, &filter));
}

struct signage_request request_with(struct signage_request options, struct frame frame)
{
	options.len = frame.len;
	memcpy(options.data, frame.data, frame.len);
	return options;
}

int try_submit(int fd, const struct signage_request *requests, __u32 count)
{
	struct signage_submit batch = { .requests = (uintptr_t)requests, .count = count };

	return ioctl(fd, SIGNAGE_SUBMIT, &batch);
}

void submit(int fd, struct signage_request request)
{
	MUST(try_submit(fd, &request, 1));
}

int try_transact(int fd, struct signage_request request, struct signage_record *result)
{
	struct signage_transaction transaction = { .request = request };

	if (ioctl(fd, SIGNAGE_TRANSACT, &transaction))
		return -1;

	check_record(&transaction.result);
	if (result)
		*result = transaction.result;
	return 0;
}

struct signage_record transact(int fd, struct signage_request request)
{
	struct signage_record result;

	MUST(try_transact(fd, request, &result));
	return result;
}

int try_collect(int fd, struct signage_record *records, __u32 count, __u32 min_count)
{
	struct signage_collect batch = {
		.records = (uintptr_t)records,
		.count = count,
		.min_count = min_count,
	};
	int stored = ioctl(fd, SIGNAGE_COLLECT, &batch), i;

	for (i = 0; i < stored; i++)
		check_record(&records[i]);
	return stored;
}

/* Waits for the next record. */
struct signage_record collect(int fd)
{
	struct signage_record record;

	memset(&record, 0xaa, sizeof(record));
	if (!poll_for(fd, POLLIN, PATIENCE_MS) || MUST(try_collect(fd, &record, 1, 1)) != 1)
		fatal("no record came");
	return record;
}

int try_write(int fd, struct frame frame)
{
	return write(fd, frame.data, frame.len);
}

/* Every record that a test sees goes through here: no field may be left to chance. */
void check_record(const struct signage_record *record)
{
	bool result = record->type == SIGNAGE_RECORD_RESULT;
	bool rejected = record->type == SIGNAGE_RECORD_REJECTED;

	if (record->len > SIGNAGE_FRAME_MAX ||
	    !is_zero(record->data + record->len, SIGNAGE_FRAME_MAX - record->len) ||
	    !is_zero(record->reserved, sizeof(record->reserved)))
		fatal("the unused bytes of a record of type %u are not zero", record->type);

	if (!record->type || record->type > SIGNAGE_RECORD_REJECTED ||
	    record->outcome > SIGNAGE_OUTCOME_ABORTED || result != !!record->outcome ||
	    record->reason > SIGNAGE_REASON_UART || rejected != !!record->reason ||
	    record->framing > SIGNAGE_FRAMING_SICP_CLASSIC_V1 ||
	    record->kind > SIGNAGE_KIND_EVENT || record->flags >= 2 * SIGNAGE_FLAG_LATE ||
	    record->attempts > SIGNAGE_RETRIES_MAX + 1 || record->sent_ns > record->time_ns ||
	    record->time_ns > now_ns() || (record->cookie && record->type > SIGNAGE_RECORD_PART))
		fatal("a record of type %u has a field that makes no sense", record->type);
}

bool holds(struct signage_record record, struct frame expected)
{
	return same_bytes(record.data, record.len, expected);
}

/* Whether this is the next frame that read() gives */
bool reads(int fd, struct frame expected)
{
	__u8 data[SIGNAGE_FRAME_MAX] = {};
	long len = poll_for(fd, POLLIN, PATIENCE_MS) ? MUST(read(fd, data, sizeof(data))) : 0;

	return same_bytes(data, len, expected);
}

bool has_records(int fd)
{
	return poll_for(fd, POLLIN, 0) & POLLIN;
}

/* Sends from the peer, and returns once the port has dealt with every byte. */
void deliver(int fd, int peer, struct frame frame)
{
	__u64 total = get_stats(fd).rx_bytes + frame.len;

	says(peer, frame);
	WAIT_UNTIL(get_stats(fd).rx_bytes >= total);
}

/* Plays a display for one exchange. Returns whether it heard the right request. */
bool answers(int peer, struct frame request, struct frame reply)
{
	if (!hears(peer, request))
		return false;
	says(peer, reply);
	return true;
}

/*
 * Whether an exchange with a display that no test uses succeeds. It goes in the
 * lowest class, so this also shows that nothing else was sent or due to be.
 */
bool port_works(int fd, int peer)
{
	struct frame request = with_id(GET_POWER, 250), reply = with_id(POWER_IS_ON, 250);
	struct signage_record result;

	submit(fd, REQUEST(request, .priority = SIGNAGE_PRIORITY_BACKGROUND, .cookie = 250));
	if (!answers(peer, request, reply))
		return false;

	do {
		result = collect(fd);
	} while (result.cookie != 250);
	return holds(result, reply);
}

int call_read(int fd)
{
	__u8 data[SIGNAGE_FRAME_MAX];

	return read(fd, data, sizeof(data));
}

int call_write(int fd)
{
	return try_write(fd, SET_POWER_ON);
}

int call_collect(int fd)
{
	struct signage_record record;

	return try_collect(fd, &record, 1, 1);
}

/* Asks display 1 for its power state, which must be on. */
int call_transact(int fd)
{
	struct signage_request request = REQUEST(GET_POWER, .retries = 1);
	struct signage_record result;

	if (try_transact(fd, request, &result))
		return -1;
	if (result.outcome != SIGNAGE_OUTCOME_ANSWERED || !holds(result, POWER_IS_ON))
		fatal("a transaction ended with outcome %u", result.outcome);
	return 0;
}
