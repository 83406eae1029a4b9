// @ts-check
// The catalyst's view: life and advice in words, and the plots behind them.

/** @import { CatalystPanel, Part, Plant } from "../contract.js" */
import { getCatalyst } from "./api.js";
import { chartFigure } from "./chart.js";
import { html, panel } from "./dom.js";

// Milliseconds.
const RENEWAL = 3000;

/**
 * @param {Plant} plant
 * @returns {Part | null} Null on the twin, which has nothing to find out.
 */
export function catalystView(plant) {
  if (!plant.isEstimated) {
    return null;
  }

  const element = html("div", { class: "view catalyst" });

  /** @type {{ dispose(): void }[]} */
  let figures = [];
  let shown = "";
  let askedAt = -Infinity;

  /** @param {CatalystPanel[]} panels */
  function draw(panels) {
    if (JSON.stringify(panels) === shown) {
      return;
    }

    shown = JSON.stringify(panels);
    figures.forEach((figure) => figure.dispose());
    const drawn = panels.map(({ charts }) => charts.map((chart) => chartFigure(chart)));
    figures = drawn.flat();
    element.replaceChildren(
      ...panels.map(({ title, sentences }, i) =>
        panel(
          title,
          "findings",
          [],
          html("ul", {}, ...sentences.map((sentence) => html("li", {}, sentence))),
          html("div", { class: "charts" }, ...drawn[i].map((figure) => figure.element)),
        ),
      ),
    );
  }

  /** @param {string} reason */
  const withhold = (reason) => draw([{ title: "Catalyst", sentences: [reason], charts: [] }]);

  return {
    element,
    show({ scan }) {
      if (!scan) {
        withhold("There is no life or advice while the page is not live.");
      } else if (performance.now() - askedAt > RENEWAL) {
        askedAt = performance.now();
        getCatalyst().then(draw, () => withhold("The service did not answer."));
      }
    },
  };
}
