// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Why a device cannot be opened, and what to do about it. */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "util/address.h"

/* For a path that does not exist: the host that it seems to name, or NULL */
static const char *host_without_scheme(const char *device)
{
	if (strstr(device, "://"))
		return strstr(device, "://") + strlen("://");
	if (!strncasecmp(device, "tcp:", strlen("tcp:")))
		return device + strlen("tcp:") + strspn(device + strlen("tcp:"), "/");
	if (!strchr(device, '/') && (strpbrk(device, ".:") || !strcmp(device, "localhost")))
		return device;
	return NULL;
}

static const char *opening_cause(int err)
{
	switch (err) {
	case -ENOENT:
		return "no such device; check the path, and that the adapter is plugged in";
	case -EACCES:
	case -EPERM:
		return "permission denied; join the group that owns it, usually dialout";
	case -EBUSY:
		return "busy: another program holds it; stop that program, "
		       "or run signage-attach so that programs can share the port";
	case -ENOTTY:
	case -EISDIR:
		return "not a serial port; give a tty, /dev/signageN or tcp://HOST[:PORT]";
	case -ENODEV:
	case -ENXIO:
	case -EIO:
		return "no hardware answers behind it; check that the adapter is plugged in";
	case -EINVAL:
		return "not a valid address; "
		       "write tcp://HOST[:PORT], with an IPv6 address in brackets";
	case -EHOSTUNREACH:
		return "no such host; check the name, or give the IP address";
	case -EMFILE:
		return "too many open files; raise the hard limit (ulimit -Hn)";
	default:
		return strerror(-err);
	}
}

int signage_port_open_error(int err, const char *device, char *text, size_t size)
{
	const char *host = err == -ENOENT ? host_without_scheme(device) : NULL;
	struct sgn_address address;

	if (err == -EINVAL && (!sgn_device_is_tcp(device) ||
			       !sgn_address_parse(&address, sgn_device_host(device), "")))
		snprintf(text, size, "cannot open %s: no such model, or a speed that it lacks",
			 device);
	else if (host)
		snprintf(text, size, "cannot open %s: no such device; "
			 "for a display on the network, write " SGN_TCP_SCHEME "%s", device, host);
	else
		snprintf(text, size, "cannot open %s: %s", device, opening_cause(err));
	return err;
}
