// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "ask.h"
#include "common/names.h"

#define RETRIES_DEFAULT		2
#define SEARCH_TIMEOUT_MS	100
#define SEARCH_LAST_ID		8

static const unsigned int speeds[] = { 9600, 115200, 4800, 19200, 38400, 57600, 2400 };

/* On a shared port, only what follows our own request is about our display. */
struct listener {
	const struct prober *prober;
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

static void take_frame(const struct listener *listener, const struct signage_record *record)
{
	const struct signage_record *sent = &listener->sent;

	if (is_copy(record, &listener->prober->request))
		listener->evidence->has_echo = true;
	else if (record->framing == sent->framing && record->id == sent->id &&
		 record->kind == SIGNAGE_KIND_REPORT && !(record->flags & SIGNAGE_FLAG_REPLY))
		listener->evidence->late_ms = (record->time_ns - sent->time_ns) / NS_PER_MS + 1;
}

static void observe(const struct signage_record *record, void *data)
{
	struct listener *listener = data;
	struct evidence *evidence = listener->evidence;

	if (record->type == SIGNAGE_RECORD_RESULT) {
		evidence->result = *record;
	} else if (record->type == SIGNAGE_RECORD_SENT) {
		listener->is_ours = is_copy(record, &listener->prober->request);
		listener->sent = *record;
	} else if (listener->is_ours && record->type == SIGNAGE_RECORD_RECEIVED) {
		take_frame(listener, record);
	} else if (listener->is_ours && record->type == SIGNAGE_RECORD_REJECTED) {
		if (!evidence->num_rejected)
			evidence->rejected = *record;
		evidence->num_rejected += record->len;
		/* Without a start byte, junk often passes for a frame with a bad checksum. */
		if (record->reason == SIGNAGE_REASON_CHECKSUM &&
		    !model_is_exclusive(evidence->model))
			evidence->has_bad_checksum = true;
	}
}

static bool can_ask(const struct exam *exam, const struct prober *prober,
		    const struct signage_model *model, int id)
{
	struct problem unused;

	return signage_property_flags(signage_model_property_find(model, "power")) &
	       SIGNAGE_PROPERTY_READ && !check_id(model, id, &unused) &&
	       !(exam->is_attached && probe_must_tune(prober, model, 0));
}

static bool may_set_speed(const struct exam *exam)
{
	return signage_port_transport(exam->port) == SIGNAGE_TRANSPORT_TTY;
}

static unsigned int usual_speed(const struct exam *exam, const struct signage_model *model)
{
	if (!may_set_speed(exam))
		return 0;
	return exam->baud ? exam->baud : signage_model_baud(model);
}

/* The patient's model, or else one for each framing. NULL past the last. */
static const struct signage_model *candidate(const struct patient *patient, size_t index)
{
	if (patient->model)
		return index ? NULL : patient->model;
	return model_of_framing(index + 1);
}

static int query(const struct exam *exam, struct prober *prober, const struct signage_model *model,
		 int id, unsigned int tries, struct evidence *evidence)
{
	int err = probe_tune(prober, model, usual_speed(exam, model));

	evidence->model = model;
	evidence->baud = prober->baud;
	for (evidence->tries = 0; !err && evidence->tries < tries; evidence->tries++) {
		if (evidence_has_reply(evidence))
			break;
		err = probe_ask(prober, model, id);
	}
	return err;
}

int ask_patient(const struct exam *exam, struct prober *prober, const struct patient *patient,
		struct evidence *evidence)
{
	struct listener listener = { .prober = prober, .evidence = evidence };
	unsigned int retries = patient->model ? RETRIES_DEFAULT : 0;
	const struct signage_model *model;
	int err = 0;

	if (exam->timing.has_retries)
		retries = exam->timing.retries;
	*evidence = (struct evidence){ 0 };
	prober->timeout_ms = exam->timing.timeout_ms;
	prober->observe = observe;
	/* cppcheck-suppress autoVariables ; it is cleared below */
	prober->observer = &listener;
	for (size_t i = 0; !err && !evidence_has_reply(evidence); i++) {
		model = candidate(patient, i);
		if (!model)
			break;
		if (!can_ask(exam, prober, model, patient->id))
			continue;
		err = query(exam, prober, model, patient->id, retries + 1, evidence);
	}

	/* For a late reply, and for the byte timeout to give up on junk */
	if (!err && !evidence_has_reply(evidence))
		err = probe_listen(prober, now_ns() + PROBE_SLOW_REPLY_NS);
	prober->observe = NULL;
	prober->observer = NULL;
	return err;
}

struct search {
	const struct exam *exam;
	struct prober *prober;
	struct sighting *sighting;
	int err;
};

static bool is_over(const struct search *search)
{
	return search->err || search->sighting->model;
}

static void confirm(struct search *search, const struct signage_model *model)
{
	struct finding finding = { 0 };

	search->err = probe_confirm(search->prober, model, &finding);
	if (finding.count)
		*search->sighting = (struct sighting){ finding.model, finding.baud,
						       finding.displays[0].id };
	free(finding.displays);
}

static void try(struct search *search, const struct signage_model *model, unsigned int baud, int id)
{
	struct prober *prober = search->prober;

	if (is_over(search) || !can_ask(search->exam, prober, model, id))
		return;
	search->err = probe_tune(prober, model, baud);
	/* An adapter need not have every speed. */
	if (search->err == -EINVAL) {
		search->err = 0;
		return;
	}
	if (!search->err)
		search->err = probe_ask(prober, model, id);
	if (!search->err && prober->num_heard)
		confirm(search, model);
}

static void try_model(struct search *search, const struct signage_model *model, int id)
{
	unsigned int baud = usual_speed(search->exam, model);

	/* ID 0 goes last, as it may be only the broadcast ID of the others. */
	for (int other = 1; other <= SEARCH_LAST_ID; other++)
		if (other != id)
			try(search, model, baud, other);
	if (id)
		try(search, model, baud, 0);

	for (size_t i = 0; baud && i < ARRAY_SIZE(speeds); i++)
		if (speeds[i] != baud)
			try(search, model, speeds[i], id);
}

int ask_around(const struct exam *exam, struct prober *prober, const struct patient *patient,
	       struct sighting *sighting)
{
	struct search search = { exam, prober, sighting, 0 };
	const struct signage_model *model;

	*sighting = (struct sighting){ 0 };
	prober->timeout_ms = exam->options->timing.timeout_ms ?: SEARCH_TIMEOUT_MS;
	for (size_t i = 0; (model = candidate(patient, i)); i++)
		try_model(&search, model, patient->id);
	for (int i = 1; patient->model && (model = model_of_framing(i)); i++)
		if (signage_model_framing(model) != signage_model_framing(patient->model))
			try(&search, model, usual_speed(exam, model), patient->id);
	return search.err;
}
