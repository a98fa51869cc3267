"""The first scenes of the robustness campaign, two or more of every trial."""

import pytest

import campaign


@pytest.mark.parametrize("seed", range(len(campaign.TURNS)))
def test_a_scene_is_answered_rightly(seed):
    verdict, reason = campaign.judge(seed)
    assert verdict in (campaign.RIGHT, campaign.WARNED), f"{campaign.trial_of(seed)}: {reason}"
