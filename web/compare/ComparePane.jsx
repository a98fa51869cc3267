/** "Compare": the methods side by side on the edited surface, and their patch counts against the tolerance. */

import { useEffect, useRef } from "preact/hooks";

import { presenting } from "../app/look.js";
import { units } from "../compute/answers.js";
import { Fold } from "../controls/Fold.jsx";
import { formatNumber } from "../controls/numbers.js";
import { activePath, activeSurface, edit, read } from "../document/store.js";
import { Key, Plot } from "../how/Plot.jsx";
import { RequestStatus } from "../how/RequestStatus.jsx";
import { Tolerance } from "../surfaces/FitPanel.jsx";
import { KINDS } from "../surfaces/kinds.js";
import { comparison, withoutQuadrics } from "./comparison.js";

/** @import { Card, Comparison } from "./comparison.js" */

/** @param {{card: Card, inUse: boolean, onUse: () => void}} props */
function MethodCard({ card, inUse, onUse }) {
  // The last fit stays, dimmed, until this method's turn comes again.
  const last = useRef(card);
  if (card.fit || card.why) last.current = card;
  const { fit, why } = last.current;
  return (
    <div class={last.current === card ? "method-card" : "method-card stale"} role="group" aria-label={card.title}>
      <label>
        <input type="radio" name="compared method" checked={inUse} onChange={onUse} />
        {card.title}
      </label>
      {fit ? <Plot figure={fit.figure} /> : <p class="plot hint">{why || "Fitting…"}</p>}
      <p class="method-facts">
        <span>
          <strong>{fit?.count.toLocaleString("en") ?? "–"}</strong> {fit?.count === 1 ? "patch" : "patches"}
        </span>
        <span>{fit && `error ${formatNumber(fit.error, 2)}`}</span>
        <span>{fit?.joints}</span>
      </p>
    </div>
  );
}

/** @param {{cards: Card[]}} props */
function Verdict({ cards }) {
  const counts = cards.map(({ fit }) => fit?.count ?? Infinity);
  const fewest = cards.filter((_, i) => counts[i] === Math.min(...counts));
  const law =
    cards.length > 2
      ? "As a rule, ten times the accuracy takes 3.2 times the cones, but 2.2 times the conics."
      : "On a bend, ten times the accuracy takes 3.2 times the pieces in either scheme.";
  const names = new Intl.ListFormat("en").format(fewest.map(({ title }) => title));
  const ranking = fewest.length === cards.length ? "Here all need the same number." : `Fewest here: ${names}.`;
  return (
    <p class="verdict">
      <strong role="status">{cards.every(({ fit, why }) => fit || why) && ranking}</strong> {law}
    </p>
  );
}

/** @param {{reply: Comparison}} props */
function Numbers({ reply: { cards, rungs } }) {
  return (
    <Fold label="The plot as a table">
      <table class="convergence">
        <thead>
          <tr>
            <th scope="col">Tolerance</th>
            {cards.map(({ title }) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rungs.map((rung, i) => (
            <tr key={rung}>
              <th scope="row">{formatNumber(rung, 3)}</th>
              {cards.map(({ title, counts }) => (
                <td key={title}>{counts[i]?.toLocaleString("en") ?? "–"}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Fold>
  );
}

/** @param {{reply: Comparison}} props */
function Compared({ reply }) {
  const path = [...activePath.value, "method"];
  const inUse = read(path) ?? reply.method;
  return (
    <>
      <h2>
        {activeSurface.value}, within {formatNumber(reply.tolerance, 3)} {units.value}
      </h2>
      {presenting.value && <Tolerance />}
      <div class="method-cards" role="radiogroup" aria-label="Method in use">
        {reply.cards.map((card) => (
          <MethodCard
            key={card.method}
            card={card}
            inUse={card.method === inUse}
            onUse={() => edit(path, card.method)}
          />
        ))}
      </div>
      <figure class="convergence-plot">
        <figcaption class="row">
          {reply.plot.title}, on logarithmic scales
          {reply.progress < 1 && <progress aria-label="Fits made" value={reply.progress} />}
        </figcaption>
        <Plot figure={reply.plot} />
      </figure>
      <Key figures={[reply.plot]} />
      <Verdict cards={reply.cards} />
      <Numbers reply={reply} />
    </>
  );
}

export function ComparePane() {
  useEffect(() => comparison.start(), []);
  const [reply, busy] = [comparison.shown.value, !withoutQuadrics.value && comparison.pending.value];
  return (
    <section class="stack aside compare" aria-label="Compare" aria-busy={busy}>
      {withoutQuadrics.value ? (
        <div class="stack not-ready">
          <p>This surface is traced as it is, with no quadrics, so it has no methods to compare.</p>
          {KINDS.map(({ chain }) => chain && <a href={`#example=${chain.example}`}>{chain.invitation}</a>)}
        </div>
      ) : (
        <>
          <RequestStatus request={comparison} />
          {reply && <Compared reply={reply} />}
        </>
      )}
    </section>
  );
}
