/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Queries of the power state, and all that comes back. An attached port is never changed. */
#ifndef SIGNAGECTL_ASK_H
#define SIGNAGECTL_ASK_H

#include "doctor.h"
#include "rig/probe.h"

struct evidence {
	const struct signage_model *model;	/* of the last query; NULL if none could be made */
	unsigned int baud;			/* likewise; 0 on TCP */
	unsigned int tries;
	struct signage_record result;
	struct signage_record rejected;		/* the first bytes that were no frame */
	unsigned int num_rejected;		/* bytes */
	bool has_bad_checksum;
	bool has_echo;
	unsigned int late_ms;			/* of a reply after its timeout, or 0 */
};

bool evidence_has_reply(const struct evidence *evidence);

/* These return as those of probe.h do. A subject with no model is asked in each framing. */
int ask_subject(const struct inspection *inspection, struct sgn_prober *prober,
		const struct subject *subject, struct evidence *evidence);
/* Tries other IDs and speeds, then other framings. The caller frees the displays found. */
int ask_around(const struct inspection *inspection, struct sgn_prober *prober,
	       const struct subject *subject, struct sgn_finding *finding);

#endif
