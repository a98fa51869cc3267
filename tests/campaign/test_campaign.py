"""The first scenes of the robustness campaign, two or more of every trial."""

import numpy as np
import pytest

import campaign
import intersecting

#: Scenes that the first hundred have no like of, by what is rare in them.
RARE = {
    204257: "a plane that is barely tilted against a level ring",
    206212: "an inflection within one conic at a coarse tolerance",
    206220: "a spine that retraces its leg",
    206822: "a sliver of a fold that stands alone",
    207448: "a tiny circle beside a cusp on the axis",
    701765: "a circle that is all but a contour",
    703134: "a plane that touches a leg and the bend after it",
    706285: "a near-tangency whose refinement has too many pairs",
    708953: "a tiny loop across the start of a closed spine",
    800152: "two ends close together on a rim, far from the origin",
}


@pytest.mark.parametrize("seed", [*range(len(campaign.TURNS)), *RARE])
def test_a_scene_is_answered_rightly(seed):
    verdict, reason = campaign.judge(seed)
    assert verdict in (campaign.RIGHT, campaign.WARNED), f"{campaign.trial_of(seed)}: {reason}"


def test_a_curve_that_grazes_a_border_far_from_the_origin_sheds_no_loop():
    answers = []
    intersecting.touching(np.random.default_rng(101390), lambda answer: answers.append(answer) or answer)
    assert [(len(answer.curves), answer.warnings) for answer in answers] == [(1, ())]
