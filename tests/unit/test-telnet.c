// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Telnet, against bytes worked out from RFC 854 and RFC 2217. */

#include <sys/socket.h>
#include <unistd.h>

#include "port/telnet.h"
#include "unit.h"

static struct sgn_telnet telnet;
static int fds[2];

static void check_sent(const char *wanted)
{
	u8 sent[256];
	ssize_t len = recv(fds[1], sent, sizeof(sent), MSG_DONTWAIT);

	CHECK_HEX(sent, len < 0 ? 0 : len, wanted);
}

TEST(commands_are_taken_out_and_answered_at_every_split)
{
	/* DO COM-PORT, WILL ECHO, DO LINEMODE, NOP, modem state FF, 65,280 baud, amid data */
	const struct bytes in = hex("21 FF FD 2C FF FF FF FB 01 FF FD 22 0D 00 FF F1 "
				    "FF FA 2C 6B FF FF FF F0 FF FA 2C 65 00 00 FF FF 00 FF F0 F0");

	CHECK(!socketpair(AF_UNIX, SOCK_STREAM, 0, fds));
	for (size_t split = 0; split <= in.len; split++) {
		size_t first = split, second = in.len - split;
		struct bytes data = in;

		telnet = (struct sgn_telnet){ 0 };
		CHECK(sgn_telnet_begin(&telnet, fds[0], 65280));
		check_sent("FF FB 00 FF FD 00 FF FB 03 FF FD 03 FF FB 2C");
		CHECK(sgn_telnet_read(&telnet, fds[0], data.data, &first));
		CHECK(sgn_telnet_read(&telnet, fds[0], data.data + split, &second));
		memmove(data.data + first, data.data + split, second);

		CHECK_HEX(data.data, first + second, "21 FF 0D 00 F0");
		CHECK_INT(telnet.told_baud, 65280);
		CHECK(!telnet.declined);
		check_sent("FF FA 2C 02 08 FF F0 FF FA 2C 03 01 FF F0 FF FA 2C 04 01 FF F0 "
			   "FF FA 2C 05 01 FF F0 FF FA 2C 01 00 00 FF FF 00 FF F0 FF FE 01 FF FC 22");
	}
	close(fds[0]);
	close(fds[1]);
}

TEST(a_server_that_will_not_pass_binary_data_has_declined)
{
	struct bytes data = hex("FF FC 00");

	telnet = (struct sgn_telnet){ 0 };
	CHECK(sgn_telnet_read(&telnet, -1, data.data, &data.len));
	CHECK(telnet.declined && !data.len);
}

TEST(noise_that_starts_with_ff_is_no_greeting)
{
	CHECK(sgn_telnet_greets(hex("FF FB 03 FF FD 03").data, 6));
	CHECK(!sgn_telnet_greets(hex("FF FE 80 FF").data, 4));
	CHECK(!sgn_telnet_greets(hex("FF FB 03 21").data, 4));
}
