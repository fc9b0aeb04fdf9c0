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
/* Between attempts on a stalled adapter, each of which the driver logs if it fails */
#define SIGNAGE_REVIVE_MS	100

/*
 * Bound to a CPU, so that one worker starts the requests that fall due together.
 * Frozen during suspend, so that no retry reaches a driver that is asleep.
 */
static struct workqueue_struct *signage_workqueue;

/* Any context */
void signage_line_kick(struct signage_port *port)
{
	queue_work(signage_workqueue, &port->work);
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

static bool signage_is_pty(const struct tty_struct *tty)
{
	return tty->driver->type == TTY_DRIVER_TYPE_PTY;
}

/*
 * On last close the driver shuts down before our close hook runs, and some free
 * what their write() uses. tty_port_close() sets ->closing, calls our flush_buffer
 * hook, shuts down, sets TTY_IO_ERROR, and only then clears ->closing. A pty has
 * nothing to shut down, and sets TTY_IO_ERROR while it still works.
 */
static bool signage_driver_open(struct signage_port *port)
{
	struct tty_struct *tty = port->tty;

	lockdep_assert_held(&port->lock);

	if (READ_ONCE(tty->closing))
		return false;
	/* Pairs with the port's spinlock, taken between the two stores in tty_port_close(). */
	smp_rmb();
	return signage_is_pty(tty) || !tty_io_error(tty);
}

static size_t signage_driver_unsent(struct signage_port *port)
{
	return signage_driver_open(port) ? tty_chars_in_buffer(port->tty) : 0;
}

/* Whether a reply would be heard. If the adapter has stalled, it is revived meanwhile. */
static bool signage_driver_hears(struct signage_port *port)
{
	if (!signage_usb_stalled(port->tty))
		return port->bus.now >= port->revived_ns;

	queue_delayed_work(signage_workqueue, &port->revive, msecs_to_jiffies(SIGNAGE_REVIVE_MS));
	return false;
}

/* Our close hook waits for this, so the tty stays while the lock is dropped. */
static void signage_driver_revive(struct work_struct *work)
{
	struct signage_port *port = container_of(work, struct signage_port, revive.work);
	struct tty_struct *tty;

	if (signage_port_lock_live(port))
		return;
	tty = signage_driver_open(port) ? port->tty : NULL;
	mutex_unlock(&port->lock);
	if (!tty)
		return;

	signage_usb_clear_halt(tty);

	if (signage_port_lock_live(port))
		return;
	if (signage_driver_open(port))
		signage_usb_resume_reading(tty);
	port->revived_ns = ktime_get_ns() + signage_ms_to_ns(SIGNAGE_FULL_POLL_MS);
	mutex_unlock(&port->lock);
}

static long signage_driver_write(struct signage_port *port, const u8 *data, size_t len)
{
	if (!signage_driver_open(port) || !signage_driver_hears(port))
		return 0;
	/* usb-serial cannot flush. Requests must not pile up in it and leave back to back. */
	if (port->clogged && signage_driver_unsent(port))
		return 0;

	port->clogged = false;
	return port->tty->ops->write(port->tty, data, len);
}

/*
 * Left in the driver, a failed request would reach the display long after its caller
 * gave up. A pty holds nothing back, and its flush takes its peer's flip buffer lock.
 */
static void signage_driver_discard(struct signage_port *port)
{
	if (signage_driver_open(port) && !signage_is_pty(port->tty))
		tty_driver_flush_buffer(port->tty);
	port->clogged = true;
}

static void signage_line_write(struct signage_port *port)
{
	struct signage_bus *bus = &port->bus;
	struct tty_struct *tty = port->tty;
	const u8 *data;
	size_t len;

	while ((len = signage_bus_poll(bus, ktime_get_ns(), &data))) {
		long count = signage_driver_write(port, data, len);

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

	deadline = signage_bus_deadline(bus);
	if (signage_bus_blocked(bus))
		deadline = min(deadline, bus->now + signage_ms_to_ns(SIGNAGE_FULL_POLL_MS));
	signage_line_arm(port, deadline);
}

static void signage_line_work(struct work_struct *work)
{
	struct signage_port *port = container_of(work, struct signage_port, work);

	if (signage_port_lock_live(port))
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

	if (result->outcome == SIGNAGE_OUTCOME_SEND_FAILED)
		signage_driver_discard(port);
	signage_call_end(port, req, result);
}

static size_t signage_on_unsent(struct signage_bus *bus)
{
	return signage_driver_unsent(container_of(bus, struct signage_port, bus));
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

/* The port keeps to the longest times that any open file needs. */
void signage_line_set_timing(struct signage_port *port)
{
	struct signage_timing least = { 0 };
	struct signage_file *file;

	lockdep_assert_held(&port->lock);

	list_for_each_entry(file, &port->files, node) {
		least.byte_timeout_ms = max(least.byte_timeout_ms, file->timing.byte_timeout_ms);
		least.gap_ms = max(least.gap_ms, file->timing.gap_ms);
	}
	port->bus.least = least;
}

void signage_line_init(struct signage_port *port)
{
	signage_bus_init(&port->bus, &signage_bus_ops);
	signage_hrtimer_setup(&port->timer, signage_line_timer);
	INIT_WORK(&port->work, signage_line_work);
	INIT_DELAYED_WORK(&port->revive, signage_driver_revive);
	port->armed_ns = SIGNAGE_NEVER;
}

/* The port is dead, so nothing arms the timer, and only the timer can still queue the work. */
void signage_line_stop(struct signage_port *port)
{
	hrtimer_cancel(&port->timer);
	cancel_work_sync(&port->work);
	cancel_delayed_work_sync(&port->revive);
}

int __init signage_lines_init(void)
{
	signage_workqueue = alloc_workqueue("signage", WQ_HIGHPRI | WQ_FREEZABLE, 0);
	return signage_workqueue ? 0 : -ENOMEM;
}

void signage_lines_exit(void)
{
	destroy_workqueue(signage_workqueue);
}
