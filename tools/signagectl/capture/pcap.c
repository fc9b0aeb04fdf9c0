// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pcap.h"

#define BLOCK_SECTION		0x0a0d0d0a
#define BLOCK_INTERFACE		1
#define BLOCK_PACKET		6
#define BYTE_ORDER_MAGIC	0x1a2b3c4d
#define LINKTYPE_UPPER_PDU	252

#define OPTION_INTERFACE_NAME	2
#define OPTION_PACKET_FLAGS	2
#define OPTION_APPLICATION	4
#define INBOUND			1
#define OUTBOUND		2

#define TAG_DISSECTOR		12
#define DISSECTOR		"signage"
#define HEADER_VERSION		1

#define STRING_MAX		1024

/*
 * A section may have either byte order. Ours is big-endian, as the tags have to
 * be. A pipe takes a block of this size whole or not at all.
 */
struct block {
	uint8_t data[PIPE_BUF];
	size_t len;
};

static void put_number(struct block *block, uint64_t number, size_t size)
{
	while (size--)
		block->data[block->len++] = number >> 8 * size;
}

static void put_bytes(struct block *block, const void *bytes, size_t len)
{
	memcpy(block->data + block->len, bytes, len);
	block->len += len;
}

static void pad(struct block *block)
{
	put_number(block, 0, -block->len % 4);
}

static void put_option(struct block *block, unsigned int code, const void *value, size_t len)
{
	put_number(block, code, 2);
	put_number(block, len, 2);
	put_bytes(block, value, len);
	pad(block);
}

static void end_options(struct block *block)
{
	put_number(block, 0, 4);
}

static void begin_block(struct block *block, uint32_t type)
{
	block->len = 0;
	put_number(block, type, 4);
	put_number(block, 0, 4);
}

static int write_all(const struct pcap *pcap, const uint8_t *data, size_t len)
{
	struct pollfd fds[] = {
		{ .fd = pcap->fd, .events = POLLOUT },
		{ .fd = pcap->stop_fd, .events = POLLIN },
	};
	ssize_t done;

	for (; len; data += done, len -= done) {
		if (TEMP_FAILURE_RETRY(poll(fds, ARRAY_SIZE(fds), -1)) < 0)
			return -errno;
		if (!fds[0].revents)
			return -ECANCELED;
		done = TEMP_FAILURE_RETRY(write(pcap->fd, data, len));
		if (done < 0)
			return -errno;
	}
	return 0;
}

/* The length stands at both ends of a block. */
static void write_block(struct pcap *pcap, struct block *block)
{
	end_options(block);
	put_number(block, block->len + 4, 4);
	memcpy(block->data + 4, block->data + block->len - 4, 4);
	if (!pcap->err)
		pcap->err = write_all(pcap, block->data, block->len);
}

static bool is_stdout(int fd)
{
	struct stat file, out;

	return !fstat(fd, &file) && !fstat(STDOUT_FILENO, &out) && file.st_dev == out.st_dev &&
	       file.st_ino == out.st_ino;
}

static int open_output(const char *path)
{
	int flags = O_WRONLY | O_CREAT | O_NOCTTY | O_CLOEXEC;
	struct stat status;

	if (!strcmp(path, "-"))
		return dup(STDOUT_FILENO);
	/* A FIFO has to wait for its reader, but a serial port must not wait for a carrier. */
	if (!stat(path, &status) && S_ISCHR(status.st_mode))
		flags |= O_NONBLOCK;
	return open(path, flags, 0666);
}

int pcap_open(struct pcap *pcap, const char *path, struct sgn_problem *problem)
{
	*pcap = (struct pcap){ .fd = open_output(path) };
	if (pcap->fd < 0)
		return sgn_fail(problem, -errno, "cannot write %s: %s", path, strerror(errno));
	if (isatty(pcap->fd)) {
		close(pcap->fd);
		return sgn_fail(problem, -EINVAL,
				"a capture is binary, and %s is a terminal; give a file or a pipe",
				strcmp(path, "-") ? path : "standard output");
	}
	pcap->is_stdout = is_stdout(pcap->fd);
	return 0;
}

void pcap_begin(struct pcap *pcap, const char *device, int stop_fd)
{
	static const char application[] = "signagectl " SIGNAGE_VERSION;
	char name[STRING_MAX];
	struct block block;

	pcap->stop_fd = stop_fd;
	/* EINVAL: it is no regular file. */
	if (!pcap->is_stdout && ftruncate(pcap->fd, 0) && errno != EINVAL)
		pcap->err = -errno;

	begin_block(&block, BLOCK_SECTION);
	put_number(&block, BYTE_ORDER_MAGIC, 4);
	put_number(&block, 1, 2);		/* version 1.0 */
	put_number(&block, 0, 2);
	put_number(&block, UINT64_MAX, 8);	/* of unknown length */
	put_option(&block, OPTION_APPLICATION, application, strlen(application));
	write_block(pcap, &block);

	printable(name, sizeof(name), device);
	begin_block(&block, BLOCK_INTERFACE);
	put_number(&block, LINKTYPE_UPPER_PDU, 2);
	put_number(&block, 0, 2);
	put_number(&block, 0, 4);		/* packets are never cut short */
	put_option(&block, OPTION_INTERFACE_NAME, name, strlen(name));
	write_block(pcap, &block);
}

static void put_packet(struct block *packet, const struct capture_entry *entry,
		       const char *meaning)
{
	const struct signage_record *record = &entry->record;
	uint64_t detail = entry->lost ? entry->lost : entry->latency_us;

	put_option(packet, TAG_DISSECTOR, DISSECTOR, sizeof(DISSECTOR));
	end_options(packet);

	put_number(packet, HEADER_VERSION, 1);
	put_number(packet, record->type, 1);
	put_number(packet, record->framing, 1);
	put_number(packet, record->kind, 1);
	put_number(packet, record->reason, 1);
	put_number(packet, record->attempts, 1);
	put_number(packet, record->flags, 2);
	put_number(packet, detail > UINT32_MAX ? UINT32_MAX : detail, 4);
	put_number(packet, record->len, 2);
	put_bytes(packet, record->data, record->len);
	if (meaning)
		put_bytes(packet, meaning, strnlen(meaning, STRING_MAX));
}

static unsigned int direction(const struct signage_record *record)
{
	if (record->type == SIGNAGE_RECORD_RECEIVED || record->type == SIGNAGE_RECORD_REJECTED)
		return INBOUND;
	return record->type == SIGNAGE_RECORD_SENT ? OUTBOUND : 0;
}

void pcap_write(struct pcap *pcap, const struct capture_entry *entry, const char *meaning)
{
	const uint8_t flags[4] = { [3] = direction(&entry->record) };
	struct block packet = { 0 }, block;

	put_packet(&packet, entry, meaning);
	begin_block(&block, BLOCK_PACKET);
	put_number(&block, 0, 4);		/* the only interface */
	put_number(&block, entry->time_us, 8);
	put_number(&block, packet.len, 4);	/* as captured, and as it was */
	put_number(&block, packet.len, 4);
	put_bytes(&block, packet.data, packet.len);
	pad(&block);
	put_option(&block, OPTION_PACKET_FLAGS, flags, sizeof(flags));
	write_block(pcap, &block);
}

int pcap_close(struct pcap *pcap)
{
	if (close(pcap->fd) && !pcap->err)
		return -errno;
	return pcap->err == -EPIPE || pcap->err == -ECANCELED ? 0 : pcap->err;
}
