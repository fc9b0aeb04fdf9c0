// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <string.h>

#include "counters.h"
#include "util.h"

#define COUNTER(name)	{ #name, offsetof(struct signage_stats, name) }

static const struct {
	const char *name;
	size_t offset;
} counters[] = {
	COUNTER(tx_frames), COUNTER(tx_bytes), COUNTER(rx_frames), COUNTER(rx_bytes),
	COUNTER(rejected_bytes), COUNTER(checksum_errors), COUNTER(malformed), COUNTER(stalled),
	COUNTER(uart_errors), COUNTER(timeouts), COUNTER(retries), COUNTER(refused),
	COUNTER(late), COUNTER(send_errors), COUNTER(dropped),
};

const char *counter_name(size_t index)
{
	return index < ARRAY_SIZE(counters) ? counters[index].name : NULL;
}

uint64_t counter_value(const struct signage_stats *stats, size_t index)
{
	uint64_t value;

	memcpy(&value, (const char *)stats + counters[index].offset, sizeof(value));
	return value;
}
