"""A class on one server: python benchmarks/browser_class.py [--students N] [--rounds N] [--seconds S].

Each student is a Chromium window with an election of its own, 6 candidates and 30 voters. In each round all drag a
candidate at once, and then drop it. The exit status is 1 on any error, on a lost edit, a foreign election or a last
verdict that is not the engine's, or if the server's memory still grows by more than 5% over the last third.
"""

import argparse
import subprocess
import sys
import time

from browser import chromium, open_workload, serve
from workloads import WORKLOADS

MOST_GROWTH = 0.05
DRAGGED = "[data-candidate=c0]"

# Playwright moves one mouse at a time, so once it has pressed, each page moves its own pointer ten times a second.
_CIRCLE = """([x, y]) => {
    let step = 0;
    window.circling = setInterval(() => {
        const [clientX, clientY] = [x + 30 * Math.cos(++step / 3), y + 30 * Math.sin(step / 3)];
        const move = new PointerEvent('pointermove', {pointerId: window.pressed, clientX, clientY});
        document.querySelector('.pw-canvas').dispatchEvent(move);
    }, 100);
}"""
_STOP = "() => (clearInterval(window.circling), Number(document.querySelector('.pw-explorer').dataset.updates))"


class Student:
    def __init__(self, browser, server, seed):
        self.hands = open_workload(browser, server, WORKLOADS["classroom"], seed, width=900, height=560)
        self.page, self.errors, self.updates = self.hands.page, [], 0
        self.page.on("pageerror", lambda error: self.errors.append(error.message))
        self.page.evaluate("addEventListener('pointerdown', event => window.pressed = event.pointerId, true)")
        self.start = self.hands.setup()

    def press(self, step):
        """Take hold of the candidate, in order to drop it `step` further along the first issue."""
        self.grip = self.hands.middle(DRAGGED)
        self.goal, self.wanted = self.hands.shifted(self.grip, step), self.position() + step
        self.page.mouse.move(*self.grip)
        self.page.mouse.down()

    def drag(self):
        self.page.evaluate(_CIRCLE, self.grip)

    def drop(self):
        self.updates += self.page.evaluate(_STOP)
        self.page.mouse.move(*self.goal)
        self.page.mouse.up()

    def position(self):
        return float(self.hands.positions()["c0"][0])

    def faults(self):
        now = self.hands.setup()
        found, self.errors = self.errors + self.page.get_by_test_id("stException").all_inner_texts(), []
        if (now.voters, now.candidates[1:]) != (self.start.voters, self.start.candidates[1:]):
            found.append("The election is not this student's own.")
        if abs(self.position() - self.wanted) > 0.1:
            found.append(f"The candidate was dropped at {self.wanted:.2f}, and is at {self.position():.2f}.")
        self.hands.statuses()  # raises unless the verdicts shown are the engine's
        return found


def megabytes(server):
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(server.pid)])) / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=6)
    parser.add_argument("--seconds", type=float, default=3.0, help="for which all are dragging at once in a round")
    options, faults = parser.parse_args(), []
    with serve() as server, chromium() as browser:
        students = [Student(browser, server, seed) for seed in range(options.students)]
        memory = [megabytes(server)]
        for number in range(options.rounds):
            for student in students:
                student.press((-1) ** number)
            for student in students:
                student.drag()
            time.sleep(options.seconds)
            for student in students:
                student.drop()
            faults += [fault for student in students for fault in student.faults()]
            memory.append(megabytes(server))
        faults += [log for log in [server.log.read_text()] if "Traceback" in log]
    thirds = [memory[options.rounds * third // 3] for third in range(4)]
    updates = sum(student.updates for student in students)
    print(f"{options.students} students, {options.rounds} drags each: {len(faults)} faults.", *faults, sep="\n")
    print(f"Exact updates during the drags: {updates:,}.")
    print("The server's memory at the start and after each third, in MB:", ", ".join(f"{size:.0f}" for size in thirds))
    return int(bool(faults) or thirds[3] > thirds[2] * (1 + MOST_GROWTH))


if __name__ == "__main__":
    sys.exit(main())
