// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Models and their properties. */

#include <stdlib.h>
#include <string.h>

#include "base.h"

struct flag_name {
	unsigned int flag;
	const char *name;
};

static const struct flag_name accesses[] = {
	{ SIGNAGE_PROPERTY_READ, "get" },
	{ SIGNAGE_PROPERTY_WRITE, "set" },
	{ SIGNAGE_PROPERTY_ACTION, "do" },
	{ SIGNAGE_PROPERTY_EVENT, "event" },
	{ 0 },
};

static const struct flag_name marks[] = {
	{ SIGNAGE_PROPERTY_DESTRUCTIVE, "force" },
	{ SIGNAGE_PROPERTY_ONCE, "once" },
	{ SIGNAGE_PROPERTY_INFERRED, "inferred" },
	{ SIGNAGE_PROPERTY_SETTING, "setting" },
	{ SIGNAGE_PROPERTY_HEALTH, "health" },
	{ 0 },
};

static void emit_models(const struct signage_model *const *models, size_t count)
{
	struct json_object *root = new_object(), *list = add_json(root, "models", new_array());

	for (size_t i = 0; i < count; i++) {
		const struct signage_model *model = models[i];
		struct json_object *object = append_json(list, new_object());
		int first = 0, last = 0;
		bool has_ids = !signage_model_ids(model, &first, &last);

		add_string(object, "name", sgn_model_reference(model));
		add_string(object, "description", signage_model_description(model));
		add_string(object, "framing", signage_framing_name(signage_model_framing(model)));
		add_number(object, "baud", signage_model_baud(model));
		add_number_if(object, "first_id", has_ids, first);
		add_number_if(object, "last_id", has_ids, last);
		add_number_if(object, "default_id", has_ids, sgn_model_default_id(model));
		add_number(object, "tcp_port", sgn_model_tcp_port(model));
		add_string(object, "file", sgn_model_path(model));
	}
	emit_json(root);
}

void print_models(const struct signage_model *const *models, size_t count)
{
	struct table table = { .columns = 5 };
	char name[SIGNAGE_TEXT_MAX];
	int first, last;

	if (wants_json()) {
		emit_models(models, count);
		return;
	}
	table_add_heads(&table, "model framing baud ids description");
	for (size_t i = 0; i < count; i++) {
		const struct signage_model *model = models[i];

		table_add(&table, "%s", printable(name, sizeof(name), sgn_model_reference(model)));
		table_add(&table, "%s", signage_framing_name(signage_model_framing(model)));
		table_add(&table, "%u", signage_model_baud(model));
		if (signage_model_ids(model, &first, &last))
			table_add(&table, "-");
		else
			table_add(&table, "%d-%d", first, last);
		table_add(&table, "%s", signage_model_description(model));
	}
	table_print(&table);
}

void print_model_file(const struct signage_model *model, const char *text)
{
	struct json_object *root;

	if (!wants_json()) {
		fputs(text, stdout);
		return;
	}
	root = new_object();
	add_string(root, "model", signage_model_name(model));
	add_json(root, "text", must(json_object_new_string(text)));
	emit_json(root);
}

/* The caller frees it. */
static char *values_of(const struct signage_property *property)
{
	size_t size = signage_property_values(property, NULL, 0) + 1;
	char *values = xcalloc(size, 1);

	signage_property_values(property, values, size);
	return values;
}

static struct json_object *new_flags(const struct flag_name *names, unsigned int flags)
{
	struct json_object *list = new_array();

	for (; names->flag; names++)
		if (flags & names->flag)
			append_json(list, new_string(names->name));
	return list;
}

static struct json_object *new_property(const struct signage_property *property)
{
	static const char *const types[] = { "none", "number", "choice", "text" };
	unsigned int flags = signage_property_flags(property);
	struct json_object *object = new_object(), *choices;
	int min = 0, max = 0, step = 0;
	bool is_number = !signage_property_range(property, &min, &max, &step);
	char *values = values_of(property);

	add_string(object, "name", signage_property_name(property));
	add_string(object, "description", signage_property_description(property));
	add_string(object, "type", types[signage_property_type(property)]);
	add_json(object, "access", new_flags(accesses, flags));
	add_json(object, "flags", new_flags(marks, flags));
	add_string(object, "unit", signage_property_unit(property));
	add_number_if(object, "min", is_number, min);
	add_number_if(object, "max", is_number, max);
	add_number_if(object, "step", is_number, step);
	choices = add_json(object, "choices", new_array());
	for (size_t i = 0; signage_property_choice_at(property, i); i++)
		append_json(choices, new_string(signage_property_choice_at(property, i)));
	add_string(object, "form", *values ? values : NULL);
	free(values);
	return object;
}

/* Adds the names to a list that has commas between them. */
static void join_flags(char *text, const struct flag_name *names, unsigned int flags)
{
	for (; names->flag; names++)
		if (flags & names->flag)
			sprintf(text + strlen(text), "%s%s", *text ? "," : "", names->name);
}

static void list_property(struct table *table, const struct signage_property *property)
{
	unsigned int flags = signage_property_flags(property);
	char *values = values_of(property), access[64] = "";

	join_flags(access, accesses, flags);
	join_flags(access, marks, flags & SIGNAGE_PROPERTY_DESTRUCTIVE);
	table_add(table, "%s", signage_property_name(property));
	table_add(table, "%s", access);
	table_add(table, "%s", *values ? values : "-");
	table_add(table, "%s%s", signage_property_description(property),
		  flags & SIGNAGE_PROPERTY_INFERRED ? " (inferred)" : "");
	free(values);
}

void print_properties(const struct signage_model *model,
		      const struct signage_property *const *properties, size_t count)
{
	struct table table = { .columns = 4 };
	struct json_object *root, *list;

	if (!wants_json()) {
		table_add_heads(&table, "property access values description");
		for (size_t i = 0; i < count; i++)
			list_property(&table, properties[i]);
		table_print(&table);
		return;
	}
	root = new_object();
	add_string(root, "model", signage_model_name(model));
	list = add_json(root, "properties", new_array());
	for (size_t i = 0; i < count; i++)
		append_json(list, new_property(properties[i]));
	emit_json(root);
}
