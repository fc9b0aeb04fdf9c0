// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Faults: when they strike, and what they do to a reply. */

#include <limits.h>

#include "sim.h"

#define NOISE_MAX	4
#define F_LAST_DIGIT	2	/* of an f-frame's checksum, from the end */

static const char *const names[FAULT_KINDS] = {
	[FAULT_IGNORE]		= "ignore",
	[FAULT_ECHO]		= "echo",
	[FAULT_REFUSE]		= "refuse",
	[FAULT_PARSE_ERROR]	= "parse-error",
	[FAULT_STUBBORN]	= "stubborn",
	[FAULT_ACK_FIRST]	= "ack-first",
	[FAULT_DROP]		= "drop",
	[FAULT_CORRUPT]		= "corrupt",
	[FAULT_GARBAGE]		= "garbage",
	[FAULT_NOISE]		= "noise",
	[FAULT_LF]		= "lf",
	[FAULT_DELAY]		= "delay",
	[FAULT_SPLIT]		= "split",
};

const char *fault_name(enum fault_kind kind)
{
	return names[kind];
}

/* May cut @text up. */
static int when_parse(struct fault *fault, char *text, const char *name,
		      struct sgn_problem *problem)
{
	char *last = text + strlen(text), *dash = strchr(text, '-');
	unsigned int from = 1, to;

	if (!strcmp(text, "all"))
		return 0;
	if (last > text && last[-1] == '%') {
		last[-1] = '\0';
		return sgn_parse_number(text, name, 0, 100, &fault->percent, problem);
	}

	if (dash) {
		*dash = '\0';
		if (sgn_parse_number(text, name, 1, INT_MAX, &from, problem))
			return -EINVAL;
		text = dash + 1;
	}
	if (sgn_parse_number(text, name, dash ? from : 0, INT_MAX, &to, problem))
		return -EINVAL;
	fault->first = from;
	fault->last = to;
	return 0;
}

int fault_parse(struct sim *sim, enum fault_kind kind, const char *text,
		struct sgn_problem *problem)
{
	struct fault fault = { .first = 1, .last = UINT64_MAX, .percent = 100 };
	char copy[SIGNAGE_TEXT_MAX], *when = copy;
	int err = 0;

	snprintf(copy, sizeof(copy), "%s", text);
	if (kind == FAULT_DELAY || kind == FAULT_SPLIT)
		err = sgn_parse_duration(strsep(&when, ":"), names[kind], 0, SIGNAGE_TIME_MAX_MS,
					 &fault.ms, problem);
	if (!err && when)
		err = when_parse(&fault, when, names[kind], problem);
	if (!err)
		sim->faults[kind] = fault;
	return err;
}

/* A linear congruential generator, so that a seed means the same everywhere */
static u32 random_below(struct sim *sim, u32 limit)
{
	sim->seed = sim->seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (sim->seed >> 33) % limit;
}

bool fault_strikes(struct sim *sim, enum fault_kind kind)
{
	struct fault *fault = &sim->faults[kind];

	if (++fault->occasions < fault->first || fault->occasions > fault->last ||
	    random_below(sim, 100) >= fault->percent)
		return false;
	sim_log(sim, "fault %s", names[kind]);
	return true;
}

/* Bytes that begin no frame of any framing, as a wrong speed gives them */
static void junk_fill(struct sim *sim, u8 *data, size_t len)
{
	static const u8 junk[] = { 0x00, 0x00, 0x80, 0x86, 0x98, 0xe0, 0xf8, 0xfe, 0xff };

	while (len--)
		*data++ = junk[random_below(sim, sizeof(junk))];
}

/* Breaks the checksum, or else the end mark, so that the damage always shows. */
static void corrupt(const struct sim *sim, u8 *frame, size_t len)
{
	if (sim->model->framing == SIGNAGE_FRAMING_F_FRAME)
		frame[len - F_LAST_DIGIT] = frame[len - F_LAST_DIGIT] == '0' ? '1' : '0';
	else
		frame[len - 1] ^= 0x80;
}

void fault_reply(struct line *line, const struct sgn_packet *packet)
{
	struct sim *sim = line->sim;
	u8 frame[SIGNAGE_FRAME_MAX], noise[NOISE_MAX];
	size_t len = sim->codec->build(packet, frame);
	u64 due_ns = line->stalling ? sgn_now() : line->received_ns;
	struct chunk *chunk;

	if (fault_strikes(sim, FAULT_DROP))
		return;
	if (fault_strikes(sim, FAULT_CORRUPT))
		corrupt(sim, frame, len);
	if (fault_strikes(sim, FAULT_GARBAGE))
		junk_fill(sim, frame, len);
	if (fault_strikes(sim, FAULT_DELAY))
		due_ns += sim->faults[FAULT_DELAY].ms * NS_PER_MS;
	if (fault_strikes(sim, FAULT_NOISE)) {
		junk_fill(sim, noise, sizeof(noise));
		line_queue(line, noise, 1 + random_below(sim, sizeof(noise)), due_ns);
	}

	sim_log_bytes(sim, "tx", frame, len);
	chunk = line_queue(line, frame, len, due_ns);
	if (!chunk)
		return;
	chunk->reply = true;
	if (fault_strikes(sim, FAULT_SPLIT)) {
		chunk->pause_at = 1 + random_below(sim, len - 1);
		chunk->pause_ns = sim->faults[FAULT_SPLIT].ms * NS_PER_MS;
	}
	if (fault_strikes(sim, FAULT_LF))
		line_queue(line, (const u8 *)"\n", 1, due_ns);
}
