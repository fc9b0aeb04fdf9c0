// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The input is a file, which is decoded and then read as every kind of file. */

#include <sys/stat.h>

#include "capture/capture.h"
#include "fuzz.h"
#include "model/catalog.h"
#include "rig/rig.h"
#include "rig/settings.h"
#include "signage-mqtt/config.h"
#include "util/file.h"

#define NAME	"file"

static struct sgn_problem problem;
static struct input file;
static unsigned int num_lines, num_stats;

/* The linker puts these in place of the calls that would look at this machine's files. */
int __wrap_stat64(const char *path, struct stat *status);
int __wrap_stat64(const char *path, struct stat *status)
{
	num_stats++;
	errno = ENOENT;
	return -1;
}

int __wrap_fstat64(int fd, struct stat *status);
int __wrap_fstat64(int fd, struct stat *status)
{
	*status = (struct stat) { .st_mode = S_IFIFO };
	return 0;
}

typeof(sgn_file_load) __wrap_sgn_file_load;
int __wrap_sgn_file_load(const char *path, char **text, struct sgn_problem *why)
{
	return sgn_file_decode(file.at, file.left, text, why);
}

/* A refusal names the file, and any line that it names exists. */
static bool file_accepted(int err)
{
	unsigned int line = 1;

	if (err) {
		REQUIRE(!strncmp(problem.text, NAME ":", strlen(NAME ":")));
		if (sscanf(problem.text, NAME ":%u:", &line) == 1)
			REQUIRE(line >= 1 && line <= num_lines);
	}
	return accepted(err, &problem);
}

static void check_display(const struct signage_rig *rig, const struct signage_display *display)
{
	struct signage_record record = {
		.id = display->id,
		.flags = sgn_model_has_ids(display->model) ? SIGNAGE_FLAG_HAS_ID : 0,
	};

	REQUIRE(is_printable(display->name) && !strpbrk(display->name, " ,/+#"));
	REQUIRE(display->line >= 1 && display->line <= num_lines);
	REQUIRE(!sgn_model_check_id(display->model, display->id, &problem));
	REQUIRE(sgn_rig_find_display(rig, display->name) == display);
	REQUIRE(!sgn_rig_find_group(rig, display->name));
	REQUIRE(rig->chains[display->chain->index] == display->chain);
	REQUIRE(sgn_rig_find_sender(rig, display->chain, &record) == display);
	REQUIRE(num_stats || !strncmp(display->chain->device, "tcp://", strlen("tcp://")));
}

static void check_selection(const struct signage_rig *rig, const char *name,
			    const struct sgn_display_list *members)
{
	struct sgn_display_list list;

	REQUIRE(!sgn_rig_select(rig, name, &list, &problem));
	REQUIRE(list.count == members->count);
	REQUIRE(!memcmp(list.displays, members->displays, list.count * sizeof(*list.displays)));
	free(list.displays);
}

static void check_port(const struct sgn_chain *port)
{
	u32 framings = 0;

	for (size_t i = 0; i < port->members.count; i++) {
		REQUIRE(port->members.displays[i]->chain == port);
		framings |= SIGNAGE_FRAMING_BIT(port->members.displays[i]->model->framing);
	}
	REQUIRE(signage_framings_valid(framings));
}

static void try_rig(const char *text)
{
	struct signage_rig rig = { 0 };

	if (file_accepted(sgn_rig_parse(&rig, text, NAME, &problem))) {
		check_selection(&rig, "all", &rig.all);
		for (size_t i = 0; i < rig.all.count; i++)
			check_display(&rig, rig.all.displays[i]);
		for (size_t i = 0; i < rig.num_chains; i++)
			check_port(rig.chains[i]);
		for (size_t i = 0; i < rig.num_groups; i++)
			check_selection(&rig, rig.groups[i]->name, &rig.groups[i]->members);
	}
	sgn_rig_clear(&rig);
}

static char *settings_text(const struct sgn_settings *settings)
{
	char *text;
	size_t size;
	FILE *out = must(open_memstream(&text, &size));

	fprintf(out, "[signage-settings]\nversion = 1\nmodel = %s\n[settings]\n",
		settings->model->name);
	for (size_t i = 0; i < settings->count; i++) {
		const struct signage_property *property = settings->list[i].property;
		const struct signage_value *value = sgn_settings_value(settings, i);

		check_value(value);
		REQUIRE(signage_value_property(value) == property);
		REQUIRE(!(property->flags & (SIGNAGE_PROPERTY_ACTION | SIGNAGE_PROPERTY_ONCE)));
		fprintf(out, "%s = %s\n", property->name, signage_value_text(value));
	}
	fclose(out);
	return text;
}

static void try_settings(const char *text)
{
	struct sgn_settings settings = { 0 }, again = { 0 };

	if (file_accepted(sgn_settings_parse(&settings, text, NAME, &problem))) {
		char *first = settings_text(&settings), *second;

		REQUIRE(!sgn_settings_parse(&again, first, NAME, &problem));
		second = settings_text(&again);
		REQUIRE_SAME(second, first);
		free(first);
		free(second);
	}
	sgn_settings_free(&settings);
	sgn_settings_free(&again);
}

static void check_entry(const struct capture_entry *entry)
{
	char line[CAPTURE_LINE_SIZE];
	struct capture again = { 0 };

	REQUIRE(is_printable(capture_format(line, entry)));
	REQUIRE(!capture_parse(&again, line, NULL, &problem) && again.num_entries == 1);
	REQUIRE(again.entries->time_us == entry->time_us && again.entries->lost == entry->lost);
	REQUIRE(again.entries->latency_us == entry->latency_us);
	REQUIRE(!memcmp(&again.entries->record, &entry->record, sizeof(entry->record)));
	capture_free(&again);
}

/* @text is what is still to come. @whole is NULL unless it is a valid capture. */
struct follower {
	const char *text;
	const struct capture *whole;
	size_t entries, bytes;
	struct capture capture;
};

static int follow(const char *text, void *data, struct sgn_problem *why)
{
	struct follower *follower = data;
	struct capture *capture = &follower->capture;
	const struct capture *whole = follower->whole;
	size_t bytes;

	REQUIRE(!strncmp(text, follower->text, strlen(text)));
	follower->text += strlen(text);
	if (!whole)
		return 0;

	REQUIRE(!capture_parse(capture, text, NAME, why));
	bytes = capture_num_bytes(capture);
	REQUIRE(follower->bytes + bytes <= capture_num_bytes(whole));
	REQUIRE(!memcmp(capture->bytes, whole->bytes + follower->bytes, bytes));
	follower->entries += capture->num_entries;
	/* As a reader does that waits for the rest of a frame */
	follower->bytes += bytes / 2;
	capture_consume(capture, bytes / 2);
	return 0;
}

/* From a pipe, in pieces, the same comes out. */
static void check_pieces(const char *text, const struct capture *whole)
{
	struct follower follower = { .text = text, .whole = whole };
	struct input pipe = file;

	read_from(&pipe, 1 + file.left % 61);
	REQUIRE(!sgn_file_follow("-", follow, &follower, &problem));
	read_from(NULL, 0);
	REQUIRE(!*follower.text);
	if (whole) {
		REQUIRE(follower.entries == whole->num_entries);
		REQUIRE(follower.bytes + capture_num_bytes(&follower.capture) ==
			capture_num_bytes(whole));
	}
	capture_free(&follower.capture);
}

static void try_capture(const char *text)
{
	struct capture capture = { 0 };
	bool good = file_accepted(capture_parse(&capture, text, NAME, &problem));

	check_pieces(text, good ? &capture : NULL);
	if (good) {
		REQUIRE(capture.is_log ? !capture.num_lines : !capture.num_entries);
		for (size_t i = 0; i < capture.num_entries; i++)
			check_entry(&capture.entries[i]);
		for (size_t i = 0; i < capture.num_lines; i++)
			REQUIRE(capture.line_ends[i] > (i ? capture.line_ends[i - 1] : 0) &&
				capture.line_ends[i] <= strlen(text) + 1);
	}
	capture_free(&capture);
}

static void check_bridge(const struct config *config)
{
	REQUIRE(*config->host && is_printable(config->host) && !strpbrk(config->host, "@/ "));
	REQUIRE(config->port >= 1 && config->port <= UINT16_MAX);
	REQUIRE(*config->name && !strpbrk(config->name, "/+#"));
	REQUIRE(*config->discovery_prefix && !strpbrk(config->discovery_prefix, "+#"));
	REQUIRE(config->poll_ms && config->settings_ms && config->keepalive_ms >= 1000);
	REQUIRE(config->tls == CHOICE_YES ||
		(config->scheme_tls != CHOICE_YES && !config->ca_file && !config->cert_file));
	REQUIRE(!config->cert_file == !config->key_file);
	REQUIRE(config->username || !config->password_file);
}

static void try_bridge(const char *text)
{
	struct config config;

	config_init(&config);
	/* The default would be this machine's name. */
	REQUIRE(!config_set(&config, "name", "player", &problem));
	if (file_accepted(config_parse(&config, text, NAME, &problem)) &&
	    accepted(config_finish(&config, &problem), &problem))
		check_bridge(&config);
	config_free(&config);
}

static void try_password(const char *text)
{
	char path[] = NAME, *password;
	const struct config config = { .password_file = path };

	if (config_password(&config, &password, &problem)) {
		/* The same whatever the file holds, so it gives nothing away. */
		REQUIRE_SAME(problem.text, NAME " must hold the password alone, on one line");
		problem = NO_PROBLEM;
		return;
	}
	REQUIRE(*password && !strchr(password, '\n') && strstr(text, password));
	free(password);
}

/* Plain ASCII comes out of every encoding as it went in. */
static void check_encoding(const char *text, size_t width, bool big_endian)
{
	size_t len = strlen(text);
	char *wide = xcalloc(len, width), *again;

	for (size_t i = 0; i < len; i++)
		wide[i * width + (big_endian ? width - 1 : 0)] = text[i];
	REQUIRE(!sgn_file_decode(wide, len * width, &again, &problem));
	REQUIRE_SAME(again, text);
	free(wide);
	free(again);
}

static void check_text(const char *text)
{
	bool ascii = true;

	num_lines = 1;
	for (const char *at = text; *at; at++) {
		REQUIRE(*at != '\r');
		num_lines += *at == '\n';
		ascii &= (u8)*at < 0x80;
	}
	if (ascii)
		check_encoding(text, 1 << file.left % 3, file.left % 2);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	char *text;

	file = (struct input) { data, size };
	if (!accepted(sgn_file_decode(data, size, &text, &problem), &problem)) {
		REQUIRE(!text);
		return 0;
	}
	check_text(text);
	try_rig(text);
	try_settings(text);
	try_capture(text);
	try_bridge(text);
	try_password(text);
	free(text);
	return 0;
}
