/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A job has two halves. Its plan decides which frames to send and what the
 * replies mean, with no I/O and no clock. Its run carries the plan out on a
 * port. This is the contract between them.
 */
#ifndef SGN_PLAN_H
#define SGN_PLAN_H

#include <stdbool.h>

#include <signage.h>

#define SGN_DEFAULT_RETRIES	2

struct sgn_run;

/* What the run needs of a job. */
struct sgn_job_head {
	const struct signage_model *model;
	int id;			/* as given, so possibly SIGNAGE_ID_ALL */
	unsigned int flags;	/* SIGNAGE_JOB_* */
	unsigned int timeout_ms;
	unsigned int retries;
	const struct signage_display *display;	/* or NULL */
	const char *wake_mac;			/* for Wake-on-LAN, ahead of the first step */
	struct signage_lookup *wake_host;	/* NULL unless that is still to be sent */
	bool polls;		/* it goes back to the poller, and not to the caller */
	bool blocks;		/* its caller can do nothing until it ends */
	bool networked;		/* set by the run; for advice that fits */
	bool held;		/* set by the run; makes the status SIGNAGE_HELD */
	struct sgn_run *run;	/* non-NULL from the start until the port hands the job back */
};

enum sgn_step {
	SGN_STEP_READ,		/* send the request, which changes nothing */
	SGN_STEP_WRITE,		/* send the request; reads that any write needs have been done */
	SGN_STEP_PAUSE,		/* ask again at the request's not_before_ns */
	SGN_STEP_DONE,		/* the job's status is final */
};

struct sgn_job_head *sgn_job_head(struct signage_job *job);
/* Sets the text of signage_job_error(), and returns @err. */
int sgn_job_fail(struct signage_job *job, int err, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* The lower the worse. A status that the header does not list is the worst. */
size_t sgn_status_order(int status);
/* Checks the job, forgets earlier results, and makes its status SIGNAGE_PENDING. */
int sgn_plan_begin(struct signage_job *job);
/* Whether the job writes a packed command, and so must hold the display's lock. */
bool sgn_plan_needs_lock(const struct signage_job *job);
/*
 * A Get that the display must answer if it is to hear the job's write. False if there is
 * none, as for "power on" and for a broadcast.
 */
bool sgn_plan_check(const struct signage_job *job, struct signage_request *request);
/* Fills in all of @request but its cookie. One request is outstanding at a time. */
enum sgn_step sgn_plan_next(struct signage_job *job, uint64_t now_ns,
			    struct signage_request *request);
/*
 * A part, or a result that is answered, sent, refused or timed out. After a timeout,
 * @advice says what to check in place of the model's, unless it is NULL.
 */
void sgn_plan_feed(struct signage_job *job, const struct signage_record *record,
		   const char *advice);
/*
 * The outstanding request failed with -ENODEV, -ENOTCONN or -EIO, and may or may
 * not have been sent. A job that waits for confirmation goes on; others end.
 */
void sgn_plan_lost(struct signage_job *job, int err, const char *cause);
/* Ends the job now. Values that are not finished take @err and @cause. */
void sgn_plan_abort(struct signage_job *job, int err, const char *cause);

/* As signage_port_next_job(), for the poller's jobs or for the others */
struct signage_job *sgn_run_next(struct signage_port *port, bool polls);
/* Sends the Wake-on-LAN that a job owes. False while its host is being looked up. */
bool sgn_run_wake_display(struct sgn_job_head *head);
/* Takes a job that is being freed off its port. */
void sgn_run_forget(struct sgn_run *run);

/* The silence that ends several replies, for a request with this timeout */
unsigned int sgn_gather_quiet_ms(unsigned int timeout_ms);

#endif /* SGN_PLAN_H */
