// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the displays' replies, or their absence, mean. */

#include <errno.h>
#include <stdlib.h>

#include "ask.h"
#include "common/hex.h"
#include "common/names.h"
#include "common/rig.h"
#include "dialogue.h"

#define TOPIC		"display"
#define SAMPLE_MAX	8
#define STANDBY_ADVICE	"switch it on by hand, as some do not answer in standby"

/* All that is known about one display. */
struct history {
	const struct exam *exam;
	const struct patient *patient;
	const struct evidence *evidence;
	bool others_answer;
};

static const char *framing_of(const struct signage_model *model)
{
	return signage_framing_name(signage_model_framing(model));
}

static const char *at_speed(struct problem *text, unsigned int baud)
{
	problem_set(text, 0, " at %u baud", baud);
	return baud ? text->text : "";
}

/* Each of the explain_ functions adds one check, and returns its cause. */
static const char *explain_flaws(const struct history *history, const char *answer)
{
	const struct evidence *evidence = history->evidence;
	struct report *report = history->exam->report;

	if (evidence->result.outcome == SIGNAGE_OUTCOME_REFUSED) {
		report_add(report, TOPIC, CHECK_WARNING, "%s", answer);
		report_advise(report, "the link works; check the model, and switch the display on");
		return "refused";
	}
	/* With no model, the queries in other framings may have drawn complaints. */
	if (history->patient->model && (evidence->num_rejected || evidence->tries > 1)) {
		report_add(report, TOPIC, CHECK_WARNING, "%s (try %u, after %u stray bytes)",
			   answer, evidence->tries, evidence->num_rejected);
		report_advise(report, "check the cable's length, shield and ground");
		return "unreliable";
	}
	if (evidence->has_echo) {
		report_add(report, TOPIC, CHECK_NOTE,
			   "%s (after an echo, as on RS-485, which does no harm)", answer);
		return "echo";
	}
	report_add(report, TOPIC, CHECK_OK, "%s", answer);
	return NULL;
}

static const char *explain_reply(const struct history *history)
{
	const struct evidence *evidence = history->evidence;
	const struct signage_record *result = &evidence->result;
	struct problem answer, speed;
	struct signage_message *reply;

	reply = decode_message(evidence->model, result->data, result->len, NULL);
	problem_set(&answer, 0, "answers in %s%s within %u ms: %s", framing_of(evidence->model),
		    at_speed(&speed, evidence->baud),
		    (unsigned int)((result->time_ns - result->sent_ns) / NS_PER_MS + 1),
		    signage_message_text(reply));
	signage_message_free(reply);
	return explain_flaws(history, answer.text);
}

static const char *explain_sighting(const struct history *history, const struct sighting *seen)
{
	const struct signage_model *model = history->patient->model;
	const struct exam *exam = history->exam;
	struct report *report = exam->report;
	struct problem speed;

	report_add(report, TOPIC, -ETIMEDOUT, "no reply, but ID %d answers in %s%s", seen->id,
		   framing_of(seen->model), at_speed(&speed, seen->baud));
	if (model && model != seen->model) {
		report_advise(report, "another model: \"signagectl -d %s detect\" names those that fit",
			      exam->device);
		return "wrong-model";
	}
	if (seen->id != history->patient->id) {
		report_advise(report, "-i %d, or id = %d in the rig, or change the display's ID",
			      seen->id, seen->id);
		return "wrong-id";
	}
	if (seen->baud && !exam->is_attached &&
	    seen->baud != (exam->baud ? exam->baud : signage_model_baud(seen->model))) {
		report_advise(report, "-s %u, or baud = %u in the rig", seen->baud, seen->baud);
		return "wrong-speed";
	}
	report_advise(report, "it answers only at times: check the cable, or give a longer --timeout");
	return "unreliable";
}

static const char *explain_garbage(const struct history *history)
{
	const struct evidence *evidence = history->evidence;
	const struct signage_record *first = &evidence->rejected;
	struct report *report = history->exam->report;
	char hex[HEX_TEXT_SIZE(SAMPLE_MAX)];

	if (evidence->has_bad_checksum) {
		report_add(report, TOPIC, -EBADMSG, "replies come with a wrong checksum");
		report_advise(report, "check the cable's length, shield and ground, "
			      "and that no two displays have this ID");
		return "corrupt";
	}
	report_add(report, TOPIC, -EBADMSG, "garbage: %u bytes that are no frame, starting %s",
		   evidence->num_rejected,
		   format_hex(hex, first->data, first->len < SAMPLE_MAX ? first->len : SAMPLE_MAX));
	if (device_is_tcp(history->exam->device))
		report_advise(report, "check the TCP port, and the baud rate of any serial server");
	else
		report_advise(report, "the baud rate is probably wrong: see the display's menu, or "
			      "run \"signagectl -d %s detect\"; or the adapter is TTL, not RS-232",
			      history->exam->device);
	return "garbage";
}

static const char *cable_of(const struct signage_model *model)
{
	switch (model ? signage_model_framing(model) : SIGNAGE_FRAMING_NONE) {
	case SIGNAGE_FRAMING_ASCII:
		return "it needs a null-modem one";
	case SIGNAGE_FRAMING_POPAI:
		return "it needs a straight one";
	default:
		return "swap null-modem for straight, and use the display's input socket";
	}
}

static const char *explain_silence(const struct history *history)
{
	struct report *report = history->exam->report;

	if (history->others_answer) {
		report_add(report, TOPIC, -ETIMEDOUT, "silence, while others on the port answer");
		report_advise(report, "check its ID, and the cable from the display before it; "
			      STANDBY_ADVICE);
		return "silence";
	}
	report_add(report, TOPIC, -ETIMEDOUT, "silence: nothing comes back");
	if (device_is_tcp(history->exam->device))
		report_advise(report, "check its ID, that its menu allows control over LAN, and "
			      "that no other controller is connected; " STANDBY_ADVICE);
	else
		report_advise(report, "check the cable (%s) and the ID in its menu; " STANDBY_ADVICE,
			      cable_of(history->patient->model));
	return "silence";
}

/* NULL, with no check added, if the port is not to blame. */
static const char *explain_port(const struct history *history)
{
	const struct evidence *evidence = history->evidence;
	struct report *report = history->exam->report;

	if (evidence->late_ms) {
		report_add(report, TOPIC, -ETIMEDOUT, "the reply comes late, after %u ms",
			   evidence->late_ms);
		report_advise(report, "a longer --timeout");
		return "late";
	}
	if (evidence->result.outcome == SIGNAGE_OUTCOME_SEND_FAILED) {
		report_add(report, TOPIC, -EIO, "the port does not send");
		report_advise(report, "turn flow control off, or plug the adapter in again");
		return "blocked";
	}
	return NULL;
}

static const char *explain_absence(const struct history *history)
{
	const struct evidence *evidence = history->evidence;
	struct report *report = history->exam->report;

	/* An echo that comes with junk is an adapter's, in front of a display that is heard. */
	if (evidence->num_rejected)
		return explain_garbage(history);
	if (evidence->has_echo && !history->others_answer) {
		report_add(report, TOPIC, -ETIMEDOUT, "echo: only the request itself comes back");
		report_advise(report, "look for a loopback plug, or a short between pins 2 and 3; "
			      "if the adapter is RS-485, which echoes, treat it as silence");
		return "echo";
	}
	return explain_silence(history);
}

static const char *explain_unasked(const struct history *history)
{
	const struct signage_model *model = history->patient->model;
	struct report *report = history->exam->report;

	if (model && !model_has_ids(model)) {
		report_add(report, TOPIC, CHECK_NOTE, "not asked: %s has no query",
			   signage_model_name(model));
		report_advise(report, "-m planar-ps with the display's ID, to test the same cable");
	} else {
		report_add(report, TOPIC, -EPROTONOSUPPORT,
			   "not asked: no framing of the port can query it");
	}
	return "not-asked";
}

static int explain(const struct history *history, struct prober *prober, bool may_search,
		   const char **cause)
{
	struct sighting sighting = { 0 };
	int err = 0;

	if (evidence_has_reply(history->evidence)) {
		*cause = explain_reply(history);
		return 0;
	}
	*cause = history->evidence->model ? explain_port(history) : explain_unasked(history);
	if (*cause)
		return 0;
	if (may_search && !history->others_answer && !history->evidence->has_bad_checksum)
		err = ask_around(history->exam, prober, history->patient, &sighting);
	if (!err)
		*cause = sighting.model ? explain_sighting(history, &sighting) :
					  explain_absence(history);
	return err;
}

static int examine(const struct exam *exam, struct prober *prober, struct evidence *evidence)
{
	struct history history = { .exam = exam };
	const char *cause = NULL;
	struct check *check;
	int err = 0;

	for (size_t i = 0; !err && i < exam->count; i++) {
		err = ask_patient(exam, prober, &exam->patients[i], &evidence[i]);
		history.others_answer |= evidence_has_reply(&evidence[i]);
	}
	for (size_t i = 0; !err && i < exam->count; i++) {
		history.patient = &exam->patients[i];
		history.evidence = &evidence[i];
		/* One search serves the whole port. */
		err = explain(&history, prober, !i, &cause);
		if (err)
			break;
		check = &exam->report->checks[exam->report->count - 1];
		check->name = history.patient->name;
		check->has_id = !history.patient->model || model_has_ids(history.patient->model);
		check->id = history.patient->id;
		check->cause = cause;
	}
	return err;
}

int check_displays(const struct exam *exam)
{
	static const struct signage_filter everything = { .receive = SIGNAGE_RECEIVE_MONITOR };
	struct evidence *evidence = xcalloc(exam->count, sizeof(*evidence));
	struct prober prober;
	int err;

	err = probe_begin(&prober, exam->port, 0);
	if (!err)
		err = signage_port_set_filter(exam->port, &everything);
	if (!err)
		err = examine(exam, &prober, evidence);
	if (err && err != -ECANCELED)
		report_add(exam->report, "device", -ENODEV, "%s", signage_port_error(exam->port));
	probe_end(&prober);
	free(evidence);
	return err == -ECANCELED ? err : 0;
}
