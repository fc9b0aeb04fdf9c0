/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Requests that come as bytes, and not from a job. */
#ifndef SGN_RAW_H
#define SGN_RAW_H

#include "rig.h"

/*
 * Sets what ends @request, going by its timeout. @sent is its meaning and @frame its header.
 * With @awaits_broadcast, a display has the broadcast ID for its own.
 */
void sgn_raw_expect(struct signage_request *request, const struct signage_message *sent,
		    const struct signage_record *frame, bool awaits_broadcast);

/* The model that @frame is meant for, among those of @chain if it has the framing */
const struct signage_model *sgn_raw_model(const struct sgn_chain *chain,
					  const struct signage_record *frame);
/*
 * Queues another program's request, to be sent once. Its display gets less time if it
 * @was_silent. The port then receives what a monitor does. Fails as signage_port_submit() does.
 * The caller runs the port next.
 */
int sgn_raw_relay(struct signage_port *port, const struct sgn_chain *chain,
		  const struct signage_record *frame, bool was_silent, uint64_t cookie);
/*
 * Keeps a request from being sent, or cuts its wait short. It still gets a result.
 * -ENOTSUP only closing the port would do that.
 */
int sgn_raw_withdraw(struct signage_port *port, uint64_t cookie);
/* As sgn_chain_listen(), for a port that relays */
int sgn_raw_listen(struct signage_port *port, const struct sgn_chain *chain, bool listens);
/* Call after taking results. With no request left, the port may let go of its line again. */
void sgn_raw_rest(struct signage_port *port, const struct sgn_chain *chain);

#endif
