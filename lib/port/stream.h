/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The core's bus, run in this process on a tty or a socket. */
#ifndef SGN_STREAM_H
#define SGN_STREAM_H

#include <sys/types.h>

#include "core/bus.h"
#include "lock.h"
#include "port.h"

/* Bytes taken in at a time: few enough that their records fit the port's queue */
#define SGN_STREAM_CHUNK	1024

struct sgn_stream;

struct sgn_stream_ops {
	/* Returns how many bytes were taken, or a negative errno. */
	ssize_t (*write)(struct sgn_stream *stream, const u8 *data, size_t len);
	size_t (*unsent)(struct sgn_stream *stream);
	/* Closes the line, for another program to open. */
	void (*leave)(struct sgn_stream *stream);
};

/* A stream's part in the turns on its line */
struct sgn_tenure {
	struct sgn_turn turn;
	char place[SGN_PLACE_SIZE];
	u64 give_up_ns;		/* waiting with work to do, or 0 */
	u64 retry_ns;		/* when there is no queue to wait in */
	unsigned int retry_ms;
	u64 ready_ns;		/* from when requests can go out in this turn, or 0 */
	u64 idle_ns;		/* since when there has been no work, or 0 */
	u64 asked_ns;		/* when another program was first seen waiting, or 0 */
};

/* The first member of a transport's state */
struct sgn_stream {
	const struct sgn_stream_ops *ops;
	struct signage_port *port;
	struct signage_bus bus;
	struct signage_queue queue;
	struct sgn_tenure tenure;
	struct sgn_locks locks;
	bool wanted;	/* a held job waits for the line */
	unsigned int behind;	/* chunks read since the bus last ran */
	bool silent;	/* a request is going unanswered; the transport clears this */
	bool stuck;	/* a request could not be sent; likewise */
	bool deaf;	/* a request has timed out, and no byte has come for long; likewise */
};

static inline bool sgn_stream_has_work(const struct sgn_stream *stream)
{
	return stream->port->num_calls || stream->wanted;
}

/* With 8N1; 0 if the speed is not known */
static inline u32 sgn_char_ns(unsigned int baud)
{
	return baud ? 10 * NS_PER_S / baud : 0;
}

/* stream-turn.c */
/* 0 once it has the turn at @place; -EINPROGRESS, with the port's deadline set; or -EBUSY. */
int sgn_stream_take_turn(struct sgn_stream *stream, const char *place);
/* Leaves the line, if it is time to let another program send. Then run the transport anew. */
bool sgn_stream_yields(struct sgn_stream *stream);
void sgn_stream_leave(struct sgn_stream *stream);
void sgn_stream_rest(struct signage_port *port);

/* stream.c */
void sgn_stream_init(struct sgn_stream *stream, struct signage_port *port,
		     const struct sgn_stream_ops *ops);
bool sgn_stream_behind(struct sgn_stream *stream, bool more);
void sgn_stream_write(struct sgn_stream *stream);
void sgn_stream_abort(struct sgn_stream *stream);

bool sgn_stream_withdraw(struct signage_port *port, struct sgn_call *call);
int sgn_stream_lock(struct signage_port *port, int id);
void sgn_stream_unlock(struct signage_port *port, int id, int token);
int sgn_stream_set_config(struct signage_port *port, const struct signage_config *config);
int sgn_stream_set_timing(struct signage_port *port, const struct signage_timing *timing);
int sgn_stream_get_stats(struct signage_port *port, struct signage_stats *stats);

#endif /* SGN_STREAM_H */
