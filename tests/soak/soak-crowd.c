// SPDX-License-Identifier: GPL-2.0-only
/* Many processes share one chain, whose line misbehaves. */

#include "chain.h"

#define CLIENTS		32
#define BATCH_MAX	8

/* The results of one request, as its client got them */
struct receipt {
	__u8 results, outcome, attempts;
	__u32 answered_by;
};

static struct receipt *receipts;
static unsigned int *next_serial, *num_ended;
static unsigned int total, client;

static int take_requests(struct signage_request *requests, int wanted)
{
	unsigned int first = __atomic_fetch_add(next_serial, wanted, __ATOMIC_RELAXED);
	int count;

	for (count = 0; count < wanted && first + count < total; count++) {
		requests[count] = chain_request(first + count);
		requests[count].priority = random_below(8) ? 0 : random_below(3);
	}
	return count;
}

/* @result must be for one of the @count requests from @first on. */
static void note_result(const struct signage_record *result, __u64 first, int count)
{
	struct receipt *receipt;

	if (result->type != SIGNAGE_RECORD_RESULT || result->cookie - first >= (__u64)count)
		fatal("client %u got a record that is not its own", client);

	receipt = &receipts[result->cookie];
	receipt->results++;
	receipt->outcome = result->outcome;
	receipt->attempts = result->attempts;
	receipt->answered_by = result->len ? chain_serial(result) : 0;
	__atomic_fetch_add(num_ended, 1, __ATOMIC_RELEASE);
}

/* Even clients make one blocking call at a time, and odd ones submit batches. */
static int run_client(int fd)
{
	struct signage_request requests[BATCH_MAX];
	struct signage_record results[BATCH_MAX];
	int count, i;

	random_stream(1 + client);
	while ((count = take_requests(requests, client % 2 ? 1 + random_below(BATCH_MAX) : 1))) {
		if (client % 2) {
			MUST(try_submit(fd, requests, count));
			count = MUST(try_collect(fd, results, BATCH_MAX, count));
		} else {
			results[0] = transact(fd, requests[0]);
		}
		for (i = 0; i < count; i++)
			note_result(&results[i], requests[0].cookie, count);
	}
	return 0;
}

static bool is_right(const struct receipt *receipt, const struct fate *fate)
{
	if (receipt->attempts != fate->attempts)
		return false;
	if (receipt->outcome == SIGNAGE_OUTCOME_TIMEOUT)
		return chain_may_time_out(fate) && !fate->outcome;
	return receipt->outcome == fate->outcome && receipt->answered_by == fate->answered_by;
}

/* Counts the refusals in @injected. */
static void check_results(const struct fate *fates, const int *files,
			  struct signage_stats *injected)
{
	unsigned int once = 0, right = 0, spare = 0, i;

	for (i = 0; i < total; i++) {
		once += receipts[i].results == 1;
		right += is_right(&receipts[i], &fates[i]);
		injected->refused += fates[i].outcome == SIGNAGE_OUTCOME_REFUSED;
	}
	for (i = 0; i < CLIENTS; i++)
		spare += has_records(files[i]);

	soak_check(once == total && !spare, "%u of %u requests from %d processes get one result",
		   once, total, CLIENTS);
	soak_check(right == total, "%u results say what happened on the wire", right);
}

#define CHECK_COUNTER(name)								\
	soak_check(counted.name == injected->name, #name ": %llu injected, %llu counted",	\
		   injected->name, counted.name)

static void check_counters(int fd, const struct signage_stats *injected)
{
	struct signage_stats counted;

	/* The last bytes may be a corrupt frame, which nothing else waits for. */
	WAIT_UNTIL(get_stats(fd).rx_bytes >= injected->rx_bytes);
	counted = get_stats(fd);
	CHECK_COUNTER(tx_frames);
	CHECK_COUNTER(tx_bytes);
	CHECK_COUNTER(rx_frames);
	CHECK_COUNTER(rx_bytes);
	CHECK_COUNTER(rejected_bytes);
	CHECK_COUNTER(checksum_errors);
	CHECK_COUNTER(malformed);
	CHECK_COUNTER(timeouts);
	CHECK_COUNTER(retries);
	CHECK_COUNTER(refused);
	CHECK_COUNTER(late);
	soak_check(!memcmp(&counted, injected, sizeof(counted)), "the other counters stay at zero");
}

static void check_faults(const struct chain_totals *totals)
{
	unsigned int fault, kinds = 0;

	for (fault = 1; fault < NUM_FAULTS; fault++)
		kinds += totals->faults[fault] > 0;
	soak_check(kinds == NUM_FAULTS - 1, "%u requests met %u kinds of fault, and none overlap",
		   total - totals->faults[FAULT_NONE], kinds);
	soak_check(totals->overdue && totals->fences,
		   "%u replies came after the guard time, %u fences went out, and no credit is wrong",
		   totals->overdue, totals->fences);
	printf("# %u replies were held up for over 3 s, and ended another request\n",
	       totals->beyond_limit);
}

int main(void)
{
	int tty, peer, monitor, files[CLIENTS];
	struct chain_totals totals;
	pid_t clients[CLIENTS];
	struct fate *fates;

	soak_start();
	total = soak_size(100000, 1000);
	fates = chain_plan(total);
	receipts = map_shared(total * sizeof(*receipts));
	next_serial = map_shared(sizeof(*next_serial));
	num_ended = map_shared(sizeof(*num_ended));

	line_open(NULL, &tty, &peer);
	monitor = node_attach(tty);
	CONFIGURE(monitor, guard_ms, CHAIN_GUARD_MS);
	FILTER(monitor, .receive = SIGNAGE_RECEIVE_MONITOR);
	for (client = 0; client < CLIENTS; client++) {
		files[client] = node_open(tty, O_RDWR);
		FILTER(files[client], .receive = SIGNAGE_RECEIVE_NOTHING);
		clients[client] = start(run_client, files[client]);
	}

	totals = chain_play(monitor, peer, num_ended);
	for (client = 0; client < CLIENTS; client++)
		if (finish(clients[client]))
			fatal("client %u failed", client);

	check_results(fates, files, &totals.stats);
	check_faults(&totals);
	check_counters(monitor, &totals.stats);
	soak_check_log();
	return soak_end();
}
