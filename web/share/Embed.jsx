/** The page in an iframe: the picture and its sliders. */

import { Announcer } from "../access/Announcer.jsx";
import { Status } from "../app/Status.jsx";
import { shownStack } from "../compute/answers.js";
import { Slider } from "../controls/Slider.jsx";
import { mode } from "../document/queries.js";
import { opening } from "../document/store.js";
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

/** @param {{overlays: Parameters<typeof View>[0]["overlays"]}} props */
export function Embed({ overlays }) {
  const ToAnnounce = FACTS[mode.value];
  return (
    <main class="embedded">
      <View overlays={overlays}>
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
