/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * TLS for a connection that is made to a numeric address. libmosquitto's own
 * would check the certificate against that address, instead of the broker's name.
 */
#ifndef MQTT_TLS_H
#define MQTT_TLS_H

#include <openssl/ssl.h>

#include "config.h"

/* Zeroed, it is closed. It must not move while it is open. */
struct tls {
	SSL_CTX *context;
	const char *server_name;	/* NULL if the broker goes by its address */
	bool reached;			/* the TCP connection was made */
	struct sgn_problem failure;	/* why a handshake failed, or "" */
};

/* Reads the certificates and the key. @tls needs tls_close() even if this fails. */
int tls_open(struct tls *tls, const struct config *config, struct sgn_problem *problem);
void tls_close(struct tls *tls);

#endif
