# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Measures the module, the tools and their rivals, and prints each figure beside its target.

With the argument "python", it measures only the Python package.
"""

import os
import sys

import measure

LINE_BYTE_NS = 10 / 115200 * 1e9


def row(what: str, value: float, target: str, detail: str = "") -> None:
    """The target is a comparison, such as "<= 1.05"."""
    relation, limit = target.split()
    met = {"<=": value <= float(limit), "<": value < float(limit), ">=": value >= float(limit)}
    print(f"{what:<52}{value:>8.3f}  {target:<8} {'met' if met[relation] else 'MISSED'}")
    if detail:
        print(f"    {detail}")


def rivals(f: measure.Figures, what: str, digits: int) -> str:
    return "N_TTY: " + ", ".join(f"{name} {f[f'{name}.{what}']:.{digits}f}"
                                 for name in ("default", "tuned", "vmin"))


def transaction(f: measure.Figures) -> None:
    row("get-power round trip / wire time, median", f["module.trip"], "<= 1.05",
        f"{rivals(f, 'trip', 3)}; pyserial: default {f['pyserial.default']:.3f}, "
        f"tuned {f['pyserial.tuned']:.3f}")
    row("system calls per transaction", max(f["module.calls"], f["long.calls"]), "<= 1",
        rivals(f, "calls", 1))
    row("wake-ups of the caller per transaction",
        max(f["module.wakeups"], f["long.wakeups"]), "<= 1", rivals(f, "wakeups", 1))
    row("guest CPU per transaction / tuned N_TTY", f["module.cpu_us"] / f["tuned.cpu_us"], "<= 0.5",
        f"microseconds: module {f['module.cpu_us']:.0f}; {rivals(f, 'cpu_us', 0)}\n"
        f"    floor / tuned N_TTY: {f['floor.cpu_us'] / f['tuned.cpu_us']:.3f}\n"
        f"    context switches: module {f['module.switches']:.1f}; {rivals(f, 'switches', 1)}")


def shared_pty(f: measure.Figures) -> None:
    row("round trip through a shared pty / wire time, median", f["share.trip"], "<= 1.08",
        f"the module alone, in the same run: {f['share.direct']:.3f}")


def rigs(f: measure.Figures) -> None:
    row("sweep of 25 displays / wire time", f["sweep.module"], "<= 1.05",
        f"N_TTY: vmin {f['sweep.vmin']:.3f}")
    row("submits per sweep", f["sweep.submits"], "<= 1")
    row("8 ports at once / one port", f["ports.ratio"], "<= 1.15")
    row("spread of --sync over 8 ports in characters, p95", f["sync.p95"], "< 1",
        f"median {f['sync.median']:.3f}")
    row("transactions ahead of an urgent command, most", f["urgent.ahead"], "<= 1",
        f"longest wait / wire time {f['urgent.wait']:.3f}")
    row("throughput of 8 programs / one program", f["crowd.throughput"], ">= 0.95")
    row("wrong answers among 8 programs", f["crowd.wrong"], "<= 0",
        f"N_TTY: {f['crowd.rival_wrong']:.0f} of {f['crowd.total']:.0f}")


def resources(f: measure.Figures) -> None:
    row("timers and wake-ups of an idle port", f["idle.timers"] + f["idle.wakeups"], "<= 0",
        f"of a port that waits for a reply: {f['waiting.timers']:.0f} and "
        f"{f['waiting.wakeups']:.0f}")
    row("kernel KiB per port", f["memory.port_kib"], "<= 16")
    row("kernel KiB per open file, queues full", f["memory.file_kib"], "<= 32")


def host(f: measure.Figures) -> None:
    row("parser on its worst input / 115200 baud",
        LINE_BYTE_NS / max(f["parser.default_ns"], f["parser.classic_ns"]), ">= 100",
        f"default framings alone: {LINE_BYTE_NS / f['parser.default_ns']:.0f}")
    row("signagectl get power on TCP / Python", f["start.signagectl_ms"] / f["start.python_ms"],
        "<= 0.2", f"{f['start.signagectl_ms']:.2f} ms against {f['start.python_ms']:.2f} ms")
    for what, unit in (("time", "ms"), ("memory", "kib")):
        large, small = f[f"rig.1000_{unit}"], f[f"rig.100_{unit}"]
        row(f"rig of 1,000 / rig of 100, {what}", large / small, "<= 11",
            f"{large:.1f} against {small:.1f} {unit.replace('kib', 'KiB')}")


def sharing(f: measure.Figures) -> None:
    row("8 programs on a one-connection display: wrong or failed", f["turns.wrong"], "<= 0",
        "of 1,000")
    for where, name in (("on TCP", "start"), ("on a tty", "lone")):
        now, then = f[f"{name}.signagectl_ms"], f[f"{name}.release_ms"]
        row(f"a lone signagectl get {where} / the first release", now / then, "<= 1.1",
            f"{now:.2f} ms against {then:.2f} ms")


def large_rigs(f: measure.Figures) -> None:
    row("chain of 20,000 / chain of 10,000, CPU", f["chain.20000_s"] / f["chain.10000_s"], "<= 2.5",
        f"{f['chain.20000_s']:.2f} s against {f['chain.10000_s']:.2f} s")
    row("MB for status --all of 10,000 missing ports", f["missing.kib"] * 1024 / 1e6, "< 200")


def python() -> None:
    for where, f in (("module in the guest", measure.python_in_guest()),
                     ("pty on the host", measure.python_on_host())):
        row(f"Python / C per transaction, {where}", f["python_ms"] / f["c_ms"], "<= 1.05",
            f"{f['python_ms']:.2f} ms against {f['c_ms']:.2f} ms; "
            f"asyncio / C: {f['aio_ms'] / f['c_ms']:.3f}")


def main() -> None:
    if sys.argv[1:] == ["share"]:
        shared_pty(measure.guest("share"))
        return
    print(f"Simulated displays, emulated UARTs. {os.cpu_count()} cores, "
          f"load {os.getloadavg()[0]:.1f}. This takes about four minutes.", flush=True)
    figures = measure.guest()
    transaction(figures)
    shared_pty(figures)
    rigs(figures)
    resources(figures)
    python()
    start_up = measure.start_up()
    host(measure.parser() | start_up | measure.scale())
    sharing(start_up | measure.lone_on_tty() | measure.turns())
    large_rigs(measure.long_chain() | measure.missing_ports())


if __name__ == "__main__":
    if sys.argv[1:] == ["python"]:
        python()
    else:
        main()
