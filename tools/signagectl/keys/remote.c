// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Borrows a display's remote control, and gives it back. */

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "capture/dialogue.h"
#include "keyboard.h"
#include "model/catalog.h"
#include "print/print.h"
#include "remote.h"
#include "selection.h"

#define MODE		"remote-control"
#define MODE_ASSUMED	"on"
#define KEY		"remote-key"

struct remote {
	const struct options *options;
	const struct signage_display *display;
	struct signage_port *port;
	struct libevdev_uinput *keyboard;
	int stop_fd;
	char mode[SIGNAGE_TEXT_MAX];	/* as it was found */
};

/* Sets the mode, or reads it if @mode is NULL. Returns the exit code. */
static int exchange(struct remote *remote, const char *mode, const char *purpose)
{
	struct target target = { .display = remote->display };
	int status, code = EXIT_DONE;

	target_new_job(&target, remote->options, SIGNAGE_JOB_URGENT);
	status = mode ? signage_job_set(target.job, MODE, mode) : signage_job_get(target.job, MODE);
	if (status >= 0)
		status = signage_job_run(target.job, remote->port);

	if (status < 0)
		code = fail(exit_for_status(status), "%s: cannot %s: %s",
			    remote->display->chain->device, purpose, signage_job_error(target.job));
	else if (!mode)
		snprintf(remote->mode, sizeof(remote->mode), "%s",
			 signage_value_text(signage_job_value_at(target.job, 0)));
	target_free(&target);
	return code;
}

static int read_mode(struct remote *remote)
{
	const struct signage_property *property;
	const char *choice;
	int code;

	property = signage_model_property_find(remote->display->model, MODE);
	if (!(signage_property_flags(property) & SIGNAGE_PROPERTY_READ)) {
		log_line("%s cannot be read, so " MODE " is assumed to be " MODE_ASSUMED
			 ", and is set to that on exit",
			 signage_model_name(remote->display->model));
		strcpy(remote->mode, MODE_ASSUMED);
		return 0;
	}

	code = exchange(remote, NULL, "read " MODE);
	if (code)
		return code;
	for (size_t i = 0; (choice = signage_property_choice_at(property, i)); i++)
		if (!strcmp(choice, remote->mode))
			return 0;
	return fail(EXIT_FAILED, MODE " is %s, which could not be put back; set it to on or off",
		    remote->mode);
}

static int take_record(const struct remote *remote, const struct signage_record *record)
{
	const struct signage_value *key;
	struct signage_message *event;
	int err = 0;

	if (record->kind != SIGNAGE_KIND_EVENT ||
	    (record->flags & SIGNAGE_FLAG_HAS_ID && sgn_model_has_ids(remote->display->model) &&
	     record->id != remote->display->id))
		return 0;

	event = decode_message(remote->display->model, record->data, record->len, NULL);
	key = signage_message_value_at(event, 0);
	if (key && !strcmp(signage_property_name(signage_value_property(key)), KEY))
		err = keyboard_tap(remote->keyboard, signage_value_text(key));
	if (err == -ENOENT)
		log_line("remote key %s is not in the manual, and is left out",
			 signage_value_text(key));
	signage_message_free(event);
	return err == -ENOENT ? 0 : err;
}

static int pass_keys(const struct remote *remote)
{
	const char *device = remote->display->chain->device;
	struct signage_record record;
	int err = 0, status, lost;

	signage_port_set_stop_fd(remote->port, remote->stop_fd);
	do {
		status = signage_port_process(remote->port, -1);
		while (!err && (lost = signage_port_next_record(remote->port, &record)) >= 0) {
			if (lost)
				log_line("%s: %d frames were lost", device, lost);
			err = take_record(remote, &record);
		}
	} while (!err && (status >= 0 || status == -EINTR));
	signage_port_set_stop_fd(remote->port, -1);

	if (err)
		return fail(EXIT_FAILED, "cannot pass keys on: %s", strerror(-err));
	if (status == -ECANCELED)
		return EXIT_DONE;
	return fail(exit_for_status(status), "%s: %s", device, signage_port_error(remote->port));
}

static int borrow(struct remote *remote)
{
	static const struct signage_filter frames = { .receive = SIGNAGE_RECEIVE_FRAMES };
	char *purpose;
	int code;

	if (signage_port_set_filter(remote->port, &frames))
		return fail(EXIT_DEVICE, "%s: %s", remote->display->chain->device,
			    signage_port_error(remote->port));
	code = read_mode(remote);
	if (code)
		return code;

	code = exchange(remote, "pass-through", "turn on pass-through");
	if (code == EXIT_REFUSED)
		return code;
	if (!code) {
		print_input_device(libevdev_uinput_get_devnode(remote->keyboard));
		code = pass_keys(remote);
	}

	/* A Set that was not confirmed may have been obeyed all the same. */
	purpose = xasprintf("set " MODE " back to %s", remote->mode);
	code = exit_worst(code, exchange(remote, remote->mode, purpose));
	free(purpose);
	return code;
}

static int open_and_borrow(struct remote *remote)
{
	const struct signage_display *display = remote->display;
	char *name = xasprintf("signage remote%s%s", display->name ? " " : "",
			       display->name ? display->name : "");
	struct sgn_chain wanted = *display->chain;
	struct sgn_problem problem;
	int code;

	code = keyboard_new(&remote->keyboard, name, &problem);
	free(name);
	if (code)
		return fail_with(EXIT_FAILED, &problem);

	/* Neither a signal nor a closed pipe may leave the remote control in pass-through. */
	remote->stop_fd = stop_signals_fd();
	signal(SIGPIPE, SIG_IGN);
	signal(SIGQUIT, SIG_IGN);
	wanted.model = display->model;
	if (sgn_chain_open(&remote->port, &wanted, true, &problem))
		code = fail_with(EXIT_DEVICE, &problem);
	else
		code = borrow(remote);
	signage_port_close(remote->port);
	libevdev_uinput_destroy(remote->keyboard);
	return code;
}

static bool has_property(const struct signage_model *model, const char *name, unsigned int flag)
{
	const struct signage_property *property = signage_model_property_find(model, name);

	return property && signage_property_flags(property) & flag;
}

static int choose_display(struct remote *remote, const struct sgn_display_list *chosen)
{
	const struct signage_display *display = chosen->displays[0];

	if (chosen->count > 1 || display->id == SIGNAGE_ID_ALL)
		return fail(EXIT_USAGE, "keys is for one display; choose it with -i or -t");
	if (!has_property(display->model, KEY, SIGNAGE_PROPERTY_EVENT) ||
	    !has_property(display->model, MODE, SIGNAGE_PROPERTY_WRITE))
		return fail(EXIT_USAGE,
			    "%s cannot pass its remote control on; planar-ps and planar-ps-noid can",
			    signage_model_name(display->model));
	remote->display = display;
	return 0;
}

int run_keys(const struct options *options)
{
	struct remote remote = { .options = options };
	struct selection selection;
	int code;

	code = selection_find(&selection, options);
	if (!code)
		code = choose_display(&remote, &selection.chosen);
	if (!code)
		code = open_and_borrow(&remote);
	selection_free(&selection);
	return code;
}
