/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * libsignage: control of commercial displays over RS-232 and TCP.
 *
 *	struct signage_port *port;
 *
 *	if (signage_port_open(&port, "/dev/signage0", "iiyama-lh54") == 0) {
 *		if (signage_set(port, 1, "power", "on") < 0)
 *			puts(signage_port_error(port));
 *		signage_port_close(port);
 *	}
 *
 * A function that returns int gives a negative errno on failure. The library
 * never prints or exits, and has no global state. A port or rig and its jobs
 * belong to one thread at a time; models and properties are constant. Functions
 * that free an object accept NULL. Text that a function returns belongs to the
 * object that it was asked of, and text that it takes is copied. An object that
 * is stored through the first argument is the caller's, and NULL after a failure.
 * Times are CLOCK_MONOTONIC, in nanoseconds.
 *
 * Frames, settings and counters use the structs of <linux/signage.h> on every
 * transport, with or without the kernel module.
 */
#ifndef SIGNAGE_H
#define SIGNAGE_H

#include <stddef.h>
#include <stdint.h>

#include <linux/signage.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct signage_attachment;
struct signage_display;
struct signage_job;
struct signage_lookup;
struct signage_message;
struct signage_model;
struct signage_poller;
struct signage_port;
struct signage_property;
struct signage_rig;
struct signage_value;
struct signage_watcher;

/* Stands for the model's broadcast ID wherever a display ID is taken. */
#define SIGNAGE_ID_ALL		(-1)

/* Enough for the text of any value, with its NUL. */
#define SIGNAGE_TEXT_MAX	256
/* Enough for the text of any error. A smaller buffer gets its start. */
#define SIGNAGE_ERROR_MAX	768

/* The version of the library that is loaded, such as "1.0.0". */
const char *signage_version(void);

/*
 * One call for one display
 *
 * These block, and use the model that the port was opened with. They return
 * what signage_job_run() does, and signage_port_error() explains a failure.
 */

/* Writes the value to @text, which has @size bytes. -EMSGSIZE that is too small. */
int signage_get(struct signage_port *port, int id, const char *property, char *text, size_t size);
/* @value is text, as signagectl takes it. */
int signage_set(struct signage_port *port, int id, const char *property, const char *value);
/* @argument is NULL for an action that takes none. */
int signage_do(struct signage_port *port, int id, const char *action, const char *argument);

/*
 * Models: one for each family of displays
 *
 * Every name that the library looks up ignores case and separators.
 */

/* The built-in models. NULL past the last. */
const struct signage_model *signage_model_at(size_t index);
/* NULL if no built-in model has this name. */
const struct signage_model *signage_model_find(const char *name);
/*
 * @name is a built-in model, the name of a file in /etc/signage/models, or a path with a
 * slash; see signage-model(5). The caller frees @model. Its jobs and messages keep it for as
 * long as they need it. On failure, writes the file, the line and the cause to @error, which
 * has @size bytes. Beside the errors of reading a file: -ENOENT no such model; -EINVAL,
 * -ENOTSUP or -ELOOP the file breaks a rule, is of a later version, or extends too many.
 */
int signage_model_load(const struct signage_model **model, const char *name, char *error,
		       size_t size);
/* Does nothing to a built-in model. */
void signage_model_free(const struct signage_model *model);
/* Its name, one line about it, the framing of its requests and its usual line speed. */
const char *signage_model_name(const struct signage_model *model);
const char *signage_model_description(const struct signage_model *model);
enum signage_framing signage_model_framing(const struct signage_model *model);
unsigned int signage_model_baud(const struct signage_model *model);
/* The IDs that one display can have. -ENOTSUP if the model's frames carry none. */
int signage_model_ids(const struct signage_model *model, int *first, int *last);
/* Changes in @config what the model needs of a port: its framings, and any gap or timeout. */
void signage_model_configure(const struct signage_model *model, struct signage_config *config);
/* In an order in which settings can be applied. NULL past the last. */
const struct signage_property *signage_model_property_at(const struct signage_model *model,
							 size_t index);
/* By name or synonym, or NULL. A property belongs to its model. */
const struct signage_property *signage_model_property_find(const struct signage_model *model,
							   const char *name);

/* "sicp", "f-frame" and so on. NULL for SIGNAGE_FRAMING_NONE and past the last. */
const char *signage_framing_name(enum signage_framing framing);

/*
 * How far @typed is from @name, in edits that ignore case and separators: 0 is
 * the same name. For offering the nearest name after a mistake.
 */
unsigned int signage_name_distance(const char *typed, const char *name);

/*
 * Properties: what can be read, set or done
 */

enum signage_type {
	SIGNAGE_TYPE_NONE,	/* an action with no argument */
	SIGNAGE_TYPE_NUMBER,	/* an integer in a range; it may have named values too */
	SIGNAGE_TYPE_CHOICE,	/* one of the named values */
	SIGNAGE_TYPE_TEXT,	/* a label, or a form that signage_property_values() gives */
};

#define SIGNAGE_PROPERTY_READ		(1U << 0)
#define SIGNAGE_PROPERTY_WRITE		(1U << 1)
#define SIGNAGE_PROPERTY_ACTION		(1U << 2)
#define SIGNAGE_PROPERTY_EVENT		(1U << 3)	/* only ever sent unasked */
#define SIGNAGE_PROPERTY_ONCE		(1U << 4)	/* unsafe to repeat, so never retried */
#define SIGNAGE_PROPERTY_DESTRUCTIVE	(1U << 5)	/* needs SIGNAGE_JOB_FORCE to change */
#define SIGNAGE_PROPERTY_INFERRED	(1U << 6)	/* no manual confirms all of it */
#define SIGNAGE_PROPERTY_SETTING	(1U << 7)	/* makes sense to copy between displays */
#define SIGNAGE_PROPERTY_HEALTH		(1U << 8)	/* worth polling: power, input, sensors */

/* Its name, one line about it, what its values are, and its SIGNAGE_PROPERTY_* flags. */
const char *signage_property_name(const struct signage_property *property);
const char *signage_property_description(const struct signage_property *property);
enum signage_type signage_property_type(const struct signage_property *property);
unsigned int signage_property_flags(const struct signage_property *property);
/* "%", "s", "C", "h", "lux" and so on, or NULL. */
const char *signage_property_unit(const struct signage_property *property);
/* -ENOTSUP unless the property is a number. */
int signage_property_range(const struct signage_property *property, int *min, int *max, int *step);
/* The named values. NULL past the last. */
const char *signage_property_choice_at(const struct signage_property *property, size_t index);
/* Writes what the property takes, for people: "0-100", "on|off". Returns as snprintf() does. */
int signage_property_values(const struct signage_property *property, char *text, size_t size);

/*
 * Values: a property and what became of it. Each lives as long as the job or
 * message that it came from, or until the job is started again.
 */

/* Never NULL. */
const struct signage_property *signage_value_property(const struct signage_value *value);
/* As signage_job_status(), for this value alone. */
int signage_value_status(const struct signage_value *value);
/* Why the status is negative, or "". */
const char *signage_value_error(const struct signage_value *value);
/*
 * What a person should know although it is no failure, or "": the words could
 * mean something else, or the display hides a value that it has.
 */
const char *signage_value_warning(const struct signage_value *value);
/*
 * What was read, or the usual spelling of what is to be set; NULL if there is
 * no value. Always printable ASCII: a display's other bytes appear as \xNN. A
 * code that the model's table lacks appears as a decimal number.
 */
const char *signage_value_text(const struct signage_value *value);
/* -ENOTSUP unless the text is a number, rather than a name or a label. */
int signage_value_number(const struct signage_value *value, int *number);

/*
 * Jobs: a list of things to read, set and do on one display
 *
 * Building a job needs no device and checks every name and value. Running it
 * uses as few exchanges as the protocol allows. Where one command packs several
 * properties, the job first reads those that it was not given, and holds an
 * advisory lock on the display until it has written them back.
 */

#define SIGNAGE_JOB_FORCE	(1U << 0)	/* allow resets and ID changes */
#define SIGNAGE_JOB_URGENT	(1U << 1)
#define SIGNAGE_JOB_BACKGROUND	(1U << 2)
#define SIGNAGE_JOB_HOLD	(1U << 3)	/* wait for signage_job_release() before writing */
#define SIGNAGE_JOB_PERSIST	(1U << 4)	/* pass an unanswered Get, if power answers */

/* Statuses that are no failure, beside 0 for "the display confirmed it all". */
#define SIGNAGE_SENT		1	/* sent to every display, so none confirmed it */
#define SIGNAGE_PENDING		2	/* not finished */
#define SIGNAGE_HELD		3	/* has read what it needs, and awaits its release */

/* -ERANGE if the model has no such ID. An explicit 0 addresses a display that answers as 0. */
int signage_job_new(struct signage_job **job, const struct signage_model *model, int id);
/*
 * A job that is running stops, and what it has queued is withdrawn. Through the module, that
 * may still be sent while another job of the port is changing something, or a raw request waits.
 */
void signage_job_free(struct signage_job *job);

/*
 * Add one value to the job, and return its index. On failure the job stays as
 * it was, and signage_job_error() gives the nearest name or the range:
 * -ENOENT no such name; -ENOTSUP it cannot be read, set or done;
 * -EINVAL or -ERANGE a bad value; -EBUSY the job is running.
 */
int signage_job_get(struct signage_job *job, const char *property);
int signage_job_set(struct signage_job *job, const char *property, const char *value);
int signage_job_do(struct signage_job *job, const char *action, const char *argument);

/* SIGNAGE_JOB_*. -EINVAL they are unknown or conflict. Like the next three: -EBUSY it runs. */
int signage_job_set_flags(struct signage_job *job, unsigned int flags);
/* The reply timeout of each exchange. The default, 0, takes the model's or else the port's. */
int signage_job_set_timeout(struct signage_job *job, unsigned int timeout_ms);
/*
 * Retries of each exchange that is safe to repeat. The default is 2. One that is not
 * waits as long as they would have taken.
 */
int signage_job_set_retries(struct signage_job *job, unsigned int retries);
/*
 * Confirm each value that is set by reading it back, and ride out silence,
 * refusals and a lost connection for up to @wait_ms. The default, 0, does not.
 */
int signage_job_set_wait(struct signage_job *job, unsigned int wait_ms);
/* A pointer of the caller's, NULL at first, which the library never follows or frees. */
void signage_job_set_data(struct signage_job *job, void *data);
void *signage_job_data(const struct signage_job *job);
/* The ID that it was made for. */
int signage_job_id(const struct signage_job *job);
/* The display of a rig that it was made for, or NULL. */
const struct signage_display *signage_job_display(const struct signage_job *job);

/*
 * Whether the job as a whole can run; starting it makes the same check.
 * -EPERM it needs SIGNAGE_JOB_FORCE; -EINVAL it is empty, its values conflict,
 * or it lacks fields or a confirmation that cannot be read.
 */
int signage_job_check(struct signage_job *job);

/*
 * Stores up to @count of the requests that the job would send, and returns how
 * many there are. Nothing can be read first, so every packed field is needed.
 */
int signage_job_encode(struct signage_job *job, struct signage_request *requests, size_t count);

/*
 * Runs the job to its end, and returns its status. A finished job can run again.
 * -EDEADLK it would have to wait for a job of this port that is held.
 */
int signage_job_run(struct signage_job *job, struct signage_port *port);
/*
 * Starts the job without blocking; see signage_port_process(). Jobs for one
 * ID run in the order in which they start, within each priority. A job for
 * SIGNAGE_ID_ALL does not wait for those of single displays.
 */
int signage_job_start(struct signage_job *job, struct signage_port *port);
/*
 * Lets a job with SIGNAGE_JOB_HOLD write, no sooner than @at_ns. If another program has asked
 * for a bare tty or an address meanwhile, the job may first have to wait for a new turn.
 */
int signage_job_release(struct signage_job *job, uint64_t at_ns);

/*
 * 0, SIGNAGE_SENT, SIGNAGE_PENDING, SIGNAGE_HELD, or the worst failure among
 * the values. After a timeout or a lost device the job tries no further values.
 * From the worst down:
 *
 * -ECANCELED, -EDEADLK, -EACCES  see the call that ran it
 * -ENODEV	the device is gone, or another program keeps the tty
 * -ENOTCONN	the TCP connection cannot be made, or another program keeps the display
 * -EIO		the port could not send
 * -EPROTONOSUPPORT  the model's framing is not enabled on the port
 * -EBUSY	another program keeps the display's lock
 * -ETIMEDOUT	no reply
 * -EBADMSG	the reply makes no sense
 * -EREMOTEIO	the display refused, or kept another value
 * -ETIME	with SIGNAGE_JOB_PERSIST: no reply to this Get, from a display that is there
 * -EINVAL	a value conflicts with one that was read, and was not written
 * -ENODATA	the display's report has no such field
 */
int signage_job_status(const struct signage_job *job);
/* Explains the last failure of any call on the job, without naming the display; or "". */
const char *signage_job_error(const struct signage_job *job);
/*
 * The values in the order in which they were added, then any that a bulk query
 * brought. NULL past the last.
 */
const struct signage_value *signage_job_value_at(const struct signage_job *job, size_t index);

/*
 * Messages: the meaning of a frame
 */

/*
 * Decodes the frame that @data begins with. With no @model, any framing is
 * tried, with its usual model. @request, which may be NULL, is the decoded
 * request that the frame may answer: some reports do not say what they report.
 * Bad bytes make a message too, of kind SIGNAGE_KIND_NONE.
 */
int signage_message_decode(struct signage_message **message, const struct signage_model *model,
			   const void *data, size_t len, const struct signage_message *request);
/* Its record, text and values end with it. */
void signage_message_free(struct signage_message *message);
/*
 * The bytes that the message took, at least one, with their framing, kind, ID
 * and flags; or the reason for rejecting them.
 */
const struct signage_record *signage_message_record(const struct signage_message *message);
/*
 * One line without the ID: "set power on", "volume is 77, audio-out-volume is
 * 77", "refused: above the limit", "checksum is 00, should be BC".
 */
const char *signage_message_text(const struct signage_message *message);
/* The properties that the frame asks for, sets or reports. NULL past the last. */
const struct signage_value *signage_message_value_at(const struct signage_message *message,
						     size_t index);

/*
 * Ports: a chain of displays
 */

enum signage_transport {
	SIGNAGE_TRANSPORT_KERNEL,	/* /dev/signageN */
	SIGNAGE_TRANSPORT_TTY,		/* a tty without the module */
	SIGNAGE_TRANSPORT_TCP,		/* tcp:// or rfc2217:// */
};

/*
 * @device is /dev/signageN, a tty (whose signage node is used if it has one),
 * tcp://HOST[:PORT], or rfc2217://HOST:PORT for a serial server.
 * @model is as for signage_model_load(), or NULL. It gives a bare tty
 * its line speed, an address its port, and either its settings; an attached port keeps its own.
 *
 * Only the first look-up of a host name blocks. The connection is made when it is
 * needed, and the name is looked up again for each, as signage_lookup_start() does.
 * A connection or device that is lost is opened again for the next request. A
 * bare tty that comes back attached is then used through its node.
 *
 * The programs of one host take turns on a bare tty and on an address. A port holds the line
 * only while it has work, or while it has a filter and nobody asks; then keep running it.
 * A program that was linked with release 1.0 keeps its line instead, and gets -EBUSY for
 * a tty that another has.
 *
 * Beside the errors of open(2): -EINVAL the model does not load, or a bad tcp:// address;
 * -EHOSTUNREACH no such host; -ENOTTY not a serial port. If a signage node may only be
 * read, sending fails with -EACCES.
 */
int signage_port_open(struct signage_port **port, const char *device, const char *model);
/*
 * The same, but a host name is not looked up until there is something to send or
 * to listen for. If it is not found, jobs end with -ENOTCONN.
 */
int signage_port_open_nowait(struct signage_port **port, const char *device, const char *model);
/*
 * Writes the cause and the remedy for the failure @err of either call to @text, which
 * has @size bytes. Returns @err.
 */
int signage_port_open_error(int err, const char *device, char *text, size_t size);
/*
 * Closes every descriptor of a TCP port, for a program that has more ports than it
 * may have descriptors. The port keeps all else, and connects again when it is next
 * run. Ask signage_port_fd() anew. -EBUSY it has jobs or requests; -ENOTSUP not TCP.
 */
int signage_port_suspend(struct signage_port *port);
/* Jobs that are still running end with -ENODEV, and remain to be freed. */
void signage_port_close(struct signage_port *port);
/* A bare tty becomes SIGNAGE_TRANSPORT_KERNEL if it is attached meanwhile. */
enum signage_transport signage_port_transport(const struct signage_port *port);
/* Explains the last failure of a call on the port, or of its device. */
const char *signage_port_error(const struct signage_port *port);

/*
 * A descriptor to poll for input, by level or by edge. It belongs to the port, and
 * stays the same until that is closed or suspended.
 */
int signage_port_fd(struct signage_port *port);
/*
 * Waits up to @timeout_ms (0: not at all; -1: for ever) for work, and does it.
 * Everything started since the last call goes out in one batch. Afterwards,
 * take the finished jobs and the records. Returns -ENODEV or -ENOTCONN once
 * for each loss of the device or failure to connect, and -EINTR for a signal.
 */
int signage_port_process(struct signage_port *port, int timeout_ms);
/*
 * While @fd is readable, every call that would wait on this port ends with -ECANCELED.
 * It is never read, and stays the caller's; -1 is none. Write to an eventfd from another
 * thread or a signal handler, or give a signalfd. See signage_job_free() for what follows.
 */
void signage_port_set_stop_fd(struct signage_port *port, int fd);
/* The next started job that has finished or is held, or NULL. */
struct signage_job *signage_port_next_job(struct signage_port *port);
/*
 * Takes the next result of signage_port_submit(), or record that the filter
 * passes. Returns how many records were lost before it, or -EAGAIN.
 */
int signage_port_next_record(struct signage_port *port, struct signage_record *record);

/*
 * Queues a raw frame. -EINVAL it is not one valid request of an enabled framing;
 * -EAGAIN too many results are outstanding.
 */
int signage_port_submit(struct signage_port *port, const struct signage_request *request);
/* Sends a raw frame and waits for its result. Several replies arrive as records. */
int signage_port_transact(struct signage_port *port, const struct signage_request *request,
			  struct signage_record *result);

/* A port starts with SIGNAGE_RECEIVE_NOTHING. The read timeout is not used. */
int signage_port_set_filter(struct signage_port *port, const struct signage_filter *filter);
/* Copies the settings. On an attached port they are every program's. -ENODEV it is gone. */
int signage_port_get_config(struct signage_port *port, struct signage_config *config);
/* -EINVAL a setting is out of range; -EACCES the node may only be read. */
int signage_port_set_config(struct signage_port *port, const struct signage_config *config);
/*
 * Lengthens the byte timeout and the gap for as long as this port is open, and leaves
 * the settings alone. -EINVAL a time is too long; -ENOTSUP the module is of release 1.0.
 */
int signage_port_set_timing(struct signage_port *port, const struct signage_timing *timing);
/* Without the module, the counters start when the port is opened. */
int signage_port_get_stats(struct signage_port *port, struct signage_stats *stats);
/* The index is only valid with the module. -ENOTSUP on tcp://. */
int signage_port_get_info(struct signage_port *port, struct signage_info *info);
/* On an attached port this affects every program, and needs access to the tty. */
int signage_port_set_baud(struct signage_port *port, unsigned int baud);

/*
 * Sends a Wake-on-LAN packet for @mac to @address, which is HOST[:PORT], or NULL
 * for the local broadcast. -EINVAL a bad MAC or address. Nothing confirms it.
 */
int signage_wake(const char *mac, const char *address);

/*
 * Rigs: named displays and groups, on any mix of ports
 */

/*
 * Reads the rig file at @path, the default one for NULL, or standard input for "-"; see
 * signage-rig(5). No device is opened until it has work. The caller closes @rig. On failure,
 * which is an error of reading or any other errno for a mistake in the file, writes the
 * file, the line and the cause to @error, which has @size bytes.
 */
int signage_rig_open(struct signage_rig **rig, const char *path, char *error, size_t size);
/* Frees its displays and its poller. Its jobs stop, and can then only be freed. */
void signage_rig_close(struct signage_rig *rig);
/* Explains the last failure of a call on the rig or its poller, until the next. */
const char *signage_rig_error(const struct signage_rig *rig);
/* The next thing that a person should know about the file or the ports, or NULL. */
const char *signage_rig_next_warning(struct signage_rig *rig);

/*
 * @names are displays, groups or "all", with commas between them. Stores up to @count of
 * their displays, in that order and each once, and returns how many there are.
 * -ENOENT no such name; -EINVAL no name.
 */
int signage_rig_select(struct signage_rig *rig, const char *names,
		       const struct signage_display **displays, size_t count);
/*
 * Sets @property on each display of @names, on all ports at once, and blocks until they have
 * answered. Nothing is sent unless all can take it. Wake-on-LAN goes ahead of "power on" where
 * the rig has a MAC address. Returns the worst status of the jobs, or fails as
 * signage_rig_select() and signage_job_set() do. Only the stop descriptor interrupts it.
 */
int signage_rig_set(struct signage_rig *rig, const char *names, const char *property,
		    const char *value);
/*
 * The same without blocking, and with the result of each display. Checks and starts a job for
 * each, stores them in @jobs, and returns how many. The caller takes them from
 * signage_rig_next_job() and frees them. One whose port cannot be opened has failed already,
 * so its status is not SIGNAGE_PENDING, and it does not come that way. -EMSGSIZE @count is
 * less than signage_rig_select() gives. After a failure, whatever it has stored is NULL.
 */
int signage_rig_start_set(struct signage_rig *rig, const char *names, const char *property,
			  const char *value, struct signage_job **jobs, size_t count);

/*
 * Starts a job of signage_display_job_new() on its display's port. It fails as
 * signage_job_start() does, and with -ENODEV if the port cannot be opened.
 */
int signage_rig_start(struct signage_rig *rig, struct signage_job *job);
/* A descriptor to poll for input, by level. It belongs to the rig. */
int signage_rig_fd(const struct signage_rig *rig);
/*
 * Waits up to @timeout_ms (0: not at all; -1: for ever) for work on any port, and does it.
 * Afterwards, take the finished jobs and the updates: it does not wait while there are any.
 * Returns 0, -EINTR for a signal, or -ECANCELED for the stop descriptor.
 */
int signage_rig_process(struct signage_rig *rig, int timeout_ms);
/* The next started job that has finished or is held, or NULL. */
struct signage_job *signage_rig_next_job(struct signage_rig *rig);
/* As signage_port_set_stop_fd(), for the calls on the rig. Fails as epoll_ctl(2) does. */
int signage_rig_set_stop_fd(struct signage_rig *rig, int fd);

/* A display, and all that these return, belongs to its rig. */
const char *signage_display_name(const struct signage_display *display);
/* For people, in UTF-8; or NULL. */
const char *signage_display_label(const struct signage_display *display);
/* The same text for all the displays of one port, however the file spells it. */
const char *signage_display_device(const struct signage_display *display);
const struct signage_model *signage_display_model(const struct signage_display *display);
/*
 * Makes an empty job for @display, with its ID and timing. The caller frees @job, and does
 * not use it in other ways once the rig is closed.
 */
int signage_display_job_new(struct signage_job **job, const struct signage_display *display);

/*
 * Polling: what changes on the displays of a rig
 */

enum signage_update_type {
	SIGNAGE_UPDATE_STATUS,		/* a display answers, or has stopped answering */
	SIGNAGE_UPDATE_CHANGE,		/* a poll brought a first or another value */
	SIGNAGE_UPDATE_NOTIFICATION,	/* a display said something unasked */
	SIGNAGE_UPDATE_LOSS,		/* notifications were not taken in time */
};

/**
 * struct signage_update - news of a display. Later releases may add types, and fields at the end.
 * @type: what happened
 * @status: as signage_job_status(), of the display or of @value
 * @display: NULL for a loss, and for a notification that does not say whose it is
 * @value: NULL for a status or loss, and for a notification that the model does not know
 * @text: all of it on one line, for people: "left: power is on"
 */
struct signage_update {
	enum signage_update_type type;
	int status;
	const struct signage_display *display;
	const struct signage_value *value;
	const char *text;
};

/*
 * Makes a poller that reads every @interval_ms, behind every other job and program. It
 * works while signage_rig_process() is called. A display that does not answer is asked
 * less and less often, down to once a minute. Free @poller to stop, or close the rig.
 * -EBUSY the rig has one; -EINVAL no interval; signage_rig_error() explains.
 */
int signage_poller_new(struct signage_poller **poller, struct signage_rig *rig,
		       unsigned int interval_ms);
/* Stops its polls, frees its updates, and lets go of the lines that have no other work. */
void signage_poller_free(struct signage_poller *poller);
/*
 * Polls @property on the displays of @names, or their power, input and sensors if it is NULL,
 * from now on, and listens to them.
 * Fails as signage_rig_select() and signage_job_get() do, adding nothing.
 */
int signage_poller_add(struct signage_poller *poller, const char *names, const char *property);
/* The next update, which lasts until the next call; or NULL if there is none yet. */
const struct signage_update *signage_poller_next(struct signage_poller *poller);

/*
 * Look-ups: the addresses of a host, without blocking
 */

/*
 * Starts to look up @host, which is HOST[:PORT], with getaddrinfo(3). A name takes
 * a thread, with every signal blocked; a numeric address takes none. The caller
 * frees @lookup. -EINVAL a bad address; -EMFILE or -ENOMEM no descriptor or thread.
 */
int signage_lookup_start(struct signage_lookup **lookup, const char *host);
/* Never waits: a thread that is still in the resolver cleans up when that returns. */
void signage_lookup_free(struct signage_lookup *lookup);
/*
 * A descriptor that is readable once the look-up has ended, and belongs to it; or
 * -1 for a numeric address, whose look-up ends as it starts.
 */
int signage_lookup_fd(const struct signage_lookup *lookup);
/*
 * Writes the address at @index in numeric form, with the port if @host had one.
 * SIGNAGE_TEXT_MAX is enough. A look-up that succeeds has at least one.
 * -EINPROGRESS it has not ended; -ENOENT past the last; -EHOSTUNREACH no such host;
 * -EAGAIN no name server answers; -ECHILD it was left behind by fork(2);
 * -EMSGSIZE @size is too small; -EMFILE or -ENOMEM.
 */
int signage_lookup_address(const struct signage_lookup *lookup, size_t index, char *text,
			   size_t size);

/*
 * The line discipline
 */

/* Its number, or -ENOENT if the module is not loaded. */
int signage_ldisc(void);

/*
 * Sets @tty to @baud (0: as it is), 8N1, no flow control and low latency, and
 * attaches it. Beside the errors of open(2): -ENOPKG the module is missing;
 * -EPERM no CAP_NET_ADMIN; -EBUSY the tty is in use; -EINVAL a bad speed.
 */
int signage_attach(struct signage_attachment **attachment, const char *tty, unsigned int baud);
/* Detaches, and puts the tty's settings back. */
void signage_detach(struct signage_attachment *attachment);
/* The path of the /dev/signageN node. A port opened on it reports an unplug. */
const char *signage_attachment_node(const struct signage_attachment *attachment);

enum signage_change {
	SIGNAGE_PORT_PRESENT,
	SIGNAGE_PORT_ATTACHED,
	SIGNAGE_PORT_DETACHED,
};

typedef void signage_watcher_fn(enum signage_change change, const struct signage_info *info,
				const struct signage_config *config,
				const struct signage_stats *stats, void *data);

/* Follows the attached ports through netlink. -ENOPKG if the module is not loaded. */
int signage_watcher_open(struct signage_watcher **watcher, signage_watcher_fn *fn, void *data);
/* Frees it. */
void signage_watcher_close(struct signage_watcher *watcher);
/* Calls the function for each port that is present. */
int signage_watcher_list(struct signage_watcher *watcher);
/* A descriptor to poll for input. */
int signage_watcher_fd(const struct signage_watcher *watcher);
/* Calls the function for each change, without blocking. -ENOBUFS: some were lost, so list again. */
int signage_watcher_process(struct signage_watcher *watcher);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* SIGNAGE_H */
