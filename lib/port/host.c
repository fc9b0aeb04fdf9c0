// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * When a port looks its host up, and how long it trusts the answer. An old address
 * is never a fallback: another display may have it by now.
 */

#include "host.h"

#define FIND_WAIT_MS	20000
#define FRESH_MS	1000	/* from an answer to the connection that uses it */
#define CHECK_AFTER_MS	10000	/* and to the first request that doubts it */
#define CHECK_WAIT_MS	250	/* a resolver that is down must not stop a sound connection */

static bool older_than(u64 time_ns, unsigned int ms)
{
	return sgn_now() > time_ns + signage_ms_to_ns(ms);
}

void sgn_host_cancel(struct sgn_host *host)
{
	signage_lookup_free(host->lookup);
	host->lookup = NULL;
	host->waiting = false;
}

/* Takes the answer of the look-up, if it has one. Returns its status. */
static int host_collect(struct sgn_host *host)
{
	int err = sgn_lookup_status(host->lookup);

	if (err == -EINPROGRESS)
		return err;
	if (!err) {
		if (host->found)
			freeaddrinfo(host->found);
		host->found = sgn_lookup_take(host->lookup);
	}
	host->answered_ns = err == -ECHILD ? 0 : sgn_lookup_time(host->lookup);
	sgn_host_cancel(host);
	return err;
}

static int host_ask(struct sgn_host *host, unsigned int wait_ms)
{
	host->deadline_ns = sgn_now() + signage_ms_to_ns(wait_ms);
	if (host->lookup)
		return -EINPROGRESS;
	return sgn_lookup_start(&host->lookup, &host->address) ?: -EINPROGRESS;
}

static int host_follow(struct sgn_host *host)
{
	int err;

	if (!host->waiting) {
		if (host->lookup)
			host_collect(host);
		host->asked_again = false;
		return host_ask(host, FIND_WAIT_MS);
	}

	err = host_collect(host);
	if (err == -EINPROGRESS)
		return sgn_now() < host->deadline_ns ? err : -EAGAIN;

	/* Only once, or a program that seldom calls the library would never connect. */
	if (older_than(host->answered_ns, FRESH_MS) && !host->asked_again) {
		host->asked_again = true;
		return host_ask(host, FIND_WAIT_MS);
	}
	return err;
}

int sgn_host_find(struct sgn_host *host)
{
	if (host->numeric || sgn_now() < host->fresh_ns)
		return host->status;

	host->status = host_follow(host);
	host->waiting = host->status == -EINPROGRESS;
	if (!host->waiting)
		host->fresh_ns = sgn_now() + signage_ms_to_ns(FRESH_MS);
	return host->status;
}

static bool host_has(const struct sgn_host *host, const struct sockaddr_storage *peer)
{
	const struct addrinfo *found;

	for (found = host->found; found; found = found->ai_next)
		if (!memcmp(found->ai_addr, peer, found->ai_addrlen))
			return true;
	return false;
}

int sgn_host_check(struct sgn_host *host, const struct sockaddr_storage *peer)
{
	if (host->numeric)
		return 0;
	if (host->lookup && host_collect(host) == -EINPROGRESS)
		return sgn_now() < host->deadline_ns ? -EINPROGRESS : 0;
	if (!host_has(host, peer))
		return -ESTALE;
	if (!older_than(host->answered_ns, CHECK_AFTER_MS))
		return 0;
	return host_ask(host, CHECK_WAIT_MS) == -EINPROGRESS ? -EINPROGRESS : 0;
}

int sgn_host_init(struct sgn_host *host, const char *text, const char *default_port, bool wait)
{
	int err = sgn_address_parse(&host->address, text, default_port);

	if (err)
		return err;

	host->numeric = !sgn_address_find(&host->address, SOCK_STREAM, AI_NUMERICHOST,
					  &host->found);
	if (host->numeric || !wait)
		return 0;

	err = sgn_address_resolve(text, default_port, SOCK_STREAM, &host->found);
	host->answered_ns = sgn_now();
	host->fresh_ns = host->answered_ns + signage_ms_to_ns(FRESH_MS);
	return err;
}

void sgn_host_free(struct sgn_host *host)
{
	sgn_host_cancel(host);
	if (host->found)
		freeaddrinfo(host->found);
}
