// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "common/json.h"
#include "request.h"
#include "util/text.h"

#define JSON_DEPTH_MAX	4
#define JSON_FORM	"{\"value\": \"on\", \"id\": \"1\"}"

/* NULL unless it is a whole number, or a string without a NUL. */
static char *copy_scalar(struct json_object *value)
{
	const char *text = json_object_get_string(value);

	if (json_object_is_type(value, json_type_int) ||
	    (json_object_is_type(value, json_type_string) &&
	     strlen(text) == (size_t)json_object_get_string_len(value)))
		return xstrdup(text);
	return NULL;
}

static bool is_good_id(const char *id)
{
	size_t len = 0;

	while (id && isprint((unsigned char)id[len]))
		len++;
	return len && !id[len] && len <= REQUEST_ID_MAX;
}

static int take_members(struct request *request, struct json_object *object,
			struct sgn_problem *problem)
{
	struct json_object *id = NULL, *value = NULL;
	int known = json_object_object_get_ex(object, "id", &id) +
		    json_object_object_get_ex(object, "value", &value);

	request->id = copy_scalar(id);
	if (id && !is_good_id(request->id)) {
		free(request->id);
		request->id = NULL;
		return sgn_fail(problem, -EINVAL,
				"bad \"id\"; give a whole number, or 1-%d printable ASCII characters",
				REQUEST_ID_MAX);
	}
	if (known != json_object_object_length(object))
		return sgn_fail(problem, -EINVAL,
				"the payload has an unknown key; write " JSON_FORM);

	request->value = copy_scalar(value);
	if (!request->value)
		return sgn_fail(problem, -EINVAL,
				"\"value\" must be a string or a whole number; write " JSON_FORM);
	return 0;
}

static int parse_json(struct request *request, const char *text, struct sgn_problem *problem)
{
	struct json_tokener *tokener = must(json_tokener_new_ex(JSON_DEPTH_MAX));
	struct json_object *object;
	int err;

	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
	object = json_tokener_parse_ex(tokener, text, strlen(text) + 1);
	if (object)
		err = take_members(request, object, problem);
	else
		err = sgn_fail(problem, -EINVAL, "the payload is bad JSON (%s); write " JSON_FORM,
			       json_tokener_error_desc(json_tokener_get_error(tokener)));
	json_object_put(object);
	json_tokener_free(tokener);
	return err;
}

static int parse_payload(struct request *request, const char *payload, size_t len,
			 struct sgn_problem *problem)
{
	char buffer[REQUEST_PAYLOAD_MAX + 1] = "";
	const char *text;

	if (len > REQUEST_PAYLOAD_MAX)
		return sgn_fail(problem, -E2BIG, "the payload is longer than %d bytes",
				REQUEST_PAYLOAD_MAX);
	if (len)
		memcpy(buffer, payload, len);
	if (strlen(buffer) != len)
		return sgn_fail(problem, -EINVAL, "the payload has a NUL; send UTF-8 text");

	text = sgn_trim(buffer);
	if (*text == '{')
		return parse_json(request, text, problem);
	request->value = xstrdup(text);
	return 0;
}

int request_parse(struct request *request, const char *levels, const void *payload, size_t len,
		  struct sgn_problem *problem)
{
	const char *first = strchr(levels, '/'), *second = first ? strchr(first + 1, '/') : NULL;

	if (!second || strcmp(second, "/set"))
		return sgn_fail(problem, -EINVAL, "the topic must end in DISPLAY/PROPERTY/set");
	request->names = must(strndup(levels, first - levels));
	request->property = must(strndup(first + 1, second - first - 1));

	if (parse_payload(request, payload, len, problem))
		return -EINVAL;
	/* Over MQTT 3.1.1, clearing a retained command looks like this. */
	if (!*request->value)
		return sgn_fail(problem, -EINVAL,
				"the value is empty; give one, or \"press\" for an action that takes none");
	return 0;
}

void request_free(struct request *request)
{
	free(request->names);
	free(request->property);
	free(request->value);
	free(request->id);
}
