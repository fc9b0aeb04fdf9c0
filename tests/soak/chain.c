// SPDX-License-Identifier: GPL-2.0-only
/*
 * No verdict here depends on how promptly anything is scheduled:
 *
 * - A request that is to be answered never times out, and one that is to time out
 *   is not answered until it has. Where the two race, both outcomes are allowed.
 * - The chain follows the port through a monitor, and acts only when everything
 *   that it sent has shown up there. It checks that against the bytes on the wire.
 * - A late reply may be held up beyond the guard time, and may then rightly end
 *   the next request. The kernel's timestamps tell that case apart.
 * - The guard is checked on every request, whether or not a late reply came.
 */

#include "chain.h"

#define DISPLAYS	16
#define HASTY_MS	3

/* None of these bytes can begin a frame, so a broken one has an exact cost. */
#define FIRST_ID	0x90
#define CODE		0x81
#define DIGIT		0x80
#define DIGITS		5

static struct fate *fates;
static unsigned int num_fates, num_ended;
static struct chain_totals totals;
static __u64 guarded_ns[DISPLAYS];
static int wire;

/* Valid frames that were sent and have not reached the monitor */
static int in_flight;

/* The request that has the bus */
static struct exchange {
	struct fate *fate;
	__u64 sent_ns;
	bool acted, retry_due, timed_out;
} current;

/* Three requests in four meet no fault. */
struct fate *chain_plan(unsigned int count)
{
	struct fate *fate;

	if (count > 1U << 4 * DIGITS)
		fatal("too many requests to number");
	num_fates = count;
	fates = map_shared(count * sizeof(*fates));
	for (fate = fates; fate < fates + count; fate++) {
		fate->id = FIRST_ID + random_below(DISPLAYS);
		fate->fault = random_below(4) ? FAULT_NONE : 1 + random_below(NUM_FAULTS - 1);
		fate->retries = random_below(3);
		if (fate->fault == FAULT_DROP_FIRST)
			fate->retries = 1;
	}
	return fates;
}

/* Completes a SICP frame that lacks its length, the serial number and the checksum. */
static struct frame seal(struct frame start, size_t len_offset, const struct fate *fate)
{
	__u32 serial = fate - fates;
	__u8 sum = 0;
	size_t i;

	start.data[1] = fate->id;
	for (i = 0; i < DIGITS; i++)
		start.data[start.len++] = DIGIT | (serial >> 4 * i & 0xf);
	start.data[len_offset] = start.len - len_offset;
	for (i = 0; i < start.len; i++)
		sum ^= start.data[i];
	start.data[start.len++] = sum;
	return start;
}

static struct frame request_for(const struct fate *fate)
{
	return seal((struct frame){ 8, { 0xa6, [6] = 0x01, CODE } }, 5, fate);
}

static struct frame report_for(const struct fate *fate)
{
	return seal((struct frame){ 7, { 0x21, [5] = 0x01, CODE } }, 4, fate);
}

static struct frame status_for(const struct fate *fate, __u8 status)
{
	return seal((struct frame){ 8, { 0x21, [5] = 0x01, 0x00, status } }, 4, fate);
}

static bool is_hasty(const struct fate *fate)
{
	return fate->fault >= FAULT_DROP;
}

struct signage_request chain_request(__u32 serial)
{
	const struct fate *fate = &fates[serial];

	return REQUEST(request_for(fate), .cookie = serial, .retries = fate->retries,
		       .timeout_ms = is_hasty(fate) ? HASTY_MS : NEVER_MS);
}

__u32 chain_serial(const struct signage_record *record)
{
	__u32 serial = 0;
	int i;

	for (i = 0; i < DIGITS && record->len > DIGITS; i++)
		serial |= (record->data[record->len - 1 - DIGITS + i] & 0xf) << 4 * i;
	if (record->len <= DIGITS || serial >= num_fates)
		fatal("a record of type %u holds a frame that nobody sent", record->type);
	return serial;
}

/* Playing the displays */

static void send_bytes(struct frame bytes)
{
	totals.stats.rx_bytes += bytes.len;
	says(wire, bytes);
}

/* Sends a valid frame, or the rest of one. */
static void send_valid(struct frame bytes)
{
	totals.stats.rx_frames++;
	in_flight++;
	send_bytes(bytes);
}

static void send_junk(struct frame bytes)
{
	totals.stats.rejected_bytes += bytes.len;
	send_bytes(bytes);
}

/* Does what the fault asks ahead of the reply, and returns what is left to send. */
static struct frame lead_up(const struct fate *fate)
{
	struct frame reply = report_for(fate);
	size_t cut = 1 + random_below(reply.len - 1);

	switch (fate->fault) {
	case FAULT_DELAY:
		sleep_us(random_below(5000));
		break;
	case FAULT_SPLIT:
		send_bytes(head(reply, cut));
		sleep_us(random_below(2000));
		return tail(reply, cut);
	case FAULT_ECHO:
		send_valid(request_for(fate));
		break;
	case FAULT_NOISE:
		send_junk(head(FRAME("\0\n\xff\0\r\x80\0\0\x11\x13\x7f\0"), cut));
		break;
	case FAULT_MALFORMED:
		totals.stats.malformed++;
		send_junk(FRAME("\x21\x90\x00\x80"));
		break;
	case FAULT_GARBLED:
		return fate->attempts == 1 ? status_for(fate, 0x04) : reply;
	case FAULT_REFUSE:
		return status_for(fate, 0x03);
	}
	return reply;
}

static void act(const struct fate *fate)
{
	struct frame reply = lead_up(fate);

	current.acted = true;
	if (!is_hasty(fate)) {
		if (poll_for(wire, POLLIN, 0))
			fatal("a request overlaps request %td on the wire", fate - fates);
		send_valid(reply);
	} else if (fate->fault == FAULT_CORRUPT) {
		reply.data[reply.len - 1] = reply.data[reply.len - 1] == 0xfe ? 0xfd : 0xfe;
		totals.stats.checksum_errors++;
		send_junk(reply);
	} else if (fate->fault == FAULT_DROP_FIRST && fate->attempts == 2) {
		send_valid(reply);
	}
}

/* Following the port */

static void end_exchange(int outcome, __u64 time_ns)
{
	struct fate *fate = current.fate;

	if (current.timed_out && time_ns < current.sent_ns + MS(HASTY_MS))
		time_ns = current.sent_ns + MS(HASTY_MS);
	if (current.timed_out || fate->attempts > 1) {
		fate->guarded_ns = time_ns + MS(CHAIN_GUARD_MS);
		guarded_ns[fate->id - FIRST_ID] = fate->guarded_ns;
	}

	fate->outcome = outcome;
	totals.stats.refused += outcome == SIGNAGE_OUTCOME_REFUSED;
	totals.faults[fate->fault]++;
	current = (struct exchange){};
	num_ended++;
}

static void on_sent(const struct signage_record *record, struct fate *fate)
{
	if (!hears(wire, request_for(fate)))
		fatal("the wire and the monitor disagree on request %td", fate - fates);
	if (current.fate && (current.fate != fate || !current.retry_due))
		fatal("request %td overlaps request %td", fate - fates, current.fate - fates);
	if (fate->outcome)
		fatal("request %td was sent after its end", fate - fates);
	if (record->time_ns < guarded_ns[fate->id - FIRST_ID])
		fatal("request %td was sent within the guard time", fate - fates);

	totals.stats.tx_frames++;
	totals.stats.tx_bytes += record->len;
	totals.stats.retries += fate->attempts++ > 0;
	current = (struct exchange){ fate, record->time_ns, .timed_out = current.timed_out };
}

static void on_timeout(const struct signage_record *record, const struct fate *fate)
{
	if (fate != current.fate || !is_hasty(fate) || current.retry_due ||
	    record->time_ns < current.sent_ns + MS(HASTY_MS))
		fatal("request %td timed out before its time", fate - fates);

	totals.stats.timeouts++;
	current.timed_out = true;
	current.retry_due = fate->attempts <= fate->retries;
	if (current.retry_due)
		return;

	end_exchange(SIGNAGE_OUTCOME_TIMEOUT, record->time_ns);
	if (fate->fault == FAULT_LATE)
		send_valid(report_for(fate));
}

static void on_reply(const struct signage_record *record, const struct fate *owner)
{
	struct fate *fate = current.fate;
	bool refusal = record->kind == SIGNAGE_KIND_REFUSAL;

	if (!fate || fate->id != owner->id || record->kind == SIGNAGE_KIND_REQUEST)
		fatal("a frame of request %td was taken for another's reply", owner - fates);
	if (fate != owner && (!owner->guarded_ns || record->time_ns < owner->guarded_ns))
		fatal("the reply to %td was credited to %td", owner - fates, fate - fates);

	totals.after_guard += fate != owner;
	fate->answered_by = owner - fates;
	if (refusal && fate->fault == FAULT_GARBLED && fate->retries)
		current.retry_due = true;
	else
		end_exchange(refusal ? SIGNAGE_OUTCOME_REFUSED : SIGNAGE_OUTCOME_ANSWERED,
			     record->time_ns);
}

static void on_received(const struct signage_record *record, const struct fate *owner)
{
	bool late = record->flags & SIGNAGE_FLAG_LATE;

	if (--in_flight < 0)
		fatal("a frame of request %td was received twice", owner - fates);

	totals.stats.late += late;
	if (record->flags & SIGNAGE_FLAG_REPLY)
		on_reply(record, owner);
	else if (record->kind != SIGNAGE_KIND_REQUEST && !owner->outcome)
		fatal("the reply to request %td was passed over", owner - fates);
	else if (late ? !owner->guarded_ns : record->time_ns < owner->guarded_ns)
		fatal("the reply to request %td has the wrong late flag", owner - fates);
}

static void follow(const struct signage_record *record)
{
	if (record->type == SIGNAGE_RECORD_SENT)
		on_sent(record, &fates[chain_serial(record)]);
	else if (record->type == SIGNAGE_RECORD_TIMEOUT)
		on_timeout(record, &fates[chain_serial(record)]);
	else if (record->type == SIGNAGE_RECORD_RECEIVED)
		on_received(record, &fates[chain_serial(record)]);
}

/* Returns when every request has ended. A breach of the rules ends the program. */
struct chain_totals chain_play(int monitor, int peer)
{
	struct signage_record records[SIGNAGE_RECORDS_MAX];

	wire = peer;
	while (num_ended < num_fates || in_flight) {
		int count = MUST(try_collect(monitor, records, ARRAY_SIZE(records), 1)), i;

		for (i = 0; i < count; i++)
			follow(&records[i]);
		if (current.fate && !current.acted && !current.retry_due && !in_flight)
			act(current.fate);
	}
	return totals;
}
