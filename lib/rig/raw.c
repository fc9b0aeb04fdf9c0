// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "job/plan.h"
#include "model/catalog.h"
#include "model/fence.h"
#include "port/port.h"
#include "raw.h"

/* Whether it is a request that reads, and so awaits a report */
static bool message_asks(const struct signage_message *message)
{
	const struct signage_value *value = signage_message_value_at(message, 0);

	return signage_message_record(message)->kind == SIGNAGE_KIND_REQUEST && value &&
	       !signage_value_text(value) &&
	       signage_property_flags(signage_value_property(value)) & SIGNAGE_PROPERTY_READ;
}

/* Only the table knows whether a report or just a status will come. */
static bool needs_table(const struct signage_record *frame)
{
	return sgn_framing_traits(frame->framing).hides_gets && frame->kind == SIGNAGE_KIND_REQUEST;
}

static bool is_known(const struct signage_message *message)
{
	return signage_message_value_at(message, 0);
}

static enum signage_expect expectation(const struct signage_message *sent,
				       const struct signage_record *frame, bool awaits_broadcast)
{
	bool answered = sgn_framing_traits(frame->framing).broadcast_answered;

	if (frame->flags & SIGNAGE_FLAG_BROADCAST && !awaits_broadcast)
		return answered ? SIGNAGE_EXPECT_SEVERAL : SIGNAGE_EXPECT_NOTHING;
	if (message_asks(sent))
		return SIGNAGE_EXPECT_REPORT;
	if (needs_table(frame))
		return is_known(sent) ? SIGNAGE_EXPECT_ACK : SIGNAGE_EXPECT_SEVERAL;
	return awaits_broadcast && !answered ? SIGNAGE_EXPECT_ACK : SIGNAGE_EXPECT_AUTO;
}

void sgn_raw_expect(struct signage_request *request, const struct signage_message *sent,
		    const struct signage_record *frame, bool awaits_broadcast)
{
	request->expect = expectation(sent, frame, awaits_broadcast);
	request->quiet_ms = sgn_gather_quiet_ms(request->timeout_ms);
}

/* The display that @frame goes to, or NULL */
static const struct signage_display *addressee(const struct sgn_chain *chain,
					       const struct signage_record *frame)
{
	for (size_t i = 0; i < chain->members.count; i++) {
		const struct signage_display *display = chain->members.displays[i];

		if (display->model->framing == frame->framing && display->id == frame->id &&
		    (frame->flags & SIGNAGE_FLAG_HAS_ID))
			return display;
	}
	return NULL;
}

const struct signage_model *sgn_raw_model(const struct sgn_chain *chain,
					  const struct signage_record *frame)
{
	const struct signage_display *display = addressee(chain, frame);

	if (display)
		return display->model;
	for (size_t i = 0; i < chain->members.count; i++)
		if (chain->members.displays[i]->model->framing == frame->framing)
			return chain->members.displays[i]->model;
	return sgn_framing_model(frame->framing);
}

/* As in a job, what is not repeated waits as long as its retries would have. */
static unsigned int patient_ms(const struct signage_port *port, const struct signage_model *model)
{
	unsigned int timeout_ms = model->timeout_ms ?: port->config.reply_timeout_ms;

	return signage_sooner(timeout_ms * (1 + SGN_DEFAULT_RETRIES), SIGNAGE_TIME_MAX_MS);
}

/* No result holds an acknowledgment that came ahead of a report. */
static int port_monitor(struct signage_port *port)
{
	const struct signage_filter monitor = { .receive = SIGNAGE_RECEIVE_MONITOR };

	if (port->filter.receive == SIGNAGE_RECEIVE_MONITOR)
		return 0;
	return signage_port_set_filter(port, &monitor);
}

int sgn_raw_relay(struct signage_port *port, const struct sgn_chain *chain,
		  const struct signage_record *frame, bool was_silent, uint64_t cookie)
{
	const struct signage_display *display = addressee(chain, frame);
	const struct signage_model *model = sgn_raw_model(chain, frame);
	struct signage_request request = {
		.cookie = cookie,
		.timeout_ms = display ? display->timing.timeout_ms : chain->timing.timeout_ms,
		.len = frame->len,
	};
	struct signage_message *sent;
	int err;

	if (signage_message_decode(&sent, model, frame->data, frame->len, NULL))
		return sgn_port_fail(port, -ENOMEM, "out of memory");
	memcpy(request.data, frame->data, frame->len);
	sgn_raw_expect(&request, sent, frame,
		       display && display->id == sgn_framing_traits(frame->framing).broadcast);
	/* Such a frame has one reply as a rule, and everyone waits out the silence after it. */
	if (needs_table(frame) && !is_known(sent) && !request.timeout_ms)
		request.quiet_ms = 0;
	signage_message_free(sent);

	if (!request.timeout_ms)
		request.timeout_ms = was_silent ? model->timeout_ms : patient_ms(port, model);
	sgn_model_protect(model, &request);
	err = port_monitor(port) ?: sgn_call_submit(port, &request);
	/* A timer and a look for input would both stand between the client and the wire. */
	if (!err && port->transport->type == SIGNAGE_TRANSPORT_KERNEL)
		sgn_loop_step(port, false);
	return err;
}

static struct sgn_call *call_find(struct nl_list_head *calls, uint64_t cookie)
{
	struct sgn_call *call;

	nl_list_for_each_entry(call, calls, node)
		if (call->origin == SGN_FROM_SUBMIT && call->request.cookie == cookie)
			return call;
	return NULL;
}

int sgn_raw_withdraw(struct signage_port *port, uint64_t cookie)
{
	struct sgn_call *call = call_find(&port->backlog[SIGNAGE_PRIORITY_NORMAL], cookie) ?:
				call_find(&port->in_flight, cookie);

	if (call && call->in_flight && !port->transport->withdraw)
		return -ENOTSUP;
	if (call && (!call->in_flight || port->transport->withdraw(port, call)))
		sgn_call_fail(port, call, -ECANCELED);
	sgn_loop_kick(port);
	return 0;
}

/* Whether it keeps others from its tty or its peer for as long as it receives anything */
static bool holds_line(const struct signage_port *port)
{
	return signage_port_transport(port) != SIGNAGE_TRANSPORT_KERNEL;
}

int sgn_raw_listen(struct signage_port *port, const struct sgn_chain *chain, bool listens)
{
	int err = sgn_chain_listen(port, chain, listens);

	if (err || !listens)
		return err;
	for (size_t i = 0; i < chain->members.count; i++)
		sgn_port_admit(port, chain->members.displays[i]->model);
	return holds_line(port) ? 0 : port_monitor(port);
}

void sgn_raw_rest(struct signage_port *port, const struct sgn_chain *chain)
{
	if (holds_line(port) && !port->num_calls && port->filter.receive == SIGNAGE_RECEIVE_MONITOR)
		sgn_chain_listen(port, chain, true);
}
