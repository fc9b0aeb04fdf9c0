/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the parts of the module share. Documentation/locking.rst has the locking
 * and lifetime rules.
 */
#ifndef N_SIGNAGE_H
#define N_SIGNAGE_H

#include <linux/cdev.h>
#include <linux/completion.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/tty.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "core/bus.h"
#include "core/inbox.h"

#define SIGNAGE_PORTS_MAX	256

/**
 * struct signage_port - an attached tty and its node
 * @dev: holds the reference count; its release frees the port
 * @cdev: the node, which keeps @dev while a file is open
 * @timer: queues @work at the bus's deadline
 * @work: runs the bus when no caller or received byte does
 * @revive: makes a stalled USB adapter read again
 * @lock: protects all that follows, and every file's state but its read_lock
 * @tty: the line; NULL once the port is dead
 * @info: the answer to SIGNAGE_GET_INFO
 * @files: open files
 * @lockers: who holds or waits for the lock of a display
 * @orphans: what closed files wrote, and writes that must stay behind it
 * @num_orphans: the writes in @orphans, and one from it that has the bus
 * @armed_ns: when @timer fires, or SIGNAGE_NEVER
 * @revived_ns: write nothing before this, while a revived adapter hands over old bytes
 * @clogged: the driver may hold bytes of a failed request; write nothing until they are gone
 * @bus: the core
 */
struct signage_port {
	struct device dev;
	struct cdev cdev;
	struct hrtimer timer;
	struct work_struct work;
	struct delayed_work revive;

	struct mutex lock;	/* see above */
	struct tty_struct *tty;
	struct signage_info info;
	struct list_head files;
	struct list_head lockers;
	struct signage_queue orphans;
	unsigned int num_orphans;
	u64 armed_ns;
	u64 revived_ns;
	bool clogged;
	struct signage_bus bus;
};

/**
 * struct signage_file - one open of a node
 * @port: its port, dead or alive
 * @wait: readers, writers and poll
 * @read_lock: held while a record is copied out, so that it is taken only if that works
 * @node: in the port's files
 * @changes: moves on whenever @wait is woken
 * @has_written: it has put a write() in @queue
 * @queue: its requests that wait for the wire
 * @results: its submitted calls that have ended, oldest first
 * @num_results: the length of @results
 * @num_calls: its writes and submitted calls, @results included
 * @num_lockers: its entries in the port's lockers
 * @timing: what it needs of the port
 * @inbox: its other records
 */
struct signage_file {
	struct signage_port *port;
	wait_queue_head_t wait;
	struct mutex read_lock;	/* taken before the port's lock */

	struct list_head node;
	unsigned int changes;
	bool has_written;
	struct signage_queue queue;
	struct list_head results;
	unsigned int num_results;
	unsigned int num_calls;
	unsigned int num_lockers;
	struct signage_timing timing;
	struct signage_inbox inbox;
};

/* Who is told when a call ends, and so who frees it */
enum signage_origin {
	SIGNAGE_FROM_WRITE,	/* nobody; freed at its end */
	SIGNAGE_FROM_SUBMIT,	/* its file; freed when collected */
	SIGNAGE_FROM_TRANSACT,	/* a waiting task, which frees it */
	SIGNAGE_ABANDONED,	/* an ioctl's caller, who has left; freed at its end */
};

/**
 * struct signage_call - a request, and later its result
 * @req: until it ends
 * @result: afterwards
 * @origin: how it was made
 * @file: its file; NULL for an orphaned write and an abandoned call
 * @waiter: for SIGNAGE_FROM_TRANSACT, completed at its end
 * @node: in a batch before it is queued, and in its file's results after its end
 * @after: the records of the file's inbox that came before the result
 */
struct signage_call {
	union {
		struct signage_req req;
		struct signage_record result;
	};
	enum signage_origin origin;
	struct signage_file *file;
	struct completion *waiter;
	struct list_head node;
	u64 after;
};

/* ldisc.c */
int signage_ldisc_init(void);
void signage_ldisc_exit(void);

/* port.c */
int signage_ports_init(void);
void signage_ports_exit(void);
struct signage_port *signage_port_create(struct tty_struct *tty);
void signage_port_destroy(struct signage_port *port);
struct signage_port *signage_port_get_next(int *index);
int signage_port_lock_live(struct signage_port *port);
int signage_port_config(struct signage_port *port, struct signage_config *config);

/* line.c */
int signage_lines_init(void);
void signage_lines_exit(void);
void signage_line_init(struct signage_port *port);
void signage_line_stop(struct signage_port *port);
void signage_line_set_speed(struct signage_port *port);
void signage_line_set_timing(struct signage_port *port);
void signage_line_kick(struct signage_port *port);
void signage_line_run(struct signage_port *port);

/* usb.c */
bool signage_usb_stalled(const struct tty_struct *tty);
void signage_usb_clear_halt(const struct tty_struct *tty);
void signage_usb_resume_reading(const struct tty_struct *tty);

/* lock.c */
int signage_lock_take(struct signage_file *file, s32 id);
int signage_lock_give_up(struct signage_file *file, s32 id);
void signage_locks_release(struct signage_file *file);

/* call.c */
struct signage_call *signage_call_alloc(struct signage_file *file, enum signage_origin origin,
					const struct signage_request *request,
					const struct signage_config *config);
bool signage_call_can_write(const struct signage_file *file);
void signage_call_queue(struct signage_call *call);
void signage_call_withdraw(struct signage_call *call);
void signage_call_free_result(struct signage_call *call);
void signage_calls_release(struct signage_file *file);
void signage_on_record(struct signage_bus *bus, const struct signage_record *record,
		       struct signage_req *req);
void signage_on_part(struct signage_bus *bus, const struct signage_record *part,
		     struct signage_req *req);
void signage_call_end(struct signage_port *port, struct signage_req *req,
		      const struct signage_record *result);

/* file.c */
extern const struct file_operations signage_fops;
void signage_file_wake(struct signage_file *file, __poll_t events);
void signage_files_wake(struct signage_port *port, __poll_t events);
int signage_file_collect(struct file *filp, struct signage_collect *collect,
			 struct signage_collect __user *arg);

/* ioctl.c */
long signage_ioctl(struct file *filp, unsigned int cmd, unsigned long arg);
int signage_get_info(struct signage_port *port, void __user *arg);

/* netlink.c */
int signage_netlink_init(void);
void signage_netlink_exit(void);
void signage_netlink_notify(struct signage_port *port, enum signage_genl_cmd cmd);

#endif /* N_SIGNAGE_H */
