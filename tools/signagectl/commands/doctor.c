// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* doctor: chooses the ports, and takes each through the checks in doctor/. */

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "command.h"
#include "doctor/doctor.h"
#include "model/catalog.h"
#include "print/print.h"
#include "selection.h"
#include "util/address.h"

struct doctor {
	const struct options *options;
	struct report report;
	size_t printed;
	struct port_selection selected;
	char **nodes;
	size_t num_nodes;
	bool interrupted;
};

static void print_news(struct doctor *doctor)
{
	print_checks(&doctor->report, doctor->printed);
	doctor->printed = doctor->report.count;
}

static bool check_serial(struct inspection *inspection)
{
	bool is_usable = check_access(inspection);

	/* A tty that will not open may be in the hands of another program. */
	if (inspection->tty_device && !check_holders(inspection))
		is_usable = false;
	if (inspection->is_attached || inspection->tty_fd >= 0)
		check_line(inspection);
	return is_usable;
}

static bool open_port(struct inspection *inspection)
{
	const struct sgn_chain wanted = {
		.device = inspection->device,
		.model = inspection->model,
		.baud = inspection->is_attached ? 0 : inspection->baud,
		.timing = inspection->timing,
	};
	struct sgn_problem problem;

	if (sgn_chain_open(&inspection->port, &wanted, true, &problem) ||
	    sgn_chain_hold(inspection->port, &problem)) {
		report_add(inspection->report, "device", -ENODEV, "%s", problem.text);
		return false;
	}
	/* A tty that is not attached has its low latency only while it is open. */
	if (inspection->tty_device)
		check_latency(inspection);
	if (inspection->is_attached)
		check_attachment(inspection);
	return true;
}

static void examine(struct doctor *doctor, struct inspection *inspection)
{
	inspection->report = &doctor->report;
	inspection->options = doctor->options;
	inspection->tty_fd = -1;
	doctor->report.device = inspection->device;

	if ((sgn_device_is_tcp(inspection->device) || check_serial(inspection)) &&
	    open_port(inspection)) {
		print_news(doctor);
		print_asking(inspection->device, inspection->count);
		doctor->interrupted = check_displays(inspection);
		print_progress_end();
	}
	signage_port_close(inspection->port);
	if (inspection->tty_fd >= 0)
		close(inspection->tty_fd);
	free(inspection->subjects);
	print_news(doctor);
}

static void add_subject(struct inspection *inspection, const char *name,
			const struct signage_model *model, int id)
{
	inspection->subjects = xgrow(inspection->subjects, inspection->count,
				     sizeof(*inspection->subjects));
	inspection->subjects[inspection->count++] = (struct subject){ name, model, id };
}

static void examine_device(struct doctor *doctor, const char *device)
{
	const struct id_list *ids = &doctor->options->ids;
	struct inspection inspection = {
		.device = device,
		.model = doctor->selected.model,
		.baud = doctor->selected.baud,
		.timing = doctor->options->timing,
	};

	for (size_t i = 0; i < ids->count; i++)
		add_subject(&inspection, NULL, inspection.model, ids->ids[i]);
	if (!ids->count)
		add_subject(&inspection, NULL, inspection.model,
			    sgn_model_default_id(inspection.model));
	examine(doctor, &inspection);
}

static void examine_rig(struct doctor *doctor)
{
	const struct selection *selection = &doctor->selected.selection;

	for (size_t i = 0; !doctor->interrupted && i < selection->rig.num_chains; i++) {
		const struct sgn_chain *chain = selection->rig.chains[i];
		struct inspection inspection = { .device = chain->device, .model = chain->model };

		inspection.baud = chain->baud;
		inspection.timing = chain->timing;
		for (size_t j = 0; j < selection->chosen.count; j++) {
			const struct signage_display *display = selection->chosen.displays[j];

			if (display->chain == chain)
				add_subject(&inspection, display->name, display->model,
					    display->id);
		}
		if (inspection.count)
			examine(doctor, &inspection);
	}
}

static void add_node(enum signage_change change, const struct signage_info *info,
		     const struct signage_config *config, const struct signage_stats *stats,
		     void *data)
{
	struct doctor *doctor = data;

	doctor->nodes = xgrow(doctor->nodes, doctor->num_nodes, sizeof(*doctor->nodes));
	doctor->nodes[doctor->num_nodes++] = xasprintf("/dev/signage%u", info->index);
}

/* A port that nobody named is not opened: it could lead to anything. */
static void report_no_port(struct report *report)
{
	glob_t found = { 0 };
	char *adapters;

	glob("/dev/ttyUSB*", 0, NULL, &found);
	glob("/dev/ttyACM*", GLOB_APPEND, NULL, &found);
	adapters = join_words(found.gl_pathv, found.gl_pathc);
	report_add(report, "device", -ENODEV, "no port is attached, and there is no %s",
		   SGN_RIG_DEFAULT_PATH);
	report_advise(report, "give -d DEVICE or -r FILE; USB serial adapters here: %s",
		      *adapters ? adapters : "none");
	free(adapters);
	globfree(&found);
}

static void examine_attached(struct doctor *doctor)
{
	struct signage_watcher *watcher;

	if (!signage_watcher_open(&watcher, add_node, doctor)) {
		signage_watcher_list(watcher);
		signage_watcher_close(watcher);
	}
	if (!doctor->num_nodes)
		report_no_port(&doctor->report);
	for (size_t i = 0; !doctor->interrupted && i < doctor->num_nodes; i++)
		examine_device(doctor, doctor->nodes[i]);
}

static int choose(struct port_selection *selected, const struct options *options)
{
	struct sgn_problem problem;
	int code = 0;

	*selected = (struct port_selection){ .model = options->model, .baud = options->baud };
	if (uses_rig(options) && !(options->given & OPTS_NO_RIG))
		return selection_find(&selected->selection, options);
	if (options->device || uses_rig(options))
		code = port_selection_find(selected, options);

	for (size_t i = 0; !code && i < options->ids.count; i++) {
		if (options->ids.ids[i] == SIGNAGE_ID_ALL)
			code = fail(EXIT_USAGE,
				    "a broadcast gets no reply; give IDs, as in -i 1-4");
		else if (selected->model &&
			 sgn_model_check_id(selected->model, options->ids.ids[i], &problem))
			code = fail_with(EXIT_USAGE, &problem);
	}
	return code;
}

static int diagnose(struct doctor *doctor)
{
	const struct check *worst;

	/* A closed pipe must not leave a tty at another speed. */
	signal(SIGPIPE, SIG_IGN);
	check_module(&doctor->report);
	if (doctor->selected.device)
		examine_device(doctor, doctor->selected.device);
	else if (doctor->selected.selection.chosen.count)
		examine_rig(doctor);
	else
		examine_attached(doctor);
	if (doctor->interrupted)
		return fail(EXIT_FAILED, "interrupted; the port's settings are as they were");

	print_news(doctor);
	print_report(&doctor->report);
	worst = report_worst(&doctor->report);
	return worst ? exit_for_status(worst->result) : EXIT_DONE;
}

static int run_doctor(const struct options *options)
{
	struct doctor doctor = { .options = options };
	int code = choose(&doctor.selected, options);

	if (!code)
		code = diagnose(&doctor);
	report_free(&doctor.report);
	for (size_t i = 0; i < doctor.num_nodes; i++)
		free(doctor.nodes[i]);
	free(doctor.nodes);
	port_selection_free(&doctor.selected);
	return code;
}

const struct subcommand doctor_command = {
	.name = "doctor",
	.synopsis = "",
	.summary = "find out why a display does not answer",
	.details = "Checks the module, permissions, other holders of the port and its settings,\n"
		   "then asks for the power state and says what to try. It needs no model, and\n"
		   "changes nothing. With no device it checks the rig, or each attached port.\n",
	.options = OPTS_DISPLAYS,
	.run = run_doctor,
};
