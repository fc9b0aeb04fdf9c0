// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Frames and their meaning: encode, decode, raw and monitor. */

#include <stdlib.h>

#include "base.h"
#include "common/hex.h"

#define HEX_SIZE	HEX_TEXT_SIZE(SIGNAGE_FRAME_MAX)

static const char *const kinds[] = {
	[SIGNAGE_KIND_NONE] = "invalid",
	[SIGNAGE_KIND_REQUEST] = "request",
	[SIGNAGE_KIND_ACK] = "ack",
	[SIGNAGE_KIND_REPORT] = "report",
	[SIGNAGE_KIND_REFUSAL] = "refusal",
	[SIGNAGE_KIND_EVENT] = "event",
};

static const char *const rejections[] = {
	[SIGNAGE_REASON_NOISE] = "bytes that start no frame",
	[SIGNAGE_REASON_MALFORMED] = "began like a frame, then broke its layout",
	[SIGNAGE_REASON_CHECKSUM] = "wrong checksum",
	[SIGNAGE_REASON_STALLED] = "the rest of the frame never came",
	[SIGNAGE_REASON_UART] = "line error; check the speed and the cable",
};

const char *traffic_meaning(const struct capture_entry *entry,
			    const struct signage_message *message)
{
	unsigned int reason = entry->record.reason;

	if (entry->lost)
		return "records were lost, as the monitor fell behind";
	/* The library can add which checksum would be right. */
	if (!reason || (reason == SIGNAGE_REASON_CHECKSUM && message &&
			signage_message_record(message)->reason == reason))
		return message ? signage_message_text(message) : NULL;
	return reason < ARRAY_SIZE(rejections) ? rejections[reason] : "no valid frame";
}

static void add_frame(struct json_object *object, const struct signage_record *record,
		      const struct signage_message *message, const char *text)
{
	bool is_frame = message && !record->reason;
	const struct signage_value *value;
	struct json_object *values;
	char hex[HEX_SIZE];

	add_string(object, "bytes", format_hex(hex, record->data, record->len));
	add_string(object, "framing", signage_framing_name(record->framing));
	add_string(object, "kind", kinds[is_frame ? signage_message_record(message)->kind : 0]);
	add_number_if(object, "id", record->flags & SIGNAGE_FLAG_HAS_ID, record->id);
	add_string(object, "reason", capture_reason_name(record->reason));
	add_string(object, "text", text);
	values = add_json(object, "values", new_object());
	for (size_t i = 0; is_frame && (value = signage_message_value_at(message, i)); i++)
		add_json(values, signage_property_name(signage_value_property(value)),
			 new_value(value));
}

static struct json_object *new_frame(const struct signage_message *message)
{
	struct json_object *object = new_object();

	add_frame(object, signage_message_record(message), message, signage_message_text(message));
	return object;
}

void print_notes(struct paste *paste)
{
	const char *note;

	while ((note = paste_next_note(paste)))
		log_line("%s", note);
}

void print_encoded(const struct signage_message *message)
{
	const struct signage_record *record = signage_message_record(message);
	char hex[HEX_SIZE];

	if (wants_json())
		emit_json(new_frame(message));
	else
		puts(format_hex(hex, record->data, record->len));
}

/* The meaning is a comment, so decode can read the line again. */
void print_decoded(const struct signage_message *message)
{
	const struct signage_record *record = signage_message_record(message);
	char hex[HEX_SIZE];

	if (wants_json()) {
		emit_json(new_frame(message));
		return;
	}
	printf("%s  # ", format_hex(hex, record->data, record->len));
	if (!record->kind)
		printf("invalid: ");
	else if (record->flags & SIGNAGE_FLAG_BROADCAST && record->kind == SIGNAGE_KIND_REQUEST)
		printf("all displays: ");
	else if (record->flags & SIGNAGE_FLAG_HAS_ID)
		printf("display %u: ", record->id);
	puts(signage_message_text(message));
}

void print_exchange(struct signage_message *const *replies, size_t count, int status,
		    const char *error)
{
	struct json_object *root, *list;

	if (wants_json()) {
		root = new_object();
		add_status(root, status, error);
		list = add_json(root, "replies", new_array());
		for (size_t i = 0; i < count; i++)
			append_json(list, new_frame(replies[i]));
		emit_json(root);
	} else if (status == SIGNAGE_SENT) {
		puts("sent");
	} else {
		for (size_t i = 0; i < count; i++)
			print_decoded(replies[i]);
	}
	print_flush();
	if (status < 0)
		log_line("%s", error);
}

void print_traffic_header(const struct signage_model *model)
{
	char *header = capture_format_header(model);

	if (!wants_json())
		puts(header);
	free(header);
}

static struct json_object *new_latency(const struct capture_entry *entry)
{
	char text[32];

	if (!(entry->record.flags & SIGNAGE_FLAG_REPLY))
		return NULL;
	snprintf(text, sizeof(text), "%.3f", entry->latency_us / 1000.0);
	return must(json_object_new_double_s(entry->latency_us / 1000.0, text));
}

static void emit_traffic(const struct capture_entry *entry, const struct signage_message *message,
			 const char *name, const char *text)
{
	const struct signage_record *record = &entry->record;
	struct json_object *object = new_object();
	char time[CAPTURE_TIME_SIZE];

	add_string(object, "time", capture_format_time(time, entry->time_us));
	add_string(object, "event", capture_event_name(entry));
	add_string(object, "name", name);
	add_frame(object, record, message, text);
	add_number_if(object, "attempt",
		      record->type == SIGNAGE_RECORD_SENT || record->type == SIGNAGE_RECORD_TIMEOUT,
		      record->attempts);
	add_json(object, "latency_ms", new_latency(entry));
	add_bool(object, "late", record->flags & SIGNAGE_FLAG_LATE);
	add_number(object, "lost", entry->lost);
	emit_json(object);
}

void print_traffic(const struct capture_entry *entry, const struct signage_message *message,
		   const char *name)
{
	const struct signage_record *record = &entry->record;
	const char *text = traffic_meaning(entry, message), *lead = "";
	char line[CAPTURE_LINE_SIZE];

	if (wants_json()) {
		emit_traffic(entry, message, name, text);
		return;
	}
	if (record->type == SIGNAGE_RECORD_TIMEOUT)
		lead = "no reply to: ";
	else if (record->type == SIGNAGE_RECORD_RECEIVED && message &&
		 signage_message_record(message)->kind == SIGNAGE_KIND_REQUEST)
		lead = "echo: ";
	printf("%s  # %s%s%s%s\n", capture_format(line, entry), name ? name : "", name ? ": " : "",
	       lead, text ? text : "");
}
