/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Between the two halves of the bus: bus.c takes what happens, and exchange.c acts on it. */
#ifndef SIGNAGE_CORE_EXCHANGE_H
#define SIGNAGE_CORE_EXCHANGE_H

#include "bus.h"

static inline u32 signage_bus_byte_timeout_ms(const struct signage_bus *bus)
{
	return signage_later(bus->config.byte_timeout_ms, bus->least.byte_timeout_ms);
}

/* What the open request has on the wire, or had last */
static inline const struct signage_frame *signage_exchange_frame(const struct signage_bus *bus)
{
	return bus->open.fencing ? &bus->open.fence : &bus->open.req->frame;
}

void signage_exchange_record(const struct signage_bus *bus, struct signage_record *record,
			     enum signage_record_type type, const struct signage_frame *frame,
			     bool of_open);

void signage_exchange_next(struct signage_bus *bus);
void signage_exchange_written(struct signage_bus *bus);
void signage_exchange_expire(struct signage_bus *bus);
void signage_exchange_take(struct signage_bus *bus, const struct signage_frame *reply);
void signage_exchange_take_late(struct signage_bus *bus, const struct signage_frame *frame,
				bool paid);
void signage_exchange_note(struct signage_bus *bus, const struct signage_record *stray);
void signage_exchange_finish(struct signage_bus *bus, enum signage_outcome outcome,
			     const struct signage_frame *reply);

#endif /* SIGNAGE_CORE_EXCHANGE_H */
