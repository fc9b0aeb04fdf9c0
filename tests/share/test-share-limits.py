#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Clients that flood, stall, never read or are not allowed."""

import contextlib
import os
import random
import socket
import threading

from stage import (COMPLETED, GET_POWER, GET_POWER_2, POWER_2_IS_ON, POWER_IS_ON, SWITCH_ON, End,
                   Stage, main, same, test)


def flood(client: End, data: bytes) -> None:
    """Writes until no more is taken."""
    os.set_blocking(client.fd, False)
    with contextlib.suppress(BlockingIOError):
        for _ in range(1000):
            os.write(client.fd, data)
        raise AssertionError("it takes input without end")


def is_refused(client: End) -> bool:
    return client.has_input() and not os.read(client.fd, 1)


@test
def bytes_that_are_no_request_never_reach_the_wire(s: Stage) -> None:
    s.start()
    for client in s.open(s.a), s.connect():
        client.send(b"AT\r\n".hex(), "A6 01 00 00 00 03 01 19 BD", COMPLETED, b"801s!001\r".hex())
        s.trip(client)
    assert "A6 01 00 00 00 03 01 19 BD: its checksum is wrong" in s.log()
    assert f"{COMPLETED}: it is no request" in s.log()


@test
def half_a_frame_holds_up_nobody_and_is_given_up(s: Stage) -> None:
    s.start()
    a, b = s.open(s.a), s.open(s.b)
    a.send("A6 01 00 00 00 04 01 18")
    s.trip(b)
    s.await_log("never finished")
    a.send("02 B8")
    s.trip(a)


@test
def a_frame_by_chance_inside_junk_is_not_sent(s: Stage) -> None:
    s.start(model="philips")
    a = s.open(s.a)
    # Power off for group 7, and an unknown code
    a.send("FF 06 01 07 18 01 19", "FF 05 01 00 7E 7A")
    s.trip(a, "05 01 00 19 1D", "06 01 01 19 02 1D")


@test
def random_bytes_are_logged_at_a_bounded_rate_and_harm_nobody(s: Stage) -> None:
    s.start()
    a, b, c = s.open(s.a), s.open(s.b), s.connect()
    rng = random.Random(1)
    junk = bytes(rng.choice([0xA6, 0x21, 0, 0, 0, 1, 3, rng.randrange(256)]) for _ in range(20000))
    writers = [threading.Thread(target=os.write, args=(end.fd, junk)) for end in (a, c)]
    for writer in writers:
        writer.start()
    for _ in range(100):
        s.trip(b)
    for writer in writers:
        writer.join()
    s.trip(a)
    s.trip(c)
    same(len(s.log().splitlines()), 20)


@test
def a_flood_of_requests_gets_one_turn_like_anyone(s: Stage) -> None:
    s.start()
    a, b, c = s.open(s.a), s.open(s.b), s.connect()
    flood(a, bytes.fromhex(GET_POWER) * 1000)
    flood(c, bytes.fromhex(GET_POWER) * 1000)
    s.display.expect(GET_POWER)
    b.send(GET_POWER_2)
    s.settle()
    s.display.send(POWER_IS_ON)
    s.display.answer(GET_POWER, POWER_IS_ON)
    s.display.answer(GET_POWER_2, POWER_2_IS_ON)
    b.expect(POWER_2_IS_ON)


@test
def a_flooder_that_has_gone_leaves_256_frames(s: Stage) -> None:
    s.start()
    a = s.open(s.a)
    a.send(*[SWITCH_ON] * 400)
    s.display.expect(SWITCH_ON)
    a.close()
    s.await_log("too many frames")
    s.settle()
    s.display.send(COMPLETED)
    for _ in range(255):
        s.display.answer(SWITCH_ON, COMPLETED)
    s.trip(s.open(s.a))


@test
def a_client_that_never_reads_loses_whole_frames_and_can_still_send(s: Stage) -> None:
    s.start(model="planar-ps")
    a, b = s.open(s.a), s.open(s.b)
    key = "36 30 31 70 32 45 0D"
    switch_on, accepted = "38 30 31 73 21 30 30 31 0D", "34 30 31 2B 0D"
    s.trip(b, switch_on, accepted)
    for _ in range(2000):
        s.display.send(*[key] * 50)
        b.expect(*[key] * 50)
        if "does not read" in s.log():
            break
    assert "does not read" in s.log()
    a.send(switch_on)
    s.display.answer(switch_on, accepted)
    s.trip(b, switch_on, accepted)
    while a.has_input(0.2):
        a.expect(key)
    s.trip(a, switch_on, accepted)


@test
def a_port_takes_64_clients(s: Stage) -> None:
    s.start()
    clients = [s.connect() for _ in range(64)]
    assert is_refused(s.connect())
    s.trip(clients[63])
    clients[0].close()
    s.settle()
    s.trip(s.connect())


@test
def it_listens_on_loopback_alone_by_default(s: Stage) -> None:
    s.start()
    with socket.socket() as other:
        # This would fail if the port were taken on every address.
        other.bind(("127.0.0.2", s.port))
    s.trip(s.connect())


@test
def only_allowed_addresses_are_served_mapped_or_not(s: Stage) -> None:
    for address in "0", "[::ffff:127.0.0.1]:0":
        s.start("--allow", "127.0.0.8/30,::/0", "--allow", "::ffff:127.0.0.20", tcp=address)
        for source in "127.0.0.1", "127.0.0.7", "127.0.0.12":
            assert is_refused(s.connect(source)), source
        for source in "127.0.0.8", "127.0.0.11", "127.0.0.20":
            s.trip(s.connect(source))
        assert "not among the allowed" in s.log()
        s.stop()


main()
