// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <stdio.h>
#include <stdlib.h>

#include "site.h"

#define PROGRAMS	3
#define DISPLAYS	2
#define REPLIES_MAX	1024
#define LOSSES_MAX	8	/* in a row; the manual states the limit */
#define MS		1000000ULL

/* Gets, then Sets. The last of each is refused. */
static const u8 gets[] = { 'A', 'B', 'C', 'D', 'E' };
static const u8 sets[] = { 'P', 'Q', 'A', 'R' };

enum form { GET, SET, REPORT, ACK, REFUSAL };

struct reply {
	u64 due_ns;
	u64 cookie;	/* of its request, or 0 for a fence */
	struct bytes bytes;
};

struct program {
	struct signage_queue queue;
	struct signage_req req;
	u64 next_ns;	/* never, while its request is under way */
	u64 leave_ns;
	bool refused, left;
};

static struct {
	const struct site_plan *plan;
	struct signage_bus bus;
	u64 now, seed;
	struct program programs[PROGRAMS];
	struct {
		u64 busy_ns;
		unsigned int losses;
		bool heard;
	} displays[DISPLAYS + 1];
	struct reply replies[REPLIES_MAX];	/* in order of time */
	size_t num_replies;
	const struct reply *arriving;
	unsigned int started;
	struct site_totals totals;
} site;

/* The layouts, written here without the library's codecs */

#define BYTES(...)	((struct bytes) { sizeof((u8[]) { __VA_ARGS__ }), { __VA_ARGS__ } })

static struct bytes with_xor(struct bytes bytes)
{
	u8 sum = 0;

	for (size_t i = 0; i < bytes.len; i++)
		sum ^= bytes.data[i];
	bytes.data[bytes.len++] = sum;
	return bytes;
}

static struct bytes f_frame(enum form form, u8 id, u8 code)
{
	struct bytes bytes;
	char *text = (char *)bytes.data;

	if (form == REFUSAL)
		bytes.len = sprintf(text, "f%02X e4 ", id);
	else
		bytes.len = sprintf(text, "f%02X %c%02X %s", id, "GSUA"[form], code,
				    form == GET ? "" : "0001 ");
	bytes.len += sprintf(text + bytes.len, "%02X\r", with_xor(bytes).data[bytes.len]);
	return bytes;
}

static struct bytes frame_of(enum form form, u8 id, u8 code)
{
	const u8 digit = '0' + id;
	const struct bytes forms[][5] = {
		[SIGNAGE_FRAMING_SICP] = {
			with_xor(BYTES(0xa6, id, 0, 0, 0, 3, 1, code)),
			with_xor(BYTES(0xa6, id, 0, 0, 0, 4, 1, code, 1)),
			with_xor(BYTES(0x21, id, 0, 0, 4, 1, code, 2)),
			with_xor(BYTES(0x21, id, 0, 0, 4, 1, 0, 0)),
			with_xor(BYTES(0x21, id, 0, 0, 4, 1, 0, 3)),
		},
		[SIGNAGE_FRAMING_ASCII] = {
			BYTES('8', '0', digit, 'g', code, '0', '0', '0', '\r'),
			BYTES('8', '0', digit, 's', code, '0', '0', '1', '\r'),
			BYTES('8', '0', digit, 'r', code, '0', '0', '2', '\r'),
			BYTES('4', '0', digit, '+', '\r'),
			BYTES('4', '0', digit, '-', '\r'),
		},
		[SIGNAGE_FRAMING_ASCII_NOID] = {
			[SET] = BYTES('5', code, '0', '0', '1', '\r'),
			[ACK] = BYTES('+', '\r'),
			[REFUSAL] = BYTES('-', '\r'),
		},
		[SIGNAGE_FRAMING_POPAI] = {
			BYTES(2, 0, id, 1, 0xfe, 0, 2, 0, code, 3),
			BYTES(2, 0, id, 1, 0, code, 1, 1, 3),
			BYTES(2, 0, id, 2, 0xfe, 0, 3, 0, code, 2, 3),
			BYTES(2, 0, id, 2, 0, code, 1, 1, 3),
			BYTES(2, 0, id, 3, 3, 2, 0, code, 3),
		},
		[SIGNAGE_FRAMING_SICP_CLASSIC] = {
			with_xor(BYTES(5, id, 0, code)),
			with_xor(BYTES(6, id, 0, code, 1)),
			with_xor(BYTES(6, id, 1, code, 2)),
			with_xor(BYTES(6, id, 1, 0, 0x06)),
			with_xor(BYTES(6, id, 1, 0, 0x18)),
		},
		[SIGNAGE_FRAMING_SICP_CLASSIC_V1] = {
			with_xor(BYTES(4, id, code)),
			with_xor(BYTES(5, id, code, 1)),
			with_xor(BYTES(5, id, code, 2)),
			with_xor(BYTES(5, id, 0, 0x06)),
			with_xor(BYTES(5, id, 0, 0x18)),
		},
	};

	if (site.plan->framing == SIGNAGE_FRAMING_F_FRAME)
		return f_frame(form, id, code);
	return forms[site.plan->framing][form];
}

/* The displays */

static u32 below(u32 limit)
{
	return unit_random(&site.seed, limit);
}

static bool is_refused(bool get, u8 code)
{
	if (site.plan->refuses_all || site.plan->standby_refuses)
		return site.plan->refuses_all || !get || code != gets[0];
	return code == (get ? gets[sizeof(gets) - 1] : sets[sizeof(sets) - 1]);
}

static void reply_queue(u8 id, u64 cookie, struct bytes bytes)
{
	unsigned int *losses = &site.displays[id].losses;
	u64 due_ns = site.displays[id].busy_ns;
	size_t at = site.num_replies;

	if (site.displays[id].heard && *losses < LOSSES_MAX && below(100) < site.plan->loss) {
		++*losses;
		return;
	}
	*losses = 0;

	CHECK(site.num_replies++ < REPLIES_MAX);
	for (; at && site.replies[at - 1].due_ns > due_ns; at--)
		site.replies[at] = site.replies[at - 1];
	site.replies[at] = (struct reply) { due_ns, cookie, bytes };
}

static void display_hear(u8 id, const struct signage_frame *frame, u64 cookie)
{
	const struct site_plan *plan = site.plan;
	bool get = frame->expect == SIGNAGE_EXPECT_REPORT;
	u64 *busy_ns = &site.displays[id].busy_ns, start_ns = site.now + frame->len * MS;
	struct bytes asked = frame_of(get ? GET : SET, frame->id, frame->code);
	unsigned int ms = plan->varying ? below(plan->latency_ms + 1) : plan->latency_ms;
	enum form form = get ? REPORT : ACK;

	CHECK(frame->len == asked.len && !memcmp(frame->data, asked.data, asked.len));
	if (site.now < plan->dead_ms * MS || (plan->standby_ignores && frame->code != gets[0]))
		return;

	/* That a display acknowledges Gets has to be seen once, on a reply in time. */
	if (plan->acks_gets && !site.displays[id].heard)
		ms = 0;
	if (plan->one_at_a_time)
		start_ns = signage_later(start_ns, *busy_ns);
	*busy_ns = signage_later(*busy_ns, start_ns + ms * MS);

	if (is_refused(get, frame->code))
		form = REFUSAL;
	else if (get && plan->acks_gets && plan->framing != SIGNAGE_FRAMING_F_FRAME)
		reply_queue(id, cookie, frame_of(ACK, id, frame->code));
	reply_queue(id, cookie, frame_of(form, id, frame->code));
	site.displays[id].heard |= form == REPORT || !plan->acks_gets;
}

/* The programs */

static void program_ask(struct program *program)
{
	const struct site_plan *plan = site.plan;
	bool noid = plan->framing == SIGNAGE_FRAMING_ASCII_NOID;
	bool get = !noid && (plan->polls_only || below(2));
	u8 code = get ? gets[plan->polls_only ? 0 : below(sizeof(gets))] :
			sets[below(sizeof(sets))];
	bool to_all = plan->broadcasts && plan->framing == SIGNAGE_FRAMING_POPAI && !below(4);
	u8 id = to_all ? 0 : plan->polls_only ? 1 : 1 + below(DISPLAYS);
	struct bytes bytes = frame_of(get ? GET : SET, id, code);
	struct signage_request request = {
		.cookie = ++site.started, .retries = 2, .len = bytes.len,
	};

	if (to_all && below(2))
		request.expect = SIGNAGE_EXPECT_SEVERAL;
	/* As the library sends what is unsafe to repeat */
	if (!get && !plan->dead_ms && !below(5)) {
		request.retries = 0;
		request.timeout_ms = 1500;
	}
	for (size_t i = 0; plan->fences && !noid && i < SIGNAGE_FENCES_MAX; i++)
		request.fences[i] = gets[i];
	memcpy(request.data, bytes.data, bytes.len);

	CHECK_INT(signage_req_init(&program->req, &request, &site.bus.config), 0);
	signage_sched_add(&site.bus.sched, &program->queue, &program->req);
	program->refused = is_refused(get, code);
	program->left = false;
	program->next_ns = SIGNAGE_NEVER;
	program->leave_ns = plan->leavers && !below(8) ? site.now + below(2000) * MS :
							 SIGNAGE_NEVER;
}

static void on_record(struct signage_bus *bus, const struct signage_record *record,
		      struct signage_req *req)
{
	if (!getenv("LATENCY_TRACE"))
		return;
	printf("# %7llu ms, record %u, flags %02X, %u owed:", site.now / MS, record->type,
	       record->flags, bus->sched.ledger.count);
	for (size_t i = 0; i < record->len; i++)
		printf(" %02X", record->data[i]);
	printf("\n");
}

static void on_part(struct signage_bus *bus, const struct signage_record *part,
		    struct signage_req *req)
{
	CHECK_INT(site.arriving->cookie, req->cookie);
}

static void on_done(struct signage_bus *bus, const struct signage_record *result,
		    struct signage_req *req)
{
	struct program *program = container_of(req, struct program, req);

	if (result->outcome == SIGNAGE_OUTCOME_TIMEOUT) {
		site.totals.errors += !program->left;
		site.totals.last_error_ms = site.now / MS;
	} else if (result->replies) {
		site.totals.right++;
	} else {
		CHECK(site.arriving);
		CHECK_INT(site.arriving->cookie, req->cookie);
		CHECK_INT(result->outcome,
			  program->refused ? SIGNAGE_OUTCOME_REFUSED : SIGNAGE_OUTCOME_ANSWERED);
		if (!site.totals.right++)
			site.totals.first_right_ms = site.now / MS;
	}
	program->leave_ns = SIGNAGE_NEVER;
	program->next_ns = site.now + (site.plan->dead_ms || below(4) ? 0 : below(4000) * MS);
}

/* Returns when it will next act. */
static u64 program_run(struct program *program)
{
	if (program->leave_ns <= site.now) {
		program->leave_ns = SIGNAGE_NEVER;
		program->left = site.bus.open.req == &program->req;
		if (program->left)
			signage_bus_abandon(&site.bus);
	}
	if (site.started == site.plan->requests)
		return program->leave_ns;
	if (program->next_ns <= site.now)
		program_ask(program);
	return signage_sooner(program->next_ns, program->leave_ns);
}

/* Does all that is due, and returns when more will be. */
static u64 site_step(void)
{
	size_t num_programs = site.plan->polls_only ? 1 : PROGRAMS;
	u64 next_ns = SIGNAGE_NEVER;
	const u8 *data;
	size_t len;

	if (site.num_replies && site.replies[0].due_ns <= site.now) {
		site.arriving = site.replies;
		signage_bus_receive(&site.bus, site.replies->bytes.data, site.replies->bytes.len,
				    site.now);
		site.arriving = NULL;
		memmove(site.replies, site.replies + 1, --site.num_replies * sizeof(*site.replies));
	}
	signage_bus_tick(&site.bus, site.now);
	for (size_t i = 0; i < num_programs; i++)
		program_run(&site.programs[i]);

	len = signage_bus_poll(&site.bus, site.now, &data);
	if (len) {
		const struct signage_exchange *open = &site.bus.open;
		const struct signage_frame *frame = open->fencing ? &open->fence :
								    &open->req->frame;

		for (u8 id = 0; id <= DISPLAYS; id++)
			if (frame->flags & SIGNAGE_FLAG_BROADCAST ? id : id == frame->id)
				display_hear(id, frame, open->fencing ? 0 : open->req->cookie);
		signage_bus_wrote(&site.bus, len, site.now);
		site.totals.frames++;
	}

	for (size_t i = 0; i < num_programs; i++)
		next_ns = signage_sooner(next_ns, program_run(&site.programs[i]));
	if (site.num_replies)
		next_ns = signage_sooner(next_ns, site.replies[0].due_ns);
	return signage_sooner(next_ns, signage_bus_deadline(&site.bus));
}

struct site_totals site_run(const struct site_plan *plan)
{
	static const struct signage_bus_ops ops = {
		.record = on_record, .part = on_part, .done = on_done,
	};
	struct signage_config config;
	u64 next_ns;

	unit_context("%s, %s%u ms%s, %u%% lost%s%s%s, dead for %u ms, seed %llu",
		     signage_framing_ops(plan->framing)->name, plan->varying ? "up to " : "",
		     plan->latency_ms, plan->one_at_a_time ? " one at a time" : "", plan->loss,
		     plan->acks_gets ? ", acks Gets" : "", plan->fences ? ", fences" : "",
		     plan->leavers ? ", leavers" : "", plan->dead_ms,
		     (unsigned long long)plan->seed);

	memset(&site, 0, sizeof(site));
	site.plan = plan;
	site.seed = plan->seed;
	for (size_t i = 0; i < PROGRAMS; i++)
		site.programs[i].leave_ns = SIGNAGE_NEVER;

	signage_bus_init(&site.bus, &ops);
	site.bus.char_ns = MS;
	config = site.bus.config;
	config.framings = SIGNAGE_FRAMING_BIT(plan->framing);
	CHECK_INT(signage_bus_configure(&site.bus, &config, 0), 0);

	while ((next_ns = site_step()) != SIGNAGE_NEVER)
		site.now = signage_later(site.now, next_ns);
	CHECK(signage_bus_idle(&site.bus));
	return site.totals;
}
