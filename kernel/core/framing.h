/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Framings: pure functions that know the shape of a protocol's frames, and
 * nothing of its commands.
 */
#ifndef SIGNAGE_CORE_FRAMING_H
#define SIGNAGE_CORE_FRAMING_H

#include "base.h"

#define SIGNAGE_FRAMING_LAST	SIGNAGE_FRAMING_SICP_CLASSIC_V1
#define SIGNAGE_FRAMINGS_ALL	(SIGNAGE_FRAMING_BIT(SIGNAGE_FRAMING_LAST + 1) - 2)

/* The code of a frame that names no command */
#define SIGNAGE_NO_CODE		(-1)

/**
 * struct signage_frame - a valid frame and what its header says
 * @code: the command that it is about, or SIGNAGE_NO_CODE
 * @id: display ID, if @flags has SIGNAGE_FLAG_HAS_ID
 * @flags: SIGNAGE_FLAG_*
 * @framing: enum signage_framing
 * @kind: enum signage_kind
 * @expect: for a request, the enum signage_expect that its shape implies
 * @garbled: for a refusal, the display could not read the request, so a retry may work
 * @len: bytes in @data
 * @data: the frame
 */
struct signage_frame {
	int code;
	u16 id;
	u16 flags;
	u8 framing;
	u8 kind;
	u8 expect;
	bool garbled;
	u8 len;
	u8 data[SIGNAGE_FRAME_MAX];
};

/* Do these bytes begin a frame? In rising order of how far they got. */
enum signage_scan {
	SIGNAGE_SCAN_NO,		/* not even the first byte */
	SIGNAGE_SCAN_MALFORMED,
	SIGNAGE_SCAN_CHECKSUM,		/* whole, but the checksum is wrong */
	SIGNAGE_SCAN_MORE,		/* so far, yes */
	SIGNAGE_SCAN_COMPLETE,
};

/**
 * struct signage_context - what is known around the bytes being scanned
 * @framings: SIGNAGE_FRAMING_BIT() of each framing to try
 * @strict: a wildcard checksum is a wrong one
 * @outgoing: the bytes come from a controller, for framings whose shape does not tell
 * @final: no more bytes will follow
 * @open: the request that awaits a reply, or NULL
 */
struct signage_context {
	u32 framings;
	bool strict;
	bool outgoing;
	bool final;
	const struct signage_frame *open;
};

/**
 * struct signage_framing_ops - one framing
 * @name: what users call it
 * @alone: it has no start byte, so it cannot share a port with another framing
 * @named_ack: an acknowledgment names its command
 * @scan: judges @len bytes, at least one. Sets @size for a whole frame, whatever
 *	its checksum. Decides within two frames' worth of bytes.
 * @describe: fills in a frame from its data, which @scan found complete
 * @answers: whether a frame from the right display is about this request. It goes by
 *	what @describe found, and never looks at the data of either.
 * @query: if set, writes a Get that has no data. Returns its length, or 0 for a code that
 *	the framing cannot carry.
 */
struct signage_framing_ops {
	const char *name;
	bool alone;
	bool named_ack;
	enum signage_scan (*scan)(const u8 *buf, size_t len, const struct signage_context *ctx,
				  size_t *size);
	void (*describe)(struct signage_frame *frame, const struct signage_context *ctx);
	bool (*answers)(const struct signage_frame *request, const struct signage_frame *reply);
	size_t (*query)(u8 *buf, u16 id, u16 code);
};

extern const struct signage_framing_ops signage_sicp_ops;
extern const struct signage_framing_ops signage_f_frame_ops;
extern const struct signage_framing_ops signage_ascii_ops;
extern const struct signage_framing_ops signage_ascii_noid_ops;
extern const struct signage_framing_ops signage_popai_ops;
extern const struct signage_framing_ops signage_sicp_classic_ops;
extern const struct signage_framing_ops signage_sicp_classic_v1_ops;

const struct signage_framing_ops *signage_framing_ops(unsigned int framing);
bool signage_framings_valid(u32 framings);

enum signage_scan signage_frame_scan(struct signage_frame *frame, const u8 *buf, size_t len,
				     const struct signage_context *ctx);
bool signage_frame_answers(const struct signage_frame *request, const struct signage_frame *reply);
bool signage_frame_ends(const struct signage_frame *request, enum signage_expect expect,
			const struct signage_frame *reply);
void signage_frame_query(struct signage_frame *frame, const struct signage_frame *like, u16 code);
void signage_frame_to_record(const struct signage_frame *frame, struct signage_record *record);

/* Some displays acknowledge a Get before they report. */
static inline bool signage_precedes_report(enum signage_expect expect,
					   const struct signage_frame *reply)
{
	return expect == SIGNAGE_EXPECT_REPORT && reply->kind == SIGNAGE_KIND_ACK;
}

/* For the framings */
u8 signage_xor(const u8 *buf, size_t len);
int signage_hex(const u8 *buf, size_t digits);
void signage_put_hex(u8 *buf, u8 value);
enum signage_scan signage_scan_layout(const u8 *buf, size_t len, const char *layout, size_t *size);
void signage_frame_set_id(struct signage_frame *frame, u16 id, u16 broadcast);
bool signage_answers_by_code(const struct signage_frame *request,
			     const struct signage_frame *reply);

#endif /* SIGNAGE_CORE_FRAMING_H */
