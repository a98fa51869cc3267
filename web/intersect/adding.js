import { activeSurface, read } from "../document/store.js";
import { quadricNames } from "../surface/roster.js";
import { choosePair, meetingPath } from "./pair.js";

/** The edited surface meets the next one or, if it is alone, itself. */
export function addMeeting() {
  if (read(meetingPath.value)) return;
  const names = quadricNames.value;
  const second = names.find((name) => name === activeSurface.value) ?? names[0];
  choosePair(names.find((name) => name !== second) ?? second, second);
}

/** Why nothing in the scene can be intersected, if that is so. */
export function whyNoMeeting() {
  return quadricNames.value.length ? "" : "Only surfaces of revolution and canal surfaces can be intersected";
}
