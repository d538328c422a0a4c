"""What covers what on the canvas, measured on the elements as the browser has drawn them."""

from itertools import combinations

_DRAWN = """() => {
    const all = selector => [...document.querySelectorAll(`.pw-canvas ${selector}`)];
    const corners = node => (r => [r.left, r.top, r.right, r.bottom])(node.getBoundingClientRect());
    const along = line => Array.from({length: Math.floor(line.getTotalLength())}, (_, step) =>
        line.getPointAtLength(step).matrixTransform(line.getScreenCTM())).map(({x, y}) => [x, y]);
    return {
        names: all('[data-label]').map(node => [node.dataset.label, corners(node), 'onMark' in node.dataset]),
        notes: all('[data-box-labels] text, [data-dot-count] + text, [data-bands] text')
            .map(node => [node.textContent, corners(node), false]),
        marks: all('[data-sign]').map(node => [node.parentNode.dataset.candidate, corners(node)]),
        dots: all('circle[data-point]').map(node => ['a dot', corners(node)]),
        leaders: all('[data-leader]').map(node => [node.dataset.leader, along(node)]),
    };
}"""
_BLANK = 3.5  # pixels: the room that a line of text has above and below its letters


def _overlap(a, b):
    return all(min(a[axis + 2], b[axis + 2]) - max(a[axis], b[axis]) > _BLANK for axis in (0, 1))


def _crosses(points, box):
    left, top, right, bottom = box
    return any(left < x < right and top + 2 < y < bottom - 2 for x, y in points)


def collisions(page):
    drawn = page.evaluate(_DRAWN)
    texts, marks = drawn["names"] + drawn["notes"], drawn["marks"] + drawn["dots"]
    found = [f"{a[0]} covers {b[0]}" for a, b in combinations(texts, 2) if _overlap(a[1], b[1])]
    found += [
        f"{name} covers the mark of {owner}"
        for name, box, on_own_mark in texts
        for owner, mark in marks
        if _overlap(box, mark) and not (on_own_mark and owner in (name, "a dot"))
    ]
    found += [
        f"the leader of {name} runs through {other}"
        for name, points in drawn["leaders"]
        for other, box, *_ in texts + marks
        if other != name and _crosses(points, box)
    ]
    return found
