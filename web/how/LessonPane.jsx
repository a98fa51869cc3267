/** "How it works": the choice of a lesson, and its steps one at a time. */

import { useEffect } from "preact/hooks";

import { MODES } from "../app/modes.js";
import { Icon } from "../controls/Icon.jsx";
import { Slider } from "../controls/Slider.jsx";
import { dragging, surfaceNames } from "../document/store.js";
import { Coarsen } from "./Coarsen.jsx";
import { Formula } from "./Formula.jsx";
import { carryOver, choice, explanation, goToStep, setStepSlider, takeLesson } from "./lesson.js";
import { Key, Plot } from "./Plot.jsx";
import { RequestStatus } from "./RequestStatus.jsx";

/** @import { Explanation, Offer, Step } from "./replies.js" */

/** @param {{reply: Explanation}} props */
function LessonChoice({ reply: { offers, lesson } }) {
  /** @type {[string, Offer[]][]} */
  const groups = [
    ["On this scene", offers.filter(({ why }) => !why)],
    ["These need another scene", offers.filter(({ why }) => why)],
  ];
  const chosen = explanation.current.value && !explanation.fault.value ? lesson : choice.value.lesson || lesson;
  return (
    <div class="row">
      <select
        aria-label="Lesson"
        value={chosen}
        onChange={({ currentTarget }) => offers.filter(({ name }) => name === currentTarget.value).forEach(takeLesson)}
      >
        {groups.map(([label, own]) => (
          <optgroup key={label} label={label} hidden={own.length === 0}>
            {own.map(({ name, title }) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

/** @param {MouseEvent} event On a control that is about to be removed. */
function passFocus({ currentTarget }) {
  /** @type {HTMLElement} */ (currentTarget).closest("section")?.querySelector("select")?.focus();
}

/** @param {{offer: Offer}} props */
function NotReady({ offer }) {
  if (!offer.why && offer.mode) {
    const { label } = MODES[offer.mode];
    return (
      <div class="stack not-ready">
        <p>This lesson is shown under {label}.</p>
        <button type="button" class="primary" onClickCapture={passFocus} onClick={() => takeLesson(offer)}>
          Go to {label}
        </button>
      </div>
    );
  }
  return (
    <div class="stack not-ready" role="status">
      <p>{offer.why}</p>
      <a href={`#example=${offer.example}`} onClickCapture={passFocus} onClick={() => carryOver(offer.name)}>
        Open an example that suits it
      </a>
    </div>
  );
}

/** @param {{reply: Explanation, titles: string[]}} props */
function Stepper({ reply: { offers, lesson }, titles }) {
  // The choice is ahead of Python's answer, so that quick presses all count.
  const index = choice.value.lesson === lesson ? Math.min(choice.value.step, titles.length - 1) : 0;
  const last = index === titles.length - 1;
  const suited = offers.filter(({ why }) => !why);
  const following = suited.at(suited.findIndex(({ name }) => name === lesson) + 1);
  // At either end a button keeps the focus, which it would lose if it were disabled.
  return (
    <nav class="row stepper" aria-label="Steps">
      <button type="button" aria-disabled={index === 0} onClick={() => index > 0 && goToStep(index - 1)}>
        <Icon name="previous" />
        Back
      </button>
      <div class="row step-numbers">
        {titles.map((title, i) => (
          <button
            key={i}
            type="button"
            title={title}
            aria-label={`Step ${i + 1}: ${title}`}
            aria-current={i === index ? "step" : undefined}
            onClick={() => goToStep(i)}
          >
            {i + 1}
          </button>
        ))}
      </div>
      <button
        type="button"
        class="primary"
        title={last ? following?.title : undefined}
        aria-disabled={last && !following}
        onClick={() => (last ? following && takeLesson(following) : goToStep(index + 1))}
      >
        {last && following ? "Next lesson" : "Next"}
        <Icon name="next" />
      </button>
    </nav>
  );
}

/** @param {{slider: NonNullable<Step["slider"]>}} props */
function StepSlider({ slider: { label, count, place } }) {
  const ahead = explanation.current.value ? place : (choice.value.places[label] ?? place);
  const reading = `${(Math.min(ahead, count - 1) + 1).toLocaleString("en")} of ${count.toLocaleString("en")}`;
  return (
    <div class="row step-slider">
      <span class="label">{label}</span>
      <Slider
        label={label}
        min={1}
        max={count}
        step={1}
        value={Math.min(ahead + 1, count)}
        valueText={reading}
        onSlide={(value) => setStepSlider(label, value - 1)}
      />
      <span class="reading" style={{ minWidth: `${2 * count.toLocaleString("en").length + 3}ch` }}>
        {reading}
      </span>
    </div>
  );
}

/** @param {{step: Step, lesson: string}} props */
function StepBody({ step, lesson }) {
  const named = surfaceNames.value.length > 1 && lesson !== "meeting";
  return (
    <>
      <div class="step-words" aria-live={dragging.value ? "off" : "polite"}>
        <h2>
          {step.titles[step.index]} {named && <span class="hint">({step.surface})</span>}
        </h2>
        <p>{step.text}</p>
      </div>
      <Formula lines={step.formula} />
      {step.slider && <StepSlider key={step.slider.label} slider={step.slider} />}
      <div class="step-figures">
        {step.figures.map((figure, i) => (
          <figure key={i} class={figure.chart ? "wide" : undefined}>
            <figcaption>{figure.title}</figcaption>
            <Plot figure={figure} />
          </figure>
        ))}
      </div>
      <div class="row step-key">
        <Key figures={step.figures} space={step.space} />
        <Coarsen coarse={step.coarse} />
      </div>
    </>
  );
}

export function LessonPane() {
  useEffect(() => explanation.start(), []);
  // The list of lessons stays as scenes change, since it may have the focus. The step buttons stay after a fault.
  const [listed, stepped, shown] = [explanation.reply.value, explanation.ofThisScene.value, explanation.shown.value];
  const offer = shown?.offers.find(({ name }) => name === shown.lesson);
  return (
    <section class="stack aside lesson" aria-label="How it works" aria-busy={explanation.pending.value}>
      {listed && <LessonChoice reply={listed} />}
      {stepped?.step && <Stepper reply={stepped} titles={stepped.step.titles} />}
      <RequestStatus request={explanation} />
      {shown?.step && <StepBody step={shown.step} lesson={shown.lesson} />}
      {offer && !offer.ready && <NotReady offer={offer} />}
    </section>
  );
}
