// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The manuals' example frames. */

#include <stdio.h>
#include <string.h>

#include <linux/signage.h>

#include "unit.h"

static struct vector vectors[512];
static size_t num_vectors;

static void load(const char *name, enum signage_framing framing)
{
	char line[512], dir[4], bytes[256], valid[64];
	FILE *file;

	snprintf(line, sizeof(line), "tests/vectors/%s.tsv", name);
	file = fopen(line, "r");
	CHECK(file && fgets(line, sizeof(line), file));

	while (fgets(line, sizeof(line), file)) {
		struct vector *vector;

		CHECK(num_vectors < sizeof(vectors) / sizeof(vectors[0]));
		vector = &vectors[num_vectors++];
		CHECK_INT(sscanf(line, "%3[^\t]\t%255[^\t]\t%63[^\t]\t%159[^\n]", dir, bytes, valid,
				 vector->meaning), 4);
		vector->file = name;
		vector->framing = framing;
		vector->tx = !strcmp(dir, "tx");
		vector->valid = !strcmp(valid, "yes");
		vector->bytes = hex(bytes);
	}
	fclose(file);
}

const struct vector *vector_at(size_t index)
{
	if (!num_vectors) {
		load("sicp", SIGNAGE_FRAMING_SICP);
		load("f-frame", SIGNAGE_FRAMING_F_FRAME);
		load("ascii", SIGNAGE_FRAMING_ASCII);
		load("ascii-noid", SIGNAGE_FRAMING_ASCII_NOID);
		load("popai", SIGNAGE_FRAMING_POPAI);
	}
	if (index >= num_vectors)
		return NULL;

	unit_context("%s: %s", vectors[index].file, vectors[index].meaning);
	return &vectors[index];
}
