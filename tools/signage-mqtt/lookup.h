/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Looking up a host without blocking: a child process waits for the resolver. */
#ifndef MQTT_LOOKUP_H
#define MQTT_LOOKUP_H

#include <net/if.h>
#include <netinet/in.h>
#include <sys/types.h>

#include "common/message.h"

#define ADDRESSES_MAX	8

struct addresses {
	int error;	/* of getaddrinfo() */
	unsigned int count;
	char text[ADDRESSES_MAX][INET6_ADDRSTRLEN + IF_NAMESIZE];
};

/* Zeroed, none is running. */
struct lookup {
	pid_t pid;
	int fd;		/* readable once the answer is there */
};

int lookup_start(struct lookup *lookup, const char *host, struct problem *problem);
/* Takes the answer, which is at least one numeric address, and stops the lookup. */
int lookup_finish(struct lookup *lookup, struct addresses *addresses, struct problem *problem);
void lookup_stop(struct lookup *lookup);

#endif
