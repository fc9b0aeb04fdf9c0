/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Asks a port, whose speed and framing are unknown, who is there. It only ever reads. */
#ifndef SGN_PROBE_H
#define SGN_PROBE_H

#include <stdbool.h>

#include <signage.h>

#include "util/base.h"

/* The manuals allow a display half a second to answer, unless its model says more. */
#define SGN_PROBE_SLOW_NS	(500 * NS_PER_MS)
#define SGN_HEARD_MAX		1024

struct sgn_found {
	int id;
	char label[SIGNAGE_TEXT_MAX];	/* what it calls its model, or "" */
};

struct sgn_finding {
	const struct signage_model *model;
	unsigned int baud;		/* 0 on TCP */
	struct sgn_found *displays;
	size_t count;
};

bool sgn_finding_has(const struct sgn_finding *finding, int id);

struct sgn_heard {
	uint16_t framing, id;
};

struct sgn_prober {
	struct signage_port *port;
	unsigned int timeout_ms;	/* 0 takes the model's */
	/* As they were before, and as they are now */
	struct signage_config saved, config;
	unsigned int saved_baud, baud;
	bool has_speed;
	/* What has answered since the last sgn_probe_confirm() */
	struct sgn_heard heard[SGN_HEARD_MAX];
	size_t num_heard;
	unsigned int asked;		/* the framings that have been tried at this speed */
	unsigned int asked_all;		/* and those in which the broadcast ID has */
	uint64_t quiet_ns;		/* when no more replies can be expected */
	struct signage_request request;	/* the last query */
	/* If set, it is shown every record. */
	void (*observe)(const struct signage_record *record, void *observer);
	void *observer;
};

/* These return 0, -ECANCELED for the port's stop descriptor, or an error of the port. */
int sgn_probe_begin(struct sgn_prober *prober, struct signage_port *port, unsigned int timeout_ms);
/* Puts the speed and the settings back. */
int sgn_probe_end(struct sgn_prober *prober);

/* Whether sgn_probe_tune() would change the port, after which no slow reply can be heard. */
bool sgn_probe_must_tune(const struct sgn_prober *prober, const struct signage_model *model,
			 unsigned int baud);
/* A @baud of 0 leaves the speed alone. */
int sgn_probe_tune(struct sgn_prober *prober, const struct signage_model *model, unsigned int baud);
/* Asks for the power state, and waits for the prober's timeout. A slower reply is heard later. */
int sgn_probe_ask(struct sgn_prober *prober, const struct signage_model *model, int id);
int sgn_probe_listen(struct sgn_prober *prober, uint64_t deadline_ns);
/* The highest ID that has been heard, or -1. */
int sgn_probe_highest(const struct sgn_prober *prober);
/*
 * Waits for slow replies, and asks each display that was heard once more, since
 * noise can pass for a frame. Adds those that answer to @finding, in order of ID.
 */
int sgn_probe_confirm(struct sgn_prober *prober, const struct signage_model *preferred,
		      struct sgn_finding *finding);

/* Whether a tcp:// port has turned out to lead to a serial server in telnet mode */
bool sgn_probe_heard_telnet(const struct sgn_prober *prober);

#endif
