// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* raw */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "capture/dialogue.h"
#include "capture/raw-frame.h"
#include "command.h"
#include "common/hex.h"
#include "model/catalog.h"
#include "print/print.h"
#include "rig/raw.h"
#include "selection.h"
#include "util/address.h"

struct exchange {
	struct port_selection selected;
	struct signage_request request;
	struct signage_message *sent;
	struct signage_message **replies;
	size_t num_replies;
};

/* Where frames look the same in both directions, only a known report is surely one. */
static bool may_be_request(const struct signage_message *message)
{
	const struct signage_record *frame = signage_message_record(message);
	const struct signage_value *value = signage_message_value_at(message, 0);

	return frame->kind == SIGNAGE_KIND_REQUEST ||
	       (frame->kind == SIGNAGE_KIND_REPORT &&
		sgn_framing_traits(frame->framing).symmetric &&
		(!value || signage_value_status(value)));
}

static int check_ids(const struct id_list *ids, const struct signage_record *frame,
		     struct sgn_problem *problem)
{
	int broadcast = sgn_framing_traits(frame->framing).broadcast;

	if (!ids->count || (ids->count == 1 && ids->ids[0] == broadcast))
		return 0;
	return sgn_fail(problem, -EINVAL,
			"the frame holds its own ID; raw takes only -i %d, to await a reply from ID %d",
			broadcast, broadcast);
}

static int not_a_request(const struct signage_message *message, struct sgn_problem *problem)
{
	const char *text = signage_message_text(message);

	return sgn_fail(problem, -EINVAL, "not a valid request: %s; nothing was sent%s", text,
			strstr(text, "checksum") && !signage_message_record(message)->kind ?
			". Write xx for the checksum to have it worked out" : "");
}

/* With no model, the frame still shows which speed, framing and timeout the port needs. */
static const struct signage_model *line_model(const struct exchange *exchange)
{
	return exchange->selected.model ?:
	       sgn_framing_model(signage_message_record(exchange->sent)->framing);
}

static int build_request(struct exchange *exchange, const struct options *options,
			 struct sgn_problem *problem)
{
	struct signage_request *request = &exchange->request;
	const struct signage_record *frame;

	if (raw_frame_read(request, exchange->selected.model, options, problem))
		return -EINVAL;
	exchange->sent = decode_message(exchange->selected.model, request->data, request->len,
					NULL);
	frame = signage_message_record(exchange->sent);
	if (!may_be_request(exchange->sent))
		return not_a_request(exchange->sent, problem);
	if (frame->len != request->len)
		return sgn_fail(problem, -EINVAL,
				"the frame ends after %u of the %u bytes; give exactly one",
				frame->len, request->len);

	request->timeout_ms = exchange->selected.timing.timeout_ms ?:
			      sgn_model_timeout_ms(line_model(exchange));
	request->flags = SIGNAGE_REQUEST_EXPLAIN;
	request->retries = exchange->selected.timing.retries;
	sgn_raw_expect(request, exchange->sent, frame, options->ids.count);
	return check_ids(&options->ids, frame, problem);
}

static void add_reply(struct exchange *exchange, const struct signage_record *record)
{
	if (!record->len)
		return;
	exchange->replies = xgrow(exchange->replies, exchange->num_replies,
				  sizeof(*exchange->replies));
	exchange->replies[exchange->num_replies++] =
		decode_message(exchange->selected.model, record->data, record->len, exchange->sent);
}

static int explain_timeout(const struct exchange *exchange, const struct signage_record *result,
			   struct sgn_problem *problem)
{
	const char *advice = sgn_device_is_tcp(exchange->selected.device) ?
			     "check the ID in the frame, and that no other controller is connected" :
			     "check the ID in the frame, the speed and the cable";
	char hex[HEX_TEXT_SIZE(SIGNAGE_FRAME_MAX)];

	format_hex(hex, result->data, result->len);
	sgn_describe(problem, "no reply after %u %s", result->attempts,
		     result->attempts == 1 ? "try" : "tries");
	if (result->kind == SIGNAGE_KIND_REQUEST)
		return sgn_fail(problem, -ETIMEDOUT, "%s; only an echo came: %s; %s", problem->text,
				hex, advice);
	return sgn_fail(problem, -ETIMEDOUT, "%s; %s%s", problem->text,
			result->len ? "what came, for \"signagectl decode\", was " : advice, hex);
}

/* Returns a job status. */
static int explain_result(const struct exchange *exchange, const struct signage_record *result,
			  struct sgn_problem *problem)
{
	for (size_t i = 0; i < exchange->num_replies; i++)
		if (signage_message_record(exchange->replies[i])->kind == SIGNAGE_KIND_REFUSAL)
			return sgn_fail(problem, -EREMOTEIO, "%s",
					signage_message_text(exchange->replies[i]));

	switch (result->outcome) {
	case SIGNAGE_OUTCOME_ANSWERED:
		return 0;
	case SIGNAGE_OUTCOME_SENT:
		return SIGNAGE_SENT;
	case SIGNAGE_OUTCOME_REFUSED:
		return sgn_fail(problem, -EREMOTEIO, "refused");
	case SIGNAGE_OUTCOME_TIMEOUT:
		return explain_timeout(exchange, result, problem);
	case SIGNAGE_OUTCOME_SEND_FAILED:
		return sgn_fail(problem, -EIO,
				"the port could not send; check the adapter and flow control");
	default:
		return sgn_fail(problem, -ENODEV, "the device or the connection went away");
	}
}

static int transact(struct exchange *exchange, struct signage_port *port)
{
	struct signage_record result, part;
	struct sgn_problem problem;
	int status;

	status = signage_port_transact(port, &exchange->request, &result);
	if (status == -EINVAL)
		return fail(EXIT_USAGE, "%s: %s", exchange->selected.device,
			    signage_port_error(port));
	if (status < 0)
		return fail(exit_for_status(status), "%s: %s", exchange->selected.device,
			    signage_port_error(port));

	while (signage_port_next_record(port, &part) >= 0)
		if (part.type == SIGNAGE_RECORD_PART)
			add_reply(exchange, &part);
	if (result.outcome != SIGNAGE_OUTCOME_TIMEOUT)
		add_reply(exchange, &result);

	status = explain_result(exchange, &result, &problem);
	if (status < 0)
		sgn_fail_at(&problem, status, "%s", exchange->selected.device);
	print_exchange(exchange->replies, exchange->num_replies, status, problem.text);
	return exit_for_status(status);
}

static int send_request(struct exchange *exchange)
{
	struct port_selection line = exchange->selected;
	struct signage_port *port;
	int code;

	line.model = line_model(exchange);
	if (sgn_model_is_exclusive(line.model))
		exchange->selected.model = line.model;
	code = port_selection_open(&line, &port);
	if (code)
		return code;
	code = transact(exchange, port);
	signage_port_close(port);
	return code;
}

static int run_raw(const struct options *options)
{
	struct exchange exchange = { 0 };
	struct sgn_problem problem;
	int code;

	code = port_selection_find(&exchange.selected, options);
	if (!code && build_request(&exchange, options, &problem))
		code = fail_with(EXIT_USAGE, &problem);
	if (!code)
		code = send_request(&exchange);

	for (size_t i = 0; i < exchange.num_replies; i++)
		signage_message_free(exchange.replies[i]);
	free(exchange.replies);
	signage_message_free(exchange.sent);
	port_selection_free(&exchange.selected);
	return code;
}

const struct subcommand raw_command = {
	.name = "raw",
	.synopsis = "BYTES...",
	.summary = "send one frame, and decode the reply",
	.details = "Takes bytes as decode does. The frame must be valid; write xx in place of its\n"
		   "checksum to have that worked out. It is sent once unless --retries asks for\n"
		   "more. -i with the broadcast ID, as in -i 0, awaits a reply from a display that\n"
		   "has that ID.\n",
	.options = OPTS_DISPLAYS,
	.min_args = 1,
	.max_args = ARGS_MAX,
	.run = run_raw,
};
