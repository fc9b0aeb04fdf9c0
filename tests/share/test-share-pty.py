#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The ptys as serial ports, and their links."""

import fcntl
import os
import signal
import subprocess
import termios

import serial
from stage import (COMPLETED, GET_POWER, GET_POWER_2, GET_VOLUME, PATIENCE_S, POWER_2_IS_ON,
                   POWER_IS_ON, SWITCH_OFF, SWITCH_ON, VOLUME_IS_LF_CR, Stage, main, same, test,
                   until)

UNPRIVILEGED = ["setpriv", "--bounding-set=-sys_admin"] if os.geteuid() == 0 else []


@test
def pyserial_opens_sets_flushes_and_reads_in_pieces(s: Stage) -> None:
    s.start()
    for settings in {}, {"baudrate": 250000, "stopbits": 2, "rtscts": True, "exclusive": True}:
        with serial.Serial(s.a, timeout=PATIENCE_S, **settings) as port:
            port.baudrate = 19200
            port.reset_input_buffer()
            port.reset_output_buffer()
            port.send_break()
            port.break_condition = False
            port.write(bytes.fromhex(GET_VOLUME))
            port.flush()
            s.display.answer(GET_VOLUME, VOLUME_IS_LF_CR)
            until(lambda: port.in_waiting == 10)
            same(port.read(1) + port.read(7) + port.read(2), bytes.fromhex(VOLUME_IS_LF_CR))
    same(termios.tcgetattr(s.tty.fd)[5], termios.B9600)


@test
def socat_gets_its_reply(s: Stage) -> None:
    s.start()
    for address in f"{s.a},rawer,b9600", f"TCP:127.0.0.1:{s.port}":
        with subprocess.Popen(["socat", "-t", str(PATIENCE_S), "-", f"{address},readbytes=9"],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as socat:
            assert socat.stdin and socat.stdout
            socat.stdin.write(bytes.fromhex(GET_POWER))
            socat.stdin.close()
            s.display.answer(GET_POWER, POWER_IS_ON)
            same(socat.stdout.read(), bytes.fromhex(POWER_IS_ON))


@test
def what_stty_sets_lasts_as_on_a_serial_port(s: Stage) -> None:
    s.start(model="planar-ps")
    subprocess.run(["stty", "-F", s.a, "sane", "-echo", "4800"], check=True)
    s.settle()
    a = s.open(s.a)
    same(termios.tcgetattr(a.fd)[5], termios.B4800)
    a.send("38 30 31 73 21 30 30 31 0D")
    s.display.answer("38 30 31 73 21 30 30 31 0D", "34 30 31 2B 0D")
    a.expect("34 30 31 2B 0A")


@test
def echo_never_sends_a_reply_back(s: Stage) -> None:
    # Here a report is also a valid request.
    s.start(model="philips")
    subprocess.run(["stty", "-F", s.a, "echo", "-echoctl"], check=True)
    a = s.open(s.a)
    s.trip(a, "05 01 00 19 1D", "06 01 01 19 02 1D")
    s.settle()
    s.trip(a, "05 02 00 19 1E", "06 02 01 19 02 1E")


@test
def the_next_opener_gets_no_unread_reply(s: Stage) -> None:
    s.start()
    a = s.open(s.a)
    a.send(SWITCH_ON)
    s.display.answer(SWITCH_ON, COMPLETED)
    assert a.has_input()
    a.close()
    s.settle()
    s.trip(s.open(s.a))


@test
def nor_one_that_is_still_to_come_however_soon_it_opens(s: Stage) -> None:
    s.start()
    a = s.open(s.a)
    a.send(SWITCH_ON)
    s.display.expect(SWITCH_ON)
    s.process.send_signal(signal.SIGSTOP)
    os.waitpid(s.process.pid, os.WUNTRACED)
    a.close()
    a = s.open(s.a)
    a.send(GET_POWER)
    s.display.send(COMPLETED)
    s.process.send_signal(signal.SIGCONT)
    s.display.answer(GET_POWER, POWER_IS_ON)
    a.expect(POWER_IS_ON)


@test
def a_program_may_open_it_anew_for_every_request(s: Stage) -> None:
    s.start()
    for _ in range(500):
        a = s.open(s.a)
        s.trip(a)
        a.close()


@test
def whole_frames_are_sent_after_a_close_and_half_a_frame_is_not(s: Stage) -> None:
    s.start()
    for client in s.open(s.a), s.connect():
        client.send(SWITCH_ON, SWITCH_OFF, "A6 01 00 00 00 04 01 18")
        client.close()
        s.display.answer(SWITCH_ON, COMPLETED)
        s.settle()
        s.display.answer(SWITCH_OFF, COMPLETED)
        s.settle()
    a = s.open(s.a)
    a.send("02 B8")
    s.trip(a)


@test
def one_descriptor_may_read_while_others_come_and_go_to_write(s: Stage) -> None:
    s.start()
    reader = s.open(s.a)
    s.settle()
    for request, reply in (GET_POWER, POWER_IS_ON), (GET_POWER_2, POWER_2_IS_ON):
        writer = s.open(s.a)
        writer.send(request)
        writer.close()
        s.display.answer(request, reply)
    reader.expect(POWER_IS_ON, POWER_2_IS_ON)


@test
def exclusive_use_and_stopped_output_end_with_their_program(s: Stage) -> None:
    for privileged in True, False:
        s.start(through=[] if privileged else UNPRIVILEGED)
        a = s.open(s.a)
        s.trip(a)
        fcntl.ioctl(a.fd, termios.TIOCEXCL)
        termios.tcflow(a.fd, termios.TCOOFF)
        a.close()
        s.settle()
        subprocess.run([*UNPRIVILEGED, "stty", "-F", s.a, "raw"], check=True)
        s.settle()
        a = s.open(s.a)
        os.set_blocking(a.fd, False)
        s.trip(a)
        s.stop()


@test
def links_and_clients_outlast_an_unplugged_adapter(s: Stage) -> None:
    s.start()
    a, c = s.open(s.a), s.connect()
    s.trip(a)
    s.unplug()
    s.await_log("the device is gone")
    a.send(SWITCH_OFF)
    s.await_log(f"dropped {SWITCH_OFF}")
    s.plug()
    s.await_log("can be reached")
    s.trip(a)
    s.trip(c)


@test
def it_starts_before_the_adapter_is_there(s: Stage) -> None:
    s.unplug()
    s.start()
    assert "no such device" in s.log()
    a = s.open(s.a)
    s.plug()
    s.await_log("can be reached")
    s.trip(a)


@test
def it_replaces_the_links_of_a_killed_run_and_removes_them_at_exit(s: Stage) -> None:
    s.start()
    s.process.kill()
    s.process.wait()
    # Somebody else's terminals take over the numbers.
    for fd in *os.openpty(), *os.openpty():
        s.end(fd)
    s.start()
    s.trip(s.open(s.a))
    s.stop()
    same(sorted(os.listdir(s.folder)), ["adapter", "log"])


@test
def it_leaves_what_has_taken_the_place_of_its_link(s: Stage) -> None:
    s.start()
    os.unlink(s.a)
    os.symlink("/dev/null", s.a)
    s.stop()
    same(os.readlink(s.a), "/dev/null")


main()
