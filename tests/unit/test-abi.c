// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What programs compile in. Lines may be added here, and never changed. */

#include <signage.h>

#include "unit.h"

#define FIELD(type, field, offset, size)					\
	do {									\
		CHECK_INT(offsetof(struct type, field), offset);		\
		CHECK_INT(sizeof(((struct type *)0)->field), size);		\
	} while (0)

TEST(structs_keep_their_layout)
{
	CHECK_INT(sizeof(struct signage_info), 128);
	FIELD(signage_info, index, 0, 4);
	FIELD(signage_info, tty_major, 4, 4);
	FIELD(signage_info, tty_minor, 8, 4);
	FIELD(signage_info, baud, 12, 4);
	FIELD(signage_info, char_ns, 16, 4);
	FIELD(signage_info, framings, 20, 4);
	FIELD(signage_info, tty_name, 24, 64);

	CHECK_INT(sizeof(struct signage_config), 64);
	FIELD(signage_config, framings, 0, 4);
	FIELD(signage_config, flags, 4, 4);
	FIELD(signage_config, reply_timeout_ms, 8, 4);
	FIELD(signage_config, byte_timeout_ms, 12, 4);
	FIELD(signage_config, gap_ms, 16, 4);
	FIELD(signage_config, guard_ms, 20, 4);
	FIELD(signage_config, retries, 24, 4);

	CHECK_INT(sizeof(struct signage_id_range), 4);
	FIELD(signage_id_range, first, 0, 2);
	FIELD(signage_id_range, last, 2, 2);

	CHECK_INT(sizeof(struct signage_filter), 160);
	FIELD(signage_filter, receive, 0, 4);
	FIELD(signage_filter, read_timeout_ms, 4, 4);
	FIELD(signage_filter, num_ranges, 8, 4);
	FIELD(signage_filter, ranges, 32, 128);

	CHECK_INT(sizeof(struct signage_request), 112);
	FIELD(signage_request, cookie, 0, 8);
	FIELD(signage_request, not_before_ns, 8, 8);
	FIELD(signage_request, timeout_ms, 16, 4);
	FIELD(signage_request, quiet_ms, 20, 4);
	FIELD(signage_request, expect, 24, 1);
	FIELD(signage_request, priority, 25, 1);
	FIELD(signage_request, retries, 26, 1);
	FIELD(signage_request, len, 27, 1);
	FIELD(signage_request, fences, 28, 8);
	FIELD(signage_request, flags, 36, 4);
	FIELD(signage_request, data, 48, 64);

	CHECK_INT(sizeof(struct signage_record), 112);
	FIELD(signage_record, cookie, 0, 8);
	FIELD(signage_record, time_ns, 8, 8);
	FIELD(signage_record, sent_ns, 16, 8);
	FIELD(signage_record, id, 24, 2);
	FIELD(signage_record, flags, 26, 2);
	FIELD(signage_record, type, 28, 1);
	FIELD(signage_record, outcome, 29, 1);
	FIELD(signage_record, reason, 30, 1);
	FIELD(signage_record, framing, 31, 1);
	FIELD(signage_record, kind, 32, 1);
	FIELD(signage_record, attempts, 33, 1);
	FIELD(signage_record, replies, 34, 1);
	FIELD(signage_record, len, 35, 1);
	FIELD(signage_record, data, 48, 64);

	CHECK_INT(sizeof(struct signage_transaction), 224);
	FIELD(signage_transaction, request, 0, 112);
	FIELD(signage_transaction, result, 112, 112);

	CHECK_INT(sizeof(struct signage_submit), 32);
	FIELD(signage_submit, requests, 0, 8);
	FIELD(signage_submit, count, 8, 4);

	CHECK_INT(sizeof(struct signage_collect), 32);
	FIELD(signage_collect, records, 0, 8);
	FIELD(signage_collect, count, 8, 4);
	FIELD(signage_collect, min_count, 12, 4);
	FIELD(signage_collect, lost, 16, 4);

	CHECK_INT(sizeof(struct signage_stats), 192);
	FIELD(signage_stats, tx_frames, 0, 8);
	FIELD(signage_stats, tx_bytes, 8, 8);
	FIELD(signage_stats, rx_frames, 16, 8);
	FIELD(signage_stats, rx_bytes, 24, 8);
	FIELD(signage_stats, rejected_bytes, 32, 8);
	FIELD(signage_stats, checksum_errors, 40, 8);
	FIELD(signage_stats, malformed, 48, 8);
	FIELD(signage_stats, stalled, 56, 8);
	FIELD(signage_stats, uart_errors, 64, 8);
	FIELD(signage_stats, timeouts, 72, 8);
	FIELD(signage_stats, retries, 80, 8);
	FIELD(signage_stats, refused, 88, 8);
	FIELD(signage_stats, late, 96, 8);
	FIELD(signage_stats, send_errors, 104, 8);
	FIELD(signage_stats, dropped, 112, 8);
	FIELD(signage_timing, byte_timeout_ms, 0, 4);
	FIELD(signage_timing, gap_ms, 4, 4);
	FIELD(signage_lock, id, 0, 4);
}

/* As most architectures encode them, x86 and ARM among them */
TEST(ioctls_keep_their_numbers)
{
	CHECK_INT(SIGNAGE_GET_INFO, 0x8080bd40);
	CHECK_INT(SIGNAGE_GET_CONFIG, 0x8040bd41);
	CHECK_INT(SIGNAGE_SET_CONFIG, 0x4040bd42);
	CHECK_INT(SIGNAGE_GET_FILTER, 0x80a0bd43);
	CHECK_INT(SIGNAGE_SET_FILTER, 0x40a0bd44);
	CHECK_INT(SIGNAGE_TRANSACT, 0xc0e0bd45);
	CHECK_INT(SIGNAGE_SUBMIT, 0x4020bd46);
	CHECK_INT(SIGNAGE_COLLECT, 0xc020bd47);
	CHECK_INT(SIGNAGE_GET_STATS, 0x80c0bd48);
	CHECK_INT(SIGNAGE_SET_TIMING, 0x4020bd49);
	CHECK_INT(SIGNAGE_LOCK, 0x4010bd4a);
	CHECK_INT(SIGNAGE_UNLOCK, 0x4010bd4b);
}

TEST(kernel_constants_keep_their_values)
{
	CHECK_INT(SIGNAGE_FRAME_MAX, 64);
	CHECK_INT(SIGNAGE_RANGES_MAX, 32);
	CHECK_INT(SIGNAGE_REQUESTS_MAX, 64);
	CHECK_INT(SIGNAGE_RECORDS_MAX, 128);
	CHECK_INT(SIGNAGE_REPLIES_MAX, 255);
	CHECK_INT(SIGNAGE_FENCES_MAX, 4);
	CHECK_INT(SIGNAGE_LOCKS_MAX, 256);
	CHECK_INT(SIGNAGE_RETRIES_MAX, 10);
	CHECK_INT(SIGNAGE_TIME_MAX_MS, 60000);
	CHECK_INT(SIGNAGE_FRAMING_NONE, 0);
	CHECK_INT(SIGNAGE_FRAMING_SICP, 1);
	CHECK_INT(SIGNAGE_FRAMING_F_FRAME, 2);
	CHECK_INT(SIGNAGE_FRAMING_ASCII, 3);
	CHECK_INT(SIGNAGE_FRAMING_ASCII_NOID, 4);
	CHECK_INT(SIGNAGE_FRAMING_POPAI, 5);
	CHECK_INT(SIGNAGE_FRAMING_SICP_CLASSIC, 6);
	CHECK_INT(SIGNAGE_FRAMING_SICP_CLASSIC_V1, 7);
	CHECK_INT(SIGNAGE_FRAMINGS_DEFAULT, 62);
	CHECK_INT(SIGNAGE_REQUEST_EXPLAIN, 2);
	CHECK_INT(SIGNAGE_REQUEST_LINGER, 4);
	CHECK_INT(SIGNAGE_CONFIG_STRICT, 1);
	CHECK_INT(SIGNAGE_RECEIVE_FRAMES, 0);
	CHECK_INT(SIGNAGE_RECEIVE_NOTHING, 1);
	CHECK_INT(SIGNAGE_RECEIVE_MONITOR, 2);
	CHECK_INT(SIGNAGE_EXPECT_AUTO, 0);
	CHECK_INT(SIGNAGE_EXPECT_NOTHING, 1);
	CHECK_INT(SIGNAGE_EXPECT_ACK, 2);
	CHECK_INT(SIGNAGE_EXPECT_REPORT, 3);
	CHECK_INT(SIGNAGE_EXPECT_SEVERAL, 4);
	CHECK_INT(SIGNAGE_PRIORITY_NORMAL, 0);
	CHECK_INT(SIGNAGE_PRIORITY_URGENT, 1);
	CHECK_INT(SIGNAGE_PRIORITY_BACKGROUND, 2);
	CHECK_INT(SIGNAGE_RECORD_RESULT, 1);
	CHECK_INT(SIGNAGE_RECORD_PART, 2);
	CHECK_INT(SIGNAGE_RECORD_RECEIVED, 3);
	CHECK_INT(SIGNAGE_RECORD_SENT, 4);
	CHECK_INT(SIGNAGE_RECORD_TIMEOUT, 5);
	CHECK_INT(SIGNAGE_RECORD_REJECTED, 6);
	CHECK_INT(SIGNAGE_OUTCOME_NONE, 0);
	CHECK_INT(SIGNAGE_OUTCOME_ANSWERED, 1);
	CHECK_INT(SIGNAGE_OUTCOME_SENT, 2);
	CHECK_INT(SIGNAGE_OUTCOME_REFUSED, 3);
	CHECK_INT(SIGNAGE_OUTCOME_TIMEOUT, 4);
	CHECK_INT(SIGNAGE_OUTCOME_SEND_FAILED, 5);
	CHECK_INT(SIGNAGE_OUTCOME_ABORTED, 6);
	CHECK_INT(SIGNAGE_KIND_NONE, 0);
	CHECK_INT(SIGNAGE_KIND_REQUEST, 1);
	CHECK_INT(SIGNAGE_KIND_ACK, 2);
	CHECK_INT(SIGNAGE_KIND_REPORT, 3);
	CHECK_INT(SIGNAGE_KIND_REFUSAL, 4);
	CHECK_INT(SIGNAGE_KIND_EVENT, 5);
	CHECK_INT(SIGNAGE_REASON_NONE, 0);
	CHECK_INT(SIGNAGE_REASON_NOISE, 1);
	CHECK_INT(SIGNAGE_REASON_MALFORMED, 2);
	CHECK_INT(SIGNAGE_REASON_CHECKSUM, 3);
	CHECK_INT(SIGNAGE_REASON_STALLED, 4);
	CHECK_INT(SIGNAGE_REASON_UART, 5);
	CHECK_INT(SIGNAGE_FLAG_HAS_ID, 1);
	CHECK_INT(SIGNAGE_FLAG_BROADCAST, 2);
	CHECK_INT(SIGNAGE_FLAG_UNCHECKED, 4);
	CHECK_INT(SIGNAGE_FLAG_REPLY, 8);
	CHECK_INT(SIGNAGE_FLAG_LATE, 16);
	CHECK_INT(SIGNAGE_IOC_MAGIC, 189);
	CHECK_INT(SIGNAGE_GENL_VERSION, 1);
	CHECK_INT(SIGNAGE_CMD_UNSPEC, 0);
	CHECK_INT(SIGNAGE_CMD_GET_PORT, 1);
	CHECK_INT(SIGNAGE_CMD_ATTACH_NTF, 2);
	CHECK_INT(SIGNAGE_CMD_DETACH_NTF, 3);
	CHECK_INT(SIGNAGE_A_UNSPEC, 0);
	CHECK_INT(SIGNAGE_A_INDEX, 1);
	CHECK_INT(SIGNAGE_A_INFO, 2);
	CHECK_INT(SIGNAGE_A_CONFIG, 3);
	CHECK_INT(SIGNAGE_A_STATS, 4);
}

TEST(library_constants_keep_their_values)
{
	CHECK_INT(SIGNAGE_ID_ALL, -1);
	CHECK_INT(SIGNAGE_TEXT_MAX, 256);
	CHECK_INT(SIGNAGE_TYPE_NONE, 0);
	CHECK_INT(SIGNAGE_TYPE_NUMBER, 1);
	CHECK_INT(SIGNAGE_TYPE_CHOICE, 2);
	CHECK_INT(SIGNAGE_TYPE_TEXT, 3);
	CHECK_INT(SIGNAGE_PROPERTY_READ, 1);
	CHECK_INT(SIGNAGE_PROPERTY_WRITE, 2);
	CHECK_INT(SIGNAGE_PROPERTY_ACTION, 4);
	CHECK_INT(SIGNAGE_PROPERTY_EVENT, 8);
	CHECK_INT(SIGNAGE_PROPERTY_ONCE, 16);
	CHECK_INT(SIGNAGE_PROPERTY_DESTRUCTIVE, 32);
	CHECK_INT(SIGNAGE_PROPERTY_INFERRED, 64);
	CHECK_INT(SIGNAGE_PROPERTY_SETTING, 128);
	CHECK_INT(SIGNAGE_PROPERTY_HEALTH, 256);
	CHECK_INT(SIGNAGE_JOB_FORCE, 1);
	CHECK_INT(SIGNAGE_JOB_URGENT, 2);
	CHECK_INT(SIGNAGE_JOB_BACKGROUND, 4);
	CHECK_INT(SIGNAGE_JOB_HOLD, 8);
	CHECK_INT(SIGNAGE_JOB_PERSIST, 16);
	CHECK_INT(SIGNAGE_SENT, 1);
	CHECK_INT(SIGNAGE_PENDING, 2);
	CHECK_INT(SIGNAGE_HELD, 3);
	CHECK_INT(SIGNAGE_TRANSPORT_KERNEL, 0);
	CHECK_INT(SIGNAGE_TRANSPORT_TTY, 1);
	CHECK_INT(SIGNAGE_TRANSPORT_TCP, 2);
	CHECK_INT(SIGNAGE_PORT_PRESENT, 0);
	CHECK_INT(SIGNAGE_PORT_ATTACHED, 1);
	CHECK_INT(SIGNAGE_PORT_DETACHED, 2);
}

TEST(names_stay)
{
	CHECK_STR(SIGNAGE_LDISC_NAME, "n_signage");
	CHECK_STR(SIGNAGE_GENL_NAME, "signage");
	CHECK_STR(SIGNAGE_GENL_MCGRP, "ports");
}
