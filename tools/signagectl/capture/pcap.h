/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Traffic as pcapng, for tools/wireshark/signage.lua. signagectl(1) has the layout. */
#ifndef SIGNAGECTL_PCAP_H
#define SIGNAGECTL_PCAP_H

#include "capture.h"

struct pcap {
	int fd;
	bool is_stdout;
	int stop_fd;
	int err;	/* of the first write that failed, after which there is none */
};

/* "-" is standard output. A file keeps its contents until pcap_begin(). */
int pcap_open(struct pcap *pcap, const char *path, struct sgn_problem *problem);
/* Once @stop_fd is readable, waiting for a slow reader fails with -ECANCELED. */
void pcap_begin(struct pcap *pcap, const char *device, int stop_fd);
/* @meaning may be NULL. Nothing is buffered. */
void pcap_write(struct pcap *pcap, const struct capture_entry *entry, const char *meaning);
/* Returns the first error, unless that only means that the capture is over. */
int pcap_close(struct pcap *pcap);

#endif
