// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Commands that change the displays while they run, one on each line of a FIFO. */

#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim.h"
#include "util/name.h"

#include "common/hex.h"

#define BLANKS	" \t\r"

int property_find(const struct sim *sim, const char *name,
		  const struct signage_property **property, struct sgn_problem *problem)
{
	struct sgn_guess guess = { .typed = name };
	const struct signage_property *row;

	*property = signage_model_property_find(sim->model, name);
	if (*property)
		return 0;
	sgn_for_each_property(row, sim->model) {
		sgn_guess_offer(&guess, row->name);
	}
	sgn_fail_unknown(&guess, "property", "\"signagectl properties\" lists them", problem);
	return -ENOENT;
}

/* Takes the next word off @rest. It is "" at the end. */
static char *word_next(char **rest)
{
	char *word = *rest + strspn(*rest, BLANKS);

	*rest = word + strcspn(word, BLANKS);
	if (**rest)
		*(*rest)++ = '\0';
	*rest += strspn(*rest, BLANKS);
	return word;
}

static struct display *display_next(struct sim *sim, char **rest, struct sgn_problem *problem)
{
	unsigned int id;
	size_t i;

	if (sgn_parse_number(word_next(rest), "the display's ID", 0, SGN_ID_MAX, &id, problem))
		return NULL;
	for (i = 0; i < sim->num_displays; i++)
		if (sim->displays[i].id == (int)id)
			return &sim->displays[i];
	sgn_describe(problem, "there is no display %u", id);
	return NULL;
}

static int set_run(struct sim *sim, struct display *display, char *rest,
		   struct sgn_problem *problem)
{
	struct sgn_packet packet = { .op = SGN_OP_NOTIFICATION, .id = display->id };
	const struct signage_property *property;

	if (property_find(sim, word_next(&rest), &property, problem) ||
	    display_assign(display, property, rest, problem))
		return -EINVAL;

	if (sim->codec->notifies && display_is(display, "auto-notification", "on") &&
	    !display->offline) {
		packet.code = sgn_command_subject(property->command);
		packet.payload = *display_state(display, property->command);
		chain_announce(sim, &packet);
	}
	return 0;
}

static int key_run(struct sim *sim, struct display *display, char *rest,
		   struct sgn_problem *problem)
{
	struct sgn_text error = sgn_text_start(problem->text, sizeof(problem->text));
	const struct signage_property *property = sgn_model_row(sim->model, "remote-key");
	struct sgn_packet packet = { .op = SGN_OP_KEY, .id = display->id, .payload.len = 1 };
	struct sgn_datum datum;

	if (!property || !(property->flags & SIGNAGE_PROPERTY_EVENT))
		return sgn_fail(problem, -EINVAL, "%s passes no keys on", sim->model->name);
	if (sgn_property_parse(property, rest, &datum, &error))
		return -EINVAL;

	packet.payload.data[0] = datum.code;
	if (display_is(display, "remote-control", "pass-through") && !display->offline)
		chain_announce(sim, &packet);
	return 0;
}

static int offline_run(struct sim *sim, struct display *display, char *rest,
		       struct sgn_problem *problem)
{
	display->offline = true;
	return 0;
}

static int online_run(struct sim *sim, struct display *display, char *rest,
		      struct sgn_problem *problem)
{
	display->offline = false;
	return 0;
}

static const struct {
	const char *name;
	int (*run)(struct sim *sim, struct display *display, char *rest,
		   struct sgn_problem *problem);
} display_commands[] = {
	{ "set", set_run },
	{ "key", key_run },
	{ "offline", offline_run },
	{ "online", online_run },
};

static int send_run(struct sim *sim, const char *text, struct sgn_problem *problem)
{
	u8 data[SIGNAGE_FRAME_MAX];
	int len = parse_hex(text, data, sizeof(data), problem);

	if (len > 0)
		chain_send(sim, data, len);
	return len < 0 ? len : 0;
}

static int command_run(struct sim *sim, char *rest, struct sgn_problem *problem)
{
	const char *name = word_next(&rest);
	struct display *display;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(display_commands); i++) {
		if (strcmp(name, display_commands[i].name))
			continue;
		display = display_next(sim, &rest, problem);
		return display ? display_commands[i].run(sim, display, rest, problem) : -EINVAL;
	}
	for (i = 0; i < FAULT_KINDS; i++)
		if (!strcmp(name, fault_name(i)))
			return fault_parse(sim, i, rest, problem);

	if (!strcmp(name, "send"))
		return send_run(sim, rest, problem);
	if (!strcmp(name, "close"))
		lines_hang_up(sim);
	else if (*name)
		return sgn_fail(problem, -EINVAL,
				"no such command; there are set, key, send, offline, online, close and the faults");
	return 0;
}

static void command_take(struct sim *sim, char *text)
{
	char whole[sizeof(sim->control.buf)];
	struct sgn_problem problem;

	snprintf(whole, sizeof(whole), "%s", text);
	if (command_run(sim, text, &problem))
		log_line("control \"%s\": %s", whole, problem.text);
	else
		sim_log(sim, "control %s", whole);
}

static void control_ready(struct source *source)
{
	struct sim *sim = container_of(source, struct sim, control.source);
	struct control *control = &sim->control;
	char buf[sizeof(control->buf)];
	ssize_t len = read(source->fd, buf, sizeof(buf)), i;

	if (!len || (len < 0 && errno != EAGAIN && errno != EINTR))
		epoll_ctl(sim->epoll, EPOLL_CTL_DEL, source->fd, NULL);

	for (i = 0; i < len; i++) {
		if (buf[i] != '\n') {
			if (control->len < sizeof(control->buf))
				control->buf[control->len++] = buf[i];
			continue;
		}
		if (control->len < sizeof(control->buf)) {
			control->buf[control->len] = '\0';
			command_take(sim, control->buf);
		} else {
			log_line("control: a line is longer than %zu bytes", control->len - 1);
		}
		control->len = 0;
	}
}

int control_open(struct sim *sim, const char *path, struct sgn_problem *problem)
{
	struct control *control = &sim->control;
	int err;

	if (!path)
		return 0;

	control->source = (struct source) { .fd = STDIN_FILENO, .ready = control_ready };
	if (strcmp(path, "-")) {
		if (!mkfifo(path, 0600))
			control->made = path;
		/* With a writer of its own, the FIFO does not end when another closes it. */
		control->source.fd = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	}

	err = control->source.fd < 0 ? -errno : source_add(sim, &control->source, EPOLLIN);
	if (err)
		return sgn_fail(problem, err, "cannot take commands from %s: %s", path,
				err == -EPERM ? "it is no FIFO or terminal" : strerror(-err));
	return 0;
}

void control_close(struct sim *sim)
{
	if (sim->control.made)
		unlink(sim->control.made);
}
