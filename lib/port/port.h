/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Inside a port. Jobs (job/run.c) and raw requests become calls (call.c), which a
 * transport carries: the module (node.c), or the core in this process (stream.c)
 * on a tty or a socket. loop.c moves them all along.
 */
#ifndef SGN_PORT_H
#define SGN_PORT_H

#include <netlink/list.h>

#include "core/inbox.h"
#include "core/request.h"
#include "util/base.h"

/* How long a held job keeps its line. Two programs may each hold one that the other waits for. */
#define SGN_RESERVE_MS	5000

enum sgn_origin {
	SGN_FROM_JOB,
	SGN_FROM_SUBMIT,
	SGN_FROM_TRANSACT,
	SGN_ABANDONED,
};

struct sgn_transaction {
	struct signage_record *result;
	int status;
	bool ended;
};

/* A request from when it is accepted until its result */
struct sgn_call {
	struct nl_list_head node;	/* in a backlog, then among the port's calls in flight */
	struct signage_request request;
	struct signage_req req;		/* the same, checked */
	enum sgn_origin origin;
	bool in_flight;
	bool only_reads;		/* so it does no harm to send it again */
	union {
		struct sgn_run *run;
		struct sgn_record *entry;	/* for the result of a submit */
		struct sgn_transaction *transaction;
	};
};

/* How a port drives the jobs that were started on it */
struct sgn_job_ops {
	/* A part or the result of a job's call. @err is why the call was aborted, or 0. */
	void (*record)(struct sgn_run *run, const struct signage_record *record, int err);
	void (*advance)(struct signage_port *port);
	u64 (*deadline)(struct signage_port *port);
	/* The port has a new transport, and the locks have gone with the old one. */
	void (*relock)(struct signage_port *port);
	void (*close)(struct signage_port *port);
};

struct sgn_transport {
	enum signage_transport type;
	/* Takes in what has arrived. NULL if send() does that too. */
	void (*receive)(struct signage_port *port);
	/* Takes calls from the backlogs and sets the port's deadline. */
	void (*send)(struct signage_port *port);
	/* Optional: follows the last send() before control goes back to the program. */
	void (*rest)(struct signage_port *port);
	/* Optional: whether the peer may be serving another connection. -EAGAIN: ask again. */
	int (*contested)(struct signage_port *port);
	/* Optional: stops a call that send() has taken. True if it gets no result. */
	bool (*withdraw)(struct signage_port *port, struct sgn_call *call);
	/* Optional: withdraws abandoned calls, where it takes more than withdraw() may do. */
	void (*purge)(struct signage_port *port);
	/* Optional: asks for the line to be up, and says whether that is still under way. */
	bool (*connecting)(struct signage_port *port);
	/* Returns a token for unlock(), or -EAGAIN. */
	int (*lock)(struct signage_port *port, int id);
	/* Also with -EAGAIN for a token, to wait no longer. */
	void (*unlock)(struct signage_port *port, int id, int token);
	/* Optional: after silence, writes what to check if it knows better than the model. */
	bool (*advise)(struct signage_port *port, const struct signage_model *model,
		       char advice[SIGNAGE_TEXT_MAX]);
	/* The rest are the public functions of the same names; some may be NULL. */
	int (*set_filter)(struct signage_port *port, const struct signage_filter *filter);
	int (*get_config)(struct signage_port *port, struct signage_config *config);
	int (*set_config)(struct signage_port *port, const struct signage_config *config);
	int (*set_timing)(struct signage_port *port, const struct signage_timing *timing);
	int (*get_stats)(struct signage_port *port, struct signage_stats *stats);
	int (*get_info)(struct signage_port *port, struct signage_info *info);
	int (*set_baud)(struct signage_port *port, unsigned int baud);
	void (*suspend)(struct signage_port *port);
	void (*close)(struct signage_port *port);
};

enum sgn_sharing {
	SGN_SHARES_TURNS,
	SGN_SHARES_NEVER,	/* as release 1.0: it keeps its tty or its connection */
};

struct signage_port {
	const struct sgn_transport *transport;
	void *state;			/* the transport's */
	char *device;
	const struct signage_model *model;
	struct signage_config config;	/* as last seen */
	struct signage_timing timing;
	struct signage_filter filter;
	bool read_only;
	enum sgn_sharing sharing;
	bool keeps_line;		/* once it has its turn, whoever asks */
	u64 reserved_ns;		/* until when it keeps it for a held job */
	bool lingers;			/* its program keeps running it */
	bool trusts_peer;		/* it does not look for other connections to its host */
	char error[SIGNAGE_TEXT_MAX];
	int lost;			/* why the line was last lost */
	bool lost_untold;
	bool unknown_host;		/* its host has never existed, so no wait will help */

	/* What to wait for */
	int fd;
	unsigned int events;
	u64 deadline_ns;		/* the transport's */
	bool may_block;			/* the caller waits for one call, and for nothing else */
	int turn_fd;			/* also to wait for, or -1 */
	int stop_fd;			/* the caller's, or -1 */
	int epoll_fd, timer_fd;		/* made on demand */
	u64 armed_ns;

	struct nl_list_head backlog[SIGNAGE_PRIORITY_BACKGROUND + 1];
	struct nl_list_head in_flight;
	unsigned int num_calls;
	bool new_work;			/* for the transport, since it last sent */

	struct nl_list_head records;
	unsigned int num_results;	/* submitted and not yet taken */
	unsigned int num_others;	/* records that are not results */
	unsigned int lost_records;

	const struct sgn_job_ops *job_ops;	/* NULL before the first job */
	struct nl_list_head *runs;	/* unfinished, in buckets by display ID */
	unsigned int num_buckets;
	unsigned int num_runs;
	struct nl_list_head runnable, paused;
	struct nl_list_head ready[2];	/* the caller's, and the poller's */
};

/* @list may be NULL. */
static inline void sgn_list_move(struct nl_list_head *node, struct nl_list_head *list)
{
	nl_list_del(node);
	nl_init_list_head(node);
	if (list)
		nl_list_add_tail(node, list);
}

/* port.c */
int sgn_port_fail(struct signage_port *port, int err, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
void sgn_port_lose(struct signage_port *port, int err, int cause);
void sgn_port_admit(struct signage_port *port, const struct signage_model *model);

#define SGN_OPEN_WAIT	1	/* for the first look-up */
#define SGN_OPEN_ALONE	2	/* SGN_SHARES_NEVER */

/* As signage_port_open(), with a model that is loaded. */
int sgn_port_open(struct signage_port **port, const char *device,
		  const struct signage_model *model, unsigned int flags);
/* The same, with the name of a model. */
int sgn_port_open_named(struct signage_port **port, const char *device, const char *model,
			unsigned int flags);

/* loop.c */
void sgn_loop_set_fd(struct signage_port *port, int fd, unsigned int events);
void sgn_loop_set_turn_fd(struct signage_port *port, int fd);
void sgn_loop_step(struct signage_port *port, bool readable);
void sgn_loop_rest(struct signage_port *port);
int sgn_loop_hold(struct signage_port *port);
void sgn_loop_kick(struct signage_port *port);
void sgn_loop_close(struct signage_port *port);
int sgn_loop_until(struct signage_port *port, const bool *done);

/* call.c */
int sgn_call_new(struct signage_port *port, const struct signage_request *request,
		 enum sgn_origin origin, struct sgn_call **call);
struct sgn_call *sgn_call_next(struct signage_port *port, enum signage_priority priority);
void sgn_call_record(struct signage_port *port, struct sgn_call *call,
		     const struct signage_record *record);
void sgn_call_fail(struct signage_port *port, struct sgn_call *call, int err);
int sgn_call_submit(struct signage_port *port, const struct signage_request *request);
void sgn_call_abandon(struct signage_port *port, struct sgn_call *call);
bool sgn_calls_want_recall(struct signage_port *port);
void sgn_calls_recall(struct signage_port *port);
void sgn_calls_fail_all(struct signage_port *port, int err);
void sgn_record_put(struct signage_port *port, const struct signage_record *record);

/* The transports. The first two take over @fd, even if they fail. A busy tty has none. */
int sgn_node_open(struct signage_port *port, int fd);
int sgn_tty_open(struct signage_port *port, int fd);
/* Unless @wait, a name is not looked up yet. */
int sgn_tcp_open(struct signage_port *port, const char *address, bool wait);
/* Whether the peer of a tcp:// port has begun a connection with telnet negotiation */
bool sgn_tcp_heard_telnet(const struct signage_port *port);

#endif /* SGN_PORT_H */
