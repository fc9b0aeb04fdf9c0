// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* models and properties */

#include <errno.h>
#include <stdlib.h>

#include "command.h"
#include "print/print.h"
#include "selection.h"
#include "util/name.h"

struct model_list {
	const struct signage_model **models;
	size_t count;
};

static void add_model(struct model_list *list, const struct signage_model *model)
{
	list->models = xgrow(list->models, list->count, sizeof(*list->models));
	list->models[list->count++] = model;
}

/* One bad file hides no other. */
static void add_file(const char *name, const char *path, void *data)
{
	const struct signage_model *model = signage_model_find(name);
	struct sgn_problem problem;

	if (model)
		log_line("warning: %s is never used, since %s is built in; rename it", path,
			 signage_model_name(model));
	else if (sgn_model_load(&model, name, NULL, &problem))
		log_warning(&problem);
	else
		add_model(data, model);
}

static int export_model(const struct signage_model *model)
{
	size_t size;
	char *text;

	if (sgn_model_path(model))
		return fail(EXIT_USAGE, "%s is not built in; its file is %s",
			    signage_model_name(model), sgn_model_path(model));
	size = sgn_model_export(model, NULL, 0) + 1;
	text = xcalloc(size, 1);
	sgn_model_export(model, text, size);
	print_model_file(model, text);
	free(text);
	return EXIT_DONE;
}

static int run_models(const struct options *options)
{
	struct model_list list = { 0 };
	struct sgn_problem problem;

	if (options->exported)
		return export_model(options->exported);

	while (signage_model_at(list.count))
		add_model(&list, signage_model_at(list.count));
	if (sgn_folder_list(add_file, &list, &problem))
		log_warning(&problem);
	print_models(list.models, list.count);
	while (list.count)
		signage_model_free(list.models[--list.count]);
	free(list.models);
	return EXIT_DONE;
}

/* Without -m, the chosen displays of a rig can say which is meant. The caller frees it. */
static int find_model(const struct options *options, const struct signage_model **model)
{
	struct selection selection;
	int code;

	*model = sgn_model_hold(options->model);
	if (*model)
		return 0;
	if (!options->rig && !options->names)
		return fail(EXIT_USAGE,
			    "no model; give -m MODEL (\"signagectl models\" lists them)");

	code = selection_find(&selection, options);
	for (size_t i = 0; !code && i < selection.chosen.count; i++) {
		if (*model && *model != selection.chosen.displays[i]->model)
			code = fail(EXIT_USAGE,
				    "the displays are of several models; choose one with -t or -m");
		*model = selection.chosen.displays[i]->model;
	}
	sgn_model_hold(*model);
	selection_free(&selection);
	return code;
}

static int unknown_property(const struct signage_model *model, const char *name)
{
	struct sgn_guess guess = { .typed = name };
	const struct signage_property *property;
	struct sgn_problem problem;

	for (size_t i = 0; (property = signage_model_property_at(model, i)); i++)
		sgn_guess_offer(&guess, signage_property_name(property));
	sgn_fail_unknown(&guess, "property", "leave it out to see them all", &problem);
	return fail_with(EXIT_USAGE, &problem);
}

static int run_properties(const struct options *options)
{
	const struct signage_property **list = NULL, *property;
	const struct signage_model *model;
	size_t count = 0;
	int code;

	code = find_model(options, &model);
	while (!code) {
		if (!options->num_args)
			property = signage_model_property_at(model, count);
		else if (count < options->num_args)
			property = signage_model_property_find(model, options->args[count]);
		else
			break;
		if (!property && options->num_args)
			code = unknown_property(model, options->args[count]);
		if (!property)
			break;
		list = xgrow(list, count, sizeof(*list));
		list[count++] = property;
	}
	if (!code)
		print_properties(model, list, count);
	signage_model_free(model);
	free(list);
	return code;
}

const struct subcommand models_command = {
	.name = "models",
	.synopsis = "",
	.summary = "list the families of displays",
	.details = "Lists the built-in models, and the model files in /etc/signage/models. See\n"
		   "signage-model(5) for how to write one.\n",
	.options = OPT(EXPORT),
	.run = run_models,
};

const struct subcommand properties_command = {
	.name = "properties",
	.synopsis = "[PROPERTY]...",
	.summary = "list a model's properties and actions, with their values",
	.details = "\"inferred\" marks what no manual confirms, and \"force\" needs --force.\n",
	.options = OPT(MODEL) | OPT(RIG) | OPT(TARGETS),
	.max_args = ARGS_MAX,
	.run = run_properties,
};
