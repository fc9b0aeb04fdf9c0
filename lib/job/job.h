/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Inside a job. Its values are grouped into tasks as they are added: one task is
 * one command, with every value that it carries.
 */
#ifndef SGN_JOB_H
#define SGN_JOB_H

#include "model/value.h"
#include "plan.h"

#define SGN_ERROR_MAX	512
/* So many Gets in a row that meet nothing at all, however long they wait, are no mere loss. */
#define SGN_SILENCES	2

enum sgn_verb {
	SGN_GET,
	SGN_SET,
	SGN_DO,
};

/* A property for a code that the table lacks, or for what a second display said */
struct sgn_extra {
	struct signage_property property;
	char name[64];
};

struct sgn_item {
	struct signage_value value;
	struct sgn_task *task;		/* NULL for one that the display added */
	struct sgn_item *next;		/* in the task */
	bool relative;			/* its value is still to be read, and moved by @step */
	int step;
	struct sgn_extra *extra;	/* owns the property, if the table has none for it */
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
	bool heard;			/* the display answered the read before the write */
	bool deferred;			/* it will be read after power-on */
	struct sgn_payload base;	/* the command's last report */
};

enum sgn_phase {
	SGN_PHASE_READ,			/* a Get, or the read that a packed Set needs */
	SGN_PHASE_WRITE,
	SGN_PHASE_CONFIRM,
	SGN_PHASE_VACATE,		/* a new ID answers: has the old one fallen silent? */
	SGN_PHASE_CHECK,		/* a Get got no reply: is the display there? */
};

/* The replies so far to a request that several may answer */
struct sgn_gathering {
	bool has_first;
	struct sgn_packet first;	/* that raises no objection */
	unsigned int objections;
	unsigned int named;		/* of those, in @text */
	char text[SIGNAGE_TEXT_MAX];
};

/* How far a running job has got */
struct sgn_progress {
	struct sgn_task *task;		/* or NULL, between tasks */
	enum sgn_phase phase;
	unsigned int member;		/* of a command that has members */
	bool reread;			/* the members are being read for the second time */
	bool written;			/* some write has gone out */
	bool switched_on;		/* the last exchange did, so the start-up time begins */
	bool accepted;			/* the display acknowledged this task's */
	bool acknowledged;		/* this or an earlier attempt at it */
	unsigned int ignored;		/* Gets in a row that got no reply, this one aside */
	bool heard;			/* the display has answered in this job */
	bool silent;			/* nothing but an echo came for the latest timeout */
	unsigned int silences;		/* in a row, where silence is to be the proof */
	int id;

	u64 deadline_ns;		/* of the wait */
	u64 resume_ns;
	unsigned int pause_ms;		/* the last pause */
	int failure;			/* what the wait is to ride out, or 0 */
	char cause[SIGNAGE_TEXT_MAX];
	struct sgn_gathering gathering;
};

struct signage_job {
	struct sgn_job_head head;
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
bool sgn_task_has(const struct sgn_task *task, const struct signage_property *property);
/*
 * Counts the packed fields that a Set was not given, leaving out those with a
 * flag of @except. Names them in @names, if that is not NULL. Kept bytes count, unnamed.
 */
unsigned int sgn_task_missing(const struct signage_job *job, const struct sgn_task *task,
			      unsigned int except, struct sgn_text *names);
/* The first value of a Set that is a step, or NULL */
const struct sgn_item *sgn_task_relative(const struct sgn_task *task);
/* Whether any number of replies may come: to a bulk query, or from each display of a chain */
bool sgn_task_gathers(const struct signage_job *job, const struct sgn_task *task);
/* Whether a Set reads before it writes */
bool sgn_task_reads_first(const struct signage_job *job, const struct sgn_task *task);
/* The payload of a write, over @base or NULL. Returns why there is none, or NULL. */
const char *sgn_task_payload(const struct sgn_task *task, const struct sgn_payload *base,
			     struct sgn_payload *payload);
/* How many frames one Get or Set of the task takes */
unsigned int sgn_task_frames(const struct sgn_task *task);
/* Builds the Set of @payload, or the Get if that is NULL. */
void sgn_task_request(const struct signage_job *job, const struct sgn_task *task, int id,
		      const struct sgn_payload *payload, unsigned int member,
		      struct signage_request *request);
/* Whether the job's requests get replies */
bool sgn_job_answered(const struct signage_job *job);

/* plan.c, for the files that take replies */
void sgn_plan_task_end(struct signage_job *job, int status, const char *cause);
/* The exchange failed. Ends the task or the job, unless it waits. */
void sgn_plan_exchange_failed(struct signage_job *job, int err, const char *cause);

/* plan-silence.c */
/* The exchange has timed out. @advice is as for sgn_plan_feed(). */
bool sgn_silence_is_total(const struct signage_record *record);
void sgn_silence_take(struct signage_job *job, const struct signage_record *record,
		      const char *advice);
/* The request of SGN_PHASE_CHECK, and the end of that phase if it is answered */
void sgn_silence_check(const struct signage_job *job, struct signage_request *request);
void sgn_silence_disproved(struct signage_job *job);

/* plan-base.c */
/* Gives a Set the report to write over. Its values that cannot be written over it end here. */
void sgn_base_give(struct signage_job *job, struct sgn_task *task,
		   const struct sgn_payload *report);

/* plan-gather.c */
/* Readies the job for the replies to @request. */
void sgn_gather_begin(struct signage_job *job, struct signage_request *request);
void sgn_gather_take(struct signage_job *job, struct sgn_packet *packet);
/* After the last reply. True if any display objected, which is then a failure. */
bool sgn_gather_objects(struct signage_job *job);

/* plan-reply.c, for plan-gather.c */
/*
 * 0, or the status and @cause if @payload has another value than the task sets.
 * A field that it lacks counts only when the task is confirming.
 */
int sgn_reply_compare(const struct signage_job *job, const struct sgn_payload *payload,
		      struct sgn_text *cause);

#endif /* SGN_JOB_H */
