// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lifetime of a port: its number, its node, its death and its release. */

#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "n_signage.h"

static dev_t signage_devt;

static struct class signage_class = {
	.name = "signage",
};

/* Ports by index. A port that is not listed, yet or any more, keeps its index with NULL. */
static DEFINE_IDR(signage_ports);
static DEFINE_MUTEX(signage_ports_lock);

static void signage_port_list(int index, struct signage_port *port)
{
	mutex_lock(&signage_ports_lock);
	idr_replace(&signage_ports, port, index);
	mutex_unlock(&signage_ports_lock);
}

/* The first listed port from @index on, with a reference; or NULL */
struct signage_port *signage_port_get_next(int *index)
{
	struct signage_port *port;

	mutex_lock(&signage_ports_lock);
	port = idr_get_next(&signage_ports, index);
	if (port)
		get_device(&port->dev);
	mutex_unlock(&signage_ports_lock);
	return port;
}

/* Takes the port's lock, unless the port is dead. */
int signage_port_lock_live(struct signage_port *port)
{
	mutex_lock(&port->lock);
	if (port->tty)
		return 0;

	mutex_unlock(&port->lock);
	return -ENODEV;
}

int signage_port_config(struct signage_port *port, struct signage_config *config)
{
	int err = signage_port_lock_live(port);

	if (err)
		return err;
	*config = port->bus.config;
	mutex_unlock(&port->lock);
	return 0;
}

static void signage_port_release(struct device *dev)
{
	struct signage_port *port = container_of(dev, struct signage_port, dev);

	mutex_lock(&signage_ports_lock);
	idr_remove(&signage_ports, port->info.index);
	mutex_unlock(&signage_ports_lock);

	mutex_destroy(&port->lock);
	kfree(port);
}

static struct signage_port *signage_port_alloc(struct tty_struct *tty)
{
	struct signage_port *port;
	int index;

	port = kzalloc(sizeof(*port), GFP_KERNEL);
	if (!port)
		return ERR_PTR(-ENOMEM);

	mutex_lock(&signage_ports_lock);
	index = idr_alloc(&signage_ports, NULL, 0, SIGNAGE_PORTS_MAX, GFP_KERNEL);
	mutex_unlock(&signage_ports_lock);
	if (index < 0) {
		kfree(port);
		return ERR_PTR(index);
	}

	mutex_init(&port->lock);
	INIT_LIST_HEAD(&port->files);
	INIT_LIST_HEAD(&port->lockers);
	port->tty = tty;
	port->info.index = index;
	port->info.tty_major = MAJOR(tty_devnum(tty));
	port->info.tty_minor = MINOR(tty_devnum(tty));
	port->info.framings = SIGNAGE_FRAMINGS_ALL;
	strscpy(port->info.tty_name, tty_name(tty), sizeof(port->info.tty_name));
	signage_line_init(port);

	device_initialize(&port->dev);
	/* The serial core removes the parent first, and a "power" group would go missing. */
	device_set_pm_not_required(&port->dev);
	port->dev.class = &signage_class;
	port->dev.parent = tty->dev;
	port->dev.devt = signage_devt + index;
	port->dev.release = signage_port_release;
	cdev_init(&port->cdev, &signage_fops);
	port->cdev.owner = THIS_MODULE;
	return port;
}

/* From here on nothing touches the tty, and every request has its result. */
static void signage_port_kill(struct signage_port *port)
{
	mutex_lock(&port->lock);
	port->tty = NULL;
	signage_bus_abort(&port->bus, ktime_get_ns());
	signage_files_wake(port, EPOLLHUP | EPOLLERR);
	mutex_unlock(&port->lock);

	signage_line_stop(port);
}

struct signage_port *signage_port_create(struct tty_struct *tty)
{
	struct signage_port *port = signage_port_alloc(tty);
	int err;

	if (IS_ERR(port))
		return port;

	/* The set_termios hook is not called at attach. */
	down_read(&tty->termios_rwsem);
	signage_line_set_speed(port);
	up_read(&tty->termios_rwsem);

	err = dev_set_name(&port->dev, "signage%u", port->info.index);
	if (!err)
		err = cdev_device_add(&port->cdev, &port->dev);
	if (err) {
		/* The node can have been opened even so. */
		signage_port_kill(port);
		put_device(&port->dev);
		return ERR_PTR(err);
	}

	signage_port_list(port->info.index, port);
	signage_netlink_notify(port, SIGNAGE_CMD_ATTACH_NTF);
	return port;
}

/* Does not wait for open files, which keep the dead port until they close. */
void signage_port_destroy(struct signage_port *port)
{
	signage_port_kill(port);
	signage_port_list(port->info.index, NULL);
	cdev_device_del(&port->cdev, &port->dev);
	signage_netlink_notify(port, SIGNAGE_CMD_DETACH_NTF);
	put_device(&port->dev);
}

int __init signage_ports_init(void)
{
	int err;

	err = alloc_chrdev_region(&signage_devt, 0, SIGNAGE_PORTS_MAX, "signage");
	if (err)
		return err;

	err = class_register(&signage_class);
	if (err)
		unregister_chrdev_region(signage_devt, SIGNAGE_PORTS_MAX);
	return err;
}

void signage_ports_exit(void)
{
	class_unregister(&signage_class);
	unregister_chrdev_region(signage_devt, SIGNAGE_PORTS_MAX);
	idr_destroy(&signage_ports);
}
