/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Inside a job. Its values are grouped into tasks as they are added: one task is
 * one command, with every value that it carries.
 */
#ifndef SGN_JOB_H
#define SGN_JOB_H

#include "plan.h"
#include "value.h"

#define SGN_ERROR_MAX	512

enum sgn_verb {
	SGN_GET,
	SGN_SET,
	SGN_DO,
};

struct sgn_item {
	struct signage_value value;
	struct sgn_task *task;		/* NULL for one that a bulk query brought */
	struct sgn_item *next;		/* in the task */
};

struct sgn_task {
	enum sgn_verb verb;
	const struct sgn_command *command;
	unsigned int flags;		/* of all its properties */
	struct sgn_item *items;
	struct sgn_task *next;		/* in the order of running */
	int rank;

	bool done;
	bool has_base;
	bool deferred;			/* it will be read after power-on */
	struct sgn_payload base;	/* the command's last report */
};

enum sgn_phase {
	SGN_PHASE_READ,			/* a Get, or the read that a packed Set needs */
	SGN_PHASE_WRITE,
	SGN_PHASE_CONFIRM,
};

/* How far a running job has got */
struct sgn_progress {
	struct sgn_task *task;		/* or NULL, between tasks */
	enum sgn_phase phase;
	unsigned int part;		/* of a command that has parts */
	bool reread;			/* the parts are being read for the second time */
	bool written;			/* some write has gone out */
	bool accepted;			/* the display acknowledged this task's */
	int id;

	u64 deadline_ns;		/* of the wait */
	u64 resume_ns;
	unsigned int pause_ms;		/* the last pause */
	int setback;			/* the failure that the wait is to ride out, or 0 */
	char cause[SIGNAGE_TEXT_MAX];
};

struct signage_job {
	struct sgn_job_head head;
	unsigned int timeout_ms;
	unsigned int retries;
	unsigned int wait_ms;
	void *data;

	struct sgn_item **items;
	size_t num_items;
	size_t num_given;
	struct sgn_task *tasks;
	int get_rank;			/* where a Get that is added now belongs */

	bool running;
	int status;
	struct sgn_progress progress;
	char error[SGN_ERROR_MAX];
};

/* job.c */
/* Appends an item that is in no task yet. NULL if memory ran out. */
struct sgn_item *sgn_job_append(struct signage_job *job);
/* Drops the items from @count on, which are in no task. */
void sgn_job_truncate(struct signage_job *job, size_t count);

/* job-task.c */
int sgn_task_add(struct signage_job *job, struct sgn_item *item, enum sgn_verb verb);
bool sgn_task_writes(const struct sgn_task *task);
bool sgn_task_powers_on(const struct sgn_task *task);
/*
 * Counts the packed fields that a Set was not given, leaving out those with a
 * flag of @except. Names them in @names, if that is not NULL.
 */
unsigned int sgn_task_missing(const struct signage_job *job, const struct sgn_task *task,
			      unsigned int except, struct sgn_text *names);
/* Whether a Set reads before it writes */
bool sgn_task_reads_first(const struct signage_job *job, const struct sgn_task *task);
/* The payload of a write, over @base or NULL. Returns why there is none, or NULL. */
const char *sgn_task_payload(const struct sgn_task *task, const struct sgn_payload *base,
			     struct sgn_payload *payload);
/* How many frames one Get or Set of the task takes */
unsigned int sgn_task_parts(const struct sgn_task *task);
/* Builds the Set of @payload, or the Get if that is NULL. */
void sgn_task_request(const struct signage_job *job, const struct sgn_task *task, int id,
		      const struct sgn_payload *payload, unsigned int part,
		      struct signage_request *request);
/* Whether the job's requests get replies */
bool sgn_job_answered(const struct signage_job *job);

/* plan.c, for plan-reply.c */
void sgn_plan_task_end(struct signage_job *job, int status, const char *cause);
/* The exchange failed. Ends the task or the job, unless it waits. */
void sgn_plan_setback(struct signage_job *job, int err, const char *cause);

#endif /* SGN_JOB_H */
