# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A pytest plugin that prints TAP."""

import pytest

_reports: list[pytest.TestReport] = []
_count = 0


def _verdict(name: str, faults: list[str]) -> None:
    global _count
    _count += 1
    print(f"{'not ok' if faults else 'ok'} {_count} - {name}", flush=True)
    for line in "\n".join(faults).splitlines():
        print("#", line, flush=True)


def pytest_configure(config: pytest.Config) -> None:
    # The terminal plugin has this option, and pytest needs it to explain a failed comparison.
    config.option.verbose = 0


def pytest_collectreport(report: pytest.CollectReport) -> None:
    if not report.passed:
        _verdict(report.nodeid, [report.longreprtext or report.outcome])


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    _reports.append(report)


def pytest_runtest_logfinish(nodeid: str) -> None:
    _verdict(nodeid.rpartition("/")[2],
             [each.longreprtext or each.outcome for each in _reports if not each.passed])
    _reports.clear()


def pytest_sessionfinish() -> None:
    print(f"1..{_count}")
