/** The page in an iframe: the picture and its sliders. */

import { useEffect, useState } from "preact/hooks";

import { Announcer } from "../access/Announcer.jsx";
import { Status } from "../app/Status.jsx";
import { shownStack } from "../compute/answers.js";
import { Icon } from "../controls/Icon.jsx";
import { Slider } from "../controls/Slider.jsx";
import { currentLink } from "../document/address.js";
import { mode } from "../document/queries.js";
import { dragging, opening, sceneDocument } from "../document/store.js";
import { DrawingFacts } from "../drawing/DrawingFacts.jsx";
import { MeetingFacts } from "../intersect/MeetingFacts.jsx";
import { Sliders } from "../parameters/Parameters.jsx";
import { Facts } from "../section/Facts.jsx";
import { height, heightInWords, span, sweepTo } from "../slices/height.js";
import { SliceFacts } from "../slices/SlicesPane.jsx";
import { View } from "../view/View.jsx";

const FACTS = {
  section: Facts,
  slices: SliceFacts,
  outline: DrawingFacts,
  isophotes: DrawingFacts,
  intersect: MeetingFacts,
};

function Height() {
  const [{ low, high }, reading] = [span.value, heightInWords(height.value)];
  return (
    <div class="row parameter">
      <span class="label">Height</span>
      <Slider label="Height" min={low} max={high} value={height.value} valueText={reading} onSlide={sweepTo} />
      <span class="reading">{reading}</span>
    </div>
  );
}

function FullPage() {
  const [link, setLink] = useState("");
  const [document, held] = [sceneDocument.value, dragging.value];
  useEffect(() => {
    let newest = !held;
    if (newest) void currentLink(false).then((made) => newest && setLink(made));
    return () => void (newest = false);
  }, [document, held]);
  const label = "Open in Quadrica";
  return (
    <a class="icon-button" href={link} target="_blank" rel="noopener" aria-label={label} title={label}>
      <Icon name="outward" />
    </a>
  );
}

/** @param {{overlays: Parameters<typeof View>[0]["overlays"]}} props */
export function Embed({ overlays }) {
  const ToAnnounce = FACTS[mode.value];
  return (
    <main class="embedded">
      <View overlays={overlays}>
        <FullPage />
        <Status />
      </View>
      <Sliders key={opening.value}>{shownStack.value && <Height />}</Sliders>
      <div hidden>
        <ToAnnounce />
      </div>
      <Announcer />
    </main>
  );
}
