/** The page in an iframe: the picture and its sliders. */

import { useEffect, useState } from "preact/hooks";

import { Announcer } from "../access/Announcer.jsx";
import { MODES } from "../app/modes.js";
import { Status } from "../app/Status.jsx";
import { shownStack } from "../compute/answers.js";
import { Icon } from "../controls/Icon.jsx";
import { Slider } from "../controls/Slider.jsx";
import { currentLink } from "../document/address.js";
import { mode } from "../document/queries.js";
import { dragging, sceneDocument, sceneId } from "../document/store.js";
import { Sliders } from "../parameters/Parameters.jsx";
import { height, heightInWords, span, sweepTo } from "../slices/height.js";
import { View } from "../view/View.jsx";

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
  const { Facts } = MODES[mode.value].results;
  return (
    <main class="embedded">
      <View overlays={overlays}>
        <FullPage />
        <Status />
      </View>
      <Sliders key={sceneId.value}>{shownStack.value && <Height />}</Sliders>
      {/* The announcer reads them out. */}
      <div hidden>
        <Facts />
      </div>
      <Announcer />
    </main>
  );
}
