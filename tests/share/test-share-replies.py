#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Who gets which frames, and when."""

import termios
import time

from stage import (CANCELLED, COMPLETED, GET_POWER, GET_POWER_2, GET_VOLUME, POWER_2_IS_ON,
                   POWER_IS_OFF, POWER_IS_ON, SWITCH_OFF, SWITCH_ON, VOLUME_IS_LF_CR, Stage, main,
                   same, test)

# Longer than the pause that shows a client to have moved on
GIVING_UP_S = 0.5


@test
def each_client_gets_its_own_reply_and_one_request_is_on_the_wire(s: Stage) -> None:
    s.start()
    a, b, c = s.open(s.a), s.open(s.b), s.connect()
    for client, request in (a, SWITCH_ON), (b, SWITCH_OFF), (c, GET_POWER):
        client.send(request)
        s.settle()
    s.display.expect(SWITCH_ON)
    assert not s.display.has_input(0)
    s.display.send(COMPLETED)
    s.display.answer(SWITCH_OFF, CANCELLED)
    s.display.answer(GET_POWER, POWER_IS_ON)
    a.expect(COMPLETED)
    b.expect(CANCELLED)
    c.expect(POWER_IS_ON)
    for client in a, b, c:
        s.trip(client, GET_VOLUME, VOLUME_IS_LF_CR)


@test
def frames_may_come_a_byte_at_a_time_or_several_at_once(s: Stage) -> None:
    s.start()
    for client in s.open(s.a), s.connect():
        for byte in GET_POWER.split():
            client.send(byte)
            time.sleep(0.005)
        s.display.answer(GET_POWER, POWER_IS_ON)
        client.expect(POWER_IS_ON)
        client.send(SWITCH_OFF, GET_POWER, GET_POWER_2)
        s.display.answer(SWITCH_OFF, COMPLETED)
        s.display.answer(GET_POWER, POWER_IS_OFF)
        s.display.answer(GET_POWER_2, POWER_2_IS_ON)
        client.expect(COMPLETED, POWER_IS_OFF, POWER_2_IS_ON)


@test
def an_acknowledgment_ahead_of_a_report_goes_to_the_asker_alone(s: Stage) -> None:
    s.start()
    a, b = s.open(s.a), s.open(s.b)
    a.send(GET_POWER)
    s.display.expect(GET_POWER)
    b.send(SWITCH_OFF)
    s.display.send(COMPLETED)
    s.settle()
    s.display.send(POWER_IS_ON)
    s.display.answer(SWITCH_OFF, CANCELLED)
    a.expect(COMPLETED, POWER_IS_ON)
    b.expect(CANCELLED)


@test
def a_frame_that_no_table_knows_gets_all_its_replies(s: Stage) -> None:
    s.start("--timeout", "1s")
    s.trip(s.open(s.a), "A6 01 00 00 00 04 01 7E 01 DD", COMPLETED, "21 01 00 00 04 01 7E 2A 71")


@test
def a_broadcast_awaits_no_reply(s: Stage) -> None:
    s.start("--timeout", "60s")
    a = s.open(s.a)
    a.send("A6 00 00 00 00 04 01 18 02 B9")
    s.display.expect("A6 00 00 00 00 04 01 18 02 B9")
    s.trip(a)


@test
def a_display_may_answer_as_id_0(s: Stage) -> None:
    s.start("-i", "0")
    s.trip(s.open(s.a), "A6 00 00 00 00 03 01 19 BD", "21 00 00 00 04 01 19 02 3F")


@test
def replies_in_parts_go_to_the_asker_alone(s: Stage) -> None:
    s.start("--timeout", "1s", model="popai")
    a, b = s.open(s.a), s.open(s.b)
    s.trip(a, "02 00 01 01 FE 01 01 01 03",
           "02 00 01 04 00 03 01 01 03", "02 00 01 04 00 04 01 32 03")
    s.trip(b, "02 00 00 01 00 03 01 01 03", "02 00 01 02 00 03 00 03", "02 00 02 02 00 03 00 03")
    s.display.send("02 00 02 04 00 04 01 33 03")
    a.expect("02 00 02 04 00 04 01 33 03")
    b.expect("02 00 02 04 00 04 01 33 03")


@test
def an_event_goes_to_every_client_even_one_that_never_wrote(s: Stage) -> None:
    s.start(model="planar-ps")
    clients = s.open(s.a), s.open(s.b), s.connect()
    s.settle()
    s.display.send(b"401+\r601p2E\r".hex(" "))
    for client in clients:
        client.expect("36 30 31 70 32 45 0D")


@test
def a_reply_after_the_timeout_goes_to_nobody(s: Stage) -> None:
    s.start("--timeout", "500ms")
    a, b = s.open(s.a), s.open(s.b)
    a.send(SWITCH_ON)
    s.display.expect(SWITCH_ON)
    b.send(SWITCH_OFF)
    # The fence shows that the first was sent only once, and that nobody waits for its debt.
    s.display.answer(GET_POWER, COMPLETED, POWER_IS_ON)
    s.display.answer(SWITCH_OFF, CANCELLED)
    b.expect(CANCELLED)
    s.trip(a, GET_POWER_2, POWER_2_IS_ON)
    assert "display 1: no reply" in s.log()


@test
def a_reply_that_others_delayed_is_withheld_once_the_client_has_moved_on(s: Stage) -> None:
    s.start()
    a, b = s.open(s.a), s.connect()
    a.send(GET_POWER_2)
    s.display.expect(GET_POWER_2)
    b.send(SWITCH_ON)
    time.sleep(2 * GIVING_UP_S)
    b.send(SWITCH_OFF)
    s.settle()
    s.display.send(POWER_2_IS_ON)
    s.display.answer(SWITCH_ON, COMPLETED)
    s.display.answer(SWITCH_OFF, CANCELLED)
    b.expect(CANCELLED)
    assert f"withheld {COMPLETED}" in s.log()


@test
def flushing_its_input_also_shows_that_it_has_moved_on(s: Stage) -> None:
    s.start()
    a, b = s.open(s.a), s.open(s.b)
    a.send(GET_POWER_2)
    s.display.expect(GET_POWER_2)
    b.send(SWITCH_ON)
    time.sleep(2 * GIVING_UP_S)
    termios.tcflush(b.fd, termios.TCIFLUSH)
    s.display.send(POWER_2_IS_ON)
    s.display.answer(SWITCH_ON, COMPLETED)
    s.await_log("withheld")
    s.trip(b)


@test
def a_reply_that_only_the_display_delayed_comes_as_on_a_cable(s: Stage) -> None:
    s.start()
    a = s.open(s.a)
    a.send(SWITCH_ON)
    s.display.expect(SWITCH_ON)
    time.sleep(GIVING_UP_S)
    a.send(GET_POWER)
    time.sleep(GIVING_UP_S)
    s.display.send(COMPLETED)
    s.display.answer(GET_POWER, POWER_IS_ON)
    a.expect(COMPLETED, POWER_IS_ON)


@test
def a_frame_that_gets_no_turn_in_time_is_never_sent(s: Stage) -> None:
    s.start("--max-wait", "500ms")
    a, b = s.open(s.a), s.open(s.b)
    a.send(GET_POWER_2)
    s.display.expect(GET_POWER_2)
    b.send(SWITCH_OFF, SWITCH_ON)
    s.await_log(f"dropped {SWITCH_ON}: the line was not free")
    s.display.send(POWER_2_IS_ON)
    a.expect(POWER_2_IS_ON)
    s.trip(b)


@test
def nor_is_one_whose_twin_from_another_client_is_on_the_wire(s: Stage) -> None:
    s.start("--max-wait", "2s")
    a, b, c = s.open(s.a), s.open(s.b), s.connect()
    a.send(GET_POWER_2)
    s.display.expect(GET_POWER_2)
    for client in c, b:
        client.send(SWITCH_OFF)
        s.settle()
    s.display.send(POWER_2_IS_ON)
    s.display.expect(SWITCH_OFF)
    s.await_log(f"{s.b}: dropped {SWITCH_OFF}: the line was not free")
    s.display.send(COMPLETED)
    c.expect(COMPLETED)
    s.trip(b)


@test
def the_next_client_does_not_get_what_is_owed_to_the_last(s: Stage) -> None:
    s.start("--timeout", "500ms")
    first = s.connect()
    first.send(SWITCH_ON)
    first.close()
    s.display.expect(SWITCH_ON)
    s.await_log("no reply")
    second = s.connect()
    second.send(SWITCH_OFF)
    s.display.answer(GET_POWER, COMPLETED, POWER_IS_ON)
    s.display.answer(SWITCH_OFF, CANCELLED)
    second.expect(CANCELLED)


@test
def a_chain_of_two_models_takes_the_frames_of_both(s: Stage) -> None:
    with open(f"{s.folder}/rig", "w") as rig:
        rig.write(f"[defaults]\ndevice = {s.adapter}\nbaud = 9600\n"
                  "[x]\nmodel = iiyama-lh54\n[y]\nmodel = planar-ps\nid = 2\n")
    s.start("-r", rig.name)
    a = s.open(s.a)
    s.trip(a, "38 30 32 73 21 30 30 31 0D", "34 30 32 2B 0D")
    s.trip(a)
    same(s.log(), "")


main()
