"""Time the explorer in Chromium: python benchmarks/browser.py [--drops N] [--only NAME].

While a candidate or a voter is dragged: frames a second, and exact verdicts a second. Then the median time from a
drop until the new verdicts are drawn. Chromium draws without a graphics card here.
The exit status is 1 if a target is missed.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from workloads import WORKLOADS, Workload, write_workload

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.ui.driving import chromium, new_page, serve, settle
from tests.ui.explorer.hands import Hands

LEAST_FRAMES = 57  # a second: the screen's 60, less 5% for the browser's own pauses
# A sample or a workload, the least exact updates a second, and the most milliseconds from drop to verdicts.
CASES = {
    "classroom": (WORKLOADS["classroom"], 5, 250),
    "France 2009": ("france2009", 5, 250),
    "30 voters on a line": (Workload(1, 6, 30, "borda"), 5, 250),
    "3,000 voters on a plane": (Workload(2, 6, 3000, "borda"), 0, 1000),  # the most that are drawn box by box
    "5,000 voters on a plane": (Workload(2, 6, 5000, "borda"), 0, 1000),
    "5,000 voters on a line": (Workload(1, 6, 5000, "borda"), 0, 1000),
}

# Playwright waits for each move of its mouse, so once it has pressed, the page itself moves the pointer at each frame.
_FRAMES = """async ([x, y]) => {
    const canvas = document.querySelector('.pw-canvas');
    const updates = () => Number(document.querySelector('.pw-explorer').dataset.updates);
    const frames = 240;
    const began = await new Promise(requestAnimationFrame);
    const before = updates();
    let now;
    for (let frame = 0; frame < frames; frame++) {
        const [clientX, clientY] = [x + 80 * Math.cos(frame / 10), y + 80 * Math.sin(frame / 10)];
        canvas.dispatchEvent(new PointerEvent('pointermove', {pointerId: window.pressed, clientX, clientY}));
        now = await new Promise(requestAnimationFrame);
    }
    return [frames, updates() - before].map(count => 1000 * count / (now - began));
}"""
_WATCH = """() => {
    const root = document.querySelector('.pw-explorer');
    addEventListener('pointerdown', event => window.pressed = event.pointerId, true);
    addEventListener('pointerup', ({timeStamp}) => window.answered = new Promise(resolve => {
        const watcher = new MutationObserver(() => {
            if (root.dataset.state !== 'settled') return;
            watcher.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
        });
        watcher.observe(root, {attributeFilter: ['data-state']});
    }), true);
}"""


def open_workload(browser, server, workload, seed, **window):
    hands = Hands(new_page(browser, **window))
    is_sample = isinstance(workload, str)
    hands.page.goto(f"{server.url}/?sample={workload}" if is_sample else f"{server.url}/?rule={workload.rule}")
    settle(hands.page)
    if is_sample:
        return hands
    with tempfile.TemporaryDirectory() as folder:
        write_workload(workload, seed, Path(folder) / "election.csv")
        hands.load("election.csv", (Path(folder) / "election.csv").read_bytes())
    return hands


def rates_in_a_drag(hands, selector):
    """Frames, and exact updates, a second."""
    start, before = hands.middle(selector), hands.page.locator(".pw-canvas").inner_html()
    hands.drag(start, (start[0] + 20, start[1]), drop=False)
    rates = hands.page.evaluate(_FRAMES, start)
    if hands.page.locator(".pw-canvas").inner_html() == before:
        raise RuntimeError(f"Dragging {selector} moved nothing.")
    hands.page.mouse.up()
    settle(hands.page)
    return rates


def drop_to_verdicts(hands, drops):
    times = []
    for drop in range(drops):
        x, y = hands.middle(f"[data-candidate] >> nth={drop % 6}")
        step = (15 + drop) * (-1) ** (drop // 6)
        hands.drag((x, y), (x + step, y - step))
        times.append(hands.page.evaluate("window.answered"))
        settle(hands.page)
    if hands.page.locator("[data-status=undecided]").count():
        raise RuntimeError("A candidate was left undecided.")
    return statistics.median(times)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--drops", type=int, default=15)
    parser.add_argument("--only", action="append", choices=CASES)
    options, missed = parser.parse_args(), False
    print("| Election | Frames a second: candidate, voter | Exact updates a second (target) | Drop to verdicts, ms |")
    print("| --- | --- | --- | --- |")
    with serve() as server, chromium() as browser:
        for name in options.only or CASES:
            workload, least_updates, longest_wait = CASES[name]
            hands = open_workload(browser, server, workload, 1)
            hands.page.evaluate(_WATCH)
            wait = drop_to_verdicts(hands, options.drops)
            of_candidate = rates_in_a_drag(hands, "[data-candidate] >> nth=3")
            hands.press("Add voter")
            settle(hands.page)
            of_voter = rates_in_a_drag(hands, "[data-voter]:focus")
            hands.page.context.close()
            frames, updates = zip(of_candidate, of_voter, strict=True)
            missed |= wait > longest_wait or min(frames) < LEAST_FRAMES or min(updates) < least_updates
            rates = f"{frames[0]:.0f}, {frames[1]:.0f} | {updates[0]:.1f}, {updates[1]:.1f} ({least_updates or 'none'})"
            print(f"| {name} | {rates} | {wait:.0f} ({longest_wait:,}) |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
