// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The simulator's options and control commands. This file stands in for its main.c. */

#include "common/ids.h"
#include "model/catalog.h"
#include "programs.h"
#include "signage-sim/sim.h"

#define DISPLAYS_MAX	4

static unsigned int answers;

int source_add(struct sim *sim, struct source *source, u32 events)
{
	return 0;
}

void sim_log(struct sim *sim, const char *format, ...)
{
	answers++;
}

void sim_log_bytes(struct sim *sim, const char *what, const u8 *data, size_t len)
{
	REQUIRE(len && len <= SIGNAGE_FRAME_MAX);
}

/* The linker puts these in place of the real ones. */
typeof(log_line) __wrap_log_line;
void __wrap_log_line(const char *format, ...)
{
	answers++;
}

/* Each display takes milliseconds to make, and fuzz-words covers the list itself. */
typeof(parse_ids) __wrap_parse_ids, __real_parse_ids;
int __wrap_parse_ids(const char *text, struct id_list *list, struct sgn_problem *problem)
{
	int err = __real_parse_ids(text, list, problem);

	list->count = signage_sooner(list->count, DISPLAYS_MAX);
	return err;
}

static void check_sim(const struct sim *sim)
{
	struct sgn_problem problem;

	REQUIRE(sim->model && sim->codec && sim->baud && sim->num_displays);
	for (size_t i = 0; i < sim->num_displays; i++) {
		const struct display *display = &sim->displays[i];

		REQUIRE(!sgn_model_check_id(sim->model, display->id, &problem));
		for (size_t row = 0; row < display->num_rows; row++)
			REQUIRE(display->state[row].len <= SIGNAGE_FRAME_MAX);
	}
	for (size_t i = 0; i < FAULT_KINDS; i++)
		REQUIRE(sim->faults[i].percent <= 100 && sim->faults[i].ms <= SIGNAGE_TIME_MAX_MS);
}

/* Every whole line is either logged as done, or complained of. */
static void try_control(struct sim *sim, struct input *input)
{
	unsigned int lines = 0;
	struct sgn_problem problem;

	for (size_t i = 0; i < input->left; i++)
		lines += input->at[i] == '\n';

	REQUIRE(!control_open(sim, "-", &problem));
	answers = 0;
	read_from(input, SIZE_MAX);
	while (input->left)
		sim->control.source.ready(&sim->control.source);
	read_from(NULL, 0);
	REQUIRE(answers == lines);
}

void try_simulator(struct input *input)
{
	struct sgn_problem problem = NO_PROBLEM;
	struct options options = { 0 };
	struct sim sim = { 0 };
	struct arguments args;
	int ret;

	take_arguments(input, &args, "");
	ret = options_parse(&sim, &options, args.count, args.vector, &problem);
	if (accepted(ret, &problem) && !ret) {
		REQUIRE(!!options.pty + !!options.tcp + !!options.device == 1);
		check_sim(&sim);
		try_control(&sim, input);
		check_sim(&sim);
	}

	while (sim.num_displays--) {
		free(sim.displays[sim.num_displays].state);
		free(sim.displays[sim.num_displays].stored);
	}
	free(sim.displays);
	free(sim.quirks.unsupported);
	arguments_free(&args);
}
