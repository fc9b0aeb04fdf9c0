// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* doctor: chooses the ports, and takes each through the checks in doctor/. */

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "command.h"
#include "common/hub.h"
#include "common/names.h"
#include "doctor/doctor.h"
#include "print/print.h"
#include "targets.h"

struct doctor {
	const struct options *options;
	struct report report;
	size_t printed;
	struct port_target target;
	char **nodes;
	size_t num_nodes;
	bool interrupted;
};

static void print_news(struct doctor *doctor)
{
	print_checks(&doctor->report, doctor->printed);
	doctor->printed = doctor->report.count;
}

static bool check_serial(struct exam *exam)
{
	bool is_usable = check_access(exam);

	/* A tty that will not open may be in the hands of another program. */
	if (exam->tty_device && !check_holders(exam))
		is_usable = false;
	if (exam->is_attached || exam->tty_fd >= 0)
		check_line(exam);
	return is_usable;
}

static bool open_port(struct exam *exam)
{
	const struct rig_port wanted = {
		.device = (char *)exam->device, .model = exam->model,
		.baud = exam->is_attached ? 0 : exam->baud, .timing = exam->timing,
	};
	struct problem problem;

	if (port_open(&exam->port, &wanted, &problem)) {
		report_add(exam->report, "device", -ENODEV, "%s", problem.text);
		return false;
	}
	/* A tty that is not attached has its low latency only while it is open. */
	if (exam->tty_device)
		check_latency(exam);
	if (exam->is_attached)
		check_attachment(exam);
	return true;
}

static void examine(struct doctor *doctor, struct exam *exam)
{
	exam->report = &doctor->report;
	exam->options = doctor->options;
	exam->tty_fd = -1;
	doctor->report.device = exam->device;

	if ((device_is_tcp(exam->device) || check_serial(exam)) && open_port(exam)) {
		print_news(doctor);
		print_asking(exam->device, exam->count);
		doctor->interrupted = check_displays(exam);
		print_progress_end();
	}
	signage_port_close(exam->port);
	if (exam->tty_fd >= 0)
		close(exam->tty_fd);
	free(exam->patients);
	print_news(doctor);
}

static void admit(struct exam *exam, const char *name, const struct signage_model *model, int id)
{
	exam->patients = xgrow(exam->patients, exam->count, sizeof(*exam->patients));
	exam->patients[exam->count++] = (struct patient){ name, model, id };
}

static void examine_device(struct doctor *doctor, const char *device)
{
	const struct id_list *ids = &doctor->options->ids;
	struct exam exam = {
		.device = device,
		.model = doctor->target.model,
		.baud = doctor->target.baud,
		.timing = doctor->options->timing,
	};

	for (size_t i = 0; i < ids->count; i++)
		admit(&exam, NULL, exam.model, ids->ids[i]);
	if (!ids->count)
		admit(&exam, NULL, exam.model, 1);
	examine(doctor, &exam);
}

static void examine_rig(struct doctor *doctor)
{
	const struct targets *targets = &doctor->target.targets;

	for (size_t i = 0; !doctor->interrupted && i < targets->rig.num_ports; i++) {
		const struct rig_port *port = targets->rig.ports[i];
		struct exam exam = { .device = port->device, .model = port->model };

		exam.baud = port->baud;
		exam.timing = port->timing;
		for (size_t j = 0; j < targets->chosen.count; j++) {
			const struct rig_display *display = targets->chosen.displays[j];

			if (display->port == port)
				admit(&exam, display->name, display->model, display->id);
		}
		if (exam.count)
			examine(doctor, &exam);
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
		   RIG_DEFAULT_PATH);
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

static int choose(struct port_target *target, const struct options *options)
{
	struct problem problem;
	int code = 0;

	*target = (struct port_target){ .model = options->model, .baud = options->baud };
	if (uses_rig(options) && !(options->given & OPTS_NO_RIG))
		return targets_find(&target->targets, options);
	if (options->device || uses_rig(options))
		code = port_target_find(target, options);

	for (size_t i = 0; !code && i < options->ids.count; i++) {
		if (options->ids.ids[i] == SIGNAGE_ID_ALL)
			code = fail(EXIT_USAGE, "a broadcast gets no reply; give IDs, as in -i 1-4");
		else if (target->model && check_id(target->model, options->ids.ids[i], &problem))
			code = fail_with(EXIT_USAGE, &problem);
	}
	return code;
}

static int diagnose(struct doctor *doctor)
{
	const struct check *gravest;

	/* A closed pipe must not leave a tty at another speed. */
	signal(SIGPIPE, SIG_IGN);
	check_module(&doctor->report);
	if (doctor->target.device)
		examine_device(doctor, doctor->target.device);
	else if (doctor->target.targets.chosen.count)
		examine_rig(doctor);
	else
		examine_attached(doctor);
	if (doctor->interrupted)
		return fail(EXIT_FAILED, "interrupted; the port's settings are as they were");

	print_news(doctor);
	print_report(&doctor->report);
	gravest = report_gravest(&doctor->report);
	return gravest ? exit_for_status(gravest->result) : EXIT_DONE;
}

static int run_doctor(const struct options *options)
{
	struct doctor doctor = { .options = options };
	int code = choose(&doctor.target, options);

	if (!code)
		code = diagnose(&doctor);
	report_free(&doctor.report);
	for (size_t i = 0; i < doctor.num_nodes; i++)
		free(doctor.nodes[i]);
	free(doctor.nodes);
	port_target_free(&doctor.target);
	return code;
}

const struct command doctor_command = {
	.name = "doctor",
	.synopsis = "",
	.summary = "find out why a display does not answer",
	.details = "Checks the module, permissions, other holders of the port and its settings,\n"
		   "then asks for the power state and says what to try. It needs no model, and\n"
		   "changes nothing. With no device it checks the rig, or each attached port.\n",
	.options = OPTS_DISPLAYS,
	.run = run_doctor,
};
