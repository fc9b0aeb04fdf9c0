// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Runs the bus on a tty: its writes, its clock and its timer.
 *
 * Whoever gives the bus something to do also runs it, so a request goes out in
 * its caller's context and the next one from the receive hook. The worker is
 * only for deadlines and a full driver.
 */

#include <linux/math64.h>

#include "compat.h"
#include "n_signage.h"

/* A write wake-up can be lost, so a full driver is also tried this often. */
#define SIGNAGE_FULL_POLL_MS	50

/* Any context */
void signage_line_kick(struct signage_port *port)
{
	queue_work(system_highpri_wq, &port->work);
}

static enum hrtimer_restart signage_line_timer(struct hrtimer *timer)
{
	signage_line_kick(container_of(timer, struct signage_port, timer));
	return HRTIMER_NORESTART;
}

/*
 * Every received byte moves the byte timeout on. A timer that would merely fire
 * early is therefore left alone, and the worker arms it again.
 */
static void signage_line_arm(struct signage_port *port, u64 deadline)
{
	if (deadline >= KTIME_MAX) {
		if (port->armed_ns != SIGNAGE_NEVER)
			hrtimer_try_to_cancel(&port->timer);
		port->armed_ns = SIGNAGE_NEVER;
	} else if (deadline < port->armed_ns) {
		port->armed_ns = deadline;
		hrtimer_start(&port->timer, ns_to_ktime(deadline), HRTIMER_MODE_ABS);
	}
}

static void signage_line_write(struct signage_port *port)
{
	struct signage_bus *bus = &port->bus;
	struct tty_struct *tty = port->tty;

	while (!port->discard) {
		const u8 *data;
		size_t len = signage_bus_poll(bus, ktime_get_ns(), &data);
		long count;

		if (!len)
			break;

		count = tty->ops->write(tty, data, len);
		if (signage_bus_wrote(bus, count, ktime_get_ns()))
			continue;

		/*
		 * Ask for a wake-up only after a short write, to spare the worker on
		 * every other one. Room may have appeared meanwhile, so write again.
		 */
		if (!signage_bus_blocked(bus) || test_and_set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags))
			break;
	}

	if (!signage_bus_blocked(bus))
		clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
}

/* Lets a live port act on whatever has changed. */
void signage_line_run(struct signage_port *port)
{
	struct signage_bus *bus = &port->bus;
	u64 deadline;

	lockdep_assert_held(&port->lock);

	signage_bus_tick(bus, ktime_get_ns());
	signage_line_write(port);
	if (port->discard) {
		signage_line_kick(port);
		return;
	}

	deadline = signage_bus_deadline(bus);
	if (signage_bus_blocked(bus))
		deadline = min(deadline, bus->now + signage_ms_to_ns(SIGNAGE_FULL_POLL_MS));
	signage_line_arm(port, deadline);
}

/*
 * A pty's flush takes its peer's flip buffer lock, which is held around the
 * peer's receive hook, so the port's lock has to be dropped for it. The tty stays
 * valid because closing it waits for this worker.
 */
static int signage_line_discard(struct signage_port *port)
{
	struct tty_struct *tty = port->tty;
	int err;

	mutex_unlock(&port->lock);
	tty_driver_flush_buffer(tty);

	err = signage_port_lock_live(port);
	if (!err)
		port->discard = false;
	return err;
}

static void signage_line_work(struct work_struct *work)
{
	struct signage_port *port = container_of(work, struct signage_port, work);

	if (signage_port_lock_live(port))
		return;
	if (port->discard && signage_line_discard(port))
		return;

	if (port->armed_ns <= ktime_get_ns())
		signage_line_arm(port, SIGNAGE_NEVER);
	signage_line_run(port);
	mutex_unlock(&port->lock);
}

static void signage_on_done(struct signage_bus *bus, const struct signage_record *result,
			    struct signage_req *req)
{
	struct signage_port *port = container_of(bus, struct signage_port, bus);

	/* Left in the driver, the bytes would reach the display long after the caller gave up. */
	if (result->outcome == SIGNAGE_OUTCOME_SEND_FAILED)
		port->discard = true;
	signage_call_end(port, req, result);
}

static size_t signage_on_unsent(struct signage_bus *bus)
{
	return tty_chars_in_buffer(container_of(bus, struct signage_port, bus)->tty);
}

static const struct signage_bus_ops signage_bus_ops = {
	.record	= signage_on_record,
	.part	= signage_on_part,
	.done	= signage_on_done,
	.unsent	= signage_on_unsent,
};

/* The caller holds termios_rwsem, and the port is live. */
void signage_line_set_speed(struct signage_port *port)
{
	unsigned int baud = tty_get_baud_rate(port->tty);
	u64 bits = tty_get_frame_size(port->tty->termios.c_cflag);
	u32 char_ns = baud ? min_t(u64, div_u64(bits * NSEC_PER_SEC, baud), U32_MAX) : 0;

	mutex_lock(&port->lock);
	port->info.baud = baud;
	port->info.char_ns = char_ns;
	port->bus.char_ns = char_ns;
	mutex_unlock(&port->lock);
}

void signage_line_init(struct signage_port *port)
{
	signage_bus_init(&port->bus, &signage_bus_ops);
	signage_hrtimer_setup(&port->timer, signage_line_timer);
	INIT_WORK(&port->work, signage_line_work);
	port->armed_ns = SIGNAGE_NEVER;
}

/* The port is dead, so nothing arms the timer, and only the timer can still queue the work. */
void signage_line_stop(struct signage_port *port)
{
	hrtimer_cancel(&port->timer);
	cancel_work_sync(&port->work);
}
