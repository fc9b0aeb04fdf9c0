// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Looking up a name without blocking.
 *
 * Only getaddrinfo() knows every source of names, and it can be neither polled nor
 * safely cancelled. So each look-up has a thread, which is left to finish if its
 * owner loses interest. getaddrinfo_a() shares twenty threads in a process, and so
 * many unanswered names would hold up all the others.
 */

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "lookup.h"
#include "port.h"

/* The default of 8 MiB would fill a 32-bit address space with a few hundred threads. */
#define STACK_SIZE	(512 * 1024)

struct signage_lookup {
	struct sgn_address address;
	pid_t pid;		/* of the process that has the thread */
	int fd;
	atomic_int users;	/* the owner and the thread */
	atomic_int status;	/* while this is -EINPROGRESS, the thread owns what follows */
	struct addrinfo *found;
	u64 ended_ns;
};

static void lookup_destroy(struct signage_lookup *lookup)
{
	if (lookup->found)
		freeaddrinfo(lookup->found);
	if (lookup->fd >= 0)
		close(lookup->fd);
	free(lookup);
}

static void lookup_put(struct signage_lookup *lookup)
{
	if (atomic_fetch_sub(&lookup->users, 1) == 1)
		lookup_destroy(lookup);
}

static void *lookup_thread(void *data)
{
	struct signage_lookup *lookup = data;
	int status = sgn_address_find(&lookup->address, SOCK_STREAM, 0, &lookup->found);

	lookup->ended_ns = sgn_now();
	atomic_store(&lookup->status, status);
	eventfd_write(lookup->fd, 1);
	lookup_put(lookup);
	return NULL;
}

static int lookup_spawn(struct signage_lookup *lookup)
{
	pthread_attr_t attributes;
	sigset_t all, before;
	pthread_t thread;
	int err;

	lookup->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (lookup->fd < 0)
		return -errno;
	if (pthread_attr_init(&attributes))
		return -ENOMEM;

	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	atomic_store(&lookup->status, -EINPROGRESS);
	atomic_store(&lookup->users, 2);

	/* The thread inherits the mask, and must take none of the program's signals. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	err = pthread_create(&thread, &attributes, lookup_thread, lookup);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	return err ? -ENOMEM : 0;
}

int sgn_lookup_start(struct signage_lookup **result, const struct sgn_address *address)
{
	struct signage_lookup *lookup = malloc(sizeof(*lookup));
	int err = 0;

	*result = NULL;
	if (!lookup)
		return -ENOMEM;

	*lookup = (struct signage_lookup) {
		.address = *address, .pid = getpid(), .fd = -1, .users = 1, .ended_ns = sgn_now(),
	};
	if (sgn_address_find(address, SOCK_STREAM, AI_NUMERICHOST, &lookup->found))
		err = lookup_spawn(lookup);
	if (err)
		lookup_destroy(lookup);
	else
		*result = lookup;
	return err;
}

int signage_lookup_start(struct signage_lookup **lookup, const char *host)
{
	struct sgn_address address;

	*lookup = NULL;
	return sgn_address_parse(&address, host, "0") ?: sgn_lookup_start(lookup, &address);
}

int sgn_lookup_status(const struct signage_lookup *lookup)
{
	int status = atomic_load(&lookup->status);

	return status == -EINPROGRESS && lookup->pid != getpid() ? -ECHILD : status;
}

uint64_t sgn_lookup_time(const struct signage_lookup *lookup)
{
	return lookup->ended_ns;
}

struct addrinfo *sgn_lookup_take(struct signage_lookup *lookup)
{
	struct addrinfo *found = lookup->found;

	lookup->found = NULL;
	return found;
}

int signage_lookup_fd(const struct signage_lookup *lookup)
{
	return lookup->fd;
}

int signage_lookup_address(const struct signage_lookup *lookup, size_t index, char *text,
			   size_t size)
{
	const char *port = lookup->address.port;
	int len, err = sgn_lookup_status(lookup);
	const struct addrinfo *found;
	char host[NI_MAXHOST];

	if (err)
		return err;
	for (found = lookup->found; found && index; index--)
		found = found->ai_next;
	if (!found)
		return -ENOENT;
	if (getnameinfo(found->ai_addr, found->ai_addrlen, host, sizeof(host), NULL, 0,
			NI_NUMERICHOST))
		return -EHOSTUNREACH;

	if (!strcmp(port, "0"))
		len = snprintf(text, size, "%s", host);
	else
		len = snprintf(text, size, strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
	return (size_t)len < size ? 0 : -EMSGSIZE;
}

void signage_lookup_free(struct signage_lookup *lookup)
{
	if (!lookup)
		return;

	/* The child of a fork has no thread to share it with. */
	if (lookup->pid != getpid())
		lookup_destroy(lookup);
	else
		lookup_put(lookup);
}
