// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each frame of a row is built, and has to come back from the core's scanner as it was
 * meant. So this needs no knowledge of any framing.
 */

#include "check.h"

static int first_code(const struct signage_property *row)
{
	return row->type == SIGNAGE_TYPE_CHOICE ? row->choices->code : row->min / (row->scale ?: 1);
}

static void code_store(const struct signage_property *row, int code, struct sgn_payload *payload)
{
	if (row->type != SIGNAGE_TYPE_TEXT)
		sgn_field_store(row, &(struct sgn_datum) { .code = code }, payload);
}

/* The command's payload with a value in each field that has any of @flags. Returns how many. */
static size_t payload_make(const struct sgn_check *check, const struct sgn_command *command,
			   unsigned int flags, struct sgn_payload *payload)
{
	const struct signage_property *row;
	size_t count = 0;

	sgn_command_blank(command, payload);
	sgn_for_each_property(row, check->model) {
		if (row->command != command || !(row->flags & flags))
			continue;
		code_store(row, first_code(row), payload);
		count++;
	}
	return count;
}

static int check_frame(struct sgn_check *check, const struct sgn_packet *sent,
		       struct sgn_packet *heard)
{
	const struct signage_context ctx = {
		.framings = SIGNAGE_FRAMING_BIT(check->model->framing),
		.outgoing = sent->op != SGN_OP_REPORT,
		.final = true,
	};
	u8 bytes[SIGNAGE_FRAME_MAX];
	size_t len = check->codec->build(sent, bytes);
	struct signage_frame frame;

	if (signage_frame_scan(&frame, bytes, len, &ctx) == SIGNAGE_SCAN_COMPLETE &&
	    frame.len == len &&
	    frame.kind == (ctx.outgoing ? SIGNAGE_KIND_REQUEST : SIGNAGE_KIND_REPORT)) {
		sgn_packet_parse(heard, &frame);
		if (heard->code == sent->code && sgn_payload_equal(&heard->payload, &sent->payload))
			return 0;
	}
	return sgn_object(check, sent->op == SGN_OP_SET ? SGN_KEY_SET : SGN_KEY_GET,
			  "code 0x%02x with this data, of size %u, makes no frame; %s carries %s",
			  sent->code, sent->payload.len,
			  signage_framing_ops(check->model->framing)->name, check->codec->carries);
}

static int check_request(struct sgn_check *check, const struct signage_property *row,
			 const struct sgn_packet *sent, struct sgn_packet *heard)
{
	const struct sgn_command *command;

	if (check_frame(check, sent, heard))
		return -EINVAL;
	command = sgn_model_resolve(check->model, heard, NULL);
	if (command && sgn_command_same(command, row->command) && heard->op == sent->op)
		return 0;

	sgn_for_each_property(check->flaw.other, check->model)
		if (check->flaw.other->command == command)
			break;
	return sgn_object(check, sent->op == SGN_OP_SET ? SGN_KEY_SET : SGN_KEY_GET,
			  "code 0x%02x is both a Get and a Set, which this framing cannot tell apart here",
			  sent->code);
}

static int check_get(struct sgn_check *check, const struct signage_property *row)
{
	const struct sgn_command *command = row->command;
	struct sgn_packet packet = { .id = check->model->default_id }, heard;

	sgn_command_ask(command, check->codec, &packet);
	if (check_request(check, row, &packet, &heard))
		return -EINVAL;

	packet.op = SGN_OP_REPORT;
	payload_make(check, command, SIGNAGE_PROPERTY_READ, &packet.payload);
	if (command->pack)
		command->pack(command, SGN_OP_REPORT, &packet.payload);
	return check_frame(check, &packet, &heard);
}

static int check_set(struct sgn_check *check, const struct signage_property *row, int code)
{
	const struct sgn_command *command = row->command;
	struct sgn_packet packet = {
		.op = SGN_OP_SET, .id = check->model->default_id, .code = command->set,
	};
	size_t fields = payload_make(check, command, SIGNAGE_PROPERTY_WRITE, &packet.payload);
	struct sgn_packet heard;
	const char *cause;

	code_store(row, code, &packet.payload);
	cause = command->pack ? command->pack(command, SGN_OP_SET, &packet.payload) : NULL;
	if (!cause)
		return check_request(check, row, &packet, &heard);
	/* With other values beside it, this one may yet be sent. */
	if (fields > 1 || command->kept)
		return check_frame(check, &packet, &heard);
	return sgn_object(check, SGN_KEY_CHOICES, "code 0x%02x cannot be sent: %s", code, cause);
}

/* Between the ends of a range, the low byte has its extremes where it carries. */
static int check_range(struct sgn_check *check, const struct signage_property *row)
{
	int last = row->max / (row->scale ?: 1), carry = first_code(row) | UINT8_MAX;

	if (carry < last && (check_set(check, row, carry) || check_set(check, row, carry + 1)))
		return -EINVAL;
	return check_set(check, row, last);
}

int sgn_check_wire(struct sgn_check *check, const struct signage_property *row)
{
	if (row->command->members)
		return 0;
	if ((row->flags & SIGNAGE_PROPERTY_READ) && check_get(check, row))
		return -EINVAL;
	if (!(row->flags & SGN_SENDS))
		return 0;

	for (const struct sgn_choice *choice; (choice = sgn_check_next_choice(check));)
		if (check_set(check, row, choice->code))
			return -EINVAL;
	if (row->type == SIGNAGE_TYPE_NUMBER && check_range(check, row))
		return -EINVAL;
	return check_set(check, row, first_code(row));
}
