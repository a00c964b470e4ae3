// Shows a report in a frame that can reach nothing of the page, and is as tall as the report.
import { byId } from "./dom.js";

let frame = /** @type {HTMLIFrameElement} */ (byId("frame"));

// A frame's links would otherwise be resolved against the page. Browsers do not observe a frame
// that is out of sight, so it also tells its height when it has loaded.
const ADDITION = `<base href="about:srcdoc"><script>
{
  const tell = () => parent.postMessage(document.documentElement.offsetHeight, "*");
  new ResizeObserver(tell).observe(document.documentElement);
  addEventListener("load", tell);
}
</script>`;

addEventListener("message", ({ source, data }) => {
  // A hidden frame has no height, and would stay closed.
  if (source === frame.contentWindow && data > 0) frame.style.height = `${Number(data) + 1}px`;
});

/**
 * Call it once the frame can be seen. Each report gets a new frame, since Chromium may leave one
 * blank that has been hidden, and would add each to the history of the Back button.
 * @param {string} html
 */
export function showReport(html) {
  const old = frame;
  frame = /** @type {HTMLIFrameElement} */ (old.cloneNode());
  frame.srcdoc = html + ADDITION;
  old.replaceWith(frame);
}
