// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "ask.h"
#include "model/catalog.h"
#include "rig/search.h"
#include "util/address.h"

#define RETRIES_DEFAULT		2

/* On a shared port, only what follows our own request is about our display. */
struct observer {
	const struct sgn_prober *prober;
	struct evidence *evidence;
	struct signage_record sent;
	bool is_ours;
};

bool evidence_has_reply(const struct evidence *evidence)
{
	return evidence->result.outcome == SIGNAGE_OUTCOME_ANSWERED ||
	       evidence->result.outcome == SIGNAGE_OUTCOME_REFUSED;
}

static bool is_copy(const struct signage_record *record, const struct signage_request *request)
{
	return record->len == request->len && !memcmp(record->data, request->data, record->len);
}

static void take_frame(const struct observer *observer, const struct signage_record *record)
{
	const struct signage_record *sent = &observer->sent;

	if (is_copy(record, &observer->prober->request))
		observer->evidence->has_echo = true;
	else if (record->framing == sent->framing && record->id == sent->id &&
		 record->kind == SIGNAGE_KIND_REPORT && !(record->flags & SIGNAGE_FLAG_REPLY))
		observer->evidence->late_ms = (record->time_ns - sent->time_ns) / NS_PER_MS + 1;
}

static void observe(const struct signage_record *record, void *data)
{
	struct observer *observer = data;
	struct evidence *evidence = observer->evidence;

	if (record->type == SIGNAGE_RECORD_RESULT) {
		evidence->result = *record;
	} else if (record->type == SIGNAGE_RECORD_SENT) {
		observer->is_ours = is_copy(record, &observer->prober->request);
		observer->sent = *record;
	} else if (observer->is_ours && record->type == SIGNAGE_RECORD_RECEIVED) {
		take_frame(observer, record);
	} else if (observer->is_ours && record->type == SIGNAGE_RECORD_REJECTED) {
		if (!evidence->num_rejected)
			evidence->rejected = *record;
		evidence->num_rejected += record->len;
		/* Without a start byte, junk often passes for a frame with a bad checksum. */
		if (record->reason == SIGNAGE_REASON_CHECKSUM &&
		    !sgn_model_is_exclusive(evidence->model))
			evidence->has_bad_checksum = true;
	}
}

static bool can_ask(const struct inspection *inspection, const struct sgn_prober *prober,
		    const struct signage_model *model, int id)
{
	struct sgn_problem unused;

	return sgn_search_can_ask(model) && !sgn_model_check_id(model, id, &unused) &&
	       !(inspection->is_attached && sgn_probe_must_tune(prober, model, 0));
}

static bool may_set_speed(const struct inspection *inspection)
{
	return !inspection->is_attached && sgn_device_has_speed(inspection->device);
}

static unsigned int usual_speed(const struct inspection *inspection,
				const struct signage_model *model)
{
	if (!may_set_speed(inspection))
		return 0;
	return inspection->baud ? inspection->baud : signage_model_baud(model);
}

/* The subject's model, or else one for each framing. NULL past the last. */
static const struct signage_model *candidate(const struct subject *subject, size_t index)
{
	if (subject->model)
		return index ? NULL : subject->model;
	return sgn_framing_model(index + 1);
}

static int query(const struct inspection *inspection, struct sgn_prober *prober,
		 const struct signage_model *model, int id, unsigned int tries,
		 struct evidence *evidence)
{
	int err = sgn_probe_tune(prober, model, usual_speed(inspection, model));

	evidence->model = model;
	evidence->baud = prober->baud;
	for (evidence->tries = 0; !err && evidence->tries < tries; evidence->tries++) {
		if (evidence_has_reply(evidence))
			break;
		err = sgn_probe_ask(prober, model, id);
	}
	return err;
}

int ask_subject(const struct inspection *inspection, struct sgn_prober *prober,
		const struct subject *subject, struct evidence *evidence)
{
	struct observer observer = { .prober = prober, .evidence = evidence };
	unsigned int retries = subject->model ? RETRIES_DEFAULT : 0;
	const struct signage_model *model;
	int err = 0;

	if (inspection->timing.has_retries)
		retries = inspection->timing.retries;
	*evidence = (struct evidence){ 0 };
	prober->timeout_ms = inspection->timing.timeout_ms;
	prober->observe = observe;
	/* cppcheck-suppress autoVariables ; it is cleared below */
	prober->observer = &observer;
	for (size_t i = 0; !err && !evidence_has_reply(evidence); i++) {
		model = candidate(subject, i);
		if (!model)
			break;
		if (!can_ask(inspection, prober, model, subject->id))
			continue;
		err = query(inspection, prober, model, subject->id, retries + 1, evidence);
	}

	/* For a late reply, and for the byte timeout to give up on junk */
	if (!err && !evidence_has_reply(evidence))
		err = sgn_probe_listen(prober, sgn_now() + SGN_PROBE_SLOW_NS);
	prober->observe = NULL;
	prober->observer = NULL;
	return err;
}

int ask_around(const struct inspection *inspection, struct sgn_prober *prober,
	       const struct subject *subject, struct sgn_finding *finding)
{
	struct sgn_search search = {
		.prober = prober,
		.model = subject->model,
		.others_last = true,
		.baud = inspection->baud,
		.keeps_port = inspection->is_attached,
		.likely_id = subject->id,
		.first_only = true,
	};
	int err;

	prober->timeout_ms = inspection->options->timing.timeout_ms ?: SGN_SEARCH_TIMEOUT_MS;
	err = sgn_search_run(&search);
	*finding = search.finding;
	return err;
}
