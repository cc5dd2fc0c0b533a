from benchmarks import record


def test_plans_are_seeded_and_put_each_scenario_on_three_topologies():
    plans = [record.plan_case(number, 0) for number in range(66)]
    assert plans == [record.plan_case(number, 0) for number in range(66)]
    assert plans != [record.plan_case(number, 1) for number in range(66)]
    for scenario in record.SCENARIOS:
        assert len({plan.system for plan in plans if plan.name.endswith(scenario)}) >= 3


def test_a_culprit_can_reach_the_users_and_a_distraction_cannot():
    for plan in (record.plan_case(number, 0) for number in range(330)):
        felt, truth = record.awaited(record.TOPOLOGIES[plan.system]), plan.truth
        assert (truth["service"] in felt) == (truth["kind"] == "fault")
        assert truth.get("also", "") != truth["service"]
        assert truth.get("distraction", {}).get("service") not in felt
