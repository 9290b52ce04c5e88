/** Makes all work seem slow, and holds it at its first pause until `resume` is called in the page. */
export const holdLongWork = (page) =>
  page.evaluate(() => {
    const { postMessage } = MessagePort.prototype;
    const held = [];
    let time = performance.now();
    performance.now = () => (time += 200);
    MessagePort.prototype.postMessage = function (message) {
      const roots = [
        document,
        ...Array.from(document.querySelectorAll("tagwright-editor"), (each) => each.shadowRoot),
      ];
      if (roots.some((root) => root.querySelector(".tw-progress")))
        held.push(() => postMessage.call(this, message));
      else postMessage.call(this, message);
    };
    window.resume = () => {
      delete performance.now;
      MessagePort.prototype.postMessage = postMessage;
      for (const post of held) post();
    };
  });

export const resume = (page) => page.evaluate(() => window.resume());
