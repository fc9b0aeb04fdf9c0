// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The progress of detect, and the rig file that it ends with. */

#include <unistd.h>

#include "base.h"

static bool is_candidate(const struct signage_model *model, const struct sgn_finding *finding)
{
	return signage_model_framing(model) == signage_model_framing(finding->model);
}

/* A terminal gets one line that changes. A log gets a line for each framing and speed. */
void print_probe(const struct signage_model *model, unsigned int baud, int id)
{
	static const struct signage_model *last_model;
	static unsigned int last_baud;
	const char *framing = signage_framing_name(signage_model_framing(model));
	char speed[32] = "";

	if (baud)
		snprintf(speed, sizeof(speed), " at %u baud", baud);
	if (isatty(STDERR_FILENO))
		fprintf(stderr, CLEAR_LINE "trying %s%s, ID %d", framing, speed, id);
	else if (model != last_model || baud != last_baud)
		log_line("trying %s%s, from ID %d", framing, speed, id);
	last_model = model;
	last_baud = baud;
}

void print_probe_end(void)
{
	if (isatty(STDERR_FILENO))
		fputs(CLEAR_LINE, stderr);
}

static void emit_finding(const char *device, const struct sgn_finding *finding, bool is_open)
{
	struct json_object *root = new_object(), *list;
	const struct signage_model *model;

	add_status(root, 0, NULL);
	add_string(root, "device", device);
	add_string(root, "framing", signage_framing_name(signage_model_framing(finding->model)));
	add_number_if(root, "baud", finding->baud, finding->baud);
	list = add_json(root, "models", new_array());
	if (!is_open)
		append_json(list, new_string(sgn_model_reference(finding->model)));
	for (size_t i = 0; is_open && (model = signage_model_at(i)); i++)
		if (is_candidate(model, finding))
			append_json(list, new_string(signage_model_name(model)));

	list = add_json(root, "displays", new_array());
	for (size_t i = 0; i < finding->count; i++) {
		const struct sgn_found *display = &finding->displays[i];
		struct json_object *object = append_json(list, new_object());

		add_number(object, "id", display->id);
		add_string(object, "label", *display->label ? display->label : NULL);
	}
	emit_json(root);
}

static void print_doubts(const struct sgn_finding *finding)
{
	const struct signage_model *model;

	for (size_t i = 0; (model = signage_model_at(i)); i++)
		if (model != finding->model && is_candidate(model, finding))
			printf("# %s answers just as %s does: keep the right one.\n# model = %s\n",
			       signage_model_name(model), signage_model_name(finding->model),
			       signage_model_name(model));
	if (signage_model_framing(finding->model) == SIGNAGE_FRAMING_ASCII)
		puts("# ViewSonic and BenQ displays answer like this too, but their\n"
		     "# commands differ. Check the make before you set anything.");
}

void print_finding(const char *device, const struct sgn_finding *finding, bool is_open)
{
	char shown[SIGNAGE_ERROR_MAX];

	if (wants_json()) {
		emit_finding(device, finding, is_open);
		return;
	}
	printf("[defaults]\ndevice = %s\n", printable(shown, sizeof(shown), device));
	if (finding->baud && finding->baud != signage_model_baud(finding->model))
		printf("baud = %u\n", finding->baud);
	if (is_open)
		print_doubts(finding);
	printf("model = %s\n",
	       printable(shown, sizeof(shown), sgn_model_reference(finding->model)));

	for (size_t i = 0; i < finding->count; i++) {
		const struct sgn_found *display = &finding->displays[i];

		printf("\n[display-%d]\n", display->id);
		if (*display->label)
			printf("# It calls itself %s\n", display->label);
		printf("id = %d\n", display->id);
	}
}
