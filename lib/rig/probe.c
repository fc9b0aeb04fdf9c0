// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "model/catalog.h"
#include "port/port.h"
#include "probe.h"
#include "util/address.h"

int sgn_probe_begin(struct sgn_prober *prober, struct signage_port *port, unsigned int timeout_ms)
{
	static const struct signage_filter frames = { .receive = SIGNAGE_RECEIVE_FRAMES };
	struct signage_info info = { 0 };
	int err;

	*prober = (struct sgn_prober){ .port = port, .timeout_ms = timeout_ms };
	prober->has_speed = sgn_device_has_speed(port->device);
	err = sgn_loop_hold(port) ?: signage_port_get_config(port, &prober->saved);
	if (!err && prober->has_speed)
		err = signage_port_get_info(port, &info);
	prober->config = prober->saved;
	prober->saved_baud = info.baud;
	prober->baud = info.baud;
	return err ? err : signage_port_set_filter(port, &frames);
}

static int set_baud(struct sgn_prober *prober, unsigned int baud)
{
	int err;

	if (!baud || baud == prober->baud)
		return 0;
	err = signage_port_set_baud(prober->port, baud);
	if (err)
		return err;
	prober->baud = baud;
	prober->asked = 0;
	prober->asked_all = 0;
	return 0;
}

static int set_config(struct sgn_prober *prober, const struct signage_config *config)
{
	int err;

	if (config->framings == prober->config.framings &&
	    config->guard_ms == prober->config.guard_ms)
		return 0;
	err = signage_port_set_config(prober->port, config);
	if (!err)
		prober->config = *config;
	return err;
}

int sgn_probe_end(struct sgn_prober *prober)
{
	int baud_err = set_baud(prober, prober->saved_baud);
	int err = set_config(prober, &prober->saved);

	return err ? err : baud_err;
}

bool sgn_probe_must_tune(const struct sgn_prober *prober, const struct signage_model *model,
			 unsigned int baud)
{
	return (baud && baud != prober->baud) ||
	       !(prober->config.framings & SIGNAGE_FRAMING_BIT(signage_model_framing(model)));
}

int sgn_probe_tune(struct sgn_prober *prober, const struct signage_model *model, unsigned int baud)
{
	unsigned int framing = SIGNAGE_FRAMING_BIT(signage_model_framing(model));
	struct signage_config config = prober->config;
	int err;

	if (!(config.framings & framing))
		config.framings = sgn_model_is_exclusive(model) ? framing :
				  framing | SIGNAGE_FRAMINGS_DEFAULT;
	/* A late reply is as good as any here, but not to other programs on a shared port. */
	if (signage_port_transport(prober->port) != SIGNAGE_TRANSPORT_KERNEL)
		config.guard_ms = 0;
	err = set_baud(prober, baud);
	return err ? err : set_config(prober, &config);
}

static bool is_broadcast(enum signage_framing framing, int id)
{
	return id == sgn_framing_traits(framing).broadcast;
}

static void hear(struct sgn_prober *prober, const struct signage_record *record)
{
	if (!record->len || !record->kind || record->kind == SIGNAGE_KIND_REQUEST ||
	    !(record->flags & SIGNAGE_FLAG_HAS_ID) || prober->num_heard == SGN_HEARD_MAX)
		return;
	/* Displays complain of other framings' bytes too, and some under the broadcast ID. */
	if (!((is_broadcast(record->framing, record->id) ? prober->asked_all : prober->asked) &
	      SIGNAGE_FRAMING_BIT(record->framing)))
		return;
	for (size_t i = 0; i < prober->num_heard; i++)
		if (prober->heard[i].framing == record->framing &&
		    prober->heard[i].id == record->id)
			return;
	prober->heard[prober->num_heard++] = (struct sgn_heard){ record->framing, record->id };
}

/* Does the port's work, after waiting for some until @deadline_ns. Returns 1 for a result. */
static int listen_once(struct sgn_prober *prober, uint64_t deadline_ns)
{
	struct signage_record record;
	bool ended = false;
	int err;

	err = signage_port_process(prober->port, sgn_ms_until(deadline_ns));
	while (signage_port_next_record(prober->port, &record) >= 0) {
		hear(prober, &record);
		if (prober->observe)
			prober->observe(&record, prober->observer);
		ended |= record.type == SIGNAGE_RECORD_RESULT;
	}
	/* A display may hang up on bytes that it does not know. The next request reconnects. */
	if (err == -EINTR ||
	    (err == -ENODEV && signage_port_transport(prober->port) == SIGNAGE_TRANSPORT_TCP))
		return ended;
	return err < 0 ? err : ended;
}

static struct signage_job *new_query(const struct signage_model *model, int id)
{
	struct signage_job *job;

	if (signage_job_new(&job, model, id))
		return NULL;
	signage_job_get(job, "power");
	return job;
}

int sgn_probe_ask(struct sgn_prober *prober, const struct signage_model *model, int id)
{
	unsigned int framing = SIGNAGE_FRAMING_BIT(signage_model_framing(model));
	struct signage_job *job = new_query(model, id);
	struct signage_request *request = &prober->request;
	int count, err;

	count = job ? signage_job_encode(job, request, 1) : 0;
	signage_job_free(job);
	if (count != 1)
		return 0;

	prober->asked |= framing;
	if (is_broadcast(signage_model_framing(model), id))
		prober->asked_all |= framing;
	request->timeout_ms = prober->timeout_ms ?: request->timeout_ms;
	request->retries = 0;
	err = signage_port_submit(prober->port, request);
	prober->quiet_ns = sgn_now() +
			   MAX(SGN_PROBE_SLOW_NS, sgn_model_timeout_ms(model) * NS_PER_MS);
	while (!err)
		err = listen_once(prober, NEVER);
	return err < 0 ? err : 0;
}

int sgn_probe_listen(struct sgn_prober *prober, uint64_t deadline_ns)
{
	int err = 0;

	while (err >= 0 && sgn_now() < deadline_ns)
		err = listen_once(prober, deadline_ns);
	return err < 0 ? err : 0;
}

int sgn_probe_highest(const struct sgn_prober *prober)
{
	int highest = -1;

	for (size_t i = 0; i < prober->num_heard; i++)
		if (prober->heard[i].id > highest)
			highest = prober->heard[i].id;
	return highest;
}

bool sgn_finding_has(const struct sgn_finding *finding, int id)
{
	for (size_t i = 0; i < finding->count; i++)
		if (finding->displays[i].id == id)
			return true;
	return false;
}

static struct sgn_found *finding_insert(struct sgn_finding *finding, int id)
{
	struct sgn_found *found = reallocarray(finding->displays, finding->count + 1,
					       sizeof(*found));

	if (!found)
		return NULL;
	finding->displays = found;
	found += finding->count++;
	for (; found > finding->displays && found[-1].id > id; found--)
		*found = found[-1];
	found->id = id;
	return found;
}

static int confirm(struct sgn_prober *prober, const struct signage_model *model, int id,
		   struct sgn_finding *finding)
{
	struct signage_job *job = new_query(model, id);
	const struct signage_value *label;
	struct sgn_found *found;
	int status, err;

	if (!job)
		return 0;
	signage_job_get(job, "model");
	err = signage_job_run(job, prober->port) == -ECANCELED ? -ECANCELED : 0;
	status = signage_value_status(signage_job_value_at(job, 0));
	label = signage_job_value_at(job, 1);

	if (!status || status == -EREMOTEIO || status == -ENODATA) {
		finding->model = model;
		finding->baud = prober->baud;
		found = finding_insert(finding, id);
		if (!found)
			err = -ENOMEM;
		else
			snprintf(found->label, sizeof(found->label), "%s",
				 label && !signage_value_status(label) ? signage_value_text(label) :
									 "");
	}
	signage_job_free(job);
	return err;
}

/* The broadcast ID goes last, as it may be only that of the others. */
static int rank_of(const struct sgn_heard *heard)
{
	return is_broadcast(heard->framing, heard->id) ? UINT16_MAX + 1 : heard->id;
}

static int compare_heard(const void *a, const void *b)
{
	return rank_of(a) - rank_of(b);
}

int sgn_probe_confirm(struct sgn_prober *prober, const struct signage_model *preferred,
		      struct sgn_finding *finding)
{
	int err = sgn_probe_listen(prober, prober->quiet_ns);

	qsort(prober->heard, prober->num_heard, sizeof(*prober->heard), compare_heard);

	for (size_t i = 0; err >= 0 && i < prober->num_heard; i++) {
		const struct sgn_heard *heard = &prober->heard[i];
		const struct signage_model *model = finding->model ? finding->model : preferred;

		if (!model)
			model = sgn_framing_model(heard->framing);
		if (model && signage_model_framing(model) == heard->framing &&
		    (!is_broadcast(heard->framing, heard->id) || !finding->count) &&
		    !sgn_finding_has(finding, heard->id))
			err = confirm(prober, model, heard->id, finding);
	}
	prober->num_heard = 0;

	/* Some displays stop answering on a connection that has brought them other framings. */
	if (!finding->count && signage_port_transport(prober->port) == SIGNAGE_TRANSPORT_TCP)
		signage_port_suspend(prober->port);
	return err < 0 ? err : 0;
}

bool sgn_probe_heard_telnet(const struct sgn_prober *prober)
{
	return !prober->has_speed && sgn_tcp_heard_telnet(prober->port);
}
