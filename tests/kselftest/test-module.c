// SPDX-License-Identifier: GPL-2.0-only
/* Unloading, and the ldisc parameter. These need a machine with no other port attached. */

#include <kselftest_harness.h>

#include "genl.h"
#include "module.h"
#include "node.h"

/* Of a line discipline that no kernel since 6.1 has: N_X25 */
#define SPARE_LDISC	6

FIXTURE(module) {
	int ldisc;
};

FIXTURE_SETUP(module)
{
	if (!getenv("SIGNAGE_MODULE"))
		SKIP(return, "SIGNAGE_MODULE is not set");
	self->ldisc = ldisc_number();
	ASSERT_LT(0, self->ldisc);
}

/* In the parent, so that the module comes back however the test ended */
FIXTURE_TEARDOWN_PARENT(module)
{
	char parameters[32];

	if (ldisc_number() == self->ldisc)
		return;
	if (ldisc_number() >= 0)
		WAIT_UNTIL(!module_unload());
	snprintf(parameters, sizeof(parameters), "ldisc=%d", self->ldisc);
	MUST(module_load(parameters));
}

static bool new_port_works(void)
{
	int tty, peer;

	line_open(NULL, &tty, &peer);
	return port_works(node_attach(tty), peer);
}

TEST_F(module, stays_while_a_tty_is_attached_or_a_file_is_open)
{
	int tty, peer, fd;

	line_open(NULL, &tty, &peer);
	ASSERT_EQ(0, attach(tty));
	EXPECT_EQ(EWOULDBLOCK, ERROR_OF(module_unload()));
	fd = node_open(tty, O_RDWR);
	submit(fd, REQUEST(GET_POWER));
	ASSERT_EQ(0, detach(tty));
	EXPECT_EQ(EWOULDBLOCK, ERROR_OF(module_unload()));
	close(fd);
	WAIT_UNTIL(!module_unload());
}

TEST_F(module, leaves_nothing_behind_and_loads_again_as_29)
{
	struct genl_socket sock;

	WAIT_UNTIL(!module_unload());
	EXPECT_EQ(-1, ldisc_number());
	EXPECT_EQ(ENOENT, ERROR_OF(access("/sys/class/signage", F_OK)));
	EXPECT_EQ(NULL, strstr(read_text("/proc/devices"), "signage"));

	ASSERT_EQ(0, module_load(""));
	EXPECT_EQ(29, ldisc_number());
	EXPECT_EQ(0, genl_open(&sock));
	EXPECT_TRUE(new_port_works());
}

TEST_F(module, takes_its_number_from_the_parameter)
{
	char parameters[32];

	snprintf(parameters, sizeof(parameters), "ldisc=%d", SPARE_LDISC);
	WAIT_UNTIL(!module_unload());
	ASSERT_EQ(0, module_load(parameters));
	EXPECT_EQ(SPARE_LDISC, ldisc_number());
	EXPECT_TRUE(new_port_works());
}

TEST_F(module, refuses_a_number_that_is_reserved_or_out_of_range)
{
	static const char *const bad[] = { "ldisc=0", "ldisc=27", "ldisc=-1", "ldisc=1000" };
	size_t i;

	WAIT_UNTIL(!module_unload());
	for (i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(EINVAL, ERROR_OF(module_load(bad[i])));
	EXPECT_NE(NULL, strstr(read_text("/proc/tty/ldiscs"), "n_tty"));
	EXPECT_NE(NULL, strstr(read_text("/proc/tty/ldiscs"), "n_null"));
}

TEST_HARNESS_MAIN
