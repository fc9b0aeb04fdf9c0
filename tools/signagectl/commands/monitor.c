// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* monitor */

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "capture/dialogue.h"
#include "capture/pcap.h"
#include "command.h"
#include "print/print.h"
#include "selection.h"

struct monitor {
	struct port_selection selected;
	struct signage_filter filter;
	struct signage_port *port;
	struct dialogue dialogue;
	bool has_pcap;
	struct pcap pcap;
};

static int filter_add(struct signage_filter *filter, int id)
{
	for (unsigned int i = 0; i < filter->num_ranges; i++) {
		if (filter->ranges[i].last + 1 == id) {
			filter->ranges[i].last = id;
			return 0;
		}
	}
	if (filter->num_ranges == SIGNAGE_RANGES_MAX)
		return fail(EXIT_USAGE, "too many IDs to filter; give at most %d ranges",
			    SIGNAGE_RANGES_MAX);
	filter->ranges[filter->num_ranges++] = (struct signage_id_range){ id, id };
	return 0;
}

static int build_filter(struct monitor *monitor, const struct options *options)
{
	const struct sgn_display_list *chosen = &monitor->selected.selection.chosen;
	int code = 0;

	monitor->filter.receive = SIGNAGE_RECEIVE_MONITOR;
	for (size_t i = 0; !code && i < options->ids.count; i++)
		if (options->ids.ids[i] != SIGNAGE_ID_ALL)
			code = filter_add(&monitor->filter, options->ids.ids[i]);
	for (size_t i = 0; !code && options->names && i < chosen->count; i++)
		code = filter_add(&monitor->filter, chosen->displays[i]->id);
	return code;
}

static void emit_packet(struct pcap *pcap, const struct capture_entry *entry,
			const struct signage_message *message)
{
	struct capture_entry packet = *entry;

	/* A port gives rejected bytes no framing, but the dissector needs one to show the sum. */
	if (entry->record.reason == SIGNAGE_REASON_CHECKSUM && message &&
	    signage_message_record(message)->reason == SIGNAGE_REASON_CHECKSUM)
		packet.record.framing = signage_message_record(message)->framing;
	pcap_write(pcap, &packet, traffic_meaning(entry, message));
}

/* Every output of the monitor is fed from here. */
static void emit(struct monitor *monitor, const struct capture_entry *entry)
{
	const struct port_selection *selected = &monitor->selected;
	const struct signage_display *display = NULL;
	const struct signage_message *message;

	if (selected->chain && entry->record.kind)
		display = sgn_rig_find_sender(&selected->selection.rig, selected->chain,
					      &entry->record);
	message = dialogue_follow(&monitor->dialogue, display ? display->model : selected->model,
				  entry);
	if (monitor->has_pcap)
		emit_packet(&monitor->pcap, entry, message);
	if (!monitor->pcap.is_stdout)
		print_traffic(entry, message, display ? display->name : NULL);
}

static void take_records(struct monitor *monitor)
{
	struct signage_record record;
	int lost;

	while ((lost = signage_port_next_record(monitor->port, &record)) >= 0) {
		struct capture_entry entry = { .time_us = wall_clock_us(record.time_ns) };

		if (lost) {
			entry.lost = lost;
			emit(monitor, &entry);
			entry.lost = 0;
		}
		entry.record = record;
		if (record.flags & SIGNAGE_FLAG_REPLY && record.time_ns > record.sent_ns)
			entry.latency_us = (record.time_ns - record.sent_ns) / NS_PER_US;
		emit(monitor, &entry);
	}
}

static int follow(struct monitor *monitor)
{
	const char *device = monitor->selected.device;
	struct signage_port *port = monitor->port;
	int stop_fd = stop_signals_fd();
	int err;

	err = signage_port_set_filter(port, &monitor->filter);
	if (err)
		return fail(exit_for_status(err), "%s: %s", device, signage_port_error(port));
	if (signage_port_transport(port) != SIGNAGE_TRANSPORT_KERNEL)
		log_line("%s is not attached, so only what the displays send unasked will show",
			 device);

	if (monitor->has_pcap)
		pcap_begin(&monitor->pcap, device, stop_fd);
	if (!monitor->pcap.is_stdout)
		print_traffic_header(monitor->selected.model);
	signage_port_set_stop_fd(port, stop_fd);
	while (print_flush() && !monitor->pcap.err && (err >= 0 || err == -EINTR)) {
		err = signage_port_process(port, -1);
		take_records(monitor);
	}
	if (err >= 0 || err == -EINTR || err == -ECANCELED)
		return EXIT_DONE;
	return fail(exit_for_status(err), "%s: %s", device, signage_port_error(port));
}

static int open_pcap(struct monitor *monitor, const struct options *options)
{
	struct sgn_problem problem;

	if (pcap_open(&monitor->pcap, options->pcap, &problem))
		return fail_with(EXIT_USAGE, &problem);
	monitor->has_pcap = true;
	if (monitor->pcap.is_stdout && options->given & OPT(JSON))
		return fail(EXIT_USAGE,
			    "--json and --pcap cannot share standard output; give a file");
	/* Closing Wireshark ends the capture in good order. */
	signal(SIGPIPE, SIG_IGN);
	return 0;
}

static int close_pcap(struct monitor *monitor, const char *path)
{
	int err = monitor->has_pcap ? pcap_close(&monitor->pcap) : 0;

	return err ? fail(EXIT_FAILED, "cannot write %s: %s", path, strerror(-err)) : 0;
}

static int run_monitor(const struct options *options)
{
	struct monitor monitor = { 0 };
	int code;

	code = port_selection_find(&monitor.selected, options);
	if (!code)
		code = build_filter(&monitor, options);
	if (!code && options->pcap)
		code = open_pcap(&monitor, options);
	if (!code)
		code = port_selection_open(&monitor.selected, &monitor.port);
	if (!code)
		code = follow(&monitor);
	code = exit_worst(code, close_pcap(&monitor, options->pcap));
	dialogue_free(&monitor.dialogue);
	signage_port_close(monitor.port);
	port_selection_free(&monitor.selected);
	return code;
}

const struct subcommand monitor_command = {
	.name = "monitor",
	.synopsis = "",
	.summary = "show a port's traffic, until interrupted",
	.details = "Shows every program's requests, the replies with their latency, timeouts and\n"
		   "rejected bytes. -i or -t chooses displays. \"decode\" reads the log back.\n",
	.options = OPTS_PORT | OPT(IDS) | OPT(PCAP),
	.run = run_monitor,
};
