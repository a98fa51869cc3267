"""Asking a session for lessons as the page does, and reading its figures."""

import json

import numpy as np

from quadrica.bridge import Session

_MODES = {"drawing": "contour", "self-intersection": "intersection"}


def unpack(reply):
    def revive(item):
        return np.frombuffer(reply[1], np.float32, item["length"], item["offset"]) if "$array" in item else item

    return json.loads(reply[0], object_hook=revive)


class Pupil:
    def __init__(self, scene):
        self.session = Session()
        self.open(scene)

    def open(self, scene):
        self.text, self.surface = json.dumps({"version": 1, **scene}), next(iter(scene["surfaces"]))
        modes = [_MODES.get(query["type"], query["type"]) for query in scene["queries"]]
        self.shown = [index for index, mode in enumerate(modes) if mode == modes[0]]

    def ask(self, lesson="", step=0, insist=True, **places):
        request = {"lesson": lesson, "insist": insist, "step": step, "places": places}
        request |= {"surface": self.surface, "shown": self.shown}
        return unpack(self.session.explain(self.text, json.dumps(request)))

    def step(self, lesson, step, **places):
        reply = self.ask(lesson, step, **places)
        return reply["step"] | {"centre": reply["centre"]}

    def compare(self):
        """Every reply, up to the one that is complete."""
        replies = [unpack(self.session.compare(self.text, self.surface))]
        while replies[-1]["progress"] < 1:
            replies.append(unpack(self.session.compare(self.text, self.surface)))
        return replies

    def take_all(self):
        """Every step of every lesson that is ready, with its slider in three places. Returns the lessons' names."""
        names = [offer["name"] for offer in self.ask()["offers"] if offer["ready"]]
        for name in names:
            for index in range(len(self.step(name, 0)["titles"])):
                step = self.step(name, index)
                ends = [{step["slider"]["label"]: place} for place in (0, 10**9)] if step["slider"] else []
                for each in (step, *(self.step(name, index, **places) for places in ends)):
                    assert_whole(each)
        return names


def assert_whole(step):
    words = " ".join((step["text"], *step["formula"]))
    assert step["text"].rstrip().endswith(".") and not {"nan", "inf", "∞"} & set(words.replace("°", " ").split()), words
    assert step["formula"] and all(line.count("{") == line.count("}") for line in step["formula"])
    assert step["figures"] and all(
        figure[axis]["low"] < figure[axis]["high"] for figure in step["figures"] for axis in "xy"
    )


def plotted(figure, label, kind=None):
    """The points of a figure's layers with this label, in the units of its scales."""
    layers = [own for own in figure["layers"] if own["label"] == label and kind in (None, own["kind"])]
    shares = np.concatenate([np.empty(0), *(own["points"] for own in layers)]).reshape(-1, 2)
    low, high, log = (np.array([figure[axis][key] for axis in "xy"]) for key in ("low", "high", "log"))
    values = (low + shares * (high - low))[~np.isnan(shares[:, 0])]
    return np.where(log, 10 ** (values * log), values)


def in_space(step, label):
    """The points of the 3D layer with this label; or its ball, as centre and radius."""
    (layer,) = (own for own in step["space"] if own["label"] == label)
    if layer["kind"] == "balls":
        return layer["points"] + np.append(step["centre"], 0)
    points = layer["points"].reshape(-1, 3) + np.array(step["centre"])
    return points[~np.isnan(points[:, 0])]
