// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each call is repeated with its first, second, third... slab allocation or copy
 * to or from userspace failing, until it has no more. It must then have done all
 * of its work or none, and kmemleak must find nothing at the end.
 */

#include "../kselftest/genl.h"
#include "../kselftest/module.h"
#include "soak.h"

#define PRINTK_LEVELS	"/proc/sys/kernel/printk"

/* The errno of @call, made with the fault armed */
#define FAILING(call)	(arm(), disarm(call))

static int fail_nth, tty, peer, fd;
static unsigned int nth, out_of_memory;
static bool injected;

static void arm(void)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", nth);
	MUST(pwrite(fail_nth, text, strlen(text), 0));
}

/* A fault that is still armed can hit these calls too, which then uses it up. */
static int disarm(long result)
{
	int error = ERROR_OF(result);
	char left;

	injected = pread(fail_nth, &left, 1, 0) == 1 && left == '0';
	if (pwrite(fail_nth, "0", 1, 0) < 0 && errno != EFAULT)
		fatal("fail-nth: %s", strerror(errno));
	if (error && !injected)
		fatal("a call failed with no fault: %s", strerror(error));

	out_of_memory += error && error != EFAULT;
	return error;
}

/* Whether a listener gets @command, or at least learns that it missed something */
static bool is_told(struct genl_socket *sock, int command)
{
	struct genl_port port;

	return genl_receive(sock, &port) < 0 ? errno == ENOBUFS : port.command == command;
}

static bool switch_ldisc(int number, int command)
{
	struct genl_socket sock;
	bool good;
	int error;

	MUST(genl_open(&sock));
	genl_subscribe(&sock);
	error = FAILING(set_ldisc(tty, number));
	good = error || is_told(&sock, command);
	close(sock.fd);
	if (error)
		MUST(set_ldisc(tty, number));
	return good;
}

static bool try_attach(void)
{
	bool good;

	close(fd);
	MUST(detach(tty));
	good = switch_ldisc(ldisc_number(), SIGNAGE_CMD_ATTACH_NTF);
	fd = node_attach(tty);
	return good && get_info(fd).index == 0;
}

static bool try_detach(void)
{
	bool good = switch_ldisc(N_TTY, SIGNAGE_CMD_DETACH_NTF) && (poll_for(fd, 0, 0) & POLLHUP);

	close(fd);
	fd = node_attach(tty);
	return good;
}

static bool try_open(void)
{
	const char *path = node_path(0);
	int other;

	arm();
	other = open(path, O_RDWR);
	if (disarm(other))
		return true;
	close(fd);
	fd = other;
	return true;
}

static bool try_a_write(void)
{
	return FAILING(try_write(fd, ALL_POWER_ON)) || hears(peer, ALL_POWER_ON);
}

static bool try_a_batch(void)
{
	struct signage_request request = REQUEST(ALL_POWER_ON);
	struct signage_request batch[] = { request, request, request };

	return FAILING(try_submit(fd, batch, 3)) ||
	       hears(peer, join(ALL_POWER_ON, join(ALL_POWER_ON, ALL_POWER_ON)));
}

/* Only the copy of the result can fail after the request has gone out. */
static bool try_a_transaction(void)
{
	__u64 before = get_stats(fd).tx_frames;
	int error = FAILING(try_transact(fd, REQUEST(ALL_POWER_ON), NULL));

	if (get_stats(fd).tx_frames == before)
		return error;
	return error != ENOMEM && hears(peer, ALL_POWER_ON);
}

static bool try_a_read(void)
{
	deliver(fd, peer, POWER_IS_ON);
	return FAILING(call_read(fd)) ? reads(fd, POWER_IS_ON) : !has_records(fd);
}

static bool try_to_collect(void)
{
	struct signage_record records[2];
	int taken;

	submit(fd, REQUEST(ALL_POWER_ON));
	WAIT_UNTIL(has_records(fd));
	deliver(fd, peer, POWER_IS_ON);
	arm();
	taken = try_collect(fd, records, 2, 2);
	if (disarm(taken))
		taken = 0;
	return taken + try_collect(fd, records, 2, 0) == 2 && hears(peer, ALL_POWER_ON);
}

/* Only the sending fails, since that is when the module runs. */
static bool try_netlink(__u16 flags)
{
	struct genl_message query;
	struct genl_socket sock;
	struct genl_port port;
	__u32 index = 0;
	bool good;

	MUST(genl_open(&sock));
	query = genl_message(sock.family, SIGNAGE_CMD_GET_PORT, flags);
	if (!flags)
		genl_put(&query, SIGNAGE_A_INDEX, &index, sizeof(index));
	good = FAILING(genl_send(&sock, &query)) || genl_receive(&sock, &port) == 1 ||
	       errno == ENOMEM || errno == ENOBUFS;
	close(sock.fd);
	return good;
}

static bool try_netlink_get(void)
{
	return try_netlink(0);
}

static bool try_netlink_dump(void)
{
	return try_netlink(NLM_F_DUMP);
}

static void report(const char *name, bool good)
{
	soak_check(good && nth > 2, "%s survives each of %u faults; %u fail it for lack of memory",
		   name, nth - 2, out_of_memory);
}

static void fail_in_turn(const char *name, bool (*attempt)(void))
{
	bool good = true;

	out_of_memory = 0;
	for (nth = 1, injected = true; injected && good; nth++)
		good = attempt() && port_works(fd, peer);
	report(name, good);
}

/* A load that fails must leave nothing registered, and one that succeeds must work. */
static void fail_loading_in_turn(void)
{
	int file = MUST(open(getenv("SIGNAGE_MODULE") ?: "", O_RDONLY));
	bool good = true;

	out_of_memory = 0;
	for (nth = 1, injected = true; injected && good; nth++) {
		if (fd >= 0) {
			close(fd);
			MUST(detach(tty));
			WAIT_UNTIL(!module_unload());
		}
		fd = FAILING(syscall(SYS_finit_module, file, "", 0)) ? -1 : node_attach(tty);
		good = fd >= 0 ? port_works(fd, peer) :
		       ldisc_number() < 0 && !strstr(read_text("/proc/devices"), "signage");
	}
	report("loading", good);
}

int main(void)
{
	char levels[64];

	soak_start();

	/*
	 * vmalloc() prints a call trace when a fault hits it, which the runner would take
	 * for a report. Real ones still fail the run: sanitizers print at a higher level,
	 * a warning taints the kernel, and lockdep turns itself off.
	 */
	snprintf(levels, sizeof(levels), "%.60s", read_text(PRINTK_LEVELS));
	write_text(PRINTK_LEVELS, "4");
	if (!write_text("/sys/kernel/debug/failslab/ignore-gfp-wait", "N"))
		fatal("this kernel has no failslab");
	fail_nth = MUST(open("/proc/thread-self/fail-nth", O_RDWR));
	line_open(NULL, &tty, &peer);
	fd = node_attach(tty);

	fail_in_turn("attach", try_attach);
	fail_in_turn("detach", try_detach);
	fail_in_turn("open", try_open);
	fail_in_turn("write", try_a_write);
	fail_in_turn("submit", try_a_batch);
	fail_in_turn("transact", try_a_transaction);
	fail_in_turn("read", try_a_read);
	fail_in_turn("collect", try_to_collect);
	fail_in_turn("netlink get", try_netlink_get);
	fail_in_turn("netlink dump", try_netlink_dump);
	if (soak_size(true, false))
		fail_loading_in_turn();
	write_text(PRINTK_LEVELS, levels);
	return soak_end();
}
