// SPDX-License-Identifier: GPL-2.0-only
/*
 * No verdict here depends on how promptly anything is scheduled:
 *
 * - A request that is to be answered never times out, and one that is to time out
 *   is not answered until it has. Where the two race, both outcomes are allowed.
 * - The chain follows the port through a monitor, and checks that against the bytes
 *   on the wire.
 * - A late reply may be held up beyond the three seconds that a display is allowed, and
 *   may then end another request. The kernel's timestamps tell that case apart.
 * - The guard is checked on every request, whether or not a late reply came.
 */

#include "chain.h"

#define DISPLAYS	16
#define HASTY_MS	3
#define LIMIT_MS	3000

/* None of these bytes can begin a frame, so a broken one has an exact cost. */
#define FIRST_ID	0x90
#define CODE		0x81
#define FIRST_FENCE	0x82
#define DIGIT		0x80
#define DIGITS		5

static struct fate *fates;
static unsigned int num_fates;
static struct chain_totals totals;
static int wire;

static struct display {
	__u64 guarded_ns;		/* until when it must get no new request */
	const struct fate *withheld;	/* whose reply is overdue */
} displays[DISPLAYS];

/* Valid frames that were sent and have not reached the monitor */
static int in_flight;

/* The port's latest frame */
static struct {
	struct fate *fate;	/* NULL for a fence */
	struct fate *attempted;	/* the last that was not */
	__u8 id;
	__u64 sent_ns;
	bool awaited;		/* it has had no timeout, and its display has been silent */
} latest;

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
		/* These may wait for seconds, so they are few. */
		fate->unfenced = chain_may_time_out(fate) && !random_below(50);
	}
	return fates;
}

/* Completes a SICP frame that lacks its ID, its length and the checksum. */
static struct frame finish_frame(struct frame start, size_t len_offset, __u8 id)
{
	__u8 sum = 0;
	size_t i;

	start.data[1] = id;
	start.data[len_offset] = start.len - len_offset;
	for (i = 0; i < start.len; i++)
		sum ^= start.data[i];
	start.data[start.len++] = sum;
	return start;
}

/* The same, and adds the serial number. */
static struct frame seal(struct frame start, size_t len_offset, const struct fate *fate)
{
	__u32 serial = fate - fates;
	size_t i;

	for (i = 0; i < DIGITS; i++)
		start.data[start.len++] = DIGIT | (serial >> 4 * i & 0xf);
	return finish_frame(start, len_offset, fate->id);
}

static bool is_about_fence(const struct signage_record *record)
{
	return record->data[record->kind == SIGNAGE_KIND_REQUEST ? 7 : 6] >= FIRST_FENCE;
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

bool chain_may_time_out(const struct fate *fate)
{
	return fate->fault >= FAULT_DROP;
}

struct signage_request chain_request(__u32 serial)
{
	const struct fate *fate = &fates[serial];
	struct signage_request request;
	int i;

	request = REQUEST(request_for(fate), .cookie = serial, .retries = fate->retries,
			  .timeout_ms = chain_may_time_out(fate) ? HASTY_MS : NEVER_MS);
	for (i = 0; i < SIGNAGE_FENCES_MAX && !fate->unfenced; i++)
		request.fences[i] = FIRST_FENCE + i;
	return request;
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

	if (!chain_may_time_out(fate)) {
		send_valid(reply);
	} else if (fate->fault == FAULT_CORRUPT) {
		reply.data[reply.len - 1] = reply.data[reply.len - 1] == 0xfe ? 0xfd : 0xfe;
		totals.stats.checksum_errors++;
		send_junk(reply);
	} else if (fate->fault == FAULT_DROP_FIRST && fate->attempts == 2) {
		send_valid(reply);
	}
}

/* The worst moment for a late reply. One that a slow test has kept too long is lost. */
static void release_overdue(struct display *display, __u64 now)
{
	const struct fate *fate = display->withheld;

	display->withheld = NULL;
	if (fate && now < fate->sent_ns + MS(LIMIT_MS / 2)) {
		totals.overdue += now >= display->guarded_ns;
		send_valid(report_for(fate));
	}
}

/* Following the port */

static void on_fence(const struct signage_record *record)
{
	struct frame get = { 8, { 0xa6, [6] = 0x01, record->data[7] } };
	struct frame report = { 8, { 0x21, [5] = 0x01, record->data[7], DIGIT } };

	if (!hears(wire, finish_frame(get, 5, record->id)))
		fatal("the wire and the monitor disagree on a fence");
	totals.fences++;
	release_overdue(&displays[record->id - FIRST_ID], record->time_ns);
	send_valid(finish_frame(report, 4, record->id));
}

static void on_attempt(const struct signage_record *record, struct fate *fate)
{
	struct display *display = &displays[fate->id - FIRST_ID];

	if (!hears(wire, request_for(fate)))
		fatal("the wire and the monitor disagree on request %td", fate - fates);
	if (fate->attempts > fate->retries || fate->outcome == SIGNAGE_OUTCOME_ANSWERED)
		fatal("request %td was sent after its end", fate - fates);
	if (record->time_ns < display->guarded_ns)
		fatal("request %td was sent within the guard time", fate - fates);

	totals.faults[fate->fault] += !fate->attempts;
	totals.stats.retries += fate->attempts++ > 0;
	fate->sent_ns = record->time_ns;
	latest.attempted = fate;
	release_overdue(display, record->time_ns);
	act(fate);
}

static void on_sent(const struct signage_record *record)
{
	if (latest.awaited)
		fatal("a frame overlaps one to display %u", latest.id);

	totals.stats.tx_frames++;
	totals.stats.tx_bytes += record->len;
	latest.fate = is_about_fence(record) ? NULL : &fates[chain_serial(record)];
	latest.id = record->id;
	latest.sent_ns = record->time_ns;
	latest.awaited = true;
	if (latest.fate)
		on_attempt(record, latest.fate);
	else
		on_fence(record);
}

static void on_timeout(const struct signage_record *record)
{
	struct display *display = &displays[latest.id - FIRST_ID];
	const struct fate *fate = latest.fate;

	if (record->id != latest.id || record->time_ns < latest.sent_ns + MS(HASTY_MS) ||
	    (fate && !chain_may_time_out(fate)))
		fatal("a frame to display %u timed out before its time", record->id);

	totals.stats.timeouts++;
	if (fate && fate->attempts > fate->retries) {
		/* After a reply that was in doubt, a fence may yet end the doubt and the guard. */
		if (latest.awaited)
			display->guarded_ns = record->time_ns + MS(CHAIN_GUARD_MS);
		if (fate->fault == FAULT_LATE)
			send_valid(report_for(fate));
		if (fate->fault == FAULT_OVERDUE)
			display->withheld = fate;
	}
	latest.awaited = false;
}

static void on_credit(const struct signage_record *record, const struct fate *owner)
{
	struct fate *open = latest.attempted;

	if (!open || open->id != owner->id || record->kind == SIGNAGE_KIND_REQUEST)
		fatal("a frame of request %td was taken for another's reply", owner - fates);
	if (open != owner && record->time_ns < owner->sent_ns + MS(LIMIT_MS))
		fatal("the reply to %td was credited to %td", owner - fates, open - fates);

	totals.beyond_limit += open != owner;
	open->answered_by = owner - fates;
	open->outcome = record->kind == SIGNAGE_KIND_REFUSAL ? SIGNAGE_OUTCOME_REFUSED :
							       SIGNAGE_OUTCOME_ANSWERED;
}

static void on_received(const struct signage_record *record)
{
	bool late = record->flags & SIGNAGE_FLAG_LATE, reply = record->flags & SIGNAGE_FLAG_REPLY;

	if (--in_flight < 0)
		fatal("a frame from display %u was received twice", record->id);

	totals.stats.late += late;
	if (record->kind != SIGNAGE_KIND_REQUEST && record->id == latest.id)
		latest.awaited = false;
	if (is_about_fence(record))
		return;

	if (reply)
		on_credit(record, &fates[chain_serial(record)]);
	else if (!late && record->kind != SIGNAGE_KIND_REQUEST &&
		 record->time_ns < fates[chain_serial(record)].sent_ns + MS(LIMIT_MS))
		fatal("the reply to request %u is neither credited nor late", chain_serial(record));
}

static void follow(const struct signage_record *record)
{
	if (record->type == SIGNAGE_RECORD_SENT)
		on_sent(record);
	else if (record->type == SIGNAGE_RECORD_TIMEOUT)
		on_timeout(record);
	else if (record->type == SIGNAGE_RECORD_RECEIVED)
		on_received(record);
}

struct chain_totals chain_play(int monitor, int peer, const unsigned int *ended)
{
	struct signage_record records[SIGNAGE_RECORDS_MAX];
	__u64 limit_ns = now_ns() + MS(NEVER_MS);

	wire = peer;
	while (__atomic_load_n(ended, __ATOMIC_ACQUIRE) < num_fates || in_flight ||
	       has_records(monitor)) {
		int count, i;

		if (!poll_for(monitor, POLLIN, 100)) {
			if (now_ns() > limit_ns)
				fatal("the port has fallen silent");
			continue;
		}
		count = MUST(try_collect(monitor, records, ARRAY_SIZE(records), 1));
		for (i = 0; i < count; i++)
			follow(&records[i]);
		limit_ns = now_ns() + MS(NEVER_MS);
	}
	return totals;
}
