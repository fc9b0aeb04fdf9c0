// SPDX-License-Identifier: GPL-2.0-only
/* The frames that the manuals print, through the module. */

#include <limits.h>

#include "fixture.h"

FIXTURE_VARIANT_ADD(port, pty) {};
FIXTURE_VARIANT_ADD(port, uart) { "SIGNAGE_TEST_UART" };
FIXTURE_VARIANT_ADD(port, usb) { "SIGNAGE_TEST_USB" };

#define ROWS_MAX	512

struct row {
	struct frame frame;
	int framing;
	bool tx;
	bool valid;
};

static struct row rows[ROWS_MAX];
static size_t num_rows;

static void parse_row(char *text, int framing)
{
	const char *direction = strsep(&text, "\t");
	char *bytes = strsep(&text, "\t");
	struct row *row = &rows[num_rows];

	if (!text || ++num_rows == ROWS_MAX)
		fatal("row %zu of the vectors is broken, or one too many", num_rows);

	row->framing = framing;
	row->tx = !strcmp(direction, "tx");
	row->valid = !strncmp(text, "yes", 3);
	while (*bytes && row->frame.len < SIGNAGE_FRAME_MAX)
		row->frame.data[row->frame.len++] = strtoul(bytes, &bytes, 16);
}

static void load_file(const char *name, int framing)
{
	char path[PATH_MAX], text[512];
	size_t before = num_rows;
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s.tsv",
		 getenv("SIGNAGE_TEST_VECTORS") ?: "tests/vectors", name);
	file = fopen(path, "r");
	if (!file)
		fatal("%s: %s; set SIGNAGE_TEST_VECTORS to its folder", path, strerror(errno));

	while (fgets(text, sizeof(text), file))
		if (strncmp(text, "dir\t", 4))
			parse_row(text, framing);
	fclose(file);
	if (num_rows == before)
		fatal("%s has no rows", path);
}

TEST_F(port, every_valid_request_is_written_to_the_wire_unchanged)
{
	const struct row *row;
	__u64 written = 0;

	CONFIGURE(self->fd, reply_timeout_ms, 1);
	for (row = rows; row < rows + num_rows; row++) {
		if (!row->valid || !row->tx)
			continue;
		ASSERT_EQ((int)row->frame.len, try_write(self->fd, row->frame));
		ASSERT_TRUE(hears(self->peer, row->frame));
		written++;
	}
	ASSERT_NE(0U, written);
	EXPECT_EQ(written, get_stats(self->fd).tx_frames);
}

TEST_F(port, every_valid_row_is_received_whole_and_classified)
{
	int monitor = node_open(self->tty, O_RDONLY);
	const struct row *row;

	FILTER(monitor, .receive = SIGNAGE_RECEIVE_MONITOR);
	for (row = rows; row < rows + num_rows; row++) {
		struct signage_record record;

		if (!row->valid)
			continue;
		says(self->peer, row->frame);
		ASSERT_TRUE(reads(self->fd, row->frame));
		record = collect(monitor);
		ASSERT_TRUE(holds(record, row->frame));
		EXPECT_EQ(row->framing, record.framing);
		EXPECT_EQ(row->tx, record.kind == SIGNAGE_KIND_REQUEST);
	}
	EXPECT_EQ(0U, get_stats(self->fd).rejected_bytes);
}

TEST_F(port, write_refuses_every_misprint_and_every_reply)
{
	const struct row *row;

	for (row = rows; row < rows + num_rows; row++) {
		if (row->valid && row->tx)
			continue;
		EXPECT_EQ(EINVAL, ERROR_OF(try_write(self->fd, row->frame))) {
			TH_LOG("in row %td", row - rows);
		}
	}
	EXPECT_TRUE(port_works(self->fd, self->peer));
}

/*
 * The tail of a misprint can look like the start of a long frame, which only the
 * byte timeout ends. That is shortened once every byte is in, so that a slow
 * machine cannot cut the good frame.
 */
static bool survives(int fd, int peer, struct frame misprint, struct frame good)
{
	struct signage_record record;

	CONFIGURE(fd, byte_timeout_ms, NEVER_MS);
	deliver(fd, peer, join(misprint, good));
	CONFIGURE(fd, byte_timeout_ms, 1);

	/* One POPAI misprint reads as an empty frame and a stray byte. */
	record = collect(fd);
	if (record.len == misprint.len - 1 && !memcmp(record.data, misprint.data, record.len))
		record = collect(fd);
	return holds(record, good);
}

TEST_F(port, a_received_misprint_costs_no_following_frame)
{
	const struct frame good[] = {
		POWER_IS_ON, FRAME("f01 G00 20\r"), FRAME("402+\r"), FRAME("+\r"),
		FRAME("\x02\x00\x00\x02\x00\x01\x01\x01\x03"),
	};
	const struct row *row;
	size_t i;

	for (row = rows; row < rows + num_rows; row++) {
		for (i = 0; !row->valid && i < ARRAY_SIZE(good); i++) {
			ASSERT_TRUE(survives(self->fd, self->peer, row->frame, good[i])) {
				TH_LOG("after row %td", row - rows);
			}
		}
	}
	EXPECT_NE(0U, get_stats(self->fd).checksum_errors);
}

int main(int argc, char **argv)
{
	load_file("sicp", SIGNAGE_FRAMING_SICP);
	load_file("f-frame", SIGNAGE_FRAMING_F_FRAME);
	load_file("ascii", SIGNAGE_FRAMING_ASCII);
	load_file("ascii-noid", SIGNAGE_FRAMING_ASCII_NOID);
	load_file("popai", SIGNAGE_FRAMING_POPAI);
	return test_harness_run(argc, argv);
}
