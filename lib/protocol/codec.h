/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A codec turns the frames of one framing into packets, which look the same in
 * every protocol, and back. It knows no commands, and recognises no frames: the
 * core does that.
 */
#ifndef SGN_CODEC_H
#define SGN_CODEC_H

#include "core/framing.h"

enum sgn_op {
	SGN_OP_GET,
	SGN_OP_SET,		/* or an action */
	SGN_OP_ACK,
	SGN_OP_REPORT,
	SGN_OP_REFUSAL,
	SGN_OP_NOTIFICATION,
	SGN_OP_KEY,
};

struct sgn_payload {
	u8 len;
	u8 data[SIGNAGE_FRAME_MAX];
};

struct sgn_packet {
	enum sgn_op op;
	int id;
	int code;		/* or SIGNAGE_NO_CODE */
	int status;		/* of a refusal */
	struct sgn_payload payload;
};

/* Why a display refuses, in terms that each protocol has some status for */
enum sgn_fault {
	SGN_FAULT_NONE,
	SGN_FAULT_GARBLED,
	SGN_FAULT_COMMAND,
	SGN_FAULT_LENGTH,
	SGN_FAULT_HIGH,
	SGN_FAULT_LOW,
	SGN_FAULT_VALUE,
	SGN_FAULT_MODE,
	SGN_FAULT_HARDWARE,
};

#define SGN_FAULT(name)		(1U << SGN_FAULT_##name)

struct sgn_refusal {
	int status;
	unsigned int faults;	/* the SGN_FAULT()s that it stands for */
	const char *cause;
	const char *advice;
};

/* Where a frame states its size: @base plus the byte at @offset */
struct sgn_length {
	size_t offset;
	int base;
};

/* How a number lies in a payload, unless a table says otherwise */
enum sgn_numbers {
	SGN_NUMBERS_BYTE,
	SGN_NUMBERS_WORD,	/* two bytes */
	SGN_NUMBERS_DIGITS,	/* three decimal ones */
	SGN_NUMBERS_WHOLE,	/* as many bytes as come */
};

/**
 * struct sgn_codec - the wire layout of one framing
 * @first_id: lowest ID of a display
 * @last_id: highest, or 0 if frames carry no ID
 * @broadcast: the ID that the core takes for every display
 * @broadcast_answered: a request to that ID gets a reply
 * @broadcast_is_id: a display may have that ID, and then answers to it
 * @padded_get: a Get is filled with '0' to the length of its report
 * @hides_gets: a Get with a selector looks like a Set, and a Set with no data like a Get
 * @symmetric: a request with data looks like a report
 * @keys: displays can pass on the keys of their remote control
 * @notifies: displays can tell of a change unasked
 * @numbers: how numbers are usually sent
 * @carries: which codes and payloads fit a frame, for the author of a table
 * @accepted: the protocol's word for an acknowledgement
 * @refusals: ends with a NULL cause
 * @build: writes a frame, and returns its length. Any payload of up to 54 bytes fits the
 *	buffer, though the frame may then be no valid one.
 * @parse: fills in code, status and payload, and corrects the op that the frame's kind implies
 * @length: if set, finds the length byte of what may be a broken frame
 * @checksum: if set, gives the checksum that a whole frame has, and the one it should have
 */
struct sgn_codec {
	int first_id;
	int last_id;
	int broadcast;
	bool broadcast_answered;
	bool broadcast_is_id;
	bool padded_get;
	bool hides_gets;
	bool symmetric;
	bool keys;
	bool notifies;
	enum sgn_numbers numbers;
	const char *carries;
	const char *accepted;
	const struct sgn_refusal *refusals;
	size_t (*build)(const struct sgn_packet *packet, u8 *frame);
	void (*parse)(const struct signage_frame *frame, struct sgn_packet *packet);
	bool (*length)(const u8 *buf, size_t len, struct sgn_length *length);
	void (*checksum)(const u8 *buf, size_t len, int *has, int *should);
};

extern const struct sgn_codec sgn_codec_sicp;
extern const struct sgn_codec sgn_codec_classic;
extern const struct sgn_codec sgn_codec_classic_v1;
extern const struct sgn_codec sgn_codec_f_frame;
extern const struct sgn_codec sgn_codec_ascii;
extern const struct sgn_codec sgn_codec_ascii_noid;
extern const struct sgn_codec sgn_codec_popai;

/* NULL if there is no such framing, as a later module may have */
const struct sgn_codec *sgn_codec(enum signage_framing framing);
/* NULL for a status that the manual lacks */
const struct sgn_refusal *sgn_codec_refusal(const struct sgn_codec *codec, int status);
/* For a framing with a checksum whose frames start with their size, that size; otherwise 0 */
size_t sgn_codec_leading_size(const struct sgn_codec *codec, const u8 *buf, size_t len);
void sgn_packet_parse(struct sgn_packet *packet, const struct signage_frame *frame);
void sgn_payload_set(struct sgn_payload *payload, const void *data, size_t len);
bool sgn_payload_equal(const struct sgn_payload *a, const struct sgn_payload *b);

#endif /* SGN_CODEC_H */
