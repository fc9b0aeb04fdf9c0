// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <net/if.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "listen.h"
#include "util/address.h"

static int bind_and_listen(int fd, const struct addrinfo *found, struct sockaddr_storage *address)
{
	socklen_t len = sizeof(*address);

	/* Whether [::] takes IPv4 too would else depend on a sysctl. */
	if (found->ai_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int) { 0 }, sizeof(int));
	return setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int) { 1 }, sizeof(int)) ||
	       bind(fd, found->ai_addr, found->ai_addrlen) || listen(fd, SOMAXCONN) ||
	       getsockname(fd, (struct sockaddr *)address, &len);
}

int listen_on(const char *text, struct sockaddr_storage *address, struct sgn_problem *problem)
{
	struct sgn_address local;
	struct addrinfo *found;
	int fd, err = 0;

	if (sgn_parse_listener(text, &local, problem))
		return -EINVAL;
	if (sgn_address_find(&local, SOCK_STREAM, 0, &found))
		return sgn_fail(problem, -EINVAL, "%s: no such host", local.host);

	fd = socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0 || bind_and_listen(fd, found, address))
		err = sgn_fail(problem, -EIO, "cannot listen on %s: %s", text, strerror(errno));
	if (err && fd >= 0)
		close(fd);
	freeaddrinfo(found);
	return err ?: fd;
}

char *socket_name(char name[SOCKET_NAME_MAX], const struct sockaddr_storage *address)
{
	char host[INET6_ADDRSTRLEN + IF_NAMESIZE] = "?", port[sizeof("65535")] = "?";
	bool v6 = address->ss_family == AF_INET6;

	getnameinfo((const struct sockaddr *)address,
		    v6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in), host,
		    sizeof(host), port, sizeof(port), NI_NUMERICHOST | NI_NUMERICSERV);
	snprintf(name, SOCKET_NAME_MAX, SGN_TCP_SCHEME "%s%s%s:%s", v6 ? "[" : "", host,
		 v6 ? "]" : "", port);
	return name;
}
