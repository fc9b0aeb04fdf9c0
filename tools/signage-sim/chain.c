// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which displays hear a request, and what they answer. */

#include "sim.h"

#define F_FUNCTION		4
#define F_BAD_FUNCTION		1
#define REPEATED_MAX		32	/* bytes of a value that a refusal has room for */

struct exchange {
	struct line *line;
	struct sgn_packet request;	/* as on the wire */
	struct sgn_packet resolved;
	const struct signage_property *row;	/* the command's first, or NULL */
	bool answered;			/* this display is to reply */
};

static void reply(const struct exchange *exchange, struct sgn_packet *packet)
{
	packet->id = exchange->request.id;
	if (exchange->answered)
		fault_reply(exchange->line, packet);
}

/* Some protocols have no answer for some faults. */
static void refuse(const struct exchange *exchange, enum sgn_fault fault)
{
	const struct sgn_refusal *refusal = exchange->line->sim->codec->refusals;
	struct sgn_packet packet = exchange->request;

	while (refusal->cause && !(refusal->faults & 1U << fault))
		refusal++;
	if (!refusal->cause)
		return;

	packet.op = SGN_OP_REFUSAL;
	packet.status = refusal->status;
	if (fault == SGN_FAULT_GARBLED || fault == SGN_FAULT_LENGTH)
		packet.code = SIGNAGE_NO_CODE;
	if (packet.code == SIGNAGE_NO_CODE || fault == SGN_FAULT_COMMAND ||
	    packet.payload.len > REPEATED_MAX)
		packet.payload.len = 0;
	reply(exchange, &packet);
}

static void acknowledge(const struct exchange *exchange)
{
	struct sgn_packet packet = exchange->request;

	packet.op = SGN_OP_ACK;
	reply(exchange, &packet);
}

static void get_serve(const struct exchange *exchange, const struct display *display,
		      const struct sgn_command *command)
{
	struct sim *sim = exchange->line->sim;
	struct sgn_packet report = { .op = SGN_OP_REPORT, .code = command->get };
	enum sgn_fault fault = display_get(display, &sim->quirks, command, &report.payload);

	if (fault) {
		refuse(exchange, fault);
		return;
	}
	if (exchange->answered && fault_strikes(sim, FAULT_ACK_FIRST))
		acknowledge(exchange);
	reply(exchange, &report);
}

/* A group with no members is acknowledged. */
static void bulk_serve(const struct exchange *exchange, const struct display *display)
{
	u8 group = exchange->request.payload.data[0];
	const struct signage_property *property;
	bool any = false;

	sgn_for_each_property(property, display->model) {
		struct sgn_packet report = { .op = SGN_OP_REPORT, .code = property->command->get };

		if (!property->group || (group && property->group != group) ||
		    display_get(display, &exchange->line->sim->quirks, property->command,
				&report.payload))
			continue;
		reply(exchange, &report);
		any = true;
	}
	if (!any)
		acknowledge(exchange);
}

static void set_serve(const struct exchange *exchange, struct display *display)
{
	struct sim *sim = exchange->line->sim;
	const struct quirks *quirks = &sim->quirks;
	bool was_on = display_is(display, "power", "on"), is_on;
	enum sgn_fault fault = SGN_FAULT_NONE;

	if (!fault_strikes(sim, FAULT_STUBBORN))
		fault = display_set(display, quirks, exchange->row->command,
				    &exchange->resolved.payload);
	is_on = display_is(display, "power", "on");

	if (fault)
		refuse(exchange, fault);
	else if (exchange->row->flags & SGN_SEVERAL)
		bulk_serve(exchange, display);
	else if (!quirks->no_power_ack || !is_on || !(exchange->row->flags & SGN_POWER))
		acknowledge(exchange);

	if (is_on == was_on)
		return;
	display->silent_until_ns = sgn_now() + quirks->power_silence_ms * NS_PER_MS;
	if (!is_on && quirks->standby_closes)
		lines_hang_up(sim);
}

static bool hears(const struct exchange *exchange, const struct display *display)
{
	bool sets_power = exchange->row && (exchange->row->flags & SGN_POWER) &&
			  exchange->resolved.op == SGN_OP_SET;

	if (display->offline || sgn_now() < display->silent_until_ns)
		return false;
	return !exchange->line->sim->quirks.standby_silent || sets_power ||
	       !display_is(display, "power", "off");
}

static void serve(const struct exchange *exchange, struct display *display)
{
	struct sim *sim = exchange->line->sim;

	if (fault_strikes(sim, FAULT_PARSE_ERROR))
		refuse(exchange, SGN_FAULT_GARBLED);
	else if (fault_strikes(sim, FAULT_REFUSE))
		refuse(exchange, SGN_FAULT_HARDWARE);
	else if (!exchange->row)
		refuse(exchange, SGN_FAULT_COMMAND);
	else if (exchange->resolved.op == SGN_OP_GET)
		get_serve(exchange, display, exchange->row->command);
	else
		set_serve(exchange, display);
}

static bool line_deaf(struct line *line)
{
	return line->locked_up || (line->sim->quirks.strict_speed && !endpoint_speed_fits(line));
}

/* Of the displays that a broadcast reaches, the first answers for all, if any does. */
static void deliver(struct exchange *exchange, const struct signage_frame *frame)
{
	struct sim *sim = exchange->line->sim;
	const struct sgn_codec *codec = sim->codec;
	bool to_all = frame->id == sim->model->broadcast_id, first = true;
	size_t i;

	for (i = 0; i < sim->num_displays; i++) {
		struct display *display = &sim->displays[i];

		if ((!to_all && display->id != frame->id) || !hears(exchange, display))
			continue;

		if (to_all && codec->broadcast_answered)
			exchange->answered = first;
		else if (to_all)
			exchange->answered = codec->broadcast_is_id && display->id == frame->id;
		else
			exchange->answered = !(frame->flags & SIGNAGE_FLAG_BROADCAST) ||
					     frame->id == codec->broadcast;
		first = false;
		serve(exchange, display);
	}
}

static void frame_take(struct signage_parser *parser, struct signage_frame *frame, u64 start)
{
	struct line *line = container_of(parser, struct line, parser);
	struct exchange exchange = { .line = line };
	const struct sgn_command *command;
	struct sim *sim = line->sim;

	sim_log_bytes(sim, "rx", frame->data, frame->len);
	if (frame->kind != SIGNAGE_KIND_REQUEST)
		return;
	if (line_owes_reply(line)) {
		sim_log(sim, "overlap");
		line->locked_up |= sim->quirks.lock_up;
	}
	if (line_deaf(line))
		return;

	/* An echo shares the wire's time with its request. */
	if (fault_strikes(sim, FAULT_ECHO))
		line_queue(line, frame->data, frame->len,
			   line->received_ns - frame->len * sim->char_ns);
	if (fault_strikes(sim, FAULT_IGNORE))
		return;

	sgn_packet_parse(&exchange.request, frame);
	exchange.resolved = exchange.request;
	command = sgn_model_resolve(sim->model, &exchange.resolved, NULL);
	sgn_for_each_property(exchange.row, sim->model)
		if (exchange.row->command == command)
			break;
	deliver(&exchange, frame);
}

/* The ID of the displays that complain about rejected bytes: SIGNAGE_ID_ALL, or 0 for none */
static int complainer(const struct line *line, const u8 *data, size_t len,
		      enum signage_reason reason)
{
	bool ends_in_cr = reason == SIGNAGE_REASON_MALFORMED && data[len - 1] == '\r';

	switch (line->sim->model->framing) {
	case SIGNAGE_FRAMING_POPAI:
		return line->stalling ? SIGNAGE_ID_ALL : 0;
	case SIGNAGE_FRAMING_ASCII_NOID:
		return ends_in_cr ? SIGNAGE_ID_ALL : 0;
	case SIGNAGE_FRAMING_ASCII:
		if (!ends_in_cr || len < 4 || data[1] > '9' || data[2] > '9' ||
		    signage_hex(data + 1, 2) < 0)
			return 0;
		return (data[1] - '0') * 10 + data[2] - '0';
	case SIGNAGE_FRAMING_F_FRAME:
		if (!ends_in_cr || len <= F_FUNCTION || strchr("SGAUe", data[F_FUNCTION]) ||
		    signage_hex(data + 1, 2) < 0 ||
		    signage_hex(data + len - 3, 2) != signage_xor(data, len - 3))
			return 0;
		return signage_hex(data + 1, 2);
	default:
		return reason == SIGNAGE_REASON_CHECKSUM && len > 1 ? data[1] : 0;
	}
}

static void reject_take(struct signage_parser *parser, const u8 *data, size_t len,
			enum signage_reason reason)
{
	struct line *line = container_of(parser, struct line, parser);
	int id = complainer(line, data, len, reason);
	struct sim *sim = line->sim;
	const struct exchange exchange = {
		.line = line,
		.request = {
			.op = SGN_OP_REFUSAL,
			.id = id == SIGNAGE_ID_ALL ? 0 : id,
			.status = F_BAD_FUNCTION,
		},
		.answered = true,
	};
	size_t i;

	sim_log_bytes(sim, "bad", data, len);
	for (i = 0; id && i < sim->num_displays && !line_deaf(line); i++) {
		if ((id != SIGNAGE_ID_ALL && id != sim->displays[i].id) ||
		    !hears(&exchange, &sim->displays[i]))
			continue;
		if (sim->model->framing == SIGNAGE_FRAMING_F_FRAME)
			fault_reply(line, &exchange.request);
		else
			refuse(&exchange, SGN_FAULT_GARBLED);
	}
}

const struct signage_parser_ops chain_parser_ops = {
	.frame	= frame_take,
	.reject	= reject_take,
};

void chain_send(struct sim *sim, const u8 *data, size_t len)
{
	struct line *line;

	sim_log_bytes(sim, "tx", data, len);
	for (line = sim->lines; line; line = line->next)
		line_queue(line, data, len, sgn_now());
}

void chain_announce(struct sim *sim, const struct sgn_packet *packet)
{
	u8 frame[SIGNAGE_FRAME_MAX];

	chain_send(sim, frame, sim->codec->build(packet, frame));
}
