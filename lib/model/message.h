/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SGN_MESSAGE_H
#define SGN_MESSAGE_H

#include "value.h"

#define MESSAGE_TEXT_MAX	512

struct signage_message {
	struct signage_record record;
	const struct signage_model *model;
	struct signage_frame frame;
	struct sgn_packet packet;
	const struct sgn_command *command;
	size_t num_values;
	/* These are large, and not cleared. */
	char text[MESSAGE_TEXT_MAX];
	struct signage_value values[SGN_FIELDS_MAX];
};

/* message.c. Why a report is in another model's layout, or NULL */
const char *sgn_message_layout_error(const struct signage_message *message);
/* message-text.c. Takes back the values of a report that could be about several things. */
void sgn_message_word(struct signage_message *message, bool has_request, struct sgn_text *text);

#endif /* SGN_MESSAGE_H */
