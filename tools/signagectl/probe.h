/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Asks a port, whose speed and framing are unknown, who is there. It only ever reads. */
#ifndef SIGNAGECTL_PROBE_H
#define SIGNAGECTL_PROBE_H

#include <stdbool.h>

#include <signage.h>

#include "common/util.h"

/* The manuals allow a display half a second to answer. */
#define PROBE_SLOW_REPLY_NS	(500 * NS_PER_MS)

struct found_display {
	int id;
	char label[SIGNAGE_TEXT_MAX];	/* what it calls its model, or "" */
};

struct finding {
	const struct signage_model *model;
	unsigned int baud;		/* 0 on TCP */
	struct found_display *displays;
	size_t count;
};

bool finding_has(const struct finding *finding, int id);

struct prober {
	struct signage_port *port;
	int stop_fd;
	unsigned int timeout_ms;
	/* As they were before, and as they are now */
	struct signage_config saved, config;
	unsigned int saved_baud, baud;
	/* What has answered since the last probe_confirm() */
	struct heard *heard;
	size_t num_heard;
	unsigned int asked;		/* the framings that have been tried at this speed */
	unsigned int asked_zero;	/* and those in which ID 0 has */
	uint64_t quiet_ns;		/* when no more replies can be expected */
	struct signage_request request;	/* the last query */
	/* If set, it is shown every record. */
	void (*observe)(const struct signage_record *record, void *observer);
	void *observer;
};

/* These return 0, -ECANCELED after a stop signal, or an error of the port. */
int probe_begin(struct prober *prober, struct signage_port *port, unsigned int timeout_ms);
/* Puts the speed and the settings back. */
int probe_end(struct prober *prober);

/* Whether probe_tune() would change the port, after which no slow reply can be heard. */
bool probe_must_tune(const struct prober *prober, const struct signage_model *model,
		     unsigned int baud);
/* A @baud of 0 leaves the speed alone. */
int probe_tune(struct prober *prober, const struct signage_model *model, unsigned int baud);
/* Asks for the power state, and waits only briefly. A slower reply is heard later. */
int probe_ask(struct prober *prober, const struct signage_model *model, int id);
int probe_listen(struct prober *prober, uint64_t deadline_ns);
/* The highest ID that has been heard, or -1. */
int probe_highest(const struct prober *prober);
/*
 * Waits for slow replies, and asks each display that was heard once more, since
 * noise can pass for a frame. Adds those that answer to @finding, in order of ID.
 */
int probe_confirm(struct prober *prober, const struct signage_model *preferred,
		  struct finding *finding);

#endif
