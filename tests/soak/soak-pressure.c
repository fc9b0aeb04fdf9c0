// SPDX-License-Identifier: GPL-2.0-only
/* Peers and programs that never let up: memory stays bounded, and others keep working. */

#include <glob.h>
#include <limits.h>

#include "soak.h"

/* Well below what the kernel would need to keep what it is offered */
#define GROWTH_MAX_KIB	256
#define PORTS_MAX	256

static long meminfo(const char *name)
{
	return atol(strstr(read_text("/proc/meminfo"), name) + strlen(name));
}

/* A few live objects can pin many slabs that are otherwise empty. That is not growth. */
static long vacant_kib(void)
{
	FILE *slabinfo = fopen("/proc/slabinfo", "r");
	long active, total, size, bytes = 0;
	char row[256];

	if (!slabinfo)
		fatal("/proc/slabinfo: %s", strerror(errno));
	while (fgets(row, sizeof(row), slabinfo))
		if (sscanf(row, "%*s %ld %ld %ld", &active, &total, &size) == 3)
			bytes += (total - active) * size;
	fclose(slabinfo);
	return bytes / 1024;
}

/* Shrinking a cache makes KASAN let go of what was freed. */
static long kernel_kib(const char *names)
{
	char pattern[128];
	glob_t caches;
	size_t i;

	snprintf(pattern, sizeof(pattern), "/sys/kernel/slab/%s/shrink", names);
	if (glob(pattern, GLOB_BRACE, NULL, &caches))
		fatal("this kernel does not list its slab caches");
	for (i = 0; i < caches.gl_pathc; i++)
		write_text(caches.gl_pathv[i], "1");
	globfree(&caches);
	write_text("/proc/sys/vm/stat_refresh", "1");
	return meminfo("Slab:") + meminfo("VmallocUsed:") - vacant_kib();
}

/* What is freed through RCU takes a while to come back, and must not pad a reading. */
static long settled_kib(void)
{
	long last, now = LONG_MAX;

	do {
		last = now;
		sleep_us(200000);
		now = kernel_kib("{kmalloc-*,filp,names_cache,kmemleak_object}");
	} while (now < last - GROWTH_MAX_KIB / 4);
	return now;
}

static void check_growth(long before)
{
	long growth = settled_kib() - before;

	soak_check(growth <= GROWTH_MAX_KIB, "kernel memory grows by %ld KiB meanwhile", growth);
}

/* As a script does it. Returns whether the write was taken. */
static bool write_and_close(int tty, struct frame request)
{
	int fd = node_open(tty, O_WRONLY | O_NONBLOCK);
	int error = ERROR_OF(try_write(fd, request));

	close(fd);
	if (error && error != EAGAIN)
		fatal("write: %s", strerror(error));
	return !error;
}

/* Fills the pty, as a long run of requests would, and then attaches. */
static int attach_clogged(int tty)
{
	static const char filler[1024];

	MUST(fcntl(tty, F_SETFL, O_NONBLOCK));
	do {
		while (write(tty, filler, sizeof(filler)) > 0)
			;
	} while (poll_for(tty, POLLOUT, 200));
	return node_attach(tty);
}

static void peer_never_reads(unsigned int writes)
{
	unsigned int taken = 0, i;
	struct signage_record result;
	int tty, peer, fd;
	long before;

	line_open(NULL, &tty, &peer);
	line_set_speed(tty, B4000000);
	fd = attach_clogged(tty);
	do {
		result = transact(fd, REQUEST(ALL_POWER_ON));
	} while (result.outcome == SIGNAGE_OUTCOME_SENT);
	soak_check(result.outcome == SIGNAGE_OUTCOME_SEND_FAILED,
		   "a request to a peer that never reads fails");

	before = settled_kib();
	for (i = 0; i < writes; i++)
		taken += write_and_close(tty, SET_POWER_ON);
	soak_check(taken <= SIGNAGE_REQUESTS_MAX + get_stats(fd).send_errors,
		   "%u of %u writes by files that close at once are taken", taken, writes);
	check_growth(before);

	result = transact(fd, REQUEST(GET_POWER, .priority = SIGNAGE_PRIORITY_URGENT));
	says(peer, POWER_IS_ON);
	soak_check(result.outcome == SIGNAGE_OUTCOME_SEND_FAILED && reads(fd, POWER_IS_ON),
		   "another file still gets results and frames");
	close(fd);
	line_close(tty, peer);
}

/* Sends noise and reports for ever. NULs keep the noise from swallowing a reply. */
static int babble(int peer)
{
	struct frame noise = { .len = 64 }, nuls = { .len = SIGNAGE_FRAME_MAX };
	struct frame reports = join(join(VOLUME_IS_77, VOLUME_IS_77), VOLUME_IS_77);

	for (;;) {
		random_fill(noise.data, noise.len);
		says(peer, join(noise, join(reports, reports)));
		if (poll_for(peer, POLLIN, 0) && !answers(peer, GET_POWER, join(nuls, POWER_IS_ON)))
			return 0;
	}
}

static unsigned int transact_until(int fd, __u64 rx_bytes)
{
	unsigned int count = 0;

	do {
		MUST(call_transact(fd));
		count++;
	} while (get_stats(fd).rx_bytes < rx_bytes);
	return count;
}

static void peer_never_stops_and_readers_never_read(unsigned int kib)
{
	struct signage_collect batch = {};
	int tty, peer, fd, reader, monitor;
	struct signage_stats stats;
	unsigned int answered;
	pid_t babbler;
	long before;

	line_open(NULL, &tty, &peer);
	fd = node_attach(tty);
	FILTER(fd, .receive = SIGNAGE_RECEIVE_NOTHING);
	reader = node_open(tty, O_RDONLY);
	monitor = node_open(tty, O_RDONLY);
	FILTER(monitor, .receive = SIGNAGE_RECEIVE_MONITOR);

	babbler = start(babble, peer);
	answered = transact_until(fd, 64 * 1024);
	before = settled_kib();
	answered += transact_until(fd, kib * 1024ULL);
	stats = get_stats(fd);
	MUST(ioctl(reader, SIGNAGE_COLLECT, &batch));
	soak_check(batch.lost && poll_for(monitor, POLLPRI, 0),
		   "%u transactions succeed amid %llu KiB; two idle readers lose %llu records",
		   answered, stats.rx_bytes / 1024, stats.dropped);
	check_growth(before);

	MUST(detach(tty));
	soak_check(poll_for(reader, 0, 0) & POLLHUP, "the port detaches in mid-flood");
	stop(babbler);
	close(monitor);
	close(reader);
	close(fd);
	line_close(tty, peer);
}

static void too_many_ports(void)
{
	int ports = 0, tty, peer, last_tty = -1, last_peer = -1;

	for (; ports <= PORTS_MAX; ports++) {
		line_open(NULL, &tty, &peer);
		if (attach(tty))
			break;
		last_tty = tty;
		last_peer = peer;
	}
	soak_check(ports == PORTS_MAX && errno == ENOSPC, "%d ports attach, and no more", ports);

	line_close(last_tty, last_peer);
	soak_check(port_works(node_attach(tty), peer), "another attaches once one has gone");
}

int main(void)
{
	soak_start();
	/* What earlier programs left would otherwise be freed during a test, and hide growth. */
	kernel_kib("*");
	peer_never_reads(soak_size(10000, 1000));
	peer_never_stops_and_readers_never_read(soak_size(4096, 512));
	if (soak_size(true, false))
		too_many_ports();
	soak_check_log();
	return soak_end();
}
