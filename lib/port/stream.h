/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The core's bus, run in this process on a tty or a socket. */
#ifndef SGN_STREAM_H
#define SGN_STREAM_H

#include <sys/types.h>

#include "core/bus.h"
#include "port.h"

/* Bytes taken in at a time: few enough that their records fit the port's queue */
#define SGN_STREAM_CHUNK	1024

struct sgn_stream;

struct sgn_stream_ops {
	/* Returns how many bytes were taken, or a negative errno. */
	ssize_t (*write)(struct sgn_stream *stream, const u8 *data, size_t len);
	size_t (*unsent)(struct sgn_stream *stream);
};

/* The first member of a transport's state */
struct sgn_stream {
	const struct sgn_stream_ops *ops;
	struct signage_port *port;
	struct signage_bus bus;
	struct signage_queue queue;
	unsigned int behind;	/* chunks read since the bus last ran */
	bool silent;	/* a request is going unanswered; the transport clears this */
	bool stuck;	/* a request could not be sent; likewise */
	bool deaf;	/* a request has timed out, and no byte has come for long; likewise */
};

void sgn_stream_init(struct sgn_stream *stream, struct signage_port *port,
		     const struct sgn_stream_ops *ops);
bool sgn_stream_behind(struct sgn_stream *stream, bool more);
void sgn_stream_write(struct sgn_stream *stream);
void sgn_stream_abort(struct sgn_stream *stream);

bool sgn_stream_withdraw(struct signage_port *port, struct sgn_call *call);
int sgn_stream_set_config(struct signage_port *port, const struct signage_config *config);
int sgn_stream_set_timing(struct signage_port *port, const struct signage_timing *timing);
int sgn_stream_get_stats(struct signage_port *port, struct signage_stats *stats);

#endif /* SGN_STREAM_H */
