"""The first scenes of the robustness campaign, two or more of every trial."""

import numpy as np
import pytest

import campaign
import intersecting


@pytest.mark.parametrize("seed", range(len(campaign.TURNS)))
def test_a_scene_is_answered_rightly(seed):
    verdict, reason = campaign.judge(seed)
    assert verdict in (campaign.RIGHT, campaign.WARNED), f"{campaign.trial_of(seed)}: {reason}"


def test_a_curve_that_grazes_a_border_far_from_the_origin_sheds_no_loop():
    answers = []
    intersecting.touching(np.random.default_rng(101390), lambda answer: answers.append(answer) or answer)
    assert [(len(answer.curves), answer.warnings) for answer in answers] == [(1, ())]
