/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The fixture: a newly attached port, one open file on it, and the far end of
 * its line. Its timeouts never pass and it has no guard time, until a test says
 * otherwise. Each variant is a line: a pty, or the cable that a variable names.
 *
 * Tests assert only lower bounds on time.
 */
#ifndef KSELFTEST_FIXTURE_H
#define KSELFTEST_FIXTURE_H

#include <kselftest_harness.h>

#include "node.h"

FIXTURE(port) {
	int tty;
	int peer;
	int fd;
};

FIXTURE_VARIANT(port) {
	const char *variable;
};

FIXTURE_SETUP(port)
{
	const char *cable = variant->variable ? getenv(variant->variable) : NULL;

	if (variant->variable && !cable)
		SKIP(return, "%s is not set", variant->variable);

	line_open(cable, &self->tty, &self->peer);
	self->fd = node_attach(self->tty);
}

FIXTURE_TEARDOWN(port)
{
	detach(self->tty);
}

#endif
