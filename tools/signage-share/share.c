// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Works out the shares from the options and the rig. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "share.h"

#define DEFAULT_WAIT_MS	5000

static void gather(struct words *words, const struct sgn_chain *chain, enum sgn_share_key key)
{
	char item[SGN_INI_LINE_MAX];

	for (size_t i = 0; i < chain->members.count; i++) {
		const char *list = chain->members.displays[i]->share.lists[key];

		while (sgn_share_next(&list, item))
			if (!words_have(words, item))
				words_add(words, item);
	}
}

static int take_allowed(struct share *share, const struct options *options,
			struct sgn_problem *problem)
{
	struct words words = { 0 };
	int err = 0;

	words_add_all(&words, &options->allowed);
	if (!words.count)
		gather(&words, share->chain, SGN_SHARE_ALLOW);
	share->allowed = xcalloc(words.count, sizeof(*share->allowed));
	share->num_allowed = words.count;
	for (size_t i = 0; !err && i < words.count; i++)
		err = sgn_prefix_parse(&share->allowed[i], words.each[i], problem);
	words_free(&words);
	return err;
}

static unsigned int rig_wait_ms(const struct sgn_chain *chain)
{
	unsigned int least = 0;

	for (size_t i = 0; i < chain->members.count; i++) {
		unsigned int wait_ms = chain->members.displays[i]->share.wait_ms;

		if (wait_ms)
			least = least ? MIN(least, wait_ms) : wait_ms;
	}
	return least;
}

static int add_share(struct shares *shares, const struct sgn_chain *chain,
		     const struct options *options, struct sgn_problem *problem)
{
	struct share share = { .chain = chain };

	words_add_all(&share.links, &options->links);
	words_add_all(&share.addresses, &options->addresses);
	if (!options_name_ends(options)) {
		gather(&share.links, chain, SGN_SHARE_PTY);
		gather(&share.addresses, chain, SGN_SHARE_TCP);
	}
	if (!share.links.count && !share.addresses.count)
		return 0;

	share.wait_ns = (options->wait_ms ?: rig_wait_ms(chain) ?: DEFAULT_WAIT_MS) * NS_PER_MS;
	shares->each = xgrow(shares->each, shares->count, sizeof(share));
	shares->each[shares->count] = share;
	return take_allowed(&shares->each[shares->count++], options, problem);
}

static int add_chosen(struct shares *shares, const struct options *options,
		      struct sgn_problem *problem)
{
	bool *taken = xcalloc(shares->rig.num_chains, sizeof(*taken));
	struct sgn_display_list chosen;
	int err = sgn_rig_select(&shares->rig, options->names ?: "all", &chosen, problem);

	for (size_t i = 0; !err && i < chosen.count; i++) {
		const struct sgn_chain *chain = chosen.displays[i]->chain;

		if (!taken[chain->index])
			err = add_share(shares, chain, options, problem);
		taken[chain->index] = true;
	}
	free(chosen.displays);
	free(taken);
	return err;
}

static int check_distinct(const struct share *share, const struct share *other,
			  struct sgn_problem *problem)
{
	const char *both = words_common(&share->links, &other->links) ?:
			   words_common(&share->addresses, &other->addresses);

	if (!both)
		return 0;
	return sgn_fail(problem, -EINVAL,
			"%s cannot lead to both %s and %s; "
			"give each port its own in the rig, or choose one display with -t",
			both, other->chain->device, share->chain->device);
}

static int check_absolute(const struct share *share, struct sgn_problem *problem)
{
	const char *device = share->chain->device;
	const char *relative = *device == '/' || strstr(device, "://") ? NULL : device;

	for (size_t i = 0; i < share->links.count; i++)
		if (*share->links.each[i] != '/')
			relative = share->links.each[i];
	if (!relative)
		return 0;
	return sgn_fail(problem, -EINVAL, "--daemon needs an absolute path for %s", relative);
}

static int check(const struct shares *shares, const struct options *options,
		 struct sgn_problem *problem)
{
	if (!shares->count && !options->list)
		return sgn_fail(problem, -EINVAL,
				"nothing to share; give --pty or --tcp, "
				"or put share-pty or share-tcp in the rig");

	for (size_t i = 0; i < shares->count; i++) {
		if (options->daemon && check_absolute(&shares->each[i], problem))
			return -EINVAL;
		for (size_t j = 0; j < i; j++)
			if (check_distinct(&shares->each[i], &shares->each[j], problem))
				return -EINVAL;
	}
	return 0;
}

static int add_display(struct signage_rig *rig, const struct options *options,
		       struct sgn_problem *problem)
{
	struct sgn_rig_entry entry = options->display;

	entry.id = options->has_id ? (int)options->id : sgn_model_default_id(entry.model);
	return sgn_rig_add(rig, &entry, problem);
}

int shares_find(struct shares *shares, const struct options *options, struct sgn_problem *problem)
{
	struct signage_rig *rig = &shares->rig;
	int err;

	if (options->display.device)
		err = add_display(rig, options, problem);
	else
		err = sgn_rig_load(rig, options->rig ?: SGN_RIG_DEFAULT_PATH, problem);
	log_rig_warnings(rig);
	if (err)
		return err;

	sgn_rig_override_timing(rig, &options->timing);
	return add_chosen(shares, options, problem) ?: check(shares, options, problem);
}

void shares_free(struct shares *shares)
{
	for (size_t i = 0; i < shares->count; i++) {
		words_free(&shares->each[i].links);
		words_free(&shares->each[i].addresses);
		free(shares->each[i].allowed);
	}
	free(shares->each);
	sgn_rig_clear(&shares->rig);
}
