// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <glob.h>
#include <limits.h>
#include <string.h>
#include <sys/resource.h>

#include "descriptors.h"

#define FOR_PROGRAM	16	/* a broker, files, Wake-on-LAN */
#define FOR_PORT	3	/* the line, a timer, and the set of the two */
#define FOR_LOOKUP	4	/* its own, and a socket for each of three name servers */

static long count_open(void)
{
	glob_t found;
	long count;

	if (glob("/proc/self/fd/*", GLOB_NOSORT, NULL, &found))
		return FOR_PROGRAM;
	count = found.gl_pathc;
	globfree(&found);
	return count;
}

long descriptors_spare(void)
{
	struct rlimit limit, raised;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return INT_MAX;
	raised = (struct rlimit){ limit.rlim_max, limit.rlim_max };
	if (!setrlimit(RLIMIT_NOFILE, &raised))
		limit = raised;
	if (limit.rlim_cur > INT_MAX)
		return INT_MAX;
	return (long)limit.rlim_cur - count_open() - FOR_PROGRAM;
}

static bool has_host_name(const char *device)
{
	const char *host = strstr(device, "//") + 2;

	return *host != '[' && host[strspn(host, "0123456789.:/")];
}

long descriptors_of_port(const struct rig_port *port)
{
	if (!device_is_tcp(port->device))
		return FOR_PORT;
	/* Over TCP, the lock on each display is a socket. */
	return FOR_PORT + port->members.count + (has_host_name(port->device) ? FOR_LOOKUP : 0);
}
