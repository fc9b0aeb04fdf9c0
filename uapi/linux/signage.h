/* SPDX-License-Identifier: (GPL-2.0-only WITH Linux-syscall-note) OR MIT */
/*
 * Userspace interface of the n_signage line discipline: /dev/signageN and the
 * generic netlink family "signage".
 *
 * Every struct has one layout on 32 and 64 bits. Fields called "reserved" and
 * unknown flags must be zero on input, or the call fails with EINVAL. Times
 * are CLOCK_MONOTONIC of the initial time namespace, in nanoseconds.
 */
#ifndef _UAPI_LINUX_SIGNAGE_H
#define _UAPI_LINUX_SIGNAGE_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The name in /proc/tty/ldiscs */
#define SIGNAGE_LDISC_NAME	"n_signage"

#define SIGNAGE_FRAME_MAX	64	/* bytes in a frame */
#define SIGNAGE_RANGES_MAX	32	/* ID ranges in a filter */
#define SIGNAGE_REQUESTS_MAX	64	/* queued requests and uncollected results of a file */
#define SIGNAGE_RECORDS_MAX	128	/* other unread records of a file */
#define SIGNAGE_REPLIES_MAX	255	/* replies to one request */
#define SIGNAGE_FENCES_MAX	4	/* harmless Gets that a request names */
#define SIGNAGE_LOCKS_MAX	256	/* locks that a file holds or waits for */
#define SIGNAGE_RETRIES_MAX	10
#define SIGNAGE_TIME_MAX_MS	60000	/* any time in a request or a port's settings */

/**
 * enum signage_framing - a way of putting frames on the wire
 * @SIGNAGE_FRAMING_NONE: in a record, bytes that are no frame
 * @SIGNAGE_FRAMING_SICP: A6 requests and 21 replies
 * @SIGNAGE_FRAMING_F_FRAME: text that starts with 'f' and ends with a checksum and CR
 * @SIGNAGE_FRAMING_ASCII: length byte, ID, type, code, value, CR
 * @SIGNAGE_FRAMING_ASCII_NOID: length byte, code, value, CR
 * @SIGNAGE_FRAMING_POPAI: STX to ETX
 * @SIGNAGE_FRAMING_SICP_CLASSIC: size byte first; can only be enabled alone
 * @SIGNAGE_FRAMING_SICP_CLASSIC_V1: the same without a group byte; likewise alone
 */
enum signage_framing {
	SIGNAGE_FRAMING_NONE,
	SIGNAGE_FRAMING_SICP,
	SIGNAGE_FRAMING_F_FRAME,
	SIGNAGE_FRAMING_ASCII,
	SIGNAGE_FRAMING_ASCII_NOID,
	SIGNAGE_FRAMING_POPAI,
	SIGNAGE_FRAMING_SICP_CLASSIC,
	SIGNAGE_FRAMING_SICP_CLASSIC_V1,
};

#define SIGNAGE_FRAMING_BIT(framing)	(1U << (framing))

/* What a port recognises when it is first attached */
#define SIGNAGE_FRAMINGS_DEFAULT				\
	(SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_SICP) |		\
	 SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_F_FRAME) |		\
	 SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_ASCII) |		\
	 SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_ASCII_NOID) |	\
	 SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_POPAI))

/**
 * struct signage_info - what a port is attached to
 * @index: the N of /dev/signageN
 * @tty_major: major device number of the tty
 * @tty_minor: minor device number of the tty
 * @baud: line speed
 * @char_ns: time of one character on the wire, or 0 if the speed is 0
 * @framings: SIGNAGE_FRAMING_BIT() of every framing that this kernel knows
 * @tty_name: the kernel's name for the tty, NUL-terminated
 * @reserved: zero
 */
struct signage_info {
	__u32 index;
	__u32 tty_major;
	__u32 tty_minor;
	__u32 baud;
	__u32 char_ns;
	__u32 framings;
	char tty_name[64];
	__u32 reserved[10];
};

/* Refuse f-frames that carry the wildcard checksum FF, in both directions */
#define SIGNAGE_CONFIG_STRICT	(1U << 0)

/**
 * struct signage_config - the settings of a port, shared by all its files
 * @framings: SIGNAGE_FRAMING_BIT() of each enabled framing; at least one
 * @flags: SIGNAGE_CONFIG_*
 * @reply_timeout_ms: wait for a reply, from when the request has left the wire; at least 1
 * @byte_timeout_ms: silence after which an unfinished frame is given up; at least 1
 * @gap_ms: least time from the end of one exchange to the start of the next
 * @guard_ms: how long a display that may still answer gets no further request. With 0,
 *	the port also keeps no account of late replies, and may credit one to a later request.
 * @retries: retries of a write(); other requests state their own
 * @reserved: zero
 */
struct signage_config {
	__u32 framings;
	__u32 flags;
	__u32 reply_timeout_ms;
	__u32 byte_timeout_ms;
	__u32 gap_ms;
	__u32 guard_ms;
	__u32 retries;
	__u32 reserved[9];
};

/**
 * struct signage_timing - argument of SIGNAGE_SET_TIMING: what a file's displays need
 * @byte_timeout_ms: the port's byte timeout is at least this while the file is open
 * @gap_ms: likewise its gap
 * @reserved: zero
 */
struct signage_timing {
	__u32 byte_timeout_ms;
	__u32 gap_ms;
	__u32 reserved[6];
};

/**
 * struct signage_lock - argument of SIGNAGE_LOCK and SIGNAGE_UNLOCK
 * @id: the display's ID, or -1 for the broadcast ID
 * @reserved: zero
 */
struct signage_lock {
	__s32 id;
	__u32 reserved[3];
};

/**
 * enum signage_receive - what a file receives besides the answers to its ioctl requests
 * @SIGNAGE_RECEIVE_FRAMES: every valid incoming frame, except replies to ioctl requests
 * @SIGNAGE_RECEIVE_NOTHING: nothing
 * @SIGNAGE_RECEIVE_MONITOR: every frame in both directions, timeouts and rejected bytes
 */
enum signage_receive {
	SIGNAGE_RECEIVE_FRAMES,
	SIGNAGE_RECEIVE_NOTHING,
	SIGNAGE_RECEIVE_MONITOR,
};

/**
 * struct signage_id_range - display IDs, both ends included
 * @first: lowest ID
 * @last: highest ID; at least @first
 */
struct signage_id_range {
	__u16 first;
	__u16 last;
};

/**
 * struct signage_filter - the settings of one open file
 * @receive: enum signage_receive
 * @read_timeout_ms: how long read() and SIGNAGE_COLLECT wait; 0 is for ever
 * @num_ranges: entries used in @ranges; 0 passes every ID
 * @reserved: zero
 * @ranges: the IDs to receive; unused entries must be zero. Records with no ID,
 *	broadcasts that the port sent and answers to this file's ioctl requests always pass.
 */
struct signage_filter {
	__u32 receive;
	__u32 read_timeout_ms;
	__u32 num_ranges;
	__u32 reserved[5];
	struct signage_id_range ranges[SIGNAGE_RANGES_MAX];
};

/**
 * enum signage_expect - what ends a request; a refusal ends any that waits
 * @SIGNAGE_EXPECT_AUTO: what the frame's shape implies; nothing for an unanswered broadcast
 * @SIGNAGE_EXPECT_NOTHING: having left the wire
 * @SIGNAGE_EXPECT_ACK: an acknowledgment, or a report with the request's code
 * @SIGNAGE_EXPECT_REPORT: a report; a bare acknowledgment is passed over
 * @SIGNAGE_EXPECT_SEVERAL: one reply or more, and then the quiet time
 *
 * The last three wait even if the request goes to the broadcast ID, and then
 * take a reply from any display.
 */
enum signage_expect {
	SIGNAGE_EXPECT_AUTO,
	SIGNAGE_EXPECT_NOTHING,
	SIGNAGE_EXPECT_ACK,
	SIGNAGE_EXPECT_REPORT,
	SIGNAGE_EXPECT_SEVERAL,
};

/**
 * enum signage_priority - the class in which a request waits for the wire
 * @SIGNAGE_PRIORITY_NORMAL: the class of write()
 * @SIGNAGE_PRIORITY_URGENT: ahead of the others
 * @SIGNAGE_PRIORITY_BACKGROUND: behind the others
 */
enum signage_priority {
	SIGNAGE_PRIORITY_NORMAL,
	SIGNAGE_PRIORITY_URGENT,
	SIGNAGE_PRIORITY_BACKGROUND,
};

/* If it times out, its result holds what came in meanwhile: a frame, or rejected bytes. */
#define SIGNAGE_REQUEST_EXPLAIN	(1U << 1)
/* If it expects nothing, it keeps the bus for its quiet time. */
#define SIGNAGE_REQUEST_LINGER	(1U << 2)

/**
 * struct signage_request - one frame to send; zero is the default for every option
 * @cookie: returned in the request's records
 * @not_before_ns: earliest time to send; later requests may pass it until then
 * @timeout_ms: reply timeout; 0 takes the port's
 * @quiet_ms: silence that ends several replies, or how long to linger; 0 takes twice the
 *	port's byte timeout
 * @expect: enum signage_expect
 * @priority: enum signage_priority
 * @retries: further attempts after a timeout, or a reply that says "garbled"
 * @len: bytes used in @data
 * @fences: none, or the codes of two or more different Gets that need no data and that
 *	the display answers, the likeliest first; unused entries must be zero. While the
 *	display owes replies, the port may send one to learn that they have all come.
 * @flags: SIGNAGE_REQUEST_*
 * @reserved: zero, as far as it lies beyond @fences and @flags
 * @data: exactly one valid request of an enabled framing
 */
struct signage_request {
	__aligned_u64 cookie;
	__aligned_u64 not_before_ns;
	__u32 timeout_ms;
	__u32 quiet_ms;
	__u8 expect;
	__u8 priority;
	__u8 retries;
	__u8 len;
	union {
		__u32 reserved[5];
		struct {
			__u16 fences[SIGNAGE_FENCES_MAX];
			__u32 flags;
		};
	};
	__u8 data[SIGNAGE_FRAME_MAX];
};

/**
 * enum signage_record_type - what a record tells
 * @SIGNAGE_RECORD_RESULT: a request of this file ended; the data is its reply, if it had just one
 * @SIGNAGE_RECORD_PART: one of several replies to a request of this file, ahead of the result
 * @SIGNAGE_RECORD_RECEIVED: a valid frame came in
 * @SIGNAGE_RECORD_SENT: monitors only: an attempt to send the data began
 * @SIGNAGE_RECORD_TIMEOUT: monitors only: an attempt to send the data got no reply
 * @SIGNAGE_RECORD_REJECTED: monitors only: bytes came in that are no valid frame
 */
enum signage_record_type {
	SIGNAGE_RECORD_RESULT = 1,
	SIGNAGE_RECORD_PART,
	SIGNAGE_RECORD_RECEIVED,
	SIGNAGE_RECORD_SENT,
	SIGNAGE_RECORD_TIMEOUT,
	SIGNAGE_RECORD_REJECTED,
};

/**
 * enum signage_outcome - how a request ended
 * @SIGNAGE_OUTCOME_NONE: the record is not a result
 * @SIGNAGE_OUTCOME_ANSWERED: the display acknowledged or reported
 * @SIGNAGE_OUTCOME_SENT: it left the wire, and no reply was expected
 * @SIGNAGE_OUTCOME_REFUSED: the display refused; the data says why
 * @SIGNAGE_OUTCOME_TIMEOUT: no attempt got a reply
 * @SIGNAGE_OUTCOME_SEND_FAILED: the driver failed, or would not take or send the bytes in time
 * @SIGNAGE_OUTCOME_ABORTED: the port went away; it was never sent if there were no attempts
 */
enum signage_outcome {
	SIGNAGE_OUTCOME_NONE,
	SIGNAGE_OUTCOME_ANSWERED,
	SIGNAGE_OUTCOME_SENT,
	SIGNAGE_OUTCOME_REFUSED,
	SIGNAGE_OUTCOME_TIMEOUT,
	SIGNAGE_OUTCOME_SEND_FAILED,
	SIGNAGE_OUTCOME_ABORTED,
};

/**
 * enum signage_kind - the part that a frame plays
 * @SIGNAGE_KIND_NONE: the record holds no frame
 * @SIGNAGE_KIND_REQUEST: from a controller; if received, an echo or another controller's
 * @SIGNAGE_KIND_ACK: the display carried out a request
 * @SIGNAGE_KIND_REPORT: the display states a value
 * @SIGNAGE_KIND_REFUSAL: the display did not carry out a request
 * @SIGNAGE_KIND_EVENT: a notification or a remote key
 */
enum signage_kind {
	SIGNAGE_KIND_NONE,
	SIGNAGE_KIND_REQUEST,
	SIGNAGE_KIND_ACK,
	SIGNAGE_KIND_REPORT,
	SIGNAGE_KIND_REFUSAL,
	SIGNAGE_KIND_EVENT,
};

/**
 * enum signage_reason - why bytes were rejected
 * @SIGNAGE_REASON_NONE: they were not
 * @SIGNAGE_REASON_NOISE: no enabled framing starts with them
 * @SIGNAGE_REASON_MALFORMED: they began like a frame, then broke its layout
 * @SIGNAGE_REASON_CHECKSUM: a whole frame with the wrong checksum
 * @SIGNAGE_REASON_STALLED: an unfinished frame, given up after the byte timeout
 * @SIGNAGE_REASON_UART: a break or a framing, parity or overrun error, and the frame it cut
 */
enum signage_reason {
	SIGNAGE_REASON_NONE,
	SIGNAGE_REASON_NOISE,
	SIGNAGE_REASON_MALFORMED,
	SIGNAGE_REASON_CHECKSUM,
	SIGNAGE_REASON_STALLED,
	SIGNAGE_REASON_UART,
};

#define SIGNAGE_FLAG_HAS_ID	(1U << 0)	/* the id field is valid */
#define SIGNAGE_FLAG_BROADCAST	(1U << 1)	/* the frame addresses more than one display */
#define SIGNAGE_FLAG_UNCHECKED	(1U << 2)	/* the frame has the wildcard checksum */
#define SIGNAGE_FLAG_REPLY	(1U << 3)	/* the frame was matched to a request */
#define SIGNAGE_FLAG_LATE	(1U << 4)	/* a reply that may be to an earlier request */

/**
 * struct signage_record - a result, a frame, or something that a monitor sees
 * @cookie: the request's cookie in a result or a part, otherwise 0
 * @time_ns: when it happened
 * @sent_ns: when the latest attempt of the related request began, or 0
 * @id: display ID of the frame; in a result with no frame, of the request
 * @flags: SIGNAGE_FLAG_*
 * @type: enum signage_record_type
 * @outcome: enum signage_outcome
 * @reason: enum signage_reason
 * @framing: enum signage_framing
 * @kind: enum signage_kind
 * @attempts: how often the related request has been sent
 * @replies: in a result, how many parts came before it
 * @len: bytes used in @data
 * @reserved: zero
 * @data: the bytes as they were on the wire
 */
struct signage_record {
	__aligned_u64 cookie;
	__aligned_u64 time_ns;
	__aligned_u64 sent_ns;
	__u16 id;
	__u16 flags;
	__u8 type;
	__u8 outcome;
	__u8 reason;
	__u8 framing;
	__u8 kind;
	__u8 attempts;
	__u8 replies;
	__u8 len;
	__u32 reserved[3];
	__u8 data[SIGNAGE_FRAME_MAX];
};

/**
 * struct signage_transaction - argument of SIGNAGE_TRANSACT
 * @request: in: what to send
 * @result: out: how it ended
 */
struct signage_transaction {
	struct signage_request request;
	struct signage_record result;
};

/**
 * struct signage_submit - argument of SIGNAGE_SUBMIT, which queues all or none
 * @requests: address of an array of struct signage_request
 * @count: its length, 1 to SIGNAGE_REQUESTS_MAX
 * @reserved: zero
 */
struct signage_submit {
	__aligned_u64 requests;
	__u32 count;
	__u32 reserved[5];
};

/**
 * struct signage_collect - argument of SIGNAGE_COLLECT, which returns how many records it stored
 * @records: address of an array of struct signage_record
 * @count: its length; may be 0, to fetch @lost alone
 * @min_count: wait for this many records; at most @count and SIGNAGE_RECORDS_MAX; 0 never waits
 * @lost: out: records that overflow has dropped since the last call; never results
 * @reserved: zero
 */
struct signage_collect {
	__aligned_u64 records;
	__u32 count;
	__u32 min_count;
	__u32 lost;
	__u32 reserved[3];
};

/**
 * struct signage_stats - a port's counters, from when it was attached
 * @tx_frames: attempts to send, retries included
 * @tx_bytes: bytes that the driver took
 * @rx_frames: valid frames received
 * @rx_bytes: bytes received
 * @rejected_bytes: received bytes that were part of no valid frame
 * @checksum_errors: frames with the wrong checksum
 * @malformed: runs of bytes that began like a frame and broke its layout
 * @stalled: unfinished frames given up after the byte timeout
 * @uart_errors: bytes that the driver flagged
 * @timeouts: attempts that got no reply
 * @retries: attempts after the first
 * @refused: requests that ended in a refusal
 * @late: frames with SIGNAGE_FLAG_LATE
 * @send_errors: requests that could not be sent
 * @dropped: records lost to the overflow of some file's queue
 * @reserved: zero
 */
struct signage_stats {
	__aligned_u64 tx_frames;
	__aligned_u64 tx_bytes;
	__aligned_u64 rx_frames;
	__aligned_u64 rx_bytes;
	__aligned_u64 rejected_bytes;
	__aligned_u64 checksum_errors;
	__aligned_u64 malformed;
	__aligned_u64 stalled;
	__aligned_u64 uart_errors;
	__aligned_u64 timeouts;
	__aligned_u64 retries;
	__aligned_u64 refused;
	__aligned_u64 late;
	__aligned_u64 send_errors;
	__aligned_u64 dropped;
	__aligned_u64 reserved[9];
};

#define SIGNAGE_IOC_MAGIC	0xBD

/* SIGNAGE_GET_INFO also works on the attached tty, to find its node. */
#define SIGNAGE_GET_INFO	_IOR(SIGNAGE_IOC_MAGIC, 0x40, struct signage_info)
#define SIGNAGE_GET_CONFIG	_IOR(SIGNAGE_IOC_MAGIC, 0x41, struct signage_config)
#define SIGNAGE_SET_CONFIG	_IOW(SIGNAGE_IOC_MAGIC, 0x42, struct signage_config)
#define SIGNAGE_GET_FILTER	_IOR(SIGNAGE_IOC_MAGIC, 0x43, struct signage_filter)
#define SIGNAGE_SET_FILTER	_IOW(SIGNAGE_IOC_MAGIC, 0x44, struct signage_filter)
#define SIGNAGE_TRANSACT	_IOWR(SIGNAGE_IOC_MAGIC, 0x45, struct signage_transaction)
#define SIGNAGE_SUBMIT		_IOW(SIGNAGE_IOC_MAGIC, 0x46, struct signage_submit)
#define SIGNAGE_COLLECT		_IOWR(SIGNAGE_IOC_MAGIC, 0x47, struct signage_collect)
#define SIGNAGE_GET_STATS	_IOR(SIGNAGE_IOC_MAGIC, 0x48, struct signage_stats)
#define SIGNAGE_SET_TIMING	_IOW(SIGNAGE_IOC_MAGIC, 0x49, struct signage_timing)
#define SIGNAGE_LOCK		_IOW(SIGNAGE_IOC_MAGIC, 0x4a, struct signage_lock)
#define SIGNAGE_UNLOCK		_IOW(SIGNAGE_IOC_MAGIC, 0x4b, struct signage_lock)

#define SIGNAGE_GENL_NAME	"signage"
#define SIGNAGE_GENL_VERSION	1
#define SIGNAGE_GENL_MCGRP	"ports"

/**
 * enum signage_genl_cmd - generic netlink messages; each describes one whole port
 * @SIGNAGE_CMD_UNSPEC: unused
 * @SIGNAGE_CMD_GET_PORT: request and reply: the port with SIGNAGE_A_INDEX, or a dump of all
 * @SIGNAGE_CMD_ATTACH_NTF: multicast: a port has appeared
 * @SIGNAGE_CMD_DETACH_NTF: multicast: a port has gone
 */
enum signage_genl_cmd {
	SIGNAGE_CMD_UNSPEC,
	SIGNAGE_CMD_GET_PORT,
	SIGNAGE_CMD_ATTACH_NTF,
	SIGNAGE_CMD_DETACH_NTF,
};

/**
 * enum signage_genl_attr - attributes of a port; the structs are those of the ioctls
 * @SIGNAGE_A_UNSPEC: unused
 * @SIGNAGE_A_INDEX: u32, the N of /dev/signageN
 * @SIGNAGE_A_INFO: struct signage_info
 * @SIGNAGE_A_CONFIG: struct signage_config
 * @SIGNAGE_A_STATS: struct signage_stats, aligned to 4 bytes only
 */
enum signage_genl_attr {
	SIGNAGE_A_UNSPEC,
	SIGNAGE_A_INDEX,
	SIGNAGE_A_INFO,
	SIGNAGE_A_CONFIG,
	SIGNAGE_A_STATS,
};

#endif /* _UAPI_LINUX_SIGNAGE_H */
