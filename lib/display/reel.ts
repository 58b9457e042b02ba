/**
 * A slider over drawings. The HTML is a still image, and only that image's load handler adds the
 * rest. So a viewer that strips scripts is left with the still, and no id has to be unique.
 */

import { gzipSync } from "node:zlib";
import type { Drawing } from "./chart/sheet.ts";
import { element, image, type Markup } from "./markup.ts";

const FRAME_MS = 350;

const HANDLER = `(async (still) => {
  still.onload = null;
  const packed = Uint8Array.from(atob(still.dataset.frames), (c) => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const frames = await new Response(stream).json();
  const make = (name, fields) => Object.assign(document.createElement(name), fields);
  const row = make("div", { style: "display:flex;gap:10px;align-items:center;max-width:620px;margin-bottom:6px" });
  const button = make("button", { textContent: "Play", style: "width:5em;font:inherit" });
  const slider = make("input", { type: "range", max: frames.length - 1, style: "flex:1" });
  const caption = make("output", { style: "min-width:12em;padding:0;color:inherit" });
  let timer = 0;
  const turnTo = (k) => {
    slider.value = k;
    caption.textContent = slider.ariaValueText = frames[k].label;
    still.src = "data:image/svg+xml," + encodeURIComponent(frames[k].svg);
  };
  const pause = () => {
    timer = clearInterval(timer);
    button.textContent = "Play";
  };
  button.onclick = () => {
    if (timer) return pause();
    if (slider.value === slider.max) turnTo(0);
    button.textContent = "Pause";
    timer = setInterval(() => {
      if (slider.value !== slider.max) turnTo(+slider.value + 1);
      if (slider.value === slider.max) pause();
    }, ${FRAME_MS});
  };
  slider.oninput = () => {
    pause();
    turnTo(+slider.value);
  };
  slider.onkeydown = (event) => event.stopPropagation();
  slider.ariaLabel = "Frame";
  turnTo(+still.dataset.still);
  row.append(button, slider, caption);
  still.before(row);
})(this)`.replace(/\s+/g, " ");

export function reel(labels: string[], drawings: Drawing[], still: number, alt: string): Markup {
  const frames = drawings.map(({ svg }, k) => ({ label: labels[k], svg: svg.source }));
  return element(
    "div",
    { style: "max-width:840px" },
    image(drawings[still].svg, alt, {
      "data-frames": gzipSync(JSON.stringify(frames)).toString("base64"),
      "data-still": still,
      onload: HANDLER,
    }),
  );
}
