// Mouse, pen and touch on a stage: hovering, zooming, panning, and handing a press to whoever edits.

const CLICK_SLACK = 4; // pixels that a press may wander and still be a click
const FINGER_SLACK = 8;
const LONG_PRESS = 450; // ms

// `grab(target, pixel, event)` returns {move(pixel), drop(), click(), cancel()}, or nothing to let the press pan.
// A gesture with `longPress()` leaves a finger's swipe to scroll the page, and begins once the finger has rested.
export function followPointer(stage, grab = () => null) {
  const { node } = stage;
  const pointers = new Map();
  let press = null;

  node.addEventListener("pointerdown", (event) => {
    if (!stage.viewport) return;
    const pixel = stage.pixel(event);
    pointers.set(event.pointerId, pixel);
    node.setPointerCapture(event.pointerId);
    stage.hover = null;
    abandon(); // a second finger turns a drag into a pinch
    const gesture = pointers.size === 1 && event.button === 0 && grab(event.target, pixel, event);
    press = gesture ? { gesture, start: pixel, moved: false } : null;
    if (event.pointerType === "touch") touched(event.target);
    if (event.button === 1) event.preventDefault();
    stage.drawSoon();
  });

  node.addEventListener("pointermove", (event) => {
    if (!stage.viewport) return;
    const pixel = stage.pixel(event);
    const before = pointers.get(event.pointerId);
    if (!before) {
      stage.hover = stage.viewport.contains(pixel) ? { pixel, target: event.target } : null;
      return stage.drawSoon();
    }
    pointers.set(event.pointerId, pixel);
    if (press) {
      press.moved ||= distance(pixel, press.start) > (event.pointerType === "touch" ? FINGER_SLACK : CLICK_SLACK);
      if (press.moved && press.resting) swiped(pixel);
      if (press?.moved) press.gesture.move(pixel);
    } else if (pointers.size === 2) {
      const [, other] = [...pointers].find(([id]) => id !== event.pointerId);
      const between = (finger) => finger.map((value, axis) => (value + other[axis]) / 2);
      stage.move(between(before), between(pixel), (distance(pixel, other) + 1) / (distance(before, other) + 1));
    } else if (!pointers.abandoned) {
      stage.move(before, pixel);
    }
  });

  node.addEventListener("pointerup", (event) => {
    const ended = press;
    release(event);
    press = null;
    if (ended?.moved || ended?.begun) ended.gesture.drop();
    else ended?.gesture.click();
    // A finger cannot hover, so a tap on the background shows the ranking there.
    if (event.pointerType === "touch" && ended?.gesture.onBackground && !ended.moved && !ended.begun) {
      stage.hover = { pixel: ended.start, target: node };
      stage.drawSoon();
    }
  });

  node.addEventListener("pointercancel", (event) => {
    release(event);
    abandon();
  });

  node.addEventListener("pointerleave", (event) => {
    if (event.pointerType === "touch") return;
    stage.hover = null;
    stage.drawSoon();
  });

  // On a page that scrolls, the wheel alone is left to the page. A trackpad's pinch comes as a wheel with Ctrl.
  node.addEventListener(
    "wheel",
    (event) => {
      if (!stage.viewport || !(stage.wheelZooms || event.ctrlKey)) return;
      event.preventDefault();
      const pixel = stage.pixel(event);
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      if (!press)
        stage.move(pixel, pixel, Math.exp(-Math.max(-120, Math.min(pixels, 120)) * (event.ctrlKey ? 0.006 : 0.002)));
    },
    { passive: false },
  );

  node.addEventListener("touchmove", holdPage, { passive: false });
  node.addEventListener("contextmenu", (event) => event.preventDefault());
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !press) return;
    pointers.abandoned = true;
    abandon();
  });

  function touched(target) {
    // A finger's events go to the element that it first touched, even once that has left the page.
    target.addEventListener("touchmove", holdPage, { passive: false });
    if (!press?.gesture.longPress) return;
    const own = Object.assign(press, { resting: true });
    setTimeout(() => {
      if (press !== own || !own.resting) return;
      Object.assign(own, { resting: false, begun: true });
      own.gesture.longPress();
    }, LONG_PRESS);
  }

  // Up or down scrolls the page. Sideways there is nothing to scroll, so a box or a mark comes along.
  function swiped([x, y]) {
    press.resting = false;
    if (press.gesture.followsSideways && Math.abs(x - press.start[0]) > Math.abs(y - press.start[1])) return;
    pointers.abandoned = true;
    abandon();
  }

  function holdPage(event) {
    if (event.cancelable && (pointers.size > 1 || (press && !press.resting))) event.preventDefault();
  }

  function release(event) {
    pointers.delete(event.pointerId);
    pointers.abandoned = false;
  }

  function abandon() {
    press?.gesture.cancel();
    press = null;
  }
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
