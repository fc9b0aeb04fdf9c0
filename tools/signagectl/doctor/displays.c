// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the displays' replies, or their absence, mean. */

#include <errno.h>
#include <stdlib.h>

#include "ask.h"
#include "capture/dialogue.h"
#include "common/hex.h"
#include "model/catalog.h"
#include "rig/rig.h"
#include "rig/search.h"
#include "util/address.h"

#define TOPIC		"display"
#define SAMPLE_MAX	8
#define STANDBY_ADVICE	"switch it on by hand, as some do not answer in standby"

/* All that is known about one display. */
struct diagnosis {
	const struct inspection *inspection;
	const struct subject *subject;
	const struct evidence *evidence;
	bool others_answer;
};

static const char *framing_of(const struct signage_model *model)
{
	return signage_framing_name(signage_model_framing(model));
}

static const char *at_speed(struct sgn_problem *text, unsigned int baud)
{
	sgn_describe(text, " at %u baud", baud);
	return baud ? text->text : "";
}

/* Each of the explain_ functions adds one check, and returns its cause. */
static const char *explain_flaws(const struct diagnosis *diagnosis, const char *answer)
{
	const struct evidence *evidence = diagnosis->evidence;
	struct report *report = diagnosis->inspection->report;

	if (evidence->result.outcome == SIGNAGE_OUTCOME_REFUSED) {
		report_add(report, TOPIC, CHECK_WARNING, "%s", answer);
		report_advise(report, "the link works; check the model, and switch the display on");
		return "refused";
	}
	/* With no model, the queries in other framings may have drawn complaints. */
	if (diagnosis->subject->model && (evidence->num_rejected || evidence->tries > 1)) {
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

static const char *explain_reply(const struct diagnosis *diagnosis)
{
	const struct evidence *evidence = diagnosis->evidence;
	const struct signage_record *result = &evidence->result;
	struct sgn_problem answer, speed;
	struct signage_message *reply;

	reply = decode_message(evidence->model, result->data, result->len, NULL);
	sgn_describe(&answer, "answers in %s%s within %u ms: %s", framing_of(evidence->model),
		     at_speed(&speed, evidence->baud),
		     (unsigned int)((result->time_ns - result->sent_ns) / NS_PER_MS + 1),
		     signage_message_text(reply));
	signage_message_free(reply);
	return explain_flaws(diagnosis, answer.text);
}

static const char *explain_finding(const struct diagnosis *diagnosis,
				   const struct sgn_finding *seen)
{
	const struct signage_model *model = diagnosis->subject->model;
	const struct inspection *inspection = diagnosis->inspection;
	struct report *report = inspection->report;
	int id = seen->displays[0].id;
	struct sgn_problem speed;

	report_add(report, TOPIC, -ETIMEDOUT, "no reply, but ID %d answers in %s%s", id,
		   framing_of(seen->model), at_speed(&speed, seen->baud));
	if (model && model != seen->model) {
		report_advise(report, "another model: \"signagectl -d %s detect\" names those that fit",
			      inspection->device);
		return "wrong-model";
	}
	if (id != diagnosis->subject->id) {
		report_advise(report, "-i %d, or id = %d in the rig, or change the display's ID",
			      id, id);
		return "wrong-id";
	}
	if (seen->baud && !inspection->is_attached &&
	    seen->baud != (inspection->baud ? inspection->baud : signage_model_baud(seen->model))) {
		report_advise(report, "-s %u, or baud = %u in the rig", seen->baud, seen->baud);
		return "wrong-speed";
	}
	report_advise(report, "it answers only at times: check the cable, or give a longer --timeout");
	return "unreliable";
}

static const char *explain_garbage(const struct diagnosis *diagnosis)
{
	const struct evidence *evidence = diagnosis->evidence;
	const struct signage_record *first = &evidence->rejected;
	struct report *report = diagnosis->inspection->report;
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
	if (!sgn_device_has_speed(diagnosis->inspection->device))
		report_advise(report, "check the TCP port, and the baud rate of any serial server");
	else
		report_advise(report, "the baud rate is probably wrong: see the display's menu, or "
			      "run \"signagectl -d %s detect\"; or the adapter is TTL, not RS-232",
			      diagnosis->inspection->device);
	return "garbage";
}

static const char *cable_of(struct sgn_problem *text, const struct signage_model *model)
{
	if (!sgn_model_cable(model))
		return "swap null-modem for straight, and use the display's input socket";
	sgn_describe(text, "it needs a %s one", sgn_model_cable(model));
	return text->text;
}

static const char *explain_silence(const struct diagnosis *diagnosis)
{
	struct report *report = diagnosis->inspection->report;
	struct sgn_problem cable;

	if (diagnosis->others_answer) {
		report_add(report, TOPIC, -ETIMEDOUT, "silence, while others on the port answer");
		report_advise(report, "check its ID, and the cable from the display before it; "
			      STANDBY_ADVICE);
		return "silence";
	}
	report_add(report, TOPIC, -ETIMEDOUT, "silence: nothing comes back");
	if (sgn_device_is_tcp(diagnosis->inspection->device))
		report_advise(report, "check its ID, that its menu allows control over LAN, and "
			      "that no other controller is connected; " STANDBY_ADVICE);
	else
		report_advise(report,
			      "check the cable (%s) and the ID in its menu; " STANDBY_ADVICE,
			      cable_of(&cable, diagnosis->subject->model));
	return "silence";
}

/* NULL, with no check added, if the port is not to blame. */
static const char *explain_port(const struct diagnosis *diagnosis)
{
	const struct evidence *evidence = diagnosis->evidence;
	struct report *report = diagnosis->inspection->report;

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

static const char *explain_absence(const struct diagnosis *diagnosis)
{
	const struct evidence *evidence = diagnosis->evidence;
	struct report *report = diagnosis->inspection->report;

	/* An echo that comes with junk is an adapter's, in front of a display that is heard. */
	if (evidence->num_rejected)
		return explain_garbage(diagnosis);
	if (evidence->has_echo && !diagnosis->others_answer) {
		report_add(report, TOPIC, -ETIMEDOUT, "echo: only the request itself comes back");
		report_advise(report, "look for a loopback plug, or a short between pins 2 and 3; "
			      "if the adapter is RS-485, which echoes, treat it as silence");
		return "echo";
	}
	return explain_silence(diagnosis);
}

static const char *explain_unasked(const struct diagnosis *diagnosis)
{
	const struct signage_model *model = diagnosis->subject->model;
	struct report *report = diagnosis->inspection->report;

	if (model && !sgn_search_can_ask(model)) {
		report_add(report, TOPIC, CHECK_NOTE, "not asked: %s has no query for power",
			   signage_model_name(model));
		if (sgn_model_has_ids(model))
			report_advise(report, "give [power] a Get in its model file");
		else
			report_advise(report,
				      "-m planar-ps with the display's ID, to test the same cable");
	} else {
		report_add(report, TOPIC, -EPROTONOSUPPORT,
			   "not asked: no framing of the port can query it");
	}
	return "not-asked";
}

static const char *explain_telnet(const struct diagnosis *diagnosis)
{
	bool answers = evidence_has_reply(diagnosis->evidence);
	struct report *report = diagnosis->inspection->report;

	report_add(report, TOPIC, answers ? CHECK_WARNING : -ETIMEDOUT,
		   "%s, and the serial server speaks telnet, which loses any frame with FF in it",
		   answers ? "it answers" : "no reply");
	report_advise(report, "write " SGN_RFC2217_SCHEME "%s, or set the server to raw TCP",
		      sgn_device_host(diagnosis->inspection->device));
	return "telnet";
}

static int explain(const struct diagnosis *diagnosis, struct sgn_prober *prober, bool may_search,
		   const char **cause)
{
	struct sgn_finding finding = { 0 };
	int err = 0;

	if (sgn_probe_heard_telnet(prober)) {
		*cause = explain_telnet(diagnosis);
		return 0;
	}
	if (evidence_has_reply(diagnosis->evidence)) {
		*cause = explain_reply(diagnosis);
		return 0;
	}
	*cause = diagnosis->evidence->model ? explain_port(diagnosis) : explain_unasked(diagnosis);
	if (*cause)
		return 0;
	if (may_search && !diagnosis->others_answer && !diagnosis->evidence->has_bad_checksum)
		err = ask_around(diagnosis->inspection, prober, diagnosis->subject, &finding);
	if (!err)
		*cause = finding.count ? explain_finding(diagnosis, &finding) :
					  explain_absence(diagnosis);
	free(finding.displays);
	return err;
}

static int examine(const struct inspection *inspection, struct sgn_prober *prober,
		   struct evidence *evidence)
{
	struct diagnosis diagnosis = { .inspection = inspection };
	const char *cause = NULL;
	struct check *check;
	int err = 0;

	for (size_t i = 0; !err && i < inspection->count; i++) {
		err = ask_subject(inspection, prober, &inspection->subjects[i], &evidence[i]);
		diagnosis.others_answer |= evidence_has_reply(&evidence[i]);
	}
	for (size_t i = 0; !err && i < inspection->count; i++) {
		diagnosis.subject = &inspection->subjects[i];
		diagnosis.evidence = &evidence[i];
		/* One search serves the whole port. */
		err = explain(&diagnosis, prober, !i, &cause);
		if (err)
			break;
		check = &inspection->report->checks[inspection->report->count - 1];
		check->name = diagnosis.subject->name;
		check->has_id = !diagnosis.subject->model ||
				sgn_model_has_ids(diagnosis.subject->model);
		check->id = diagnosis.subject->id;
		check->cause = cause;
	}
	return err;
}

int check_displays(const struct inspection *inspection)
{
	static const struct signage_filter everything = { .receive = SIGNAGE_RECEIVE_MONITOR };
	struct evidence *evidence = xcalloc(inspection->count, sizeof(*evidence));
	struct sgn_prober prober;
	int err;

	signage_port_set_stop_fd(inspection->port, stop_signals_fd());
	err = sgn_probe_begin(&prober, inspection->port, 0);
	if (!err)
		err = signage_port_set_filter(inspection->port, &everything);
	if (!err)
		err = examine(inspection, &prober, evidence);
	if (err && err != -ECANCELED)
		report_add(inspection->report, "device", -ENODEV, "%s",
			   signage_port_error(inspection->port));
	sgn_probe_end(&prober);
	free(evidence);
	return err == -ECANCELED ? err : 0;
}
