"""Time the explorer in Chromium: python benchmarks/browser.py [--drops N].

Frames a second while a candidate or a voter is dragged, and the median time from a drop until the new verdicts are
drawn. Chromium draws without a graphics card here. The exit status is 1 if a target is missed.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from workloads import Workload, write_workload

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.ui.driving import chromium, new_page, serve, settle
from tests.ui.explorer.hands import Hands

LEAST_FRAMES = 57  # a second: the screen's 60, less 5% for the browser's own pauses
# Issues, voters, and the most milliseconds from drop to verdicts. 3,000 is the most that are drawn box by box.
CASES = [(2, 30, 250), (1, 30, 250), (2, 3000, 1000), (2, 5000, 1000), (1, 5000, 1000)]

# Playwright waits for each move of its mouse, so once it has pressed, the page itself moves the pointer at each frame.
_FRAMES = """async ([x, y]) => {
    const canvas = document.querySelector('.pw-canvas');
    const frames = 120;
    const began = await new Promise(requestAnimationFrame);
    let now;
    for (let frame = 0; frame < frames; frame++) {
        const [clientX, clientY] = [x + 80 * Math.cos(frame / 10), y + 80 * Math.sin(frame / 10)];
        canvas.dispatchEvent(new PointerEvent('pointermove', {pointerId: window.pressed, clientX, clientY}));
        now = await new Promise(requestAnimationFrame);
    }
    return 1000 * frames / (now - began);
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
    hands.page.goto(f"{server.url}/?rule={workload.rule}")
    settle(hands.page)
    with tempfile.TemporaryDirectory() as folder:
        write_workload(workload, seed, Path(folder) / "election.csv")
        hands.load("election.csv", (Path(folder) / "election.csv").read_bytes())
    return hands


def frames_a_second(hands, selector):
    start, before = hands.middle(selector), hands.page.locator(".pw-canvas").inner_html()
    hands.drag(start, (start[0] + 20, start[1]), drop=False)
    rate = hands.page.evaluate(_FRAMES, start)
    if hands.page.locator(".pw-canvas").inner_html() == before:
        raise RuntimeError(f"Dragging {selector} moved nothing.")
    hands.page.mouse.up()
    settle(hands.page)
    return rate


def drop_to_verdicts(hands, drops):
    times = []
    for drop in range(drops):
        x, y = hands.middle(f"[data-candidate=c{drop % 6}]")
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
    drops, missed = parser.parse_args().drops, False
    print("| Borda, 6 candidates | Frames a second: candidate | voter | Drop to verdicts, ms | Target, ms |")
    print("| --- | --- | --- | --- | --- |")
    with serve() as server, chromium() as browser:
        for issues, voters, target in CASES:
            hands = open_workload(browser, server, Workload(issues, 6, voters, "borda", 0), 1)
            hands.page.evaluate(_WATCH)
            wait = drop_to_verdicts(hands, drops)
            rates = [frames_a_second(hands, "[data-candidate=c0]")]
            hands.press("Add voter")
            settle(hands.page)
            rates.append(frames_a_second(hands, f'[data-voter="{voters}"]'))
            hands.page.context.close()
            missed |= wait > target or min(rates) < LEAST_FRAMES
            name = f"{voters:,} voters on a {'line' if issues == 1 else 'plane'}"
            print(f"| {name} | {rates[0]:.0f} | {rates[1]:.0f} | {wait:.0f} | {target} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
