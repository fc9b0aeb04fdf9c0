// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One get-power, through the module and through its rival: a tight loop on N_TTY. */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "bench.h"

struct signage_request get_request(int id, uint8_t code)
{
	return (struct signage_request) {
		.data = { 0xa6, id, 0, 0, 0, 0x03, 0x01, code, 0xa6 ^ id ^ 0x03 ^ 0x01 ^ code },
		.len = GET_SIZE,
	};
}

bool is_power_report(const uint8_t *bytes, size_t len, int id)
{
	const uint8_t report[GET_SIZE] = { 0x21, id, 0, 0, 0x04, 0x01, GET_POWER, 0x02, 0x3f ^ id };

	return len == sizeof(report) && !memcmp(bytes, report, len);
}

void line_attach(struct line *line, const char *tty)
{
	REQUIRE(!signage_attach(&line->attachment, tty, BAUD));
	REQUIRE(!signage_port_open(&line->port, tty, MODEL));
}

void line_detach(struct line *line)
{
	signage_port_close(line->port);
	signage_detach(line->attachment);
}

bool line_get_power(struct signage_port *port, int id)
{
	struct signage_request request = get_request(id, GET_POWER);
	struct signage_record result;

	REQUIRE(!signage_port_transact(port, &request, &result));
	if (result.outcome != SIGNAGE_OUTCOME_ANSWERED)
		fprintf(stderr, "display %d: outcome %d\n", id, result.outcome);
	return is_power_report(result.data, result.len, id);
}

int rival_open(const char *tty, int trigger, int vmin, int vtime)
{
	int fd = open(tty, O_RDWR | O_NOCTTY);
	struct termios termios;
	char path[128];
	FILE *file;

	REQUIRE(fd >= 0 && !tcgetattr(fd, &termios));
	cfmakeraw(&termios);
	cfsetspeed(&termios, B9600);
	termios.c_cc[VMIN] = vmin;
	termios.c_cc[VTIME] = vtime;
	REQUIRE(!tcsetattr(fd, TCSAFLUSH, &termios));

	snprintf(path, sizeof(path), "/sys/class/tty%s/rx_trig_bytes", strrchr(tty, '/'));
	file = fopen(path, "w");
	REQUIRE(file && fprintf(file, "%d", trigger) > 0 && !fclose(file));
	return fd;
}

void rival_ask_power(int fd, int id)
{
	struct signage_request request = get_request(id, GET_POWER);

	REQUIRE(write(fd, request.data, request.len) == request.len);
}

bool rival_read_power(int fd, int id)
{
	uint8_t reply[GET_SIZE];
	size_t len = 0;
	ssize_t count;

	while (len < sizeof(reply) && (count = read(fd, reply + len, sizeof(reply) - len)) > 0)
		len += count;
	return is_power_report(reply, len, id);
}

bool rival_get_power(int fd, int id)
{
	rival_ask_power(fd, id);
	return rival_read_power(fd, id);
}
