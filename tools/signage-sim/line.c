// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Bytes in and out, at the pace of a wire. Ptys, sockets and emulated UARTs pass
 * bytes at once, so each direction has a clock that moves on by one character
 * per byte. A byte goes out when it would have finished arriving. Deadlines come
 * from those clocks alone, so a late wake-up never adds to the next.
 */

#include <poll.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "sim.h"

#define QUEUE_MAX		4096
#define BYTE_TIMEOUT_MS		100
#define POPAI_TIMEOUT_MS	2000

/* A pty with no client polls as hung up for ever, so only its edges are watched. */
#define PTY_EVENTS		(EPOLLIN | EPOLLET)

static void line_ended(struct line *line)
{
	struct sim *sim = line->sim;

	if (line->kind == LINE_PTY) {
		line->locked_up = false;
		return;
	}

	epoll_ctl(sim->epoll, EPOLL_CTL_DEL, line->source.fd, NULL);
	line->closing = true;
	if (line->kind == LINE_DEVICE) {
		sim->stopping = true;
		sim->exit_code = EXIT_DEVICE;
	}
}

static void line_ready(struct source *source)
{
	struct line *line = container_of(source, struct line, source);
	u8 buf[256];
	ssize_t len = read(source->fd, buf, sizeof(buf)), i;

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return;
	if (len <= 0) {
		line_ended(line);
		return;
	}

	line->received_ns = signage_later(line->received_ns, sgn_now());
	for (i = 0; i < len && !line->closing; i++) {
		line->received_ns += line->sim->char_ns;
		signage_parser_feed(&line->parser, buf + i, 1);
	}

	/* Ask again, in case there is more than the buffer took. */
	if (line->kind == LINE_PTY)
		epoll_ctl(line->sim->epoll, EPOLL_CTL_MOD, source->fd,
			  &(struct epoll_event) { .events = PTY_EVENTS, .data.ptr = source });
}

int line_add(struct sim *sim, int fd, enum line_kind kind)
{
	struct line *line = xcalloc(1, sizeof(*line));
	int err;

	*line = (struct line) {
		.source = { .fd = fd, .ready = line_ready },
		.sim = sim,
		.next = sim->lines,
		.kind = kind,
		.parser.ops = &chain_parser_ops,
		.parser.ctx.framings = SIGNAGE_FRAMING_BIT(sim->model->framing),
		.parser.ctx.outgoing = true,
	};
	err = source_add(sim, &line->source, kind == LINE_PTY ? PTY_EVENTS : EPOLLIN);
	if (err) {
		close(fd);
		free(line);
		return err;
	}
	sim->lines = line;
	return 0;
}

struct chunk *line_queue(struct line *line, const u8 *data, size_t len, u64 due_ns)
{
	struct chunk **at = &line->queue, *chunk;

	if (line->queued == QUEUE_MAX)
		return NULL;
	while (*at && ((*at)->sent || (*at)->due_ns <= due_ns))
		at = &(*at)->next;

	chunk = xcalloc(1, sizeof(*chunk));
	*chunk = (struct chunk) { .next = *at, .due_ns = due_ns, .len = len };
	memcpy(chunk->data, data, len);
	*at = chunk;
	line->queued++;
	return chunk;
}

bool line_owes_reply(const struct line *line)
{
	const struct chunk *chunk = line->queue;

	while (chunk && !chunk->reply)
		chunk = chunk->next;
	return chunk;
}

static void queue_pop(struct line *line)
{
	struct chunk *chunk = line->queue;

	line->queue = chunk->next;
	line->queued--;
	free(chunk);
}

/* As on a wire, what nobody is there to take is lost. */
static void line_write(const struct line *line, const u8 *data, size_t len)
{
	struct pollfd peer = { .fd = line->source.fd };

	if (!len || (line->kind == LINE_PTY && poll(&peer, 1, 0) > 0))
		return;
	if (write(line->source.fd, data, len) < 0)
		sim_log(line->sim, "lost %zu bytes: %m", len);
}

/* The list has the newest first. */
static void line_deliver(const struct line *line, const u8 *data, size_t len)
{
	enum clients clients = line->sim->quirks.clients;

	for (const struct line *to = line->sim->lines; to; to = to->next)
		if (clients == CLIENTS_REPLY_ALL ||
		    (clients == CLIENTS_REPLY_OLDEST ? !to->next : to == line))
			line_write(to, data, len);
}

/* Returns when the next byte is due. */
static u64 line_send(struct line *line, u64 now)
{
	u8 buf[4 * SIGNAGE_FRAME_MAX];
	u64 next_ns = NEVER;
	size_t len = 0;

	while (line->queue) {
		struct chunk *chunk = line->queue;
		u64 due_ns = signage_later(chunk->due_ns, line->sent_ns) + line->sim->char_ns;

		if (chunk->sent == chunk->pause_at)
			due_ns += chunk->pause_ns;
		if (due_ns > now) {
			next_ns = due_ns;
			break;
		}

		line->sent_ns = due_ns;
		buf[len++] = chunk->data[chunk->sent++];
		if (chunk->sent == chunk->len)
			queue_pop(line);
		if (len == sizeof(buf)) {
			line_deliver(line, buf, len);
			len = 0;
		}
	}
	line_deliver(line, buf, len);
	return next_ns;
}

/* Gives up on unfinished input after silence. Returns when that will be. */
static u64 line_stall(struct line *line, u64 now)
{
	bool patient = line->sim->model->framing == SIGNAGE_FRAMING_POPAI && line->parser.len;
	u64 due_ns = line->received_ns + (patient ? POPAI_TIMEOUT_MS : BYTE_TIMEOUT_MS) * NS_PER_MS;

	if (!signage_parser_busy(&line->parser))
		return NEVER;
	if (due_ns > now)
		return due_ns;

	line->stalling = true;
	signage_parser_flush(&line->parser);
	line->stalling = false;
	return NEVER;
}

static void line_remove(struct line **at)
{
	struct line *line = *at;

	*at = line->next;
	while (line->queue)
		queue_pop(line);
	close(line->source.fd);
	free(line);
}

u64 lines_run(struct sim *sim)
{
	struct line **at = &sim->lines;
	u64 next_ns = NEVER;

	while (*at) {
		struct line *line = *at;

		next_ns = signage_sooner(next_ns, line_stall(line, sgn_now()));
		next_ns = signage_sooner(next_ns, line_send(line, sgn_now()));
		if (line->closing && !line->queue && !signage_parser_busy(&line->parser)) {
			line_remove(at);
			sim_log(sim, "close");
			endpoint_resume(sim);
		} else {
			at = &line->next;
		}
	}
	return next_ns;
}

void lines_hang_up(struct sim *sim)
{
	struct line *line;

	for (line = sim->lines; line; line = line->next)
		if (line->kind == LINE_TCP)
			line->closing = true;
}

void lines_free(struct sim *sim)
{
	while (sim->lines)
		line_remove(&sim->lines);
}
