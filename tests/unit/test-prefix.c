// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Ranges of IP addresses. */

#include <arpa/inet.h>
#include <errno.h>

#include "unit.h"
#include "util/prefix.h"

static struct sockaddr_storage address_of(const char *text)
{
	struct sockaddr_storage address = { .ss_family = AF_INET };

	if (inet_pton(AF_INET, text, &((struct sockaddr_in *)&address)->sin_addr) != 1) {
		address.ss_family = AF_INET6;
		CHECK(inet_pton(AF_INET6, text, &((struct sockaddr_in6 *)&address)->sin6_addr));
	}
	return address;
}

TEST(a_prefix_holds_its_own_addresses_and_no_others)
{
	static const char *const rows[][3] = {
		{ "192.0.2.7", "192.0.2.7", "192.0.2.6" },
		{ "192.0.2.128/25", "::ffff:192.0.2.255", "::ffff:192.0.2.127" },
		{ "::ffff:192.0.2.0/120", "192.0.2.9", "192.0.3.9" },
		{ "0.0.0.0/0", "203.0.113.1", "::1" },
		{ "::/0", "2001:db8::1", "::ffff:192.0.2.1" },
		{ "[::1]", "::1", "127.0.0.1" },
		{ "2001:db8:8000::/33", "2001:db8:ffff::1", "2001:db8:7fff::1" },
	};
	struct sgn_problem problem;
	struct sgn_prefix prefix;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct sockaddr_storage in = address_of(rows[i][1]), out = address_of(rows[i][2]);

		unit_context("%s", rows[i][0]);
		CHECK_INT(sgn_prefix_parse(&prefix, rows[i][0], &problem), 0);
		CHECK(sgn_prefix_holds(&prefix, &in));
		CHECK(!sgn_prefix_holds(&prefix, &out));
	}
}

TEST(what_could_mean_two_things_is_refused)
{
	static const char *const texts[] = {
		"", "[", "/8", "192.0.2", "192.0.2.010", "192.0.2.7/24", "192.0.2.0/", "192.0.2.0/33",
		"192.0.2.0/255.255.255.0", "192.0.2.*", "::/129", "::1/64", "localhost",
	};
	struct sgn_problem problem;
	struct sgn_prefix prefix;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		unit_context("%s", texts[i]);
		CHECK_INT(sgn_prefix_parse(&prefix, texts[i], &problem), -EINVAL);
	}
}

static bool is_loopback(const char *text)
{
	struct sockaddr_storage address = address_of(text);

	return sgn_is_loopback(&address);
}

TEST(a_wildcard_is_not_loopback)
{
	CHECK(is_loopback("127.1.2.3") && is_loopback("::1") && is_loopback("::ffff:127.0.0.1"));
	CHECK(!is_loopback("0.0.0.0") && !is_loopback("::") && !is_loopback("192.0.2.127"));
}
