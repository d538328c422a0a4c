"""A class on one server: python benchmarks/browser_class.py [--students N] [--rounds N] [--every SECONDS].

Each student is a Chromium window with an election of its own, 6 candidates and 30 voters, and moves a candidate once
a round. The exit status is 1 on any error, on a lost edit or a foreign election, or if the server's memory still
grows by more than 5% over the last third of the rounds.
"""

import argparse
import statistics
import subprocess
import sys
import time

from browser import chromium, open_workload, serve
from workloads import WORKLOADS

MOST_GROWTH = 0.05


class Student:
    def __init__(self, browser, server, seed):
        self.hands = open_workload(browser, server, WORKLOADS["classroom"], seed, width=900, height=560)
        self.errors = []
        self.hands.page.on("pageerror", lambda error: self.errors.append(error.message))
        self.start = self.hands.setup()
        self.hands.page.locator("[data-candidate=c0]").focus()
        self.edit()
        self.step = self.moved()

    def edit(self):
        self.hands.page.keyboard.press("ArrowRight")

    def moved(self):
        return self.hands.positions()["c0"][0] - self.start.candidates[0].position[0]

    def faults(self, edits):
        now = self.hands.setup()
        found = self.errors + self.hands.page.get_by_test_id("stException").all_inner_texts()
        if (now.voters, now.candidates[1:]) != (self.start.voters, self.start.candidates[1:]):
            found.append("The election is not this student's own.")
        if not self.step or self.moved() != self.step * edits:
            found.append(f"{edits} steps of {self.step} moved the candidate by {self.moved()}.")
        self.hands.statuses()  # raises unless the verdicts shown are the engine's
        return found


def megabytes(server):
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(server.pid)])) / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=45)
    parser.add_argument("--every", type=float, default=4.0, help="seconds from one round to the next")
    options = parser.parse_args()
    with serve() as server, chromium() as browser:
        students = [Student(browser, server, seed) for seed in range(options.students)]
        memory, lengths = [megabytes(server)], []
        for _ in range(options.rounds):
            began = time.monotonic()
            for turn, student in enumerate(students, 1):
                student.edit()
                time.sleep(max(began + options.every * turn / len(students) - time.monotonic(), 0))
            memory.append(megabytes(server))
            lengths.append(time.monotonic() - began)
        faults = [fault for student in students for fault in student.faults(options.rounds + 1)]
        faults += [log for log in [server.log.read_text()] if "Traceback" in log]
    thirds = [memory[options.rounds * third // 3] for third in range(4)]
    pace = f"one every {statistics.median(lengths):.1f} s"
    print(f"{options.students} students, {options.rounds} edits each, {pace}: {len(faults)} faults.", *faults, sep="\n")
    print("The server's memory at the start and after each third, in MB:", ", ".join(f"{size:.0f}" for size in thirds))
    return int(bool(faults) or thirds[3] > thirds[2] * (1 + MOST_GROWTH))


if __name__ == "__main__":
    sys.exit(main())
