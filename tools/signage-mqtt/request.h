/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The topic and payload of a command. */
#ifndef MQTT_REQUEST_H
#define MQTT_REQUEST_H

#include "common/log.h"

#define REQUEST_PAYLOAD_MAX	1024
#define REQUEST_ID_MAX		64

/* Zeroed, it is empty. */
struct request {
	char *names, *property;
	char *value;
	char *id;		/* NULL if the sender gave none */
};

/*
 * @levels is "TARGET/PROPERTY/set". @payload is the value as text, or a JSON object
 * with "value" and perhaps "id". @request needs request_free() even if this fails,
 * and then has what could be read.
 */
int request_parse(struct request *request, const char *levels, const void *payload, size_t len,
		  struct sgn_problem *problem);
void request_free(struct request *request);

#endif
